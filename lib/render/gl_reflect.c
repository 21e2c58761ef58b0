// What the driver says is in a linked program.
#include "render/gl_program.h"

enum { NAME_SIZE = 256 };

typedef struct {
    const char *name;
    GLenum type;
    uint32_t floats;
} GlType;

static GlType find_type(GLenum type)
{
    static const GlType types[] = {
        {"float", GL_FLOAT, 1},     {"int", GL_INT, 1},         {"vec2", GL_FLOAT_VEC2, 2},
        {"vec3", GL_FLOAT_VEC3, 3}, {"vec4", GL_FLOAT_VEC4, 4}, {"mat4", GL_FLOAT_MAT4, 16},
    };
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (types[i].type == type)
            return types[i];
    return (GlType){"another type", type, 0};
}

static GLuint count_of(GLuint program, GLenum what)
{
    GLint count = 0;
    glGetProgramiv(program, what, &count);
    return (GLuint)count;
}

static void reflect_attributes(Arena *arena, GLuint program, PackProgram *active)
{
    for (GLuint i = 0, count = count_of(program, GL_ACTIVE_ATTRIBUTES); i < count; i++) {
        char name[NAME_SIZE];
        GLint size;
        GLenum type;
        glGetActiveAttrib(program, i, sizeof name, NULL, &size, &type, name);
        GLint location = glGetAttribLocation(program, name);
        if (location >= 0) // not gl_VertexID
            *list_push(arena, &active->attributes) =
                (PackAttribute){.name = str_copy(arena, str_from(name)),
                                .type = str_from(find_type(type).name),
                                .location = (uint32_t)location};
    }
}

static PackBlock *reflect_blocks(Arena *arena, GLuint program, PackProgram *active)
{
    GLuint count = count_of(program, GL_ACTIVE_UNIFORM_BLOCKS);
    PackBlock *blocks = arena_array(arena, PackBlock, count);
    for (GLuint i = 0; i < count; i++) {
        char name[NAME_SIZE];
        GLint binding, size;
        glGetActiveUniformBlockName(program, i, sizeof name, NULL, name);
        glGetActiveUniformBlockiv(program, i, GL_UNIFORM_BLOCK_BINDING, &binding);
        glGetActiveUniformBlockiv(program, i, GL_UNIFORM_BLOCK_DATA_SIZE, &size);
        blocks[i] = (PackBlock){.name = str_copy(arena, str_from(name)),
                                .binding = (uint32_t)binding,
                                .size = (uint32_t)size};
        *list_push(arena, &active->blocks) = &blocks[i];
    }
    return blocks;
}

static GLint uniform_property(GLuint program, GLuint index, GLenum property)
{
    GLint value = 0;
    glGetActiveUniformsiv(program, 1, &index, property, &value);
    return value;
}

// "Object.light_color[0]" gives "light_color".
static Str member_name(Arena *arena, const char *text)
{
    Str name = str_without_suffix_nocase(str_from(text), STR("[0]"));
    size_t dot = str_find_last_char(name, '.');
    return str_copy(arena, dot == STR_NONE ? name : str_skip(name, dot + 1));
}

static void reflect_uniforms(Arena *arena, GLuint program, PackBlock *blocks, PackProgram *active)
{
    for (GLuint i = 0, count = count_of(program, GL_ACTIVE_UNIFORMS); i < count; i++) {
        char name[NAME_SIZE];
        GLint size, unit = 0, block = uniform_property(program, i, GL_UNIFORM_BLOCK_INDEX);
        GLenum type;
        glGetActiveUniform(program, i, sizeof name, NULL, &size, &type, name);
        if (block >= 0) {
            *list_push(arena, &blocks[block].members) = (PackMember){
                .name = member_name(arena, name),
                .type = str_from(find_type(type).name),
                .floats = find_type(type).floats,
                .is_int = type == GL_INT,
                .offset = (uint32_t)uniform_property(program, i, GL_UNIFORM_OFFSET),
                .count = (uint32_t)size,
                .stride = (uint32_t)uniform_property(program, i, GL_UNIFORM_ARRAY_STRIDE)};
        } else if (type == GL_SAMPLER_2D || type == GL_SAMPLER_CUBE) {
            glGetUniformiv(program, glGetUniformLocation(program, name), &unit);
            *list_push(arena, &active->samplers) =
                (PackSampler){.name = str_copy(arena, str_from(name)),
                              .binding = (uint32_t)unit,
                              .is_cube = type == GL_SAMPLER_CUBE};
        }
    }
}

bool renderer_reflect(Renderer *renderer, Arena *arena, Diags *diags, PackView view,
                      const PackProgram *program, PackProgram *active)
{
    *active = (PackProgram){.name = program->name, .key = program->key};
    GLuint name = gl_use_context(renderer, diags, view.target)
                      ? gl_use_program(renderer, arena, diags, view, program)
                      : 0;
    if (!name)
        return false;
    reflect_attributes(arena, name, active);
    reflect_uniforms(arena, name, reflect_blocks(arena, name, active), active);
    return gl_succeeded(diags, program->name, "describe a program");
}
