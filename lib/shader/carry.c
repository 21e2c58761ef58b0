#include "shader/carry.h"

#include "shader/cross.h"
#include "shader/front/compile.h"
#include "shader/interface.h"
#include "shader/validate.h"

#include <stdio.h>

typedef struct {
    const spvc_reflected_resource *items;
    size_t count;
} Resources;

static Resources list_resources(spvc_resources all, spvc_resource_type type)
{
    Resources list = {0};
    spvc_resources_get_resource_list_for_type(all, type, &list.items, &list.count);
    return list;
}

static void set_name(spvc_compiler compiler, SpvId id, const char *kind, unsigned number,
                     const char *suffix)
{
    char name[80];
    snprintf(name, sizeof name, "%s_%u%s", kind, number, suffix);
    spvc_compiler_set_name(compiler, id, name);
}

static unsigned binding_of(spvc_compiler compiler, SpvId id)
{
    return spvc_compiler_get_decoration(compiler, id, SpvDecorationBinding);
}

static const char *semantic_of(spvc_compiler compiler, SpvId id)
{
    return spvc_compiler_get_decoration_string(compiler, id, SpvDecorationUserSemantic);
}

// Direct3D wants both the register and the semantic to agree, and now so does OpenGL's linker.
static void name_varyings(spvc_compiler compiler, Resources varyings)
{
    for (size_t i = 0; i < varyings.count; i++) {
        SpvId id = varyings.items[i].id;
        set_name(compiler, id, "varying",
                 spvc_compiler_get_decoration(compiler, id, SpvDecorationLocation),
                 semantic_of(compiler, id));
    }
}

static bool locate_attributes(Cross *cross, Resources attributes)
{
    for (size_t i = 0; i < attributes.count; i++) {
        SpvId id = attributes.items[i].id;
        const char *semantic = semantic_of(cross->compiler, id);
        unsigned location = 0;
        while (location < MAX_ATTRIBUTES &&
               !str_is_nocase(str_from(semantic), attribute_semantics[location]))
            location++;
        if (location == MAX_ATTRIBUTES) {
            snprintf(cross->error, sizeof cross->error, "no attribute has the semantic %s",
                     semantic);
            return false;
        }
        spvc_compiler_set_decoration(cross->compiler, id, SpvDecorationLocation, location);
    }
    return true;
}

// HLSL has textures and samplers apart, and OpenGL only together.
static bool combine_samplers(Cross *cross)
{
    spvc_compiler compiler = cross->compiler;
    const spvc_combined_image_sampler *pairs;
    size_t count;
    spvc_variable_id dummy;
    if (!cross_check(cross,
                     spvc_compiler_build_dummy_sampler_for_combined_images(compiler, &dummy)) ||
        !cross_check(cross, spvc_compiler_build_combined_image_samplers(compiler)) ||
        !cross_check(cross, spvc_compiler_get_combined_image_samplers(compiler, &pairs, &count)))
        return false;
    for (size_t i = 0; i < count; i++) {
        unsigned binding = binding_of(compiler, pairs[i].image_id);
        spvc_compiler_set_decoration(compiler, pairs[i].combined_id, SpvDecorationBinding, binding);
        set_name(compiler, pairs[i].combined_id, "sampler", binding, "");
    }
    return true;
}

static void name_bindings(spvc_compiler compiler, spvc_resources all)
{
    Resources blocks = list_resources(all, SPVC_RESOURCE_TYPE_UNIFORM_BUFFER);
    for (size_t i = 0; i < blocks.count; i++) {
        unsigned binding = binding_of(compiler, blocks.items[i].id);
        set_name(compiler, blocks.items[i].base_type_id, "block", binding, "");
        set_name(compiler, blocks.items[i].id, "uniforms", binding, "");
    }
    Resources samplers = list_resources(all, SPVC_RESOURCE_TYPE_SAMPLED_IMAGE);
    for (size_t i = 0; i < samplers.count; i++)
        set_name(compiler, samplers.items[i].id, "sampler",
                 binding_of(compiler, samplers.items[i].id), "");
}

static bool adapt_to_gl(Cross *cross, const CarryRequest *request, Stage stage)
{
    spvc_resources all;
    if (!cross_check(cross, spvc_compiler_create_shader_resources(cross->compiler, &all)))
        return false;
    Resources inputs = list_resources(all, SPVC_RESOURCE_TYPE_STAGE_INPUT);
    Resources outputs = list_resources(all, SPVC_RESOURCE_TYPE_STAGE_OUTPUT);
    name_bindings(cross->compiler, all);
    name_varyings(cross->compiler, stage == STAGE_VERTEX ? outputs : inputs);
    spvc_compiler_options_set_bool(cross->options, SPVC_COMPILER_OPTION_FIXUP_DEPTH_CONVENTION,
                                   request->depth_zero_to_one);
    spvc_compiler_options_set_bool(cross->options, SPVC_COMPILER_OPTION_FLIP_VERTEX_Y,
                                   request->y_down);
    return request->from != SHADER_HLSL_50 ||
           (combine_samplers(cross) && (stage != STAGE_VERTEX || locate_attributes(cross, inputs)));
}

static bool carry_stage(Arena *arena, Diags *diags, const CarryRequest *request, Stage stage,
                        Str *glsl)
{
    Str path = request->paths[stage], code = request->code[stage], spirv;
    if (request->from == SHADER_HLSL_50
            ? !compile_hlsl(arena, diags, path, str_copy(arena, code), stage, &spirv)
            : !shader_validate_spirv(arena, diags, path, code, &spirv))
        return false;
    Cross cross;
    bool ok = cross_open(&cross, spirv) && cross_prepare(&cross, request->to, true) &&
              adapt_to_gl(&cross, request, stage) && cross_compile(&cross, arena, glsl);
    cross_close(&cross);
    return ok || diag_file(diags, DIAG_BAD_SHADER, path, "cannot turn this shader into %s: %s",
                           language_name(request->to), cross.error);
}

bool shader_carry_to_gl(Arena *arena, Diags *diags, const CarryRequest *request,
                        Str glsl[STAGE_COUNT])
{
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        if (!carry_stage(arena, diags, request, stage, &glsl[stage]))
            return false;
    return true;
}
