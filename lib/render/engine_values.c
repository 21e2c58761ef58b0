#include "render/engine_values.h"

#include "render/engine_pictures.h"

#include <stddef.h>
#include <string.h>

#define PARTICLE_SIZE 0.9f // of the mesh that it replaces

typedef struct {
    const PackBlock *block;
    uint8_t *bytes;
} Block;

// A vec4 of an array.
typedef struct {
    Vec3 xyz;
    float w;
} Vec4;

// `floats` is any run of them: a Vec3, an array of Vec4.
static void put(Block block, const char *name, const void *floats, size_t size)
{
    const PackMember *member = pack_member(block.block, str_from(name));
    if (member)
        pack_store(member, floats, size / sizeof(float), block.bytes);
}

static void put_float(Block block, const char *name, float value)
{
    put(block, name, &value, sizeof value);
}

static void put_vec3(Block block, const char *name, Vec3 value)
{
    put(block, name, &value, sizeof value);
}

// Column-major, for the target's own clip space. There is no far plane.
static void view_projection(const Scene *scene, const PackTarget *target, float matrix[4][4])
{
    CameraAxes axes = camera_axes(&scene->camera);
    float zoom = 1 / tanf(radians(scene->camera.fov) / 2);
    const Vec3 rows[4] = {vec_scale(axes.right, zoom * scene->height / scene->width),
                          vec_scale(axes.up, target->clip_y_down ? -zoom : zoom), axes.forward,
                          axes.forward};
    for (int row = 0; row < 4; row++) {
        matrix[0][row] = rows[row].x;
        matrix[1][row] = rows[row].y;
        matrix[2][row] = rows[row].z;
        matrix[3][row] = -vec_dot(rows[row], scene->camera.position);
    }
    matrix[3][2] -= scene_near_plane(scene) * (target->clip_zero_to_one ? 1.0f : 2.0f);
}

static void put_frame(Block block, const Scene *scene, const PackTarget *target)
{
    CameraAxes axes = camera_axes(&scene->camera);
    const Fog *fog = &scene->fog;
    const float size[] = {(float)scene->width, (float)scene->height};
    const float clip_to_frame[] = {0.5f, target->clip_y_down ? 0.5f : -0.5f, 0.5f, 0.5f};
    float matrix[4][4];
    view_projection(scene, target, matrix);
    put(block, "view_projection", matrix, sizeof matrix);
    put_vec3(block, "eye_position", scene->camera.position);
    put_vec3(block, "view_forward", axes.forward);
    put_vec3(block, "view_right", axes.right);
    put_vec3(block, "view_up", axes.up);
    put_float(block, "tone_scale", 1);
    put_float(block, "envmap_scale", 1);
    put(block, "target_size", size, sizeof size);
    put(block, "clip_to_frame", clip_to_frame, sizeof clip_to_frame);
    if (fog->is_on) {
        put_vec3(block, "fog_color", fog->color);
        put_vec3(block, "fog_range",
                 (Vec3){fog->start, 1 / (fog->end - fog->start), fog->max_density});
    }
}

static Vec3 light_cone(const Light *light)
{
    float inner = cosf(radians(light->inner_angle)), outer = cosf(radians(light->outer_angle));
    return (Vec3){outer, 1 / fmaxf(inner - outer, 1e-7f), light->exponent};
}

// A program that is fixed to more lights than the scene has gets black ones.
static void put_lights(Block block, const Scene *scene)
{
    static const Light unused = {.direction = {0, 0, -1}};
    enum { COLOR, POSITION, DIRECTION, ATTENUATION, CONE, ARRAYS };
    static const char *const names[ARRAYS] = {"light_color", "light_position", "light_direction",
                                              "light_attenuation", "light_cone"};
    Vec4 arrays[ARRAYS][SCENE_MAX_LIGHTS] = {0};
    for (size_t i = 0; i < SCENE_MAX_LIGHTS; i++) {
        const Light *light = i < scene->light_count ? &scene->lights[i] : &unused;
        bool has_place = light->type != LIGHT_DIRECTIONAL;
        arrays[COLOR][i].xyz = light->color;
        arrays[POSITION][i].xyz = has_place ? light->position : vec_scale(light->direction, -1);
        arrays[POSITION][i].w = has_place;
        arrays[ATTENUATION][i].xyz = has_place ? light->attenuation : (Vec3){1, 0, 0};
        if (light->type == LIGHT_SPOT) {
            arrays[DIRECTION][i].xyz = light->direction;
            arrays[CONE][i].xyz = light_cone(light);
        }
    }
    for (int i = 0; i < ARRAYS; i++)
        put(block, names[i], arrays[i], sizeof arrays[i]);
    put_float(block, "light_count", (float)scene->light_count);
}

static void put_colors(Block block, const char *name, const Vec3 *colors, size_t count)
{
    Vec4 padded[9] = {0};
    for (size_t i = 0; i < count; i++)
        padded[i].xyz = colors[i];
    put(block, name, padded, count * sizeof *padded);
}

static void put_object(Block block, const Scene *scene)
{
    static const float identity[4][4] = {{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}};
    put(block, "model", identity, sizeof identity);
    put_colors(block, "ambient_cube", scene->ambient_cube, COUNT_OF(scene->ambient_cube));
    put_colors(block, "ambient_sh", scene->ambient_sh, COUNT_OF(scene->ambient_sh));
    put_lights(block, scene);
    put_float(block, "lightmap_scale", LIGHTMAP_SCALE);
}

static void put_skin(Block block, const Scene *scene)
{
    static const Bone at_rest = {{{1}, {0, 1}, {0, 0, 1}}};
    put(block, "bones", scene->bone_count ? scene->bones : &at_rest,
        MAX(scene->bone_count, 1) * sizeof(Bone));
}

static void put_material(Block block, const PackMaterial *material)
{
    for (size_t i = 0; i < material->uniforms.count; i++) {
        const PackUniform *uniform = &material->uniforms.items[i];
        put(block, uniform->name.ptr, uniform->values, uniform->count * sizeof(float));
    }
}

uint8_t *block_bytes(Arena *arena, const PackBlock *block, const Scene *scene,
                     const PackTarget *target, const PackMaterial *material)
{
    Block out = {block, arena_alloc(arena, block->size, 1)};
    switch (block->role) {
    case ROLE_FRAME:
        put_frame(out, scene, target);
        break;
    case ROLE_OBJECT:
        put_object(out, scene);
        break;
    case ROLE_SKIN:
        put_skin(out, scene);
        break;
    case ROLE_MATERIAL:
        put_material(out, material);
        break;
    }
    return out.bytes;
}

static const struct {
    const char *name;
    size_t offset, floats;
} stored_attributes[] = {
    {"in_position", offsetof(Vertex, position), 3},
    {"in_normal", offsetof(Vertex, normal), 3},
    {"in_tangent", offsetof(Vertex, tangent), 4},
    {"in_uv", offsetof(Vertex, uv), 2},
    {"in_uv2", offsetof(Vertex, uv), 2},
    {"in_added_uv", offsetof(Vertex, uv), 2},
    {"in_color", offsetof(Vertex, color), 4},
    {"in_bone_indices", offsetof(Vertex, bone_indices), BONES_PER_VERTEX},
    {"in_bone_weights", offsetof(Vertex, bone_weights), BONES_PER_VERTEX},
    {"in_particle", offsetof(Vertex, particle), 4},
};

float *attribute_values(Arena *arena, Str name, const Scene *scene)
{
    const Mesh *mesh = &scene->mesh;
    float *values = arena_array(arena, float, 4 * mesh->vertex_count);
    for (size_t a = 0; a < COUNT_OF(stored_attributes); a++)
        if (str_is(name, stored_attributes[a].name))
            for (size_t i = 0; i < mesh->vertex_count; i++)
                memcpy(values + 4 * i,
                       (const char *)&mesh->vertices[i] + stored_attributes[a].offset,
                       stored_attributes[a].floats * sizeof(float));
    if (str_starts_with(name, STR("in_second_rect"))) // the whole texture
        for (size_t i = 0; i < mesh->vertex_count; i++)
            values[4 * i + 2] = values[4 * i + 3] = 1;
    if (str_is(name, "in_lightmap_uv")) {
        CameraAxes axes = camera_axes(&scene->camera);
        for (size_t i = 0; i < mesh->vertex_count; i++)
            lightmap_coordinates(&axes, mesh->vertices[i].normal, values + 4 * i);
    }
    return values;
}

void scene_make_particle(Arena *arena, Scene *scene)
{
    Vec3 centre;
    float radius;
    const Vertex first = scene->mesh.vertex_count ? scene->mesh.vertices[0] : PLAIN_VERTEX;
    mesh_bounds(&scene->mesh, &centre, &radius);
    mesh_from_shape(arena, STR("plane"), &scene->mesh);
    for (size_t i = 0; i < scene->mesh.vertex_count; i++) {
        Vertex *vertex = &scene->mesh.vertices[i];
        vertex->particle[0] = vertex->position.x;
        vertex->particle[1] = vertex->position.z;
        vertex->particle[2] = radius * PARTICLE_SIZE;
        vertex->position = centre;
        memcpy(vertex->color, first.color, sizeof first.color);
    }
}
