// Scene files. Reading stops at the first error; unknown keys only draw warnings.
#include "base/json_reader.h"
#include "base/os.h"
#include "base/path.h"
#include "render/light.h"
#include "render/scene.h"

#include <stddef.h>
#include <string.h>

enum {
    MAX_SCENE_BYTES = 16 << 20,
    MAX_UNKNOWN_KEYS = 20, // placing each one costs a scan of the file
};

typedef struct {
    Arena *arena;
    Diags *diags;
    Source source;
    const cJSON *root;
    size_t unknown_keys;
    bool failed;
} Reader;

static Span span_of(const Reader *reader, const cJSON *item)
{
    return json_span(&reader->source, reader->root, item);
}

PRINTF_LIKE(4, 5)
static void fail(Reader *reader, DiagId id, const cJSON *item, const char *format, ...)
{
    if (reader->failed)
        return;
    va_list args;
    va_start(args, format);
    Str message = str_vformat(reader->arena, format, args);
    va_end(args);
    diag_report(reader->diags, id, span_of(reader, item), "%s", message.ptr);
    reader->failed = true;
}

// Of a repeated key the last counts, and null is as good as absent.
static const cJSON *member(const cJSON *object, const char *key)
{
    const cJSON *found = NULL;
    for (const cJSON *item = object ? object->child : NULL; item; item = item->next)
        if (item->string && strcmp(item->string, key) == 0)
            found = item;
    return cJSON_IsNull(found) ? NULL : found;
}

static void check_key(Reader *reader, const cJSON *item, const char *what, const char *keys)
{
    Suggestion nearest = {.wanted = str_from(item->string)};
    for (Str rest = str_from(keys); rest.len;) {
        Str key = str_trim(str_next(&rest, ','));
        if (str_equal(key, nearest.wanted))
            return;
        suggestion_offer(&nearest, key);
    }
    if (reader->unknown_keys++ >= MAX_UNKNOWN_KEYS)
        return;
    diag_report(reader->diags, DIAG_UNKNOWN_SCENE_KEY, span_of(reader, item),
                "%s has no key \"%.100s\", so it is ignored", what, item->string);
    if (nearest.best.len)
        diag_hint(reader->diags, "did you mean \"%.*s\"?", STR_ARG(nearest.best));
    else
        diag_hint(reader->diags, "the keys are %s", keys);
}

// Whether there is an object to read. `keys` lists those that it may have.
static bool open_object(Reader *reader, const cJSON *item, const char *what, const char *keys)
{
    if (item && !cJSON_IsObject(item))
        fail(reader, DIAG_BAD_SCENE, item, "%s must be an object, {...}", what);
    if (!item || reader->failed)
        return false;
    for (const cJSON *child = item->child; child; child = child->next)
        check_key(reader, child, what, keys);
    return true;
}

// The length of a list of `least` to `most` items; 0 if it is absent or wrong.
static size_t open_list(Reader *reader, const cJSON *item, const char *key, size_t least,
                        size_t most, const char *items)
{
    if (!item || reader->failed)
        return 0;
    size_t count = (size_t)cJSON_GetArraySize(item);
    if (cJSON_IsArray(item) && count >= least && count <= most)
        return count;
    if (least == most)
        fail(reader, DIAG_BAD_SCENE, item, "\"%s\" takes a list of %zu %s here", key, most, items);
    else
        fail(reader, DIAG_BAD_SCENE, item, "\"%s\" takes a list of %zu to %zu %s here", key, least,
             most, items);
    return 0;
}

static float to_number(Reader *reader, const cJSON *item, const char *key)
{
    if (!cJSON_IsNumber(item))
        fail(reader, DIAG_BAD_SCENE, item, "\"%s\" takes a number here", key);
    else if (fabs(item->valuedouble) > LARGEST_NUMBER)
        fail(reader, DIAG_OVER_LIMIT, item, "a scene's numbers may be at most 1e9");
    return reader->failed ? 0 : (float)item->valuedouble;
}

// `out` is any run of floats, such as a Vec3. Those that the list does not reach are kept.
static void to_numbers(Reader *reader, const cJSON *list, const char *key, size_t least,
                       size_t most, void *out)
{
    if (!open_list(reader, list, key, least, most, "numbers"))
        return;
    for (const cJSON *item = list->child; item; item = item->next) {
        float value = to_number(reader, item, key);
        memcpy(out, &value, sizeof value);
        out = (char *)out + sizeof value;
    }
}

static void read_number(Reader *reader, const cJSON *object, const char *key, float *value)
{
    const cJSON *item = member(object, key);
    if (item)
        *value = to_number(reader, item, key);
}

static void read_vec3(Reader *reader, const cJSON *object, const char *key, Vec3 *value)
{
    to_numbers(reader, member(object, key), key, 3, 3, value);
}

static bool read_colors(Reader *reader, const char *key, size_t count, Vec3 *colors)
{
    const cJSON *list = member(reader->root, key);
    if (!open_list(reader, list, key, count, count, "colours"))
        return false;
    for (const cJSON *item = list->child; item; item = item->next)
        to_numbers(reader, item, key, 3, 3, colors++);
    return true;
}

// Points at the member if it is there, and else at its object.
static void require(Reader *reader, bool holds, const cJSON *object, const char *key,
                    const char *rule)
{
    const cJSON *item = member(object, key);
    if (!holds)
        fail(reader, DIAG_BAD_SCENE, item ? item : object, "\"%s\" %s", key, rule);
}

static bool is_index(float value, size_t count)
{
    return value >= 0 && value < (float)count && value == floorf(value);
}

static void read_size(Reader *reader, Scene *scene)
{
    const cJSON *item = member(reader->root, "size");
    float size[2] = {(float)scene->width, (float)scene->height};
    to_numbers(reader, item, "size", 2, 2, size);
    if (fmaxf(size[0], size[1]) > SCENE_MAX_SIZE)
        fail(reader, DIAG_OVER_LIMIT, item, "a picture may be at most %d pixels a side",
             SCENE_MAX_SIZE);
    require(reader, is_index(size[0] - 1, SCENE_MAX_SIZE) && is_index(size[1] - 1, SCENE_MAX_SIZE),
            reader->root, "size", "takes whole numbers from 1 up");
    if (!reader->failed) {
        scene->width = (uint32_t)size[0];
        scene->height = (uint32_t)size[1];
    }
}

static void read_bones(Reader *reader, Scene *scene)
{
    const cJSON *list = member(reader->root, "bones");
    if (!open_list(reader, list, "bones", 0, SCENE_MAX_BONES, "matrices"))
        return;
    for (const cJSON *matrix = list->child; matrix; matrix = matrix->next) {
        Bone *bone = &scene->bones[scene->bone_count++];
        for (size_t row = open_list(reader, matrix, "bones", 3, 3, "rows"); row-- > 0;)
            to_numbers(reader, cJSON_GetArrayItem(matrix, (int)row), "bones", 4, 4,
                       bone->rows[row]);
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

static void read_vertices(Reader *reader, const cJSON *object, Mesh *mesh)
{
    const cJSON *positions = member(object, "positions");
    require(reader, positions, object, "positions", "is missing from the mesh");
    size_t count = open_list(reader, positions, "positions", 0, MESH_MAX_VERTICES, "points");
    *mesh = (Mesh){.vertices = arena_array(reader->arena, Vertex, count), .vertex_count = count};
    for (size_t i = 0; i < count; i++)
        mesh->vertices[i] = PLAIN_VERTEX;
    for (size_t i = 0; i < COUNT_OF(vertex_arrays); i++) {
        const char *key = vertex_arrays[i].key;
        const cJSON *list = member(object, key);
        if (!open_list(reader, list, key, count, count, "items, one for each position,"))
            continue;
        Vertex *vertex = mesh->vertices;
        for (const cJSON *item = list->child; item; item = item->next)
            to_numbers(reader, item, key, vertex_arrays[i].least, vertex_arrays[i].most,
                       (char *)vertex++ + vertex_arrays[i].offset);
    }
}

static void read_triangles(Reader *reader, const cJSON *object, Mesh *mesh)
{
    const cJSON *list = member(object, "triangles");
    require(reader, list, object, "triangles", "is missing from the mesh");
    size_t count = open_list(reader, list, "triangles", 0, MESH_MAX_TRIANGLES, "triangles");
    mesh->indices = arena_array(reader->arena, uint32_t, 3 * count);
    for (const cJSON *item = count ? list->child : NULL; item; item = item->next) {
        float corners[3] = {0};
        to_numbers(reader, item, "triangles", 3, 3, corners);
        for (int i = 0; i < 3; i++) {
            if (is_index(corners[i], mesh->vertex_count))
                mesh->indices[mesh->index_count++] = (uint32_t)corners[i];
            else
                fail(reader, DIAG_BAD_SCENE, item,
                     "a triangle's corners count the mesh's %zu positions from 0",
                     mesh->vertex_count);
        }
    }
}

static void read_inline_mesh(Reader *reader, const cJSON *object, Scene *scene)
{
    Mesh *mesh = &scene->mesh;
    read_vertices(reader, object, mesh);
    read_triangles(reader, object, mesh);
    bool bones_exist = true;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        for (int j = 0; j < BONES_PER_VERTEX; j++)
            bones_exist &= is_index(mesh->vertices[i].bone_indices[j], MAX(scene->bone_count, 1));
    require(reader, bones_exist, object, "bone_indices", "must count the scene's \"bones\" from 0");
    if (reader->failed)
        return;
    if (!member(object, "normals"))
        mesh_compute_normals(mesh);
    if (!member(object, "uvs"))
        mesh_project_uvs(mesh);
    if (!member(object, "tangents"))
        mesh_compute_tangents(reader->arena, mesh);
}

static void read_mesh(Reader *reader, Scene *scene)
{
    const cJSON *item = member(reader->root, "mesh");
    if (reader->failed)
        return;
    if (!item)
        mesh_from_shape(reader->arena, STR(DEFAULT_SHAPE), &scene->mesh);
    else if (cJSON_IsString(item))
        reader->failed =
            !mesh_load(reader->arena, reader->diags, span_of(reader, item),
                       path_folder(reader->source.path), str_from(item->valuestring), &scene->mesh);
    else if (!cJSON_IsObject(item))
        fail(reader, DIAG_BAD_SCENE, item, "\"mesh\" takes a shape's name, a path or an object");
    else if (open_object(reader, item, "a mesh",
                         "positions, normals, tangents, uvs, colors, bone_indices, bone_weights, "
                         "triangles"))
        read_inline_mesh(reader, item, scene);
}

static void read_camera(Reader *reader, Scene *scene)
{
    const cJSON *object = member(reader->root, "camera");
    Camera *camera = &scene->camera;
    open_object(reader, object, "the camera", "position, target, up, fov");
    read_number(reader, object, "fov", &camera->fov);
    require(reader, camera->fov >= 0.001f && camera->fov < 180, object, "fov",
            "must be between 0 and 180 degrees");
    if (reader->failed)
        return;
    scene_frame_mesh(scene, scene->mesh.view_yaw, scene->mesh.view_pitch);
    read_vec3(reader, object, "position", &camera->position);
    read_vec3(reader, object, "target", &camera->target);
    read_vec3(reader, object, "up", &camera->up);
    Vec3 view = vec_unit(vec_sub(camera->target, camera->position));
    require(reader, !object || vec_length(view) > 0, object, "target",
            "must differ from the camera's position");
    require(reader, !member(object, "up") || vec_length(vec_cross(view, camera->up)) > 0, object,
            "up", "must not lie along the line of sight");
}

static LightType read_light_type(Reader *reader, const cJSON *object)
{
    static const char *const names[] = {"directional", "point", "spot"};
    const cJSON *item = member(object, "type");
    if (!item)
        return !member(object, "position")   ? LIGHT_DIRECTIONAL
               : member(object, "direction") ? LIGHT_SPOT
                                             : LIGHT_POINT;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (str_is(str_from(cJSON_GetStringValue(item)), names[i]))
            return (LightType)i;
    fail(reader, DIAG_BAD_SCENE, item, "a light's type is \"directional\", \"point\" or \"spot\"");
    return LIGHT_DIRECTIONAL;
}

static void read_light(Reader *reader, const cJSON *object, Light *light)
{
    if (!open_object(reader, object, "a light",
                     "type, color, direction, position, attenuation, inner_angle, outer_angle, "
                     "exponent"))
        return;
    *light = (Light){.type = read_light_type(reader, object),
                     .color = {1, 1, 1},
                     .position = {0, -3, 0},
                     .direction = {0, 1, 0},
                     .attenuation = {1, 0, 0},
                     .outer_angle = 45,
                     .exponent = 1};
    read_vec3(reader, object, "color", &light->color);
    read_vec3(reader, object, "position", &light->position);
    read_vec3(reader, object, "direction", &light->direction);
    read_vec3(reader, object, "attenuation", &light->attenuation);
    read_number(reader, object, "outer_angle", &light->outer_angle);
    light->inner_angle = light->outer_angle * 2 / 3;
    read_number(reader, object, "inner_angle", &light->inner_angle);
    read_number(reader, object, "exponent", &light->exponent);
    light->direction = vec_unit(light->direction);
    require(reader, light->type == LIGHT_POINT || vec_length(light->direction) > 0, object,
            "direction", "must not be all 0");
    require(reader, light->type == LIGHT_DIRECTIONAL || vec_length(light->attenuation) > 0, object,
            "attenuation", "must not be all 0; [1, 0, 0] does not fade");
    require(reader, light->type != LIGHT_SPOT || light->inner_angle <= light->outer_angle, object,
            "inner_angle", "must not exceed \"outer_angle\"");
}

static void read_lights(Reader *reader, Scene *scene)
{
    const cJSON *list = member(reader->root, "lights");
    if (list)
        scene->light_count = open_list(reader, list, "lights", 0, SCENE_MAX_LIGHTS, "lights");
    for (size_t i = 0; list && i < scene->light_count; i++)
        read_light(reader, cJSON_GetArrayItem(list, (int)i), &scene->lights[i]);

    bool has_cube = read_colors(reader, "ambient_cube", 6, scene->ambient_cube);
    if (!read_colors(reader, "ambient_sh", 9, scene->ambient_sh))
        ambient_sh_from_cube(scene->ambient_cube, scene->ambient_sh);
    else if (!has_cube)
        ambient_cube_from_sh(scene->ambient_sh, scene->ambient_cube);
    scene->has_lightmap = read_colors(reader, "lightmap", 4, scene->lightmap);
}

static void read_fog(Reader *reader, Scene *scene)
{
    const cJSON *object = member(reader->root, "fog");
    if (!open_object(reader, object, "fog", "start, end, max_density, color"))
        return;
    Fog *fog = &scene->fog;
    *fog = (Fog){.is_on = true, .end = 10, .max_density = 1, .color = scene->background};
    read_number(reader, object, "start", &fog->start);
    read_number(reader, object, "end", &fog->end);
    read_number(reader, object, "max_density", &fog->max_density);
    read_vec3(reader, object, "color", &fog->color);
    require(reader, fog->end != fog->start, object, "end", "must differ from \"start\"");
}

static void read_scene(Reader *reader, Scene *scene)
{
    const cJSON *root = reader->root, *cubemap = member(root, "env_cubemap");
    if (!open_object(reader, root, "a scene",
                     "size, background, camera, mesh, bones, ambient_cube, ambient_sh, lights, "
                     "lightmap, env_cubemap, fog, time"))
        return;
    read_size(reader, scene);
    read_vec3(reader, root, "background", &scene->background);
    read_bones(reader, scene);
    read_mesh(reader, scene);
    read_camera(reader, scene);
    read_lights(reader, scene);
    read_fog(reader, scene);
    read_number(reader, root, "time", &scene->time);
    require(reader, !cubemap || cJSON_IsString(cubemap), root, "env_cubemap",
            "takes a texture's name");
    scene->env_cubemap = str_copy(reader->arena, str_from(cJSON_GetStringValue(cubemap)));
}

bool scene_parse(Arena *arena, Diags *diags, Str path, Str bytes, Scene *scene)
{
    Reader reader = {.arena = arena, .diags = diags};
    cJSON *root = json_parse(arena, diags, path, bytes, &reader.source);
    if (!root)
        return false;
    reader.root = root;
    *scene = scene_defaults();
    read_scene(&reader, scene);
    cJSON_Delete(root);
    return !reader.failed;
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
