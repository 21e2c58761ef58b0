#include "shader/cross.h"

#include "shader/interface.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    spvc_backend backend;
    unsigned version;
    bool is_es;
} languages[] = {
    [SHADER_GLSL_330] = {"GLSL 330", SPVC_BACKEND_GLSL, 330},
    [SHADER_GLSL_450] = {"GLSL 450", SPVC_BACKEND_GLSL, 450},
    [SHADER_GLSL_ES_300] = {"GLSL ES 300", SPVC_BACKEND_GLSL, 300, true},
    [SHADER_HLSL_50] = {"HLSL 5.0", SPVC_BACKEND_HLSL, 50},
    [SHADER_SPIRV] = {"SPIR-V", SPVC_BACKEND_NONE},
};

const char *language_name(ShaderLanguage language)
{
    return languages[language].name;
}

bool cross_fail(Cross *cross, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    vsnprintf(cross->error.text, sizeof cross->error.text, format, args);
    va_end(args);
    return false;
}

bool cross_check(Cross *cross, spvc_result result)
{
    return result == SPVC_SUCCESS ||
           cross_fail(cross, "%s", spvc_context_get_last_error_string(cross->context));
}

bool cross_open(Cross *cross, Str spirv)
{
    *cross = (Cross){0};
    if (spvc_context_create(&cross->context) != SPVC_SUCCESS)
        return cross_fail(cross, "out of memory");
    return cross_check(cross, spvc_context_parse_spirv(cross->context, (const SpvId *)spirv.ptr,
                                                       spirv.len / sizeof(SpvId), &cross->parsed));
}

static void set_glsl_options(spvc_compiler_options options, ShaderLanguage language)
{
    spvc_compiler_options_set_uint(options, SPVC_COMPILER_OPTION_GLSL_VERSION,
                                   languages[language].version);
    spvc_compiler_options_set_bool(options, SPVC_COMPILER_OPTION_GLSL_ES,
                                   languages[language].is_es);
    spvc_compiler_options_set_bool(options, SPVC_COMPILER_OPTION_GLSL_ENABLE_420PACK_EXTENSION,
                                   false);
    // At mediump, a Phong exponent of 150 turns the error in a normal into bands.
    spvc_compiler_options_set_bool(
        options, SPVC_COMPILER_OPTION_GLSL_ES_DEFAULT_FLOAT_PRECISION_HIGHP, true);
    spvc_compiler_options_set_bool(options,
                                   SPVC_COMPILER_OPTION_GLSL_ES_DEFAULT_INT_PRECISION_HIGHP, true);
}

static bool set_hlsl_options(Cross *cross, ShaderLanguage language)
{
    spvc_compiler_options_set_uint(cross->options, SPVC_COMPILER_OPTION_HLSL_SHADER_MODEL,
                                   languages[language].version);
    spvc_hlsl_vertex_attribute_remap remaps[MAX_ATTRIBUTES];
    for (unsigned i = 0; i < MAX_ATTRIBUTES; i++)
        remaps[i] = (spvc_hlsl_vertex_attribute_remap){i, attribute_semantics[i]};
    // SPIRV-Cross would give a pixel shader's inputs these semantics too.
    return spvc_compiler_get_execution_model(cross->compiler) != SpvExecutionModelVertex ||
           cross_check(cross, spvc_compiler_hlsl_add_vertex_attribute_remap(cross->compiler, remaps,
                                                                            MAX_ATTRIBUTES));
}

bool cross_prepare(Cross *cross, ShaderLanguage language, bool is_last)
{
    spvc_backend backend = languages[language].backend;
    spvc_capture_mode mode = is_last ? SPVC_CAPTURE_MODE_TAKE_OWNERSHIP : SPVC_CAPTURE_MODE_COPY;
    if (!cross_check(cross, spvc_context_create_compiler(cross->context, backend, cross->parsed,
                                                         mode, &cross->compiler)) ||
        !cross_check(cross,
                     spvc_compiler_create_compiler_options(cross->compiler, &cross->options)))
        return false;
    if (backend == SPVC_BACKEND_HLSL)
        return set_hlsl_options(cross, language);
    if (backend == SPVC_BACKEND_GLSL)
        set_glsl_options(cross->options, language);
    return true;
}

bool cross_compile(Cross *cross, Arena *arena, Str *text)
{
    const char *compiled;
    if (!cross_check(cross,
                     spvc_compiler_install_compiler_options(cross->compiler, cross->options)) ||
        !cross_check(cross, spvc_compiler_compile(cross->compiler, &compiled)))
        return false;
    size_t length = strlen(compiled);
    char *copy = arena_try_alloc(arena, length + 1);
    if (!copy)
        return cross_fail(cross, "out of memory");
    *text = (Str){memcpy(copy, compiled, length + 1), length};
    return true;
}

bool cross_is_stage(Cross *cross, Stage stage)
{
    const spvc_entry_point *entries;
    size_t count;
    if (!cross_check(cross, spvc_compiler_get_entry_points(cross->compiler, &entries, &count)))
        return false;
    SpvExecutionModel model =
        stage == STAGE_VERTEX ? SpvExecutionModelVertex : SpvExecutionModelFragment;
    return (count == 1 && entries->execution_model == model &&
            strcmp(entries->name, "main") == 0) ||
           cross_fail(cross, "it is not a %s shader that starts at main", stage_name(stage));
}

Resources cross_resources(Cross *cross, spvc_resource_type type)
{
    Resources list = {0};
    if (cross->resources ||
        spvc_compiler_create_shader_resources(cross->compiler, &cross->resources) == SPVC_SUCCESS)
        spvc_resources_get_resource_list_for_type(cross->resources, type, &list.items, &list.count);
    return list;
}

unsigned cross_decoration(const Cross *cross, SpvId id, SpvDecoration decoration)
{
    return spvc_compiler_get_decoration(cross->compiler, id, decoration);
}

void cross_close(Cross *cross)
{
    if (cross->context)
        spvc_context_destroy(cross->context);
}
