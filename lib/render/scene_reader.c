// Scene files. Reading stops at the first error; unknown keys only draw warnings.
#include "base/os.h"
#include "base/path.h"
#include "pack/fields.h"
#include "render/light.h"
#include "render/scene.h"

#include <stddef.h>
#include <string.h>

enum {
    MAX_SCENE_BYTES = 16 << 20,
    MAX_UNKNOWN_KEYS = 20, // placing each one costs a scan of the file
};

static Span span_of(const Fields *f, const cJSON *item)
{
    return json_span(&f->source, f->root, item);
}

static void refuse_over_limit(Fields *f, const cJSON *item, const char *limit)
{
    if (!f->failed)
        diag_report(f->diags, DIAG_OVER_LIMIT, span_of(f, item), "%s", limit);
    f->failed = true;
}

// null is as good as absent.
static const cJSON *member(const cJSON *object, const char *key)
{
    const cJSON *item = field_optional(object, key);
    return cJSON_IsNull(item) ? NULL : item;
}

static void check_key(Fields *f, const cJSON *item, const char *what, const char *keys)
{
    Suggestion nearest = {.wanted = str_from(item->string)};
    for (Str rest = str_from(keys); rest.len;) {
        Str key = str_trim(str_next(&rest, ','));
        if (str_equal(key, nearest.wanted))
            return;
        suggestion_offer(&nearest, key);
    }
    if (f->diags->list.count >= MAX_UNKNOWN_KEYS)
        return;
    diag_report(f->diags, DIAG_UNKNOWN_SCENE_KEY, span_of(f, item),
                "%s has no key \"%.100s\", so it is ignored", what, item->string);
    if (nearest.best.len)
        diag_hint(f->diags, "did you mean \"%.*s\"?", STR_ARG(nearest.best));
    else
        diag_hint(f->diags, "the keys are %s", keys);
}

// Whether there is an object to read. `keys` lists those that it may have.
static bool open_object(Fields *f, const cJSON *item, const char *what, const char *keys)
{
    for (const cJSON *child = first_member(f, item); child && !f->failed; child = child->next)
        check_key(f, child, what, keys);
    return item && !f->failed;
}

// The length of a list of `least` to `most` items; 0 if it is absent or wrong.
static size_t open_list(Fields *f, const cJSON *item, const char *key, size_t least, size_t most,
                        const char *items)
{
    size_t count = count_from(first_element(f, item));
    if (item && count != least && least == most)
        fields_fail(f, item, "\"%s\" takes a list of %zu %s here", key, most, items);
    if (item && (count < least || count > most))
        fields_fail(f, item, "\"%s\" takes a list of %zu to %zu %s here", key, least, most, items);
    return f->failed ? 0 : count;
}

static float to_number(Fields *f, const cJSON *item)
{
    float value = as_float(f, item);
    if (fabsf(value) > LARGEST_NUMBER)
        refuse_over_limit(f, item, "a scene's numbers may be at most 1e9");
    return f->failed ? 0 : value;
}

// `out` is any run of floats, such as a Vec3. Those that the list does not reach are kept.
static void to_numbers(Fields *f, const cJSON *list, const char *key, size_t least, size_t most,
                       void *out)
{
    bool had_failed = f->failed;
    if (!open_list(f, list, key, least, most, "numbers")) {
        if (!had_failed && cJSON_IsArray(list) && count_from(list->child) > most)
            diag_hint(f->diags, "if one has a decimal comma, write it with a point: 0.5, not 0,5");
        return;
    }
    for (const cJSON *item = list->child; item; item = item->next) {
        float value = to_number(f, item);
        memcpy(out, &value, sizeof value);
        out = (char *)out + sizeof value;
    }
}

static void read_number(Fields *f, const cJSON *object, const char *key, float *value)
{
    const cJSON *item = member(object, key);
    if (item)
        *value = to_number(f, item);
}

static void read_vec3(Fields *f, const cJSON *object, const char *key, Vec3 *value)
{
    to_numbers(f, member(object, key), key, 3, 3, value);
}

static bool read_colors(Fields *f, const char *key, size_t count, Vec3 *colors)
{
    const cJSON *list = member(f->root, key);
    if (!open_list(f, list, key, count, count, "colours"))
        return false;
    for (const cJSON *item = list->child; item; item = item->next)
        to_numbers(f, item, key, 3, 3, colors++);
    return true;
}

// Points at the member if it is there, and else at its object.
static void require(Fields *f, bool holds, const cJSON *object, const char *key, const char *rule)
{
    const cJSON *item = member(object, key);
    if (!holds)
        fields_fail(f, item ? item : object, "\"%s\" %s", key, rule);
}

static bool is_index(float value, size_t count)
{
    return value >= 0 && value < (float)count && value == floorf(value);
}

static void read_size(Fields *f, Scene *scene)
{
    const cJSON *item = member(f->root, "size");
    float size[2] = {(float)scene->width, (float)scene->height};
    to_numbers(f, item, "size", 2, 2, size);
    if (fmaxf(size[0], size[1]) > SCENE_MAX_SIZE)
        refuse_over_limit(f, item, "a picture may be at most 8,192 pixels a side");
    require(f, is_index(size[0] - 1, SCENE_MAX_SIZE) && is_index(size[1] - 1, SCENE_MAX_SIZE),
            f->root, "size", "takes whole numbers from 1 up");
    if (!f->failed) {
        scene->width = (uint32_t)size[0];
        scene->height = (uint32_t)size[1];
    }
}

static void read_bones(Fields *f, Scene *scene)
{
    const cJSON *list = member(f->root, "bones");
    if (!open_list(f, list, "bones", 0, SCENE_MAX_BONES, "matrices"))
        return;
    for (const cJSON *matrix = list->child; matrix; matrix = matrix->next) {
        Bone *bone = &scene->bones[scene->bone_count++];
        for (size_t row = open_list(f, matrix, "bones", 3, 3, "rows"); row-- > 0;)
            to_numbers(f, cJSON_GetArrayItem(matrix, (int)row), "bones", 4, 4, bone->rows[row]);
    }
}

static const struct {
    const char *key;
    size_t offset, least, most;
} vertex_arrays[] = {
    {"positions", offsetof(Vertex, position), 3, 3},
    {"normals", offsetof(Vertex, normal), 3, 3},
    {"tangents", offsetof(Vertex, tangent), 4, 4},
    {"uvs", offsetof(Vertex, uv), 2, 2},
    {"colors", offsetof(Vertex, color), 3, 4},
    {"bone_indices", offsetof(Vertex, bone_indices), 1, BONES_PER_VERTEX},
    {"bone_weights", offsetof(Vertex, bone_weights), 1, BONES_PER_VERTEX},
};

static void read_vertices(Fields *f, const cJSON *object, Mesh *mesh)
{
    const cJSON *positions = member(object, "positions");
    require(f, positions, object, "positions", "is missing from the mesh");
    size_t count = open_list(f, positions, "positions", 0, MESH_MAX_VERTICES, "points");
    *mesh = (Mesh){.vertices = arena_array(f->arena, Vertex, count), .vertex_count = count};
    for (size_t i = 0; i < count; i++)
        mesh->vertices[i] = PLAIN_VERTEX;
    for (size_t i = 0; i < COUNT_OF(vertex_arrays); i++) {
        const char *key = vertex_arrays[i].key;
        const cJSON *list = member(object, key);
        if (!open_list(f, list, key, count, count, "items, one for each position,"))
            continue;
        Vertex *vertex = mesh->vertices;
        for (const cJSON *item = list->child; item; item = item->next)
            to_numbers(f, item, key, vertex_arrays[i].least, vertex_arrays[i].most,
                       (char *)vertex++ + vertex_arrays[i].offset);
    }
}

static void read_triangles(Fields *f, const cJSON *object, Mesh *mesh)
{
    const cJSON *list = member(object, "triangles");
    require(f, list, object, "triangles", "is missing from the mesh");
    size_t count = open_list(f, list, "triangles", 0, MESH_MAX_TRIANGLES, "triangles");
    mesh->indices = arena_array(f->arena, uint32_t, 3 * count);
    for (const cJSON *item = count ? list->child : NULL; item; item = item->next) {
        float corners[3] = {0};
        to_numbers(f, item, "triangles", 3, 3, corners);
        for (int i = 0; i < 3; i++) {
            if (is_index(corners[i], mesh->vertex_count))
                mesh->indices[mesh->index_count++] = (uint32_t)corners[i];
            else
                fields_fail(f, item, "a triangle's corners count the mesh's %zu positions from 0",
                            mesh->vertex_count);
        }
    }
}

static void read_inline_mesh(Fields *f, const cJSON *object, Scene *scene)
{
    Mesh *mesh = &scene->mesh;
    read_vertices(f, object, mesh);
    read_triangles(f, object, mesh);
    bool bones_exist = true;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        for (int j = 0; j < BONES_PER_VERTEX; j++)
            bones_exist &= is_index(mesh->vertices[i].bone_indices[j], MAX(scene->bone_count, 1));
    require(f, bones_exist, object, "bone_indices", "must count the scene's \"bones\" from 0");
    if (f->failed)
        return;
    if (!member(object, "normals"))
        mesh_compute_normals(mesh);
    if (!member(object, "uvs"))
        mesh_project_uvs(mesh);
    if (!member(object, "tangents"))
        mesh_compute_tangents(f->arena, mesh);
}

static void read_mesh(Fields *f, Scene *scene)
{
    const cJSON *item = member(f->root, "mesh");
    if (f->failed)
        return;
    if (!item)
        mesh_from_shape(f->arena, STR(DEFAULT_SHAPE), &scene->mesh);
    else if (cJSON_IsString(item))
        f->failed = !mesh_load(f->arena, f->diags, span_of(f, item), path_folder(f->source.path),
                               str_from(item->valuestring), &scene->mesh);
    else if (!cJSON_IsObject(item))
        fields_fail(f, item, "\"mesh\" takes a shape's name, a path or an object");
    else if (open_object(f, item, "a mesh",
                         "positions, normals, tangents, uvs, colors, bone_indices, bone_weights, "
                         "triangles"))
        read_inline_mesh(f, item, scene);
}

static void read_camera(Fields *f, Scene *scene)
{
    const cJSON *object = member(f->root, "camera");
    Camera *camera = &scene->camera;
    open_object(f, object, "the camera", "position, target, up, fov");
    read_number(f, object, "fov", &camera->fov);
    require(f, camera->fov >= 0.001f && camera->fov < 180, object, "fov",
            "must be between 0 and 180 degrees");
    if (f->failed)
        return;
    scene_frame_mesh(scene, scene->mesh.view_yaw, scene->mesh.view_pitch);
    read_vec3(f, object, "position", &camera->position);
    read_vec3(f, object, "target", &camera->target);
    read_vec3(f, object, "up", &camera->up);
    scene->has_fixed_camera = member(object, "position") || member(object, "target");
    Vec3 view = vec_unit(vec_sub(camera->target, camera->position));
    require(f, !object || vec_length(view) > 0, object, "target",
            "must differ from the camera's position");
    require(f, !member(object, "up") || vec_length(vec_cross(view, camera->up)) > 0, object, "up",
            "must not lie along the line of sight");
}

static LightType read_light_type(Fields *f, const cJSON *object)
{
    static const char *const names[] = {"directional", "point", "spot", NULL};
    const cJSON *item = member(object, "type");
    if (!item)
        return !member(object, "position")   ? LIGHT_DIRECTIONAL
               : member(object, "direction") ? LIGHT_SPOT
                                             : LIGHT_POINT;
    return (LightType)as_choice(f, item, names);
}

static void read_light(Fields *f, const cJSON *object, Light *light)
{
    if (!open_object(f, object, "a light",
                     "type, color, direction, position, attenuation, inner_angle, outer_angle, "
                     "exponent"))
        return;
    *light = (Light){.type = read_light_type(f, object),
                     .color = {1, 1, 1},
                     .position = {0, -3, 0},
                     .direction = {0, 1, 0},
                     .attenuation = {1, 0, 0},
                     .exponent = 1};
    read_vec3(f, object, "color", &light->color);
    read_vec3(f, object, "position", &light->position);
    read_vec3(f, object, "direction", &light->direction);
    read_vec3(f, object, "attenuation", &light->attenuation);
    read_number(f, object, "inner_angle", &light->inner_angle);
    light->outer_angle = fmaxf(45, fminf(light->inner_angle * 3 / 2, 180));
    read_number(f, object, "outer_angle", &light->outer_angle);
    if (!member(object, "inner_angle"))
        light->inner_angle = light->outer_angle * 2 / 3;
    read_number(f, object, "exponent", &light->exponent);
    light->direction = vec_unit(light->direction);
    require(f, light->type == LIGHT_POINT || vec_length(light->direction) > 0, object, "direction",
            "must not be all 0");
    require(f, light->type == LIGHT_DIRECTIONAL || vec_length(light->attenuation) > 0, object,
            "attenuation", "must not be all 0; [1, 0, 0] does not fade");
    require(f, light->type != LIGHT_SPOT || light->inner_angle <= light->outer_angle, object,
            "inner_angle", "must not exceed \"outer_angle\"");
}

static void read_lights(Fields *f, Scene *scene)
{
    const cJSON *list = member(f->root, "lights");
    if (list)
        scene->light_count = open_list(f, list, "lights", 0, SCENE_MAX_LIGHTS, "lights");
    for (size_t i = 0; list && i < scene->light_count; i++)
        read_light(f, cJSON_GetArrayItem(list, (int)i), &scene->lights[i]);

    bool has_cube = read_colors(f, "ambient_cube", 6, scene->ambient_cube);
    if (!read_colors(f, "ambient_sh", 9, scene->ambient_sh))
        ambient_sh_from_cube(scene->ambient_cube, scene->ambient_sh);
    else if (!has_cube)
        ambient_cube_from_sh(scene->ambient_sh, scene->ambient_cube);
    scene->has_lightmap = read_colors(f, "lightmap", 4, scene->lightmap);
}

static void read_fog(Fields *f, Scene *scene)
{
    const cJSON *object = member(f->root, "fog");
    if (!open_object(f, object, "fog", "start, end, max_density, color"))
        return;
    Fog *fog = &scene->fog;
    *fog = (Fog){.is_on = true, .end = 10, .max_density = 1, .color = scene->background};
    read_number(f, object, "start", &fog->start);
    read_number(f, object, "end", &fog->end);
    read_number(f, object, "max_density", &fog->max_density);
    read_vec3(f, object, "color", &fog->color);
    require(f, fog->end != fog->start, object, "end", "must differ from \"start\"");
}

static void read_scene(Fields *f, Scene *scene)
{
    const cJSON *root = f->root;
    if (!open_object(f, root, "a scene",
                     "size, background, camera, mesh, bones, ambient_cube, ambient_sh, lights, "
                     "lightmap, env_cubemap, fog, time"))
        return;
    read_size(f, scene);
    read_vec3(f, root, "background", &scene->background);
    read_bones(f, scene);
    read_mesh(f, scene);
    read_camera(f, scene);
    read_lights(f, scene);
    read_fog(f, scene);
    read_number(f, root, "time", &scene->time);
    scene->env_cubemap = as_str(f, member(root, "env_cubemap"));
}

bool scene_parse(Arena *arena, Diags *diags, Str path, Str bytes, Scene *scene)
{
    Diags found = {.arena = arena};
    Fields fields = {arena, &found, DIAG_BAD_SCENE};
    cJSON *root = json_parse(arena, diags, path, bytes, &fields.source);
    if (!root)
        return false;
    fields.root = root;
    *scene = scene_defaults();
    read_scene(&fields, scene);
    cJSON_Delete(root);
    diags_append(diags, &found);
    return !fields.failed;
}

bool scene_read(Arena *arena, Diags *diags, Str path, Scene *scene)
{
    Str bytes;
    OsError error = os_read_file(arena, path, MAX_SCENE_BYTES, &bytes);
    if (error == OS_TOO_LARGE)
        return diag_file(diags, DIAG_OVER_LIMIT, path, "a scene file may have at most %d MB",
                         MAX_SCENE_BYTES >> 20);
    if (error)
        return diag_file(diags, DIAG_CANNOT_READ, path, "cannot read the scene: %.*s",
                         STR_ARG(os_error_text(arena, error)));
    return scene_parse(arena, diags, path, bytes, scene);
}
