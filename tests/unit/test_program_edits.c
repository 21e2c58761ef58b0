// Reflection, routes and baking.
#include "material/family.h"
#include "shader/validate.h"
#include "support/painter.h"
#include "support/test.h"

#include <string.h>

// `names` are features to switch on, with commas between.
static Program build_model(const char *names, Pipeline pipeline)
{
    const Family *family = family_find(STR("VertexLitGeneric"));
    Features features = features_default(family);
    features.values[FEATURE_LIGHTS] = 1;
    for (Str rest = str_from(names); rest.len;) {
        int feature = feature_find(family, str_next(&rest, ','));
        ck_assert_int_ge(feature, 0);
        features.values[feature] = 1;
    }
    Program program;
    ck_assert(program_build(fixture.arena, fixture.worker->scratch, fixture.diags,
                            templates_open(fixture.worker, fixture.diags, STR("")), &features,
                            pipeline, &program));
    return program;
}

static Program edit(const Program *program, ProgramEdits edits)
{
    Program edited;
    program_edit(fixture.arena, fixture.worker->scratch, fixture.diags, program, &edits, &edited);
    assert_no_diags();
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        shader_validate_spirv(fixture.arena, fixture.diags, STR("test"), edited.spirv[stage], NULL);
    assert_no_diags();
    return edited;
}

static unsigned channels(const Program *program, const char *name)
{
    Reflection reflection = program->reflection;
    const ReflectedSampler *sampler = reflection_sampler(&reflection, name);
    return sampler ? sampler->channels : 0;
}

static void assert_same_picture(const Program *original, const Program *edited, Paints paints)
{
    Painting expected = paint(original, &paints);
    Painting actual = paint(edited, &(Paints){paints.seed, true, .unfiltered = paints.unfiltered});
    ck_assert(!painting_is_blank(&expected));
    ck_assert(paintings_match(&actual, &expected));
}

START_TEST(reflection_says_what_is_read)
{
    Program program = build_model("phong,bumpmap,phongexponent,lightwarp", PIPELINE_FAST);
    Reflection reflection = program.reflection;
    ck_assert_int_eq(channels(&program, "base_texture"), 0x7);
    ck_assert_int_eq(channels(&program, "bump_texture"), 0xF);
    ck_assert_int_eq(channels(&program, "exponent_texture"), 0x1);
    ck_assert_int_eq(channels(&program, "detail_texture"), 0);

    const ReflectedSampler *base = reflection_sampler(&reflection, "base_texture");
    ck_assert(base->is_routable);
    ck_assert_str_eq(base->type, "2d");
    ck_assert_uint_eq(base->coordinates,
                      reflection_sampler(&reflection, "exponent_texture")->coordinates);
    ck_assert_uint_ne(base->coordinates,
                      reflection_sampler(&reflection, "lightwarp_texture")->coordinates);

    ck_assert(!reflection_reads(&reflection, CONSTANT_TEXELS));
    ck_assert(reflection_reads(&reflection, "base_transform")); // by the vertex stage alone
    ck_assert(!reflection_reads(&reflection, "detail_transform"));
    ck_assert_uint_eq(reflection.blocks.count, 3);
    ck_assert_str_eq(reflection.blocks.items[0].name, "Frame");
    ck_assert_str_eq(reflection.blocks.items[0].members.items[0].type, "mat4");
    ck_assert_uint_eq(reflection.attributes.count, 4);
    ck_assert_str_eq(reflection.attributes.items[3].name, "in_uv");
    ck_assert_str_eq(reflection.attributes.items[3].semantic, "TEXCOORD0");
}
END_TEST

START_TEST(routes_read_the_new_layout)
{
    const SamplerRoute routes[] = {
        // Swapped with the next, to show that routes apply at once.
        {"base_texture",
         {{ROUTE_SAMPLER, "exponent_texture", 2},
          {ROUTE_KEEP},
          {ROUTE_CONSTANT, .index = 6},
          {ROUTE_ZERO}}},
        {"exponent_texture",
         {{ROUTE_SAMPLER, "base_texture", 3},
          {ROUTE_ONE},
          {ROUTE_ONE},
          {ROUTE_CONSTANT, .index = 15}}},
        // The variant has no detail texture of its own.
        {"bump_texture", {[2] = {ROUTE_NORMAL_Z}, [3] = {ROUTE_SAMPLER, "detail_texture", 0}}},
        {"phongwarp_texture", {{ROUTE_ONE}}},
    };
    for (Pipeline route = PIPELINE_FAST; route <= PIPELINE_REFERENCE; route++) {
        Program program =
            build_model("phong,bumpmap,phongexponent,albedotint,rimlight,rimmask", route);
        Program routed = edit(&program, (ProgramEdits){routes, COUNT_OF(routes)});
        ck_assert_int_eq(channels(&routed, "base_texture"), 0xA);
        ck_assert_int_eq(channels(&routed, "exponent_texture"), 0x4);
        ck_assert_int_eq(channels(&routed, "bump_texture"), 0x3);
        ck_assert_int_eq(channels(&routed, "detail_texture"), 0x1);
        ck_assert_int_eq(channels(&routed, "phongwarp_texture"), 0);

        Str glsl[STAGE_COUNT];
        translate_stages(&routed, SHADER_GLSL_330, glsl);
        const char *first = strstr(glsl[STAGE_FRAGMENT].ptr, "texture(base_texture");
        ck_assert_ptr_null(strstr(first + 1, "texture(base_texture"));
    }
    Program program =
        build_model("phong,bumpmap,phongexponent,albedotint,rimlight,rimmask", PIPELINE_FAST);
    Program routed = edit(&program, (ProgramEdits){routes, 2});
    assert_same_picture(&program, &routed, (Paints){1, .routes = routes, 2});

    const SamplerRoute normals = {"bump_texture", {[2] = {ROUTE_NORMAL_Z}}};
    routed = edit(&program, (ProgramEdits){&normals, 1});
    assert_same_picture(&program, &routed, (Paints){2, .routes = &normals, 1, "bump_texture"});
}
END_TEST

START_TEST(a_constant_texture_takes_its_coordinates_with_it)
{
    Program program = build_model("", PIPELINE_FAST);
    const SamplerRoute white = {"base_texture",
                                {{ROUTE_ONE}, {ROUTE_ONE}, {ROUTE_ONE}, {ROUTE_ONE}}};
    Program routed = edit(&program, (ProgramEdits){&white, 1});
    Reflection before = program.reflection, after = routed.reflection;
    ck_assert_uint_eq(after.samplers.count, 0);
    ck_assert_uint_eq(after.attributes.count, before.attributes.count - 1);
    ck_assert(!reflection_reads(&after, "base_transform"));
}
END_TEST

START_TEST(a_route_to_a_sampler_that_cannot_serve_is_refused)
{
    Program program = build_model("", PIPELINE_FAST), edited;
    const char *const names[] = {"no_such_texture", "envmap_texture"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const SamplerRoute route = {"base_texture", {{ROUTE_SAMPLER, names[i]}}};
        ck_assert(!program_edit(fixture.arena, fixture.worker->scratch, fixture.diags, &program,
                                &(ProgramEdits){&route, 1}, &edited));
    }
    assert_diag(DIAG_TEMPLATE_INTERFACE);
}
END_TEST

// The values that the painter would put in the material block.
static ProgramEdits bake_everything(const Program *program, uint64_t seed)
{
    Reflection reflection = program->reflection;
    const ReflectedBlock *block = reflection_material_block(&reflection);
    size_t count = block ? block->members.count : 0;
    BakedValue *baked = arena_array(fixture.arena, BakedValue, count);
    for (size_t i = 0; i < count; i++) {
        const ReflectedMember *member = &block->members.items[i];
        float *values = arena_array(fixture.arena, float, member->components);
        for (size_t k = 0; k < member->components; k++)
            values[k] = paint_value(seed, member->name, k);
        baked[i] = (BakedValue){member->name, values, member->components};
    }
    return (ProgramEdits){.baked = baked, .baked_count = count};
}

START_TEST(baking_keeps_the_picture_and_drops_the_block)
{
    const Templates *templates = templates_open(fixture.worker, fixture.diags, STR(""));
    uint64_t state = 3, seed = 0;
    for (const Family *const *family = families; *family; family++, seed++) {
        Features features = random_features(*family, &state);
        Program program;
        ck_assert(program_build(fixture.arena, fixture.worker->scratch, fixture.diags, templates,
                                &features, PIPELINE_FAST, &program));
        Program baked = edit(&program, bake_everything(&program, seed));
        Reflection reflection = baked.reflection;
        ck_assert_msg(!reflection_material_block(&reflection), "%s", family_name(*family));
        Painting expected = paint(&program, &(Paints){seed}),
                 actual = paint(&baked, &(Paints){seed});
        ck_assert_msg(paintings_match(&actual, &expected), "%s",
                      features_key(fixture.arena, &features).ptr);
    }
}
END_TEST

START_TEST(baking_reaches_constant_texels_and_folds)
{
    Program program = build_model("envmap", PIPELINE_FAST);
    const SamplerRoute grey = {"base_texture",
                               {{ROUTE_CONSTANT, .index = 5}, {ROUTE_CONSTANT, .index = 9}}};
    ProgramEdits edits = bake_everything(&program, 4);
    edits.routes = &grey;
    edits.route_count = 1;
    Program edited = edit(&program, edits);
    Reflection reflection = edited.reflection;
    ck_assert_ptr_null(reflection_material_block(&reflection));
    assert_same_picture(&program, &edited, (Paints){4, .routes = &grey, 1});

    const BakedValue black = {"envmap_tint", (float[]){0, 0, 0}, 3};
    ck_assert_int_eq(channels(&program, "envmap_texture"), 0x7);
    edited = edit(&program, (ProgramEdits){.baked = &black, .baked_count = 1});
    ck_assert_int_eq(channels(&edited, "envmap_texture"), 0);
}
END_TEST

TEST_MAIN(reflection_says_what_is_read, routes_read_the_new_layout,
          a_constant_texture_takes_its_coordinates_with_it,
          a_route_to_a_sampler_that_cannot_serve_is_refused,
          baking_keeps_the_picture_and_drops_the_block, baking_reaches_constant_texels_and_folds)
