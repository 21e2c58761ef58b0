#include "shader/carry.h"

#include "shader/cross.h"
#include "shader/front/compile.h"
#include "shader/interface.h"
#include "shader/validate.h"

#include <stdio.h>

static void set_name(spvc_compiler compiler, SpvId id, const char *kind, unsigned number,
                     const char *suffix)
{
    char name[80];
    snprintf(name, sizeof name, "%s_%u%s", kind, number, suffix);
    spvc_compiler_set_name(compiler, id, name);
}

static const char *semantic_of(spvc_compiler compiler, SpvId id)
{
    return spvc_compiler_get_decoration_string(compiler, id, SpvDecorationUserSemantic);
}

// Direct3D wants both the register and the semantic to agree, and now so does OpenGL's linker.
static void name_varyings(const Cross *cross, Resources varyings)
{
    for (size_t i = 0; i < varyings.count; i++) {
        SpvId id = varyings.items[i].id;
        set_name(cross->compiler, id, "varying", cross_decoration(cross, id, SpvDecorationLocation),
                 semantic_of(cross->compiler, id));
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
        if (location == MAX_ATTRIBUTES)
            return cross_fail(cross, "no attribute has the semantic %s", semantic);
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
        unsigned binding = cross_decoration(cross, pairs[i].image_id, SpvDecorationBinding);
        spvc_compiler_set_decoration(compiler, pairs[i].combined_id, SpvDecorationBinding, binding);
        set_name(compiler, pairs[i].combined_id, "sampler", binding, "");
    }
    return true;
}

static void name_bindings(Cross *cross)
{
    Resources blocks = cross_resources(cross, SPVC_RESOURCE_TYPE_UNIFORM_BUFFER);
    for (size_t i = 0; i < blocks.count; i++) {
        unsigned binding = cross_decoration(cross, blocks.items[i].id, SpvDecorationBinding);
        set_name(cross->compiler, blocks.items[i].base_type_id, "block", binding, "");
        set_name(cross->compiler, blocks.items[i].id, "uniforms", binding, "");
    }
    Resources samplers = cross_resources(cross, SPVC_RESOURCE_TYPE_SAMPLED_IMAGE);
    for (size_t i = 0; i < samplers.count; i++) {
        unsigned binding = cross_decoration(cross, samplers.items[i].id, SpvDecorationBinding);
        set_name(cross->compiler, samplers.items[i].id, "sampler", binding, "");
    }
}

static bool adapt_to_gl(Cross *cross, const CarryRequest *request, Stage stage)
{
    Resources inputs = cross_resources(cross, SPVC_RESOURCE_TYPE_STAGE_INPUT);
    Resources outputs = cross_resources(cross, SPVC_RESOURCE_TYPE_STAGE_OUTPUT);
    name_bindings(cross);
    name_varyings(cross, stage == STAGE_VERTEX ? outputs : inputs);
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
              cross_is_stage(&cross, stage) && adapt_to_gl(&cross, request, stage) &&
              cross_compile(&cross, arena, glsl);
    cross_close(&cross);
    return ok || diag_file(diags, DIAG_BAD_SHADER, path, "cannot turn this shader into %s: %s",
                           language_name(request->to), cross.error.text);
}

bool shader_carry_to_gl(Arena *arena, Diags *diags, const CarryRequest *request,
                        Str glsl[STAGE_COUNT])
{
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        if (!carry_stage(arena, diags, request, stage, &glsl[stage]))
            return false;
    return true;
}
