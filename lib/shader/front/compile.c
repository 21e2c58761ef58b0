#include "shader/front/compile.h"

#include "base/number.h"
#include "shader/front/hlsl.h"
#include "shader/front/labels.h"

#include <glslang/Include/glslang_c_interface.h>
#include <glslang/Public/resource_limits_c.h>
#include <string.h>
#include <threads.h>

static void initialise(void)
{
    glslang_initialize_process();
}

// glslang's tables belong to the process, and setting them up is not safe on two threads at once.
static void need_glslang(void)
{
    static once_flag once = ONCE_FLAG_INIT;
    call_once(&once, initialise);
}

// Narrows a line's span to the token that a message quotes.
static Span token_span(Span line, Str message)
{
    Str text = str_slice(line.source->text, line.offset, line.offset + line.length);
    Str quoted = str_starts_with(message, STR("'")) ? str_skip(message, 1) : STR("");
    Str token = str_next(&quoted, '\'');
    size_t at = token.len ? str_find(text, token) : STR_NONE;
    if (at == STR_NONE) {
        token = str_trim(text);
        at = token.len ? (size_t)(token.ptr - text.ptr) : 0;
    }
    return (Span){line.source, line.offset + (uint32_t)at, (uint32_t)token.len};
}

static Str without_empty_token(Str message)
{
    return str_starts_with(message, STR("'' :")) ? str_trim(str_skip(message, 4)) : message;
}

// Reads "0:12: 'name' : message". Returns false if the text has no such position.
static bool report_at_line(Diags *diags, const Expansion *source, Str text)
{
    int64_t file, line;
    if (!number_parse_int(str_next(&text, ':'), &file) ||
        !number_parse_int(str_next(&text, ':'), &line) || source->lines.count == 0)
        return false;
    text = str_trim(text);
    if (str_find(text, STR("compilation terminated")) != STR_NONE)
        return true;
    Span span = source->lines.items[MIN((size_t)MAX(line, 1), source->lines.count) - 1];
    Str message = without_empty_token(text);
    diag_report(diags, DIAG_TEMPLATE_ERROR, token_span(span, text), "%.*s", STR_ARG(message));
    return true;
}

static bool report_log(Diags *diags, const Expansion *source, Str log)
{
    const Str prefix = STR("ERROR: ");
    size_t errors_before = diags ? diags->error_count : 0;
    Str unplaced = {0};
    while (log.len) {
        Str line = str_next(&log, '\n');
        if (str_starts_with(line, prefix) &&
            !report_at_line(diags, source, str_skip(line, prefix.len)) && !unplaced.len)
            unplaced = str_skip(line, prefix.len);
    }
    if (diags && diags->error_count == errors_before)
        diag_file(diags, DIAG_TEMPLATE_ERROR, source->path, "%.*s",
                  STR_ARG(unplaced.len ? unplaced : STR("glslang gives no reason for failing")));
    return false;
}

// Nothing here may leave through the arena's escape, or glslang's objects would be lost.
static Str try_copy(Arena *arena, const void *data, size_t size)
{
    void *copy = arena_try_alloc(arena, size);
    return copy ? (Str){memcpy(copy, data, size), size} : (Str){0};
}

static glslang_input_t opengl_input(const char *text, Stage stage)
{
    return (glslang_input_t){
        .language = GLSLANG_SOURCE_GLSL,
        .stage = stage == STAGE_VERTEX ? GLSLANG_STAGE_VERTEX : GLSLANG_STAGE_FRAGMENT,
        .code = text,
        .default_version = 450,
        .default_profile = GLSLANG_NO_PROFILE,
        .resource = glslang_default_resource(),
    };
}

static ToolResult run_glslang(Arena *arena, const char *text, Stage stage, const char *defines)
{
    glslang_input_t input = opengl_input(text, stage);
    input.client = GLSLANG_CLIENT_VULKAN;
    input.client_version = GLSLANG_TARGET_VULKAN_1_0;
    input.target_language = GLSLANG_TARGET_SPV;
    input.target_language_version = GLSLANG_TARGET_SPV_1_0;
    input.messages = GLSLANG_MSG_SPV_RULES_BIT | GLSLANG_MSG_VULKAN_RULES_BIT;
    glslang_shader_t *shader = glslang_shader_create(&input);
    glslang_program_t *program = glslang_program_create();
    glslang_shader_set_preamble(shader, defines);
    glslang_program_add_shader(program, shader);

    ToolResult result = {0};
    const char *log = NULL;
    if (!glslang_shader_preprocess(shader, &input) || !glslang_shader_parse(shader, &input)) {
        log = glslang_shader_get_info_log(shader);
    } else if (!glslang_program_link(program, input.messages)) {
        log = glslang_program_get_info_log(program);
    } else {
        glslang_spv_options_t options = {.disable_optimizer = true};
        glslang_program_SPIRV_generate_with_options(program, input.stage, &options);
        result.spirv = try_copy(arena, glslang_program_SPIRV_get_ptr(program),
                                glslang_program_SPIRV_get_size(program) * sizeof(uint32_t));
    }
    if (log)
        result.message = try_copy(arena, log, strlen(log));
    glslang_program_delete(program);
    glslang_shader_delete(shader);
    return result;
}

bool compile_glsl(Arena *arena, Diags *diags, const Expansion *source, Stage stage,
                  const char *defines, Optimisation optimisation, Str *spirv)
{
    need_glslang();
    ToolResult compiled = run_glslang(arena, source->text.ptr, stage, defines);
    if (!compiled.spirv.len)
        return report_log(diags, source, compiled.message);
    if (optimisation == OPTIMISE_TEMPLATE)
        compiled.spirv = label_values(arena, compiled.spirv);
    ToolResult optimised = spirv_optimise(arena, compiled.spirv, optimisation);
    *spirv = optimised.spirv;
    return spirv->len || diag_file(diags, DIAG_BAD_SHADER, source->path,
                                   "SPIRV-Tools rejects what glslang makes of this: %.*s",
                                   STR_ARG(optimised.message));
}

bool compile_hlsl(Arena *arena, Diags *diags, Str path, Str text, Stage stage, Str *spirv)
{
    need_glslang();
    ToolResult compiled = hlsl_to_spirv(arena, text.ptr, stage);
    *spirv = compiled.spirv;
    return spirv->len || diag_file(diags, DIAG_BAD_SHADER, path, "the HLSL does not compile: %.*s",
                                   STR_ARG(str_next(&compiled.message, '\n')));
}

// Without "ERROR: 0:12: ", since the text that it is about is not kept.
static Str first_error(Arena *arena, Str log)
{
    const Str prefix = STR("ERROR: ");
    size_t at = str_find(log, prefix);
    Str rest = str_skip(log, at == STR_NONE ? 0 : at + prefix.len), line = str_next(&rest, '\n');
    if (line.len && ascii_is_digit(line.ptr[0]))
        line = str_skip(line, str_find_char(line, ' '));
    return line.len ? str_copy(arena, without_empty_token(str_trim(line)))
                    : STR("glslang gives no reason for failing");
}

Str glsl_fault(Arena *arena, Str text, Stage stage)
{
    need_glslang();
    const glslang_input_t input = opengl_input(text.ptr, stage);
    glslang_shader_t *shader = glslang_shader_create(&input);
    bool compiles =
        glslang_shader_preprocess(shader, &input) && glslang_shader_parse(shader, &input);
    Str log = str_from(glslang_shader_get_info_log(shader));
    log = try_copy(arena, log.ptr, log.len);
    glslang_shader_delete(shader);
    return compiles ? STR("") : first_error(arena, log);
}

Str hlsl_fault(Arena *arena, Str text, Stage stage)
{
    need_glslang();
    ToolResult compiled = hlsl_to_spirv(arena, text.ptr, stage);
    return compiled.spirv.len ? STR("") : first_error(arena, compiled.message);
}
