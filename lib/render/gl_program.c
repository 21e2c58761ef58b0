#include "render/gl_program.h"

#include "base/hash.h"
#include "base/number.h"
#include "shader/carry.h"

#include <string.h>

typedef struct {
    Hash sources;
    GLuint name; // 0 if it failed
    Diags failure;
} CachedProgram;

static bool is_carried(const PackTarget *target)
{
    return target->language == PACK_SPIRV || target->language == PACK_HLSL;
}

// Where the GLSL states its own bindings, they are left alone, so that a draw proves them.
static bool states_bindings(const PackTarget *target)
{
    return !is_carried(target) && target->version >= (target->language == PACK_GLSL ? 420 : 310);
}

static void report_log(Diags *diags, Str path, const char *doing, const char *log)
{
    Str rest = str_trim(str_from(log));
    Str first_line = str_next(&rest, '\n');
    diag_file(diags, DIAG_DRIVER_REJECTS_SHADER, path, "the GL driver cannot %s: %.*s", doing,
              STR_ARG(first_line));
}

static bool attach_stage(Diags *diags, GLuint program, Stage stage, Str path, Str glsl)
{
    GLuint shader = glCreateShader(stage == STAGE_VERTEX ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER);
    // Mesa's cache knows a shader by its text alone. It would pass one that it has seen as the
    // other stage, and then crash in the link.
    const char *parts[] = {glsl.ptr, stage == STAGE_VERTEX ? "\n// vertex\n" : "\n// fragment\n"};
    GLint lengths[] = {(GLint)glsl.len, -1}, compiled = 0;
    char log[1024] = "";
    glShaderSource(shader, COUNT_OF(parts), parts, lengths);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader); // it goes with the program
    if (!compiled)
        report_log(diags, path, "compile this shader", log);
    return compiled;
}

static GLuint link_program(Diags *diags, const Str paths[STAGE_COUNT], const Str glsl[STAGE_COUNT])
{
    GLuint program = glCreateProgram();
    GLint linked = 0;
    if (attach_stage(diags, program, STAGE_VERTEX, paths[STAGE_VERTEX], glsl[STAGE_VERTEX]) &&
        attach_stage(diags, program, STAGE_FRAGMENT, paths[STAGE_FRAGMENT], glsl[STAGE_FRAGMENT])) {
        char log[1024] = "";
        glLinkProgram(program);
        glGetProgramiv(program, GL_LINK_STATUS, &linked);
        glGetProgramInfoLog(program, sizeof log, NULL, log);
        if (!linked)
            report_log(diags, paths[STAGE_FRAGMENT], "link this shader to its vertex stage", log);
    }
    if (!linked)
        glDeleteProgram(program);
    return linked ? program : 0;
}

static GLuint compile(Arena *arena, Diags *diags, const PackTarget *target, CarryRequest *request)
{
    if (!is_carried(target))
        return link_program(diags, request->paths, request->code);
    request->from = target->language == PACK_SPIRV ? SHADER_SPIRV : SHADER_HLSL_50;
    request->to = SHADER_GLSL_330;
    request->depth_zero_to_one = target->clip_zero_to_one;
    request->y_down = target->clip_y_down;
    Str glsl[STAGE_COUNT];
    return shader_carry_to_gl(arena, diags, request, glsl)
               ? link_program(diags, request->paths, glsl)
               : 0;
}

static GLuint find_or_compile(Renderer *renderer, Arena *arena, Diags *diags, PackView view,
                              const PackStages *stages)
{
    const PackFile *files[STAGE_COUNT] = {stages->vertex, stages->fragment};
    CarryRequest request = {0};
    Hash sources = {.low = view.target->clip_zero_to_one, .high = view.target->clip_y_down};
    for (int stage = 0; stage < STAGE_COUNT; stage++) {
        if (!pack_read(view.pack, arena, diags, files[stage], &request.code[stage]))
            return 0;
        request.paths[stage] = pack_file_path(arena, view.pack, files[stage]);
        sources = hash_more_str(sources, request.code[stage]);
    }
    sources = hash_more_int(sources, view.target->language);

    Map *programs = &renderer->current->programs;
    CachedProgram *cached = map_get(programs, hash_as_key(&sources));
    if (!cached) {
        cached = arena_new(renderer->arena, CachedProgram);
        *cached = (CachedProgram){.sources = sources, .failure = {.arena = renderer->arena}};
        cached->name = compile(arena, &cached->failure, view.target, &request);
        map_put(renderer->arena, programs, hash_as_key(&cached->sources), cached);
        renderer->programs_compiled++;
    }
    diags_append(diags, &cached->failure);
    return cached->name;
}

// The manifest's binding for a name that the driver gives. Carried code has it in the name.
static GLuint binding_of(const PackTarget *target, const PackProgram *program, const char *name)
{
    const char *number = strrchr(name, '_');
    int64_t binding = PACK_MAX_BINDING;
    if (is_carried(target) && number && number_parse_int(str_from(number + 1), &binding))
        return (GLuint)MIN((uint64_t)binding, PACK_MAX_BINDING);
    for (size_t i = 0; i < program->blocks.count; i++)
        if (str_is(program->blocks.items[i]->name, name))
            return program->blocks.items[i]->binding;
    for (size_t i = 0; i < program->samplers.count; i++)
        if (str_is(program->samplers.items[i].name, name))
            return program->samplers.items[i].binding;
    return PACK_MAX_BINDING;
}

static void set_bindings(GLuint name, const PackTarget *target, const PackProgram *program)
{
    char text[256];
    GLint blocks = 0, uniforms = 0, size;
    glGetProgramiv(name, GL_ACTIVE_UNIFORM_BLOCKS, &blocks);
    for (GLuint i = 0; i < (GLuint)blocks; i++) {
        glGetActiveUniformBlockName(name, i, sizeof text, NULL, text);
        glUniformBlockBinding(name, i, binding_of(target, program, text));
    }
    glGetProgramiv(name, GL_ACTIVE_UNIFORMS, &uniforms);
    for (GLuint i = 0; i < (GLuint)uniforms; i++) {
        GLenum type;
        glGetActiveUniform(name, i, sizeof text, NULL, &size, &type, text);
        if (type == GL_SAMPLER_2D || type == GL_SAMPLER_CUBE)
            glUniform1i(glGetUniformLocation(name, text), (GLint)binding_of(target, program, text));
    }
}

GLuint gl_use_program(Renderer *renderer, Arena *arena, Diags *diags, PackView view,
                      const PackProgram *program)
{
    const PackStages *stages = pack_stages(view.pack, program, view.target);
    if (!stages->vertex || !stages->fragment)
        return diag_file(diags, DIAG_DRAW_FAILED, view.pack->folder,
                         "the program %s has no shaders for %s", program->name.ptr,
                         view.target->name.ptr);
    GLuint name = find_or_compile(renderer, arena, diags, view, stages);
    if (!name)
        return 0;
    glUseProgram(name);
    if (!states_bindings(view.target))
        set_bindings(name, view.target, program);
    return gl_succeeded(diags, program->name, "set a program's bindings") ? name : 0;
}
