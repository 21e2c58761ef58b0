#include "support/materials.h"

#include <math.h>

// Illustrative passes $phongboost and $phongtint through unchanged, so they show what was written.
#define PROXIES(variables, proxies) "Illustrative { " variables " Proxies { " proxies " } }"
#define RESULT                      " resultVar $phongboost }"

static const MaterialOptions common = {DIALECT_COMMON};

// Runs the operations as an engine would. Every input but the time is `game`, or neutral if that is
// NaN.
static float evaluate(const Plan *plan, Scalar scalar, float time, float game)
{
    float *results = arena_array(fixture.arena, float, plan->ops.count + 1);
    for (size_t i = 0; i < plan->ops.count; i++) {
        const Op *op = &plan->ops.items[i];
        if (op->kind == OP_INPUT) {
            const OpInput *input = &plan->inputs.items[op->args[0]];
            results[i] = str_is(input->name, "time") ? time
                         : isnan(game)               ? input->neutral[op->args[1]]
                                                     : game;
        } else {
            results[i] = op->kind == OP_CONST
                             ? op->value
                             : op_apply(op->kind, results[op->args[0]], results[op->args[1]],
                                        results[op->args[2]]);
        }
    }
    return scalar.op ? results[scalar.op - 1] : scalar.value;
}

static void assert_uniform(const char *text, const char *name, float time, float game,
                           const float *expected, size_t count)
{
    const Material *m = load_material_text(text, common);
    assert_no_diags();
    for (size_t i = 0; i < count; i++) {
        Scalar scalar = find_uniform(&m->plan, name)->values[i];
        float actual = evaluate(&m->plan, scalar, time, game);
        ck_assert_msg(fabsf(actual - expected[i]) < 1e-4f, "%s: [%zu] is %g", text, i,
                      (double)actual);
        ck_assert_float_eq(evaluate(&m->plan, scalar, 0, NAN), scalar.value);
    }
}

static const struct {
    const char *text;
    float time, expected;
} scalars[] = {
    {PROXIES("", "CurrentTime {" RESULT), 3, 3},
    {PROXIES("$r \"[1 4]\"", "LinearRamp { rate \"$r[1]\" initialValue -1" RESULT), 2, 7},
    {PROXIES("", "Sine { sinePeriod 4 sineMin 2 sineMax 6 timeOffset 1" RESULT), 2, 6},
    {PROXIES("", "Sine { sinePeriod 0" RESULT), 0.75f, 0},
    {PROXIES("$a -2.5", "Abs { srcVar1 $a" RESULT), 0, 2.5f},
    {PROXIES("$a -2.75", "Frac { srcVar1 $a" RESULT), 0, -0.75f},
    {PROXIES("$a -2.75", "Int { srcVar1 $a" RESULT), 0, -2},
    {PROXIES("$a 2.75 $phongboost 0", "Equals { srcVar1 $a" RESULT), 0, 2},
    {PROXIES("$a 2.75 $phongboost 0", "Frac { srcVar1 $a" RESULT), 0, 2},
    {PROXIES("$a 2.75 $phongboost 0", "Add { srcVar1 $a srcVar2 $a" RESULT), 0, 5.5f},
    {PROXIES("$a 3 $b 0", "Divide { srcVar1 $a srcVar2 $b" RESULT), 0, 3},
    {PROXIES("$a 3 $b 4", "Divide { srcVar1 $a srcVar2 $b" RESULT), 0, 0.75f},
    {PROXIES("$a 3 $b 4", "Subtract { srcVar1 $a srcVar2 $b" RESULT), 0, -1},
    {PROXIES("$a 9", "Clamp { srcVar1 $a min 5 max 2" RESULT), 0, 5},
    {PROXIES("$a 1", "Exponential { srcVar1 $a offset -1 scale 3" RESULT), 0, 3},
    {PROXIES("$a 999", "Exponential { srcVar1 $a maxVal 8" RESULT), 0, 8},
    {PROXIES("$a 7.5", "WrapMinMax { srcVar1 $a minVal 1 maxVal 3" RESULT), 0, 1.5f},
    {PROXIES("$a -2", "WrapMinMax { srcVar1 $a" RESULT), 0, 1},
    {PROXIES("$t 0.0 $b 2 $x 5 $y 6", "CurrentTime { resultVar $t } LessOrEqual { srcVar1 $t "
                                      "srcVar2 $b lessEqualVar $x greaterVar $y" RESULT),
     2, 5},
    {PROXIES("$t 0.0 $b 2 $x 5 $y 6", "CurrentTime { resultVar $t } LessOrEqual { srcVar1 $t "
                                      "srcVar2 $b lessEqualVar $x greaterVar $y" RESULT),
     3, 6},
    {PROXIES("", "UniformNoise { minVal 4 maxVal 4" RESULT), 1, 4},
    {PROXIES("", "Health { scale 3" RESULT), 0, 3},
    {PROXIES("$phongboost 0.5", "PlayerProximity {" RESULT), 0, 0.5f},
};

START_TEST(arithmetic_follows_source)
{
    for (size_t i = 0; i < COUNT_OF(scalars); i++)
        assert_uniform(scalars[i].text, "phong_boost", scalars[i].time, NAN, &scalars[i].expected,
                       1);
}
END_TEST

START_TEST(vectors_take_one_component_or_all)
{
    assert_uniform(PROXIES("", "CurrentTime { resultVar \"$phongtint[1]\" }"), "phong_tint", 5, NAN,
                   (float[]){1, 5, 1}, 3);
    assert_uniform(PROXIES("", "CurrentTime { resultVar $phongtint }"), "phong_tint", 5, NAN,
                   (float[]){5, 5, 5}, 3);
    assert_uniform(
        PROXIES("$a \"[1 2]\" $b 3", "Multiply { srcVar1 $a srcVar2 $b resultVar $phongtint }"),
        "phong_tint", 0, NAN, (float[]){3, 6, 0}, 3);
}
END_TEST

START_TEST(paint_is_an_input_and_is_gamma_converted)
{
    const char *text =
        PROXIES("$base \"[1 0 1]\" $paint \"[0 0 0]\"",
                "ItemTintColor { resultVar $paint } "
                "SelectFirstIfNonZero { srcVar1 $paint srcVar2 $base resultVar $color2 }");
    float painted = powf(0.4f, 2.2f);
    assert_uniform(text, "tint", 0, NAN, (float[]){1, 0, 1}, 3);
    assert_uniform(text, "tint", 0, 0.4f, (float[]){painted, painted, painted}, 3);
}
END_TEST

START_TEST(transforms_are_built_as_source_builds_them)
{
    assert_uniform(PROXIES("", "TextureScroll { textureScrollVar $basetexturetransform "
                               "textureScrollRate -0.25 textureScale 2 }"),
                   "base_transform", 1, NAN, (float[]){2, 0, 0.75f, 0, 0, 2, 0, 0}, 8);
    assert_uniform(
        PROXIES(
            "$angle 90 $size \"[2 3]\"",
            "TextureTransform { rotateVar $angle scaleVar $size resultVar $basetexturetransform }"),
        "base_transform", 0, NAN, (float[]){0, -3, 2, 0, 2, 0, -0.5f, 0}, 8);
    assert_uniform(PROXIES("", "MatrixRotate { angle 90 resultVar $basetexturetransform }"),
                   "base_transform", 0, NAN, (float[]){0, -1, 0, 0, 1, 0, 0, 0}, 8);
}
END_TEST

START_TEST(a_scroll_along_one_axis_leaves_the_other_alone)
{
#define SCROLL(keys) PROXIES("", "TextureScroll { textureScrollVar $phongtint " keys " }")
    assert_uniform(SCROLL("textureScrollAngle 90"), "phong_tint", 0.25f, NAN, (float[]){0, 0.25f},
                   2);
    assert_uniform(SCROLL("textureScrollAngle 180"), "phong_tint", 0.25f, NAN, (float[]){0.75f, 0},
                   2);
    assert_uniform(SCROLL("textureScrollAngle 270 textureScrollRate -1"), "phong_tint", 0.25f, NAN,
                   (float[]){0, 0.25f}, 2);
}
END_TEST

START_TEST(constant_proxies_fold_away)
{
    const Material *m =
        load_material_text(PROXIES("$a 2", "Multiply { srcVar1 $a srcVar2 $a" RESULT), common);
    ck_assert_uint_eq(m->plan.ops.count, 0);
    ck_assert_float_eq(find_uniform(&m->plan, "phong_boost")->values[0].value, 4);
}
END_TEST

START_TEST(animated_textures_loop)
{
    const Material *m = load_material_text(
        PROXIES("$basetexture frames",
                "AnimatedTexture { animatedTextureVar $basetexture animatedTextureFrameNumVar "
                "$frame animatedTextureFrameRate 2 }"),
        common);
    Scalar frame = m->plan.textures.items[0].frame;
    ck_assert_float_eq(evaluate(&m->plan, frame, 1.9f, NAN), 3);
    ck_assert_float_eq(evaluate(&m->plan, frame, 2.6f, NAN), 1);
    ck_assert_float_eq(evaluate(&m->plan, frame, -1, NAN), 0);
}
END_TEST

START_TEST(blending_follows_a_proxied_alpha)
{
    const Material *m = load_material_text(
        PROXIES("", "LinearRamp { initialValue 1 rate -1 resultVar $alpha }"), common);
    ck_assert_int_eq(m->plan.state.destination, BLEND_ZERO);
    ck_assert_int_eq(m->plan.faded_state.destination, BLEND_ONE_MINUS_SRC_ALPHA);
    ck_assert_float_eq(evaluate(&m->plan, m->plan.faded, 0, NAN), 0);
    ck_assert_float_eq(evaluate(&m->plan, m->plan.faded, 0.5f, NAN), 1);
}
END_TEST

START_TEST(a_proxy_sees_the_values_that_are_implied)
{
    assert_uniform("VertexLitGeneric { $phong 1 $bumpmap alpha $phongexponent 9 "
                   "$phongfresnelranges 1 $half 0.5 Proxies { "
                   "Multiply { srcVar1 $phongboost srcVar2 $half" RESULT " } }",
                   "phong_boost", 0, NAN, (float[]){0.5f}, 1);
}
END_TEST

START_TEST(paint_overrides_the_albedo_tint)
{
    const char *text = "VertexLitGeneric { $phong 1 $bumpmap alpha $phongexponenttexture alpha "
                       "$phongboost 1 $phongfresnelranges 1 $phongalbedotint 1 "
                       "Proxies { ItemTintColor { resultVar $phongtint } } }";
    assert_uniform(text, "albedo_share", 0, NAN, (float[]){1}, 1);
    assert_uniform(text, "albedo_share", 0, 0.4f, (float[]){0}, 1);
    assert_uniform(text, "phong_tint", 0, 0.4f, (float[]){0.4f, 0.4f, 0.4f}, 3);
}
END_TEST

START_TEST(a_world_material_is_plain_until_its_texture_moves)
{
    const char *text = "LightmappedGeneric { $basetexture alpha $basetexture2 alpha $vertexcolor 1 "
                       "$alpha 0.5 Proxies { "
                       "TextureScroll { textureScrollVar $basetexturetransform } } }";
    assert_uniform(text, "alpha", 0, NAN, (float[]){0.5f}, 1);
    assert_uniform(text, "alpha", 0.5f, NAN, (float[]){0.25f}, 1);
    assert_uniform(text, "vertex_alpha_share", 0, NAN, (float[]){1}, 1);
    assert_uniform(text, "vertex_alpha_share", 0.5f, NAN, (float[]){0}, 1);
}
END_TEST

START_TEST(gaussian_noise_has_its_mean_and_deviation)
{
    enum { DRAWS = 4000 };
    const Material *m =
        load_material_text(PROXIES("", "GaussianNoise { mean 5 halfwidth 2" RESULT), common);
    double sum = 0, squares = 0;
    for (int i = 0; i < DRAWS; i++) {
        double value = evaluate(&m->plan, find_uniform(&m->plan, "phong_boost")->values[0],
                                (float)i / 60, NAN);
        sum += value;
        squares += (value - 5) * (value - 5);
    }
    ck_assert_double_eq_tol(sum / DRAWS, 5, 0.15);
    ck_assert_double_eq_tol(sqrt(squares / DRAWS), 2, 0.15);
}
END_TEST

START_TEST(a_dropped_proxy_leaves_the_others_running)
{
    const Material *m = load_material_text(
        PROXIES("$a \"[7 8]\"", "Equals { srcVar1 $a" RESULT " Equals { srcVar1 \"$a[1]\"" RESULT),
        common);
    assert_diag(DIAG_DROPPED_PROXY);
    ck_assert_float_eq(find_uniform(&m->plan, "phong_boost")->values[0].value, 7);
}
END_TEST

TEST_MAIN(arithmetic_follows_source, vectors_take_one_component_or_all,
          paint_is_an_input_and_is_gamma_converted, transforms_are_built_as_source_builds_them,
          a_scroll_along_one_axis_leaves_the_other_alone, constant_proxies_fold_away,
          animated_textures_loop, blending_follows_a_proxied_alpha,
          a_proxy_sees_the_values_that_are_implied, paint_overrides_the_albedo_tint,
          a_world_material_is_plain_until_its_texture_moves,
          gaussian_noise_has_its_mean_and_deviation, a_dropped_proxy_leaves_the_others_running)
