#include "support/painter.h"

#include "support/test.h"

#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TEXTURE_SIZE = 4, TEXTURE_FLOATS = TEXTURE_SIZE * TEXTURE_SIZE * 4, MAX_OBJECTS = 64 };

static const float BACKGROUND = -7;

typedef struct {
    GLuint program;
    GLuint buffers[MAX_OBJECTS], textures[MAX_OBJECTS];
    int buffer_count, texture_count;
} Easel;

static void need_context(void)
{
    static bool is_ready;
    if (is_ready)
        return;
    const EGLint core[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 5, EGL_NONE};
    EGLDisplay display = epoxy_has_egl()
                             ? eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL)
                             : NULL;
    bool has_gl = display && eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API);
    EGLContext context = has_gl ? eglCreateContext(display, NULL, NULL, core) : NULL;
    if (!context || !eglMakeCurrent(display, NULL, NULL, context)) {
        puts("skipped: there is no OpenGL 4.5");
        exit(SKIPPED);
    }
    GLuint target, framebuffer;
    glCreateRenderbuffers(1, &target);
    glNamedRenderbufferStorage(target, GL_RGBA32F, PAINTING_SIZE, PAINTING_SIZE);
    glCreateFramebuffers(1, &framebuffer);
    glNamedFramebufferRenderbuffer(framebuffer, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, target);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glViewport(0, 0, PAINTING_SIZE, PAINTING_SIZE);
    is_ready = true;
}

static GLuint link_stages(const Str glsl[STAGE_COUNT])
{
    need_context();
    GLuint program = glCreateProgram();
    char log[1000] = "";
    GLint ok;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        GLuint shader =
            glCreateShader(stage == STAGE_VERTEX ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER);
        glShaderSource(shader, 1, &glsl[stage].ptr, NULL);
        glCompileShader(shader);
        glGetShaderiv(shader, GL_COMPILE_STATUS, &ok);
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        ck_assert_msg(ok, "%s", log);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &ok);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    ck_assert_msg(ok, "%s", log);
    return program;
}

void assert_links(const Str glsl[STAGE_COUNT])
{
    GLuint program = link_stages(glsl);
    glDeleteProgram(program);
}

float paint_value(uint64_t seed, const char *name, size_t index)
{
    uint64_t state = hash_more_int(hash_str(str_from(name)), (int64_t)(seed << 16 | index)).low;
    return 0.2f + 0.6f * random_unit(&state);
}

static GLuint add_buffer(Easel *easel, const void *data, size_t size)
{
    GLuint *buffer = &easel->buffers[easel->buffer_count++];
    glCreateBuffers(1, buffer);
    glNamedBufferData(*buffer, (GLsizeiptr)size, data, GL_STATIC_DRAW);
    return *buffer;
}

// Matrices are the identity, so that the triangle stays in view.
static void fill_member(char *block, const ReflectedMember *member, uint64_t seed)
{
    uint32_t width = member->components / MAX(member->count, 1);
    for (uint32_t i = 0; i < member->components; i++) {
        char *at = block + member->offset + i / width * member->stride + i % width * sizeof(float);
        float value = paint_value(seed, member->name, i);
        if (strcmp(member->type, "mat4") == 0)
            value = i % 5 == 0;
        if (member->type[0] == 'i')
            memcpy(at, &(int32_t){(int32_t)(value * 6)}, sizeof(int32_t));
        else
            memcpy(at, &value, sizeof value);
    }
}

static void bind_block(Easel *easel, const ReflectedBlock *block, const Paints *paints)
{
    GLuint index = glGetUniformBlockIndex(easel->program, block->name);
    ck_assert_msg(index != GL_INVALID_INDEX, "the driver has no block %s", block->name);
    GLint size;
    glGetActiveUniformBlockiv(easel->program, index, GL_UNIFORM_BLOCK_DATA_SIZE, &size);
    ck_assert_int_eq(size, block->size);
    char *bytes = arena_array(fixture.arena, char, block->size);
    for (size_t i = 0; i < block->members.count; i++)
        if (block->members.items[i].is_read || !paints->only_what_is_read)
            fill_member(bytes, &block->members.items[i], paints->seed);
    glUniformBlockBinding(easel->program, index, block->binding);
    glBindBufferBase(GL_UNIFORM_BUFFER, block->binding, add_buffer(easel, bytes, block->size));
}

static void fill_texel(float *texel, size_t first, const char *sampler, const Paints *paints)
{
    SamplerRoute route = {sampler};
    for (size_t i = 0; i < paints->route_count; i++)
        if (strcmp(paints->routes[i].sampler, sampler) == 0)
            route = paints->routes[i];
    for (size_t c = 0; c < 4; c++) {
        ChannelRoute from = route.channels[c];
        if (from.kind == ROUTE_KEEP) {
            texel[c] = paint_value(paints->seed, sampler, first + c);
        } else if (from.kind == ROUTE_SAMPLER) {
            texel[c] = paint_value(paints->seed, from.sampler, first + (size_t)from.index);
        } else if (from.kind == ROUTE_CONSTANT) {
            texel[c] = paint_value(paints->seed, CONSTANT_TEXELS, (size_t)from.index);
        } else if (from.kind == ROUTE_NORMAL_Z) {
            float x = 2 * texel[0] - 1, y = 2 * texel[1] - 1;
            texel[c] = sqrtf(fmaxf(1 - x * x - y * y, 0)) / 2 + 0.5f;
        } else {
            texel[c] = from.kind == ROUTE_ONE;
        }
    }
}

static void bind_sampler(Easel *easel, const ReflectedSampler *sampler, const Paints *paints)
{
    float texels[TEXTURE_FLOATS] = {0};
    for (size_t i = 0; i < TEXTURE_FLOATS; i += 4)
        fill_texel(&texels[i], i, sampler->name, paints);
    for (size_t i = 0; paints->only_what_is_read && i < TEXTURE_FLOATS; i++)
        texels[i] *= sampler->channels >> i % 4 & 1;

    bool is_cube = strcmp(sampler->type, "cube") == 0;
    GLuint *texture = &easel->textures[easel->texture_count++];
    glCreateTextures(is_cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D, 1, texture);
    glTextureStorage2D(*texture, 1, GL_RGBA32F, TEXTURE_SIZE, TEXTURE_SIZE);
    for (int face = 0; is_cube && face < 6; face++)
        glTextureSubImage3D(*texture, 0, 0, 0, face, TEXTURE_SIZE, TEXTURE_SIZE, 1, GL_RGBA,
                            GL_FLOAT, texels);
    if (!is_cube)
        glTextureSubImage2D(*texture, 0, 0, 0, TEXTURE_SIZE, TEXTURE_SIZE, GL_RGBA, GL_FLOAT,
                            texels);
    GLint filter = str_is(str_from(paints->unfiltered), sampler->name) ? GL_NEAREST : GL_LINEAR;
    glTextureParameteri(*texture, GL_TEXTURE_MIN_FILTER, filter);
    glTextureParameteri(*texture, GL_TEXTURE_MAG_FILTER, filter);
    glBindTextureUnit(sampler->binding, *texture);
    glUniform1i(glGetUniformLocation(easel->program, sampler->name), (GLint)sampler->binding);
}

static void bind_attribute(Easel *easel, const ReflectedAttribute *attribute, uint64_t seed)
{
    float corners[3][4] = {{-1.1f, -1.2f, 0.3f, 1}, {3.4f, -1.1f, 0.4f, 1}, {-1.2f, 3.5f, 0.5f, 1}};
    for (size_t i = 0; attribute->location > 0 && i < 12; i++)
        corners[i / 4][i % 4] = paint_value(seed, attribute->name, i);
    glBindBuffer(GL_ARRAY_BUFFER, add_buffer(easel, corners, sizeof corners));
    glVertexAttribPointer(attribute->location, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(attribute->location);
}

Painting paint(const Program *program, const Paints *paints)
{
    Str glsl[STAGE_COUNT];
    translate_stages(program, SHADER_GLSL_330, glsl);
    Easel easel = {link_stages(glsl)};
    GLuint vertices;
    glCreateVertexArrays(1, &vertices);
    glBindVertexArray(vertices);
    glUseProgram(easel.program);

    Reflection reflection = program->reflection;
    for (size_t i = 0; i < reflection.blocks.count; i++)
        bind_block(&easel, &reflection.blocks.items[i], paints);
    for (size_t i = 0; i < reflection.samplers.count; i++)
        bind_sampler(&easel, &reflection.samplers.items[i], paints);
    for (size_t i = 0; i < reflection.attributes.count; i++)
        bind_attribute(&easel, &reflection.attributes.items[i], paints->seed);

    Painting painting;
    glClearBufferfv(GL_COLOR, 0, (float[]){BACKGROUND, BACKGROUND, BACKGROUND, BACKGROUND});
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glReadPixels(0, 0, PAINTING_SIZE, PAINTING_SIZE, GL_RGBA, GL_FLOAT, painting.values);
    glDeleteBuffers(easel.buffer_count, easel.buffers);
    glDeleteTextures(easel.texture_count, easel.textures);
    glDeleteVertexArrays(1, &vertices);
    glDeleteProgram(easel.program);
    ck_assert_int_eq(glGetError(), GL_NO_ERROR);
    return painting;
}

bool painting_is_blank(const Painting *painting)
{
    for (size_t i = 0; i < PAINTING_FLOATS; i++)
        if (painting->values[i] != BACKGROUND && isfinite(painting->values[i]))
            return false;
    return true;
}

// To a quarter of an 8-bit step.
bool paintings_match(const Painting *a, const Painting *b)
{
    for (size_t i = 0; i < PAINTING_FLOATS; i++) {
        float x = a->values[i], y = b->values[i];
        if (!(fabsf(x - y) <= 1e-3f * fmaxf(1, fabsf(x))) && (isfinite(x) || isfinite(y)))
            return false;
    }
    return true;
}

void translate_stages(const Program *program, ShaderLanguage language, Str code[STAGE_COUNT])
{
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        Translation all[SHADER_LANGUAGE_COUNT];
        shader_translate(fixture.arena, program, stage, 1u << language, all);
        ck_assert_msg(!all[language].fault.len, "%s", all[language].fault.ptr);
        code[stage] = all[language].code;
    }
}

bool reflection_reads(const Reflection *reflection, const char *member)
{
    const ReflectedBlock *block = reflection_material_block(reflection);
    for (size_t i = 0; block && i < block->members.count; i++)
        if (strcmp(block->members.items[i].name, member) == 0)
            return block->members.items[i].is_read;
    return false;
}

Features random_features(const Family *family, uint64_t *state)
{
    Features features = features_default(family);
    for (size_t i = 0; i < features_count(family); i++) {
        const FeatureSpec *spec = feature_spec(family, i);
        // A term hides most of the shader, so it is mostly left alone.
        if (random_next(state) % 8 < (i == FEATURE_TERM ? 1 : 7))
            features.values[i] = (int8_t)(random_next(state) % (uint32_t)(spec->most + 1));
    }
    features_normalise(&features);
    return features;
}
