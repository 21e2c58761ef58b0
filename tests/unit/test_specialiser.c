// The fast route against the reference route, for random feature sets of every family.
#include "material/family.h"
#include "shader/carry.h"
#include "shader/template.h"
#include "shader/validate.h"
#include "support/painter.h"
#include "support/test.h"

#include <string.h>

#ifdef VMTC_SANITIZE
enum { FEATURES_PER_SLOW_ROUND = 16, QUICK_ROUNDS = 5 };
#else
enum { FEATURES_PER_SLOW_ROUND = 6, QUICK_ROUNDS = 20 };
#endif

static const Templates *built_in(void)
{
    return templates_open(fixture.worker, fixture.diags, STR(""));
}

static Program build(const Templates *templates, const Features *features, Pipeline pipeline)
{
    Program program;
    program_build(fixture.arena, fixture.worker->scratch, fixture.diags, templates, features,
                  pipeline, &program);
    ck_assert_msg(fixture.diags->list.count == 0, "%s: %s",
                  features_key(fixture.arena, features).ptr,
                  fixture.diags->list.count ? fixture.diags->list.items[0].message.ptr : "");
    return program;
}

static void assert_valid(const Program *program, Str key)
{
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        ck_assert_msg(
            shader_validate_spirv(fixture.arena, fixture.diags, key, program->spirv[stage], NULL),
            "%s: %s", key.ptr, fixture.diags->list.items[0].message.ptr);
}

// By the words alone, so that this does not lean on the passes that it checks.
static void assert_variables_are_used(Str spirv, Str key)
{
    bool *is_unused = arena_array(fixture.arena, bool, spirv_bound(spirv));
    FOR_EACH_INSTRUCTION (at, spirv) {
        SpvOp op = words_op(at);
        if (op == SpvOpVariable)
            is_unused[at[2]] = true;
        else if (op == SpvOpLoad || op == SpvOpAccessChain || op == SpvOpStore)
            is_unused[at[op == SpvOpStore ? 1 : 3]] = false;
        ck_assert_msg(op < SpvOpSpecConstantTrue || op > SpvOpSpecConstantOp, "%s", key.ptr);
    }
    ck_assert_msg(!memchr(is_unused, true, spirv_bound(spirv)), "%s has an unused variable",
                  key.ptr);
}

// The lines of a struct, without the names of its members.
static Str signature(Str hlsl, const char *structure)
{
    Buf result = {.arena = fixture.arena};
    Str rest =
        str_skip(hlsl, str_find(hlsl, str_format(fixture.arena, "struct %s\n{\n", structure)));
    for (Str line; rest.len && !str_is(line = str_trim(str_next(&rest, '\n')), "};");) {
        size_t colon = str_find_char(line, ':');
        if (colon != STR_NONE && str_find(line, STR("SV_IsFrontFace")) == STR_NONE)
            buf_format(&result, "%.*s %.*s\n",
                       STR_ARG(str_slice(line, 0, str_find_char(line, ' '))),
                       STR_ARG(str_skip(line, colon)));
    }
    return buf_str(&result);
}

static void assert_text_compiles(const Program *program, ShaderLanguage language)
{
    Str code[STAGE_COUNT];
    translate_stages(program, language, code);
    if (language == SHADER_HLSL_50) {
        Str outputs = signature(code[STAGE_VERTEX], "SPIRV_Cross_Output");
        ck_assert_ptr_nonnull(strstr(outputs.ptr, "SV_Position"));
        assert_str(signature(code[STAGE_FRAGMENT], "SPIRV_Cross_Input"), outputs.ptr);
    }
    if (language == SHADER_HLSL_50 || language == SHADER_SPIRV) {
        CarryRequest request = {language, SHADER_GLSL_330, {code[0], code[1]}};
        shader_carry_to_gl(fixture.arena, fixture.diags, &request, code);
        assert_no_diags();
    }
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        ck_assert_ptr_null(strstr(code[stage].ptr, "#extension"));
    assert_links(code);
}

START_TEST(features_agree_with_templates)
{
    const Templates *templates = built_in();
    for (const Family *const *family = families; *family; family++) {
        const Template *template = templates_find(templates, str_from(family_template(*family)));
        ck_assert_msg(template, "%s has no template", family_name(*family));
        for (size_t i = 0; i < features_count(*family); i++) {
            const FeatureSpec *spec = feature_spec(*family, i);
            const Inst *constant =
                map_get(&template->stages[STAGE_FRAGMENT].features, str_from(spec->name));
            ck_assert_msg(constant, "%s has no constant for %s", family_name(*family), spec->name);
            ck_assert_msg((int32_t)constant->args[0] == spec->fallback, "the default of %s in %s",
                          spec->name, family_name(*family));
        }
        // Nor has the template a constant that no feature sets.
        ck_assert_msg(template->stages[STAGE_FRAGMENT].features.count == features_count(*family),
                      "%s", family_name(*family));
    }
}
END_TEST

START_TEST(variants_are_valid_and_have_nothing_unused)
{
    const Templates *templates = built_in();
    uint64_t state = 1;
    for (const Family *const *family = families; *family; family++) {
        for (int round = 0; round < QUICK_ROUNDS; round++) {
            Features features = random_features(*family, &state);
            Str key = features_key(fixture.arena, &features);
            Program program = build(templates, &features, PIPELINE_FAST);
            assert_valid(&program, key);
            for (Stage stage = 0; stage < STAGE_COUNT; stage++)
                assert_variables_are_used(program.spirv[stage], key);
            Reflection reflection = program.reflection;
            for (size_t i = 0; i < reflection.samplers.count; i++)
                ck_assert_msg(reflection.samplers.items[i].channels, "%s", key.ptr);
        }
    }
}
END_TEST

// Returns whether anything was drawn.
static bool compare_routes(const Templates *templates, const Features *features, uint64_t seed)
{
    Str key = features_key(fixture.arena, features);
    Program fast = build(templates, features, PIPELINE_FAST);
    Program reference = build(templates, features, PIPELINE_REFERENCE);
    assert_valid(&reference, key);
    Str ours[STAGE_COUNT], theirs[STAGE_COUNT];
    translate_stages(&fast, SHADER_SPIRV, ours);
    translate_stages(&reference, SHADER_SPIRV, theirs);
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        assert_variables_are_used(theirs[stage], key);
        ck_assert_msg(ours[stage].len * 10 <= theirs[stage].len * 11, "%s: %zu bytes against %zu",
                      key.ptr, ours[stage].len, theirs[stage].len);
    }
    assert_text_compiles(&fast, SHADER_GLSL_450 + seed % (SHADER_LANGUAGE_COUNT - SHADER_GLSL_450));
    Painting expected = paint(&reference, &(Paints){seed});
    Painting actual = paint(&fast, &(Paints){seed, .only_what_is_read = true});
    ck_assert_msg(paintings_match(&actual, &expected), "%s is drawn differently", key.ptr);
    return !painting_is_blank(&expected);
}

START_TEST(both_routes_draw_the_same)
{
    const Templates *templates = built_in();
    uint64_t state = 2, rounds = 0, drawn = 0;
    for (const Family *const *family = families; *family; family++) {
        for (size_t i = FEATURE_SHARED_COUNT; i <= features_count(*family);
             i += FEATURES_PER_SLOW_ROUND) {
            Features features = random_features(*family, &state);
            drawn += compare_routes(templates, &features, rounds++);
        }
    }
    ck_assert_uint_gt(2 * drawn, rounds); // alpha tests and random bones may leave some blank
}
END_TEST

START_TEST(equal_stages_are_equal_bytes)
{
    const Templates *templates = built_in();
    const Family *family = family_find(STR("VertexLitGeneric"));
    Features features = features_default(family);
    Program plain = build(templates, &features, PIPELINE_FAST);

    features.values[feature_find(family, STR("rimlight"))] = 1; // nothing without Phong
    Program same = build(templates, &features, PIPELINE_FAST);
    ck_assert(hash_equal(same.hashes[STAGE_VERTEX], plain.hashes[STAGE_VERTEX]));
    ck_assert(str_equal(same.spirv[STAGE_FRAGMENT], plain.spirv[STAGE_FRAGMENT]));

    features.values[FEATURE_SKINNING] = 1;
    Program skinned = build(templates, &features, PIPELINE_FAST);
    ck_assert(!hash_equal(skinned.hashes[STAGE_VERTEX], plain.hashes[STAGE_VERTEX]));
    ck_assert(hash_equal(skinned.hashes[STAGE_FRAGMENT], plain.hashes[STAGE_FRAGMENT]));
}
END_TEST

TEST_MAIN(features_agree_with_templates, variants_are_valid_and_have_nothing_unused,
          both_routes_draw_the_same, equal_stages_are_equal_bytes)
