// What an engine brings to a draw, here from a scene file (docs/rendering.md).
#include "example.h"

#include <math.h>
#include <stdlib.h>

#define PI 3.14159265f

enum { MAX_LIGHTS = 4, COLUMNS = 96, ROWS = 48 };

static void add_row(cJSON *mesh, const char *name, int count, const float *values)
{
    cJSON *rows = find(mesh, name) ? find(mesh, name) : cJSON_AddArrayToObject(mesh, name);
    cJSON_AddItemToArray(rows, cJSON_CreateFloatArray(values, count));
}

// The texture goes round twice, so that it is not stretched.
static cJSON *make_sphere(void)
{
    cJSON *mesh = cJSON_CreateObject();
    for (int here = 0; here < (ROWS + 1) * (COLUMNS + 1); here++) {
        int column = here % (COLUMNS + 1), row = here / (COLUMNS + 1), below = here + COLUMNS + 1;
        float s = (float)column / COLUMNS, t = (float)row / ROWS;
        float yaw = PI * (2 * s - 1), pitch = PI * (0.5f - t);
        float point[] = {sinf(yaw) * cosf(pitch), -cosf(yaw) * cosf(pitch), sinf(pitch)};
        add_row(mesh, "positions", 3, point);
        add_row(mesh, "normals", 3, point);
        add_row(mesh, "tangents", 4, (float[]){cosf(yaw), sinf(yaw), 0, -1});
        add_row(mesh, "uvs", 2, (float[]){2 * s - 0.5f, t});
        if (row < ROWS && column < COLUMNS) {
            add_row(mesh, "triangles", 3, (float[]){here, below, below + 1});
            add_row(mesh, "triangles", 3, (float[]){here, below + 1, here + 1});
        }
    }
    return mesh;
}

cJSON *load_scene(const char *path)
{
    cJSON *scene = read_json(NULL, path);
    if (is(get(scene, "mesh"), "sphere")) {
        cJSON_DeleteItemFromObject(scene, "mesh");
        cJSON_AddItemToObject(scene, "mesh", make_sphere());
    }
    return scene;
}

static void bind_attribute(const cJSON *attribute, const cJSON *mesh, int vertex_count)
{
    const cJSON *name = get(attribute, "name");
    GLuint location = get(attribute, "location")->valueint;
    if (is(name, "in_lightmap_uv")) { // the four texels of the stand-in
        glVertexAttrib4f(location, 0.125f, 0.5f, 0.25f, 0);
        return;
    }
    if (is(name, "in_color") && !find(mesh, "colors")) {
        glVertexAttrib4f(location, 1, 1, 1, 1);
        return;
    }
    const char *key = is(name, "in_position")                   ? "positions"
                      : is(name, "in_normal")                   ? "normals"
                      : is(name, "in_tangent")                  ? "tangents"
                      : is(name, "in_color")                    ? "colors"
                      : is(name, "in_uv") || is(name, "in_uv2") ? "uvs"
                                                                : text(name);
    const cJSON *row = get(mesh, key)->child;
    float(*vertices)[4] = allocate(vertex_count * sizeof *vertices);
    for (int i = 0; row && i < vertex_count; i++, row = row->next) {
        vertices[i][3] = 1;
        read_floats(row, vertices[i], 4);
    }
    make_buffer(GL_ARRAY_BUFFER, vertices, vertex_count * sizeof *vertices);
    glVertexAttribPointer(location, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(location);
    free(vertices);
}

int bind_mesh(const cJSON *attributes, const cJSON *mesh)
{
    GLuint vertex_array;
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);
    int vertex_count = cJSON_GetArraySize(get(mesh, "positions")), count = 0;
    for (const cJSON *attribute = attributes->child; attribute; attribute = attribute->next)
        bind_attribute(attribute, mesh, vertex_count);

    int *indices = allocate(cJSON_GetArraySize(get(mesh, "triangles")) * sizeof(int[3]));
    for (const cJSON *corners = get(mesh, "triangles")->child; corners; corners = corners->next) {
        for (int i = 0; i < 3; i++) {
            const cJSON *corner = cJSON_GetArrayItem(corners, i);
            if (!corner || corner->valueint < 0 || corner->valueint >= vertex_count)
                fail("a triangle names a vertex that the mesh lacks");
            indices[count++] = corner->valueint;
        }
    }
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices, count * sizeof *indices);
    free(indices);
    return count;
}

// Plain colours in place of a texture that the engine supplies, and magenta for a missing one.
void upload_stand_in(GLenum kind, const cJSON *engine_texture, const cJSON *scene)
{
    bool is_lightmap = is(engine_texture, "lightmap");
    float colors[6][3] = {{!engine_texture, 0, !engine_texture}};
    const cJSON *rows = find(scene, is_lightmap ? "lightmap" : "ambient_cube");
    for (int i = 0; i < 6 && (is_lightmap || kind == GL_TEXTURE_CUBE_MAP); i++)
        read_floats(cJSON_GetArrayItem(rows, i), colors[i], 3);
    if (is(engine_texture, "frame_copy"))
        read_floats(get(scene, "background"), colors[0], 3);
    if (is(engine_texture, "scene_depth"))
        colors[0][0] = 1e6f;

    glTexParameteri(kind, GL_TEXTURE_MAX_LEVEL, 0);
    for (int face = 0; face < (kind == GL_TEXTURE_2D ? 1 : 6); face++)
        glTexImage2D(kind == GL_TEXTURE_2D ? kind : GL_TEXTURE_CUBE_MAP_POSITIVE_X + (GLenum)face,
                     0, GL_RGB32F, is_lightmap ? 4 : 1, 1, 0, GL_RGB, GL_FLOAT, colors + face);
}

typedef struct {
    float x, y, z;
} Vec3;

static Vec3 vec3(const cJSON *array)
{
    float v[3] = {0};
    read_floats(array, v, 3);
    return (Vec3){v[0], v[1], v[2]};
}

static float dot(Vec3 a, Vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static Vec3 cross(Vec3 a, Vec3 b)
{
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static Vec3 unit(Vec3 v)
{
    float length = sqrtf(dot(v, v));
    return (Vec3){v.x / length, v.y / length, v.z / length};
}

static float number(const cJSON *object, const char *key)
{
    return (float)get(object, key)->valuedouble;
}

static void store_vector(Block block, const char *name, int element, Vec3 xyz, float w)
{
    store(block, name, element, (float[]){xyz.x, xyz.y, xyz.z, w});
}

static void store_camera(Block block, const cJSON *camera, Vec3 size)
{
    Vec3 eye = vec3(get(camera, "position")), target = vec3(get(camera, "target"));
    Vec3 sight = {target.x - eye.x, target.y - eye.y, target.z - eye.z}, forward = unit(sight);
    Vec3 right = unit(cross(forward, vec3(get(camera, "up")))), up = cross(right, forward);
    float y = 1 / tanf(number(camera, "fov") * PI / 360), x = y * size.y / size.x;
    float near = dot(sight, forward) / 100, depth = -dot(forward, eye);
    const float columns[4][4] = {
        // OpenGL's clip space, with no far plane
        {x * right.x, y * up.x, forward.x, forward.x},
        {x * right.y, y * up.y, forward.y, forward.y},
        {x * right.z, y * up.z, forward.z, forward.z},
        {-x * dot(right, eye), -y * dot(up, eye), depth - 2 * near, depth}};
    store(block, "view_projection", 0, (const float *)columns);
    store_vector(block, "eye_position", 0, eye, 0);
    store_vector(block, "view_forward", 0, forward, 0);
    store_vector(block, "view_right", 0, right, 0);
    store_vector(block, "view_up", 0, up, 0);
    store_vector(block, "target_size", 0, size, 0);
    store(block, "clip_to_frame", 0, (float[]){0.5f, -0.5f, 0.5f, 0.5f});
}

// NULL gives a black light, for programs that are fixed to more lights than the scene has.
static void store_light(Block block, int i, const cJSON *light)
{
    const cJSON *type = light ? get(light, "type") : NULL;
    bool has_place = is(type, "point") || is(type, "spot");
    Vec3 along =
        light && !is(type, "point") ? unit(vec3(get(light, "direction"))) : (Vec3){0, 1, 0};
    Vec3 position = has_place ? vec3(get(light, "position")) : (Vec3){-along.x, -along.y, -along.z};
    Vec3 attenuation = has_place ? vec3(get(light, "attenuation")) : (Vec3){1, 0, 0};
    store_vector(block, "light_color", i, vec3(find(light, "color")), 0);
    store_vector(block, "light_position", i, position, has_place);
    store_vector(block, "light_direction", i, along, 0);
    store_vector(block, "light_attenuation", i, attenuation, 0);
    if (is(type, "spot")) {
        float inner = cosf(number(light, "inner_angle") * PI / 180);
        float outer = cosf(number(light, "outer_angle") * PI / 180);
        store(block, "light_cone", i,
              (float[]){outer, 1 / fmaxf(inner - outer, 1e-7f), number(light, "exponent"), 0});
    }
}

void store_scene(Block block, const cJSON *scene)
{
    const cJSON *lights = find(scene, "lights"), *fog = find(scene, "fog");
    store_camera(block, get(scene, "camera"), vec3(get(scene, "size")));
    store(block, "model", 0, (float[]){1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1});
    store(block, "tone_scale", 0, (float[]){1});
    store(block, "envmap_scale", 0, (float[]){1});
    store(block, "lightmap_scale", 0, (float[]){1});
    store(block, "light_count", 0, (float[]){fminf(cJSON_GetArraySize(lights), MAX_LIGHTS)});
    for (int i = 0; i < MAX_LIGHTS; i++)
        store_light(block, i, cJSON_GetArrayItem(lights, i));
    for (int i = 0; i < 6; i++)
        store_vector(block, "ambient_cube", i,
                     vec3(cJSON_GetArrayItem(find(scene, "ambient_cube"), i)), 0);
    for (int i = 0; i < 9; i++)
        store_vector(block, "ambient_sh", i, vec3(cJSON_GetArrayItem(find(scene, "ambient_sh"), i)),
                     0);
    if (fog) {
        float start = number(fog, "start"), end = number(fog, "end");
        store_vector(block, "fog_color", 0, vec3(get(fog, "color")), 0);
        store_vector(block, "fog_range", 0,
                     (Vec3){start, 1 / (end - start), number(fog, "max_density")}, 0);
    }
}
