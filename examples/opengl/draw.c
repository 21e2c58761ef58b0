// From a manifest to a draw call. docs/engines.md walks through these steps.
#include "example.h"

#include <stdlib.h>
#include <string.h>

Pack open_pack(const char *folder)
{
    cJSON *manifest = read_json(folder, "manifest.json");
    if (get(manifest, "format")->valueint != 1)
        fail("%s is not a pack of format 1", folder);
    for (const cJSON *target = get(manifest, "targets")->child; target; target = target->next)
        if (is(get(target, "language"), "glsl"))
            return (Pack){folder, manifest, target->string};
    fail("%s has no target for OpenGL; build it with -t gl330", folder);
}

// One of the manifest's materials, programs, blocks or textures.
static const cJSON *look_up(const Pack *pack, const char *section, const char *name)
{
    return get(get(pack->manifest, section), name);
}

// An axis that is not listed is left to the uniforms. Spare lights and fog do no harm.
static const cJSON *choose_program(const Pack *pack, const cJSON *material, const cJSON *scene)
{
    int light_count = cJSON_GetArraySize(find(scene, "lights"));
    for (const cJSON *entry = get(material, "programs")->child; entry; entry = entry->next) {
        const cJSON *axes = get(entry, "axes"), *lights = find(axes, "lights");
        const cJSON *fog = find(axes, "fog"), *skinning = find(axes, "skinning");
        if ((!lights || lights->valueint >= light_count) &&
            (!fog || fog->valueint || !find(scene, "fog")) && (!skinning || !skinning->valueint))
            return look_up(pack, "programs", text(get(entry, "program")));
    }
    fail("none of the material's programs suits the scene");
}

static void attach_stage(GLuint program, GLenum stage, const Pack *pack, const char *path)
{
    size_t size;
    char *source = read_file(pack->folder, path, &size), log[2048] = "";
    GLuint shader = glCreateShader(stage);
    GLint is_compiled;
    glShaderSource(shader, 1, (const char *[]){source}, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &is_compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    if (!is_compiled)
        fail("%s does not compile:\n%s", path, log);
    glAttachShader(program, shader);
    free(source);
}

static GLuint link_program(const Pack *pack, const cJSON *program)
{
    const cJSON *stages = get(get(program, "targets"), pack->target);
    GLuint linked = glCreateProgram();
    GLint is_linked;
    attach_stage(linked, GL_VERTEX_SHADER, pack, text(get(stages, "vertex")));
    attach_stage(linked, GL_FRAGMENT_SHADER, pack, text(get(stages, "fragment")));
    glLinkProgram(linked);
    glGetProgramiv(linked, GL_LINK_STATUS, &is_linked);
    if (!is_linked)
        fail("the program %s does not link", program->string);
    return linked;
}

// The floats in one element of a member.
static int width_of(const cJSON *member)
{
    const cJSON *type = get(member, "type");
    return is(type, "mat4")   ? 16
           : is(type, "vec4") ? 4
           : is(type, "vec3") ? 3
           : is(type, "vec2") ? 2
                              : 1;
}

void store(Block block, const char *name, int element, const float *values)
{
    const cJSON *member = get(block.layout, "members")->child;
    while (member && !is(get(member, "name"), name))
        member = member->next;
    if (!member)
        return;
    long stride = element ? get(member, "stride")->valueint : 0;
    long at = get(member, "offset")->valueint + element * stride, size = 4L * width_of(member);
    if (at < 0 || at + size > get(block.layout, "size")->valueint)
        fail("%s does not fit its block", name);
    if (is(get(member, "type"), "int"))
        memcpy(block.bytes + at, &(GLint){(GLint)values[0]}, size);
    else
        memcpy(block.bytes + at, values, size);
}

// A uniform's values come with no padding.
static void store_material(Block block, const cJSON *uniforms)
{
    for (const cJSON *member = get(block.layout, "members")->child; member; member = member->next) {
        const cJSON *values = find(uniforms, text(get(member, "name")));
        int count = cJSON_GetArraySize(values), width = width_of(member);
        float *floats = allocate(count * sizeof *floats);
        read_floats(values, floats, count);
        for (int i = 0; i < count / width; i++)
            store(block, values->string, i, &floats[i * width]);
        free(floats);
    }
}

static void bind_block(GLuint linked, const cJSON *layout, const cJSON *material,
                       const cJSON *scene)
{
    unsigned size = get(layout, "size")->valueint, binding = get(layout, "binding")->valueint;
    Block block = {layout, allocate(size)};
    if (is(get(layout, "role"), "material"))
        store_material(block, get(material, "uniforms"));
    else
        store_scene(block, scene);
    GLuint index = glGetUniformBlockIndex(linked, layout->string);
    if (index != GL_INVALID_INDEX) // the driver may have found no use for it
        glUniformBlockBinding(linked, index, binding);
    glBindBufferBase(GL_UNIFORM_BUFFER, binding, make_buffer(GL_UNIFORM_BUFFER, block.bytes, size));
    free(block.bytes);
}

static void upload_texture(GLenum kind, const Pack *pack, const cJSON *binding, const cJSON *scene)
{
    const cJSON *name = find(binding, "texture"), *cube_map = find(scene, "env_cubemap");
    if (cube_map && is(find(binding, "engine"), "env_cubemap")) {
        name = find(find(pack->manifest, "cube_maps"), text(cube_map));
        if (!name)
            fail("the pack lacks the scene's cube map; build it with --cube-map %s",
                 text(cube_map));
    }
    const cJSON *targets = name ? get(look_up(pack, "textures", text(name)), "targets") : NULL;
    const cJSON *image = find(targets, pack->target);
    int frame = find(binding, "frame") ? get(binding, "frame")->valueint : 0;
    if (image)
        upload_ktx2(kind, pack->folder, text(cJSON_GetArrayItem(get(image, "files"), frame)),
                    text(get(image, "format")), is(get(binding, "color_space"), "srgb"));
    else
        upload_stand_in(kind, find(binding, "engine"), scene);
}

static GLenum gl_constant(const cJSON *name)
{
    static const struct {
        const char *name;
        GLenum value;
    } constants[] = {
        {"zero", GL_ZERO},           {"one", GL_ONE},
        {"src_alpha", GL_SRC_ALPHA}, {"one_minus_src_alpha", GL_ONE_MINUS_SRC_ALPHA},
        {"src_color", GL_SRC_COLOR}, {"dst_color", GL_DST_COLOR},
        {"less_equal", GL_LEQUAL},   {"less", GL_LESS},
        {"always", GL_ALWAYS},       {"repeat", GL_REPEAT},
        {"clamp", GL_CLAMP_TO_EDGE},
    };
    for (size_t i = 0; i < COUNT_OF(constants); i++)
        if (is(name, constants[i].name))
            return constants[i].value;
    fail("\"%s\" means nothing here", text(name));
}

static void bind_sampler(GLuint linked, const Pack *pack, const cJSON *sampler,
                         const cJSON *material, const cJSON *scene)
{
    const char *name = text(get(sampler, "name"));
    const cJSON *binding = get(get(material, "textures"), name);
    GLenum kind = is(get(sampler, "type"), "cube") ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D;
    GLint unit = get(sampler, "binding")->valueint;
    glUniform1i(glGetUniformLocation(linked, name), unit);

    GLuint texture;
    glGenTextures(1, &texture);
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(kind, texture);
    upload_texture(kind, pack, binding, scene);

    const cJSON *wrap = get(binding, "wrap");
    bool is_smooth = is(get(binding, "filter"), "linear");
    glTexParameteri(kind, GL_TEXTURE_WRAP_S, gl_constant(cJSON_GetArrayItem(wrap, 0)));
    glTexParameteri(kind, GL_TEXTURE_WRAP_T, gl_constant(cJSON_GetArrayItem(wrap, 1)));
    glTexParameteri(kind, GL_TEXTURE_MAG_FILTER, is_smooth ? GL_LINEAR : GL_NEAREST);
    glTexParameteri(kind, GL_TEXTURE_MIN_FILTER,
                    is_smooth ? GL_LINEAR_MIPMAP_LINEAR : GL_NEAREST_MIPMAP_NEAREST);
}

static void enable_if(GLenum capability, bool is_on)
{
    (is_on ? glEnable : glDisable)(capability);
}

static void set_state(const cJSON *state)
{
    const cJSON *blend = get(state, "blend");
    glEnable(GL_BLEND);
    glBlendFunc(gl_constant(cJSON_GetArrayItem(blend, 0)),
                gl_constant(cJSON_GetArrayItem(blend, 1)));
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(gl_constant(get(state, "depth_test")));
    glDepthMask(cJSON_IsTrue(get(state, "depth_write")));
    glPolygonOffset(-0.5f, -2);
    enable_if(GL_POLYGON_OFFSET_FILL, cJSON_IsTrue(get(state, "depth_bias")));
    enable_if(GL_CULL_FACE, is(get(state, "cull"), "back"));
    enable_if(GL_FRAMEBUFFER_SRGB, is(get(state, "output"), "linear"));
}

// Everything is loaded for this one draw and left to the context. An engine would keep it, by the
// manifest's names. The framebuffer that is bound must be sRGB.
void draw_material(const Pack *pack, const char *name, const cJSON *scene)
{
    const cJSON *material = look_up(pack, "materials", name);
    const cJSON *override = find(find(material, "overrides"), pack->target);
    material = override ? override : material;

    const cJSON *program = choose_program(pack, material, scene);
    GLuint linked = link_program(pack, program);
    glUseProgram(linked);

    for (const cJSON *block = get(program, "blocks")->child; block; block = block->next)
        bind_block(linked, look_up(pack, "blocks", text(block)), material, scene);
    for (const cJSON *sampler = get(program, "samplers")->child; sampler; sampler = sampler->next)
        bind_sampler(linked, pack, sampler, material, scene);

    int index_count = bind_mesh(get(program, "attributes"), get(scene, "mesh"));
    set_state(get(material, "state"));
    if (cJSON_IsTrue(get(get(material, "state"), "visible")))
        glDrawElements(GL_TRIANGLES, index_count, GL_UNSIGNED_INT, NULL);
}
