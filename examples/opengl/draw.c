// From a manifest to a draw call. docs/engines.md walks through these steps.
#include "draw.h"

#include "ktx2.h"
#include "scene.h"
#include "support.h"

#include <stdlib.h>
#include <string.h>

Pack open_pack(const char *folder)
{
    cJSON *manifest = read_json(folder, "manifest.json");
    if (whole(get(manifest, "format")) != 1)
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
    int light_count = cJSON_GetArraySize(get(scene, "lights"));
    for (const cJSON *entry = get(material, "programs")->child; entry; entry = entry->next) {
        const cJSON *axes = get(entry, "axes"), *lights = find(axes, "lights");
        const cJSON *fog = find(axes, "fog"), *skinning = find(axes, "skinning");
        if ((!lights || whole(lights) >= light_count) &&
            (!fog || whole(fog) || !find(scene, "fog")) && (!skinning || !whole(skinning)))
            return look_up(pack, "programs", text(get(entry, "program")));
    }
    fail("none of the material's programs suits the scene");
}

static void attach_stage(GLuint program, GLenum stage, const Pack *pack, const char *path)
{
    char *source = read_file(pack->folder, path, NULL), log[2048] = "";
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

static GLuint make_buffer(GLenum kind, const void *bytes, size_t size)
{
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(kind, buffer);
    glBufferData(kind, size, bytes, GL_STATIC_DRAW);
    return buffer;
}

// Values come with no padding, and an array's elements lie `stride` apart.
static void store_member(char *bytes, size_t size, const cJSON *member, const cJSON *values)
{
    const cJSON *type = get(member, "type");
    size_t width = is(type, "mat4")   ? 16
                   : is(type, "vec4") ? 4
                   : is(type, "vec3") ? 3
                   : is(type, "vec2") ? 2
                                      : 1;
    size_t offset = whole(get(member, "offset"));
    size_t stride = find(member, "stride") ? whole(get(member, "stride")) : 0, i = 0;
    for (const cJSON *value = values->child; value; value = value->next, i++) {
        size_t at = offset + i / width * stride + i % width * 4;
        float real = (float)value->valuedouble;
        if (at + 4 > size)
            fail("%s does not fit its block", values->string);
        memcpy(bytes + at, is(type, "int") ? (const void *)&value->valueint : &real, 4);
    }
}

static void bind_block(GLuint linked, const cJSON *block, const cJSON *uniforms)
{
    size_t size = whole(get(block, "size"));
    char *bytes = allocate(size, 1);
    for (const cJSON *member = get(block, "members")->child; member; member = member->next) {
        const cJSON *values = find(uniforms, text(get(member, "name")));
        if (values)
            store_member(bytes, size, member, values);
    }
    GLuint binding = whole(get(block, "binding"));
    GLuint index = glGetUniformBlockIndex(linked, block->string);
    if (index != GL_INVALID_INDEX) // the driver may have found no use for it
        glUniformBlockBinding(linked, index, binding);
    glBindBufferBase(GL_UNIFORM_BUFFER, binding, make_buffer(GL_UNIFORM_BUFFER, bytes, size));
    free(bytes);
}

// A row of plain colours, in place of a texture that is the engine's to supply or is missing.
static void upload_stand_in(GLenum kind, const cJSON *binding, const cJSON *scene)
{
    const cJSON *engine = find(binding, "engine");
    const char *key = is(engine, "lightmap") ? "lightmap" : "ambient_cube";
    float colors[6][3] = {{1, 0, 1}};
    if (is(engine, "lightmap") || kind == GL_TEXTURE_CUBE_MAP)
        for (int i = 0; i < 6; i++)
            read_floats(cJSON_GetArrayItem(get(scene, key), i), colors[i], 3);
    else if (is(engine, "frame_copy"))
        read_floats(get(scene, "background"), colors[0], 3);
    else if (is(engine, "scene_depth"))
        colors[0][0] = 1e6f;
    else if (is(engine, "glint"))
        memset(colors, 0, sizeof colors);

    glTexParameteri(kind, GL_TEXTURE_MAX_LEVEL, 0);
    if (kind == GL_TEXTURE_2D)
        glTexImage2D(kind, 0, GL_RGB32F, is(engine, "lightmap") ? 4 : 1, 1, 0, GL_RGB, GL_FLOAT,
                     colors);
    else
        for (int face = 0; face < 6; face++)
            glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGB32F, 1, 1, 0, GL_RGB,
                         GL_FLOAT, colors[face]);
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
    int frame = find(binding, "frame") ? whole(get(binding, "frame")) : 0;
    if (image)
        upload_ktx2(kind, pack->folder, text(cJSON_GetArrayItem(get(image, "files"), frame)),
                    text(get(image, "format")), is(get(binding, "color_space"), "srgb"));
    else
        upload_stand_in(kind, binding, scene);
}

static GLint wrap_mode(const cJSON *binding, int axis)
{
    return is(cJSON_GetArrayItem(get(binding, "wrap"), axis), "clamp") ? GL_CLAMP_TO_EDGE
                                                                       : GL_REPEAT;
}

static void bind_sampler(GLuint linked, const Pack *pack, const cJSON *sampler,
                         const cJSON *material, const cJSON *scene)
{
    const char *name = text(get(sampler, "name"));
    const cJSON *binding = get(get(material, "textures"), name);
    GLenum kind = is(get(sampler, "type"), "cube") ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D;
    GLint unit = whole(get(sampler, "binding"));
    glUniform1i(glGetUniformLocation(linked, name), unit);

    GLuint texture;
    glGenTextures(1, &texture);
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(kind, texture);
    upload_texture(kind, pack, binding, scene);

    bool is_smooth = is(get(binding, "filter"), "linear");
    glTexParameteri(kind, GL_TEXTURE_WRAP_S, wrap_mode(binding, 0));
    glTexParameteri(kind, GL_TEXTURE_WRAP_T, wrap_mode(binding, 1));
    glTexParameteri(kind, GL_TEXTURE_MAG_FILTER, is_smooth ? GL_LINEAR : GL_NEAREST);
    glTexParameteri(kind, GL_TEXTURE_MIN_FILTER,
                    is_smooth ? GL_LINEAR_MIPMAP_LINEAR : GL_NEAREST_MIPMAP_NEAREST);
}

static const struct {
    const char *attribute, *array;
    bool is_optional;
    float fallback[4];
} vertex_inputs[] = {
    {"in_position", "positions"},
    {"in_normal", "normals"},
    {"in_tangent", "tangents"},
    {"in_uv", "uvs"},
    {"in_uv2", "uvs"},
    {"in_color", "colors", true, {1, 1, 1, 1}},
    {"in_lightmap_uv",
     "lightmap_uvs",
     true,
     {0.125f, 0.5f, 0.25f, 0}}, // the stand-in's four texels
};

static void bind_attribute(const cJSON *attribute, const cJSON *mesh)
{
    size_t input = 0;
    while (!is(get(attribute, "name"), vertex_inputs[input].attribute))
        if (++input == COUNT_OF(vertex_inputs))
            fail("the material needs %s, which a scene's mesh lacks", text(get(attribute, "name")));

    const cJSON *rows =
        (vertex_inputs[input].is_optional ? find : get)(mesh, vertex_inputs[input].array);
    const cJSON *row = rows ? rows->child : NULL;
    size_t count = cJSON_GetArraySize(get(mesh, "positions"));
    float(*vertices)[4] = allocate(count, sizeof *vertices);
    for (size_t i = 0; i < count; i++, row = row ? row->next : NULL) {
        memcpy(vertices[i], vertex_inputs[input].fallback, sizeof *vertices);
        read_floats(row, vertices[i], 4);
    }
    GLuint location = whole(get(attribute, "location"));
    make_buffer(GL_ARRAY_BUFFER, vertices, count * sizeof *vertices);
    glVertexAttribPointer(location, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(location);
    free(vertices);
}

// Gives the number of indices.
static int bind_mesh(const cJSON *attributes, const cJSON *mesh)
{
    GLuint vertex_array;
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);
    for (const cJSON *attribute = attributes->child; attribute; attribute = attribute->next)
        bind_attribute(attribute, mesh);

    const cJSON *triangles = get(mesh, "triangles");
    int *indices = allocate(cJSON_GetArraySize(triangles), sizeof(int[3]));
    int vertex_count = cJSON_GetArraySize(get(mesh, "positions")), count = 0;
    for (const cJSON *triangle = triangles->child; triangle; triangle = triangle->next) {
        for (int corner = 0; corner < 3; corner++) {
            indices[count] = whole(cJSON_GetArrayItem(triangle, corner));
            if (indices[count++] >= vertex_count)
                fail("a triangle names a vertex that the mesh lacks");
        }
    }
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices, count * sizeof *indices);
    free(indices);
    return count;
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
        {"always", GL_ALWAYS},
    };
    for (size_t i = 0; i < COUNT_OF(constants); i++)
        if (is(name, constants[i].name))
            return constants[i].value;
    fail("\"%s\" is no blend factor or depth test", text(name));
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

void draw_material(const Pack *pack, const char *name, const cJSON *scene)
{
    const cJSON *material = look_up(pack, "materials", name);
    const cJSON *override = find(find(material, "overrides"), pack->target);
    material = override ? override : material;

    const cJSON *program = choose_program(pack, material, scene);
    GLuint linked = link_program(pack, program);
    glUseProgram(linked);

    cJSON *engine_uniforms = scene_uniforms(scene);
    for (const cJSON *item = get(program, "blocks")->child; item; item = item->next) {
        const cJSON *block = look_up(pack, "blocks", text(item));
        bool is_material = is(get(block, "role"), "material");
        bind_block(linked, block, is_material ? get(material, "uniforms") : engine_uniforms);
    }
    cJSON_Delete(engine_uniforms);

    for (const cJSON *sampler = get(program, "samplers")->child; sampler; sampler = sampler->next)
        bind_sampler(linked, pack, sampler, material, scene);

    int index_count = bind_mesh(get(program, "attributes"), get(scene, "mesh"));
    set_state(get(material, "state"));
    if (cJSON_IsTrue(get(get(material, "state"), "visible")))
        glDrawElements(GL_TRIANGLES, index_count, GL_UNSIGNED_INT, NULL);
}
