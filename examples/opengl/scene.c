#include "scene.h"

#include "support.h"

#include <math.h>

#define PI 3.14159265f

enum { MAX_LIGHTS = 4, COLUMNS = 96, ROWS = 48 };

static const char default_scene[] =
    "{\"size\": [512, 512], \"background\": [0.032, 0.036, 0.046], \"mesh\": \"sphere\","
    " \"camera\": {\"position\": [0, -4.33, 0], \"target\": [0, 0, 0], \"up\": [0, 0, 1],"
    "              \"fov\": 30},"
    " \"lights\": [{\"direction\": [0.54, 0.6, -0.59], \"color\": [0.84, 0.78, 0.68]},"
    "              {\"direction\": [-0.53, -0.68, -0.5], \"color\": [0.5, 0.54, 0.62]}],"
    " \"ambient_cube\": [[0.07, 0.08, 0.1], [0.09, 0.085, 0.08], [0.3, 0.33, 0.4],"
    "                    [0.07, 0.07, 0.08], [0.14, 0.16, 0.21], [0.055, 0.045, 0.035]],"
    " \"ambient_sh\": [[0.12, 0.13, 0.15]],"
    " \"lightmap\": [[0.6, 0.6, 0.6], [0.3, 0.3, 0.35], [0.5, 0.5, 0.5], [1, 0.95, 0.85]]}";

// Adds numbers to the list called `name`, either to its end or as a list of their own.
#define FLOATS(...)               (float[]){__VA_ARGS__}, COUNT_OF(((float[]){__VA_ARGS__}))
#define APPEND(object, name, ...) append(list(object, name), FLOATS(__VA_ARGS__))
#define APPEND_ROW(object, name, ...)                                                              \
    cJSON_AddItemToArray(list(object, name), cJSON_CreateFloatArray(FLOATS(__VA_ARGS__)))

static cJSON *list(cJSON *object, const char *name)
{
    return find(object, name) ? find(object, name) : cJSON_AddArrayToObject(object, name);
}

static void append(cJSON *array, const float *floats, size_t count)
{
    for (size_t i = 0; i < count; i++)
        cJSON_AddItemToArray(array, cJSON_CreateNumber(floats[i]));
}

// The texture goes round twice, so that it is not stretched.
static cJSON *make_sphere(void)
{
    cJSON *mesh = cJSON_CreateObject();
    for (int row = 0; row <= ROWS; row++) {
        for (int column = 0; column <= COLUMNS; column++) {
            float s = (float)column / COLUMNS, t = (float)row / ROWS;
            float yaw = PI * (2 * s - 1), pitch = PI * (0.5f - t);
            float x = sinf(yaw) * cosf(pitch), y = -cosf(yaw) * cosf(pitch), z = sinf(pitch);
            APPEND_ROW(mesh, "positions", x, y, z);
            APPEND_ROW(mesh, "normals", x, y, z);
            APPEND_ROW(mesh, "tangents", cosf(yaw), sinf(yaw), 0, -1);
            APPEND_ROW(mesh, "uvs", 2 * s - 0.5f, t);
            int here = row * (COLUMNS + 1) + column, below = here + COLUMNS + 1;
            if (row < ROWS && column < COLUMNS) {
                APPEND_ROW(mesh, "triangles", here, below, below + 1);
                APPEND_ROW(mesh, "triangles", here, below + 1, here + 1);
            }
        }
    }
    return mesh;
}

static void fill_in(cJSON *object, const cJSON *defaults)
{
    for (const cJSON *item = defaults->child; item; item = item->next)
        if (!find(object, item->string))
            cJSON_AddItemToObject(object, item->string, cJSON_Duplicate(item, true));
}

cJSON *load_scene(const char *path)
{
    cJSON *scene = path ? read_json(NULL, path) : cJSON_CreateObject();
    cJSON *defaults = cJSON_Parse(default_scene);
    fill_in(scene, defaults);
    fill_in(get(scene, "camera"), get(defaults, "camera"));
    cJSON_Delete(defaults);
    if (is(get(scene, "mesh"), "sphere")) {
        cJSON_DeleteItemFromObject(scene, "mesh");
        cJSON_AddItemToObject(scene, "mesh", make_sphere());
    }
    if (!cJSON_IsObject(get(scene, "mesh")))
        fail("the scene's mesh should be \"sphere\" or arrays");
    if (cJSON_GetArraySize(get(scene, "lights")) > MAX_LIGHTS)
        fail("the scene has more than %d lights", MAX_LIGHTS);
    return scene;
}

typedef struct {
    float x, y, z;
} Vec3;

#define XYZ(v) (v).x, (v).y, (v).z

static Vec3 vec3(const cJSON *array)
{
    float v[3] = {0};
    read_floats(array, v, 3);
    return (Vec3){v[0], v[1], v[2]};
}

static float number(const cJSON *object, const char *key, float otherwise)
{
    return find(object, key) ? (float)find(object, key)->valuedouble : otherwise;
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

static void add_camera(cJSON *values, const cJSON *camera, Vec3 size)
{
    Vec3 eye = vec3(get(camera, "position")), target = vec3(get(camera, "target"));
    Vec3 sight = {target.x - eye.x, target.y - eye.y, target.z - eye.z}, forward = unit(sight);
    Vec3 right = unit(cross(forward, vec3(get(camera, "up")))), up = cross(right, forward);
    float zoom = 1 / tanf(number(camera, "fov", 0) * PI / 360), near = dot(sight, forward) / 100;

    // A column at a time, from view space to OpenGL's clip space, with no far plane.
    const Vec3 columns[4] = {{right.x, up.x, forward.x},
                             {right.y, up.y, forward.y},
                             {right.z, up.z, forward.z},
                             {-dot(right, eye), -dot(up, eye), -dot(forward, eye)}};
    for (int i = 0; i < 4; i++)
        APPEND(values, "view_projection", columns[i].x * zoom * size.y / size.x,
               columns[i].y * zoom, columns[i].z - (i == 3 ? 2 * near : 0), columns[i].z);
    APPEND(values, "eye_position", XYZ(eye));
    APPEND(values, "view_forward", XYZ(forward));
    APPEND(values, "view_right", XYZ(right));
    APPEND(values, "view_up", XYZ(up));
    APPEND(values, "target_size", size.x, size.y);
    APPEND(values, "clip_to_frame", 0.5f, -0.5f, 0.5f, 0.5f);
}

// NULL gives a black light, for programs that are fixed to more lights than the scene has.
static void add_light(cJSON *values, const cJSON *light)
{
    bool is_spot = is(find(light, "type"), "spot");
    bool has_place = is_spot || is(find(light, "type"), "point");
    Vec3 color = vec3(light ? get(light, "color") : NULL), direction = {0, 1, 0}, cone = {0};
    if (find(light, "direction"))
        direction = unit(vec3(get(light, "direction")));
    Vec3 position = {-direction.x, -direction.y, -direction.z}, attenuation = {1, 0, 0};
    if (has_place)
        position = vec3(get(light, "position"));
    if (has_place && find(light, "attenuation"))
        attenuation = vec3(get(light, "attenuation"));
    if (is_spot) {
        float inner = cosf(number(light, "inner_angle", 30) * PI / 180);
        float outer = cosf(number(light, "outer_angle", 45) * PI / 180);
        cone = (Vec3){outer, 1 / fmaxf(inner - outer, 1e-7f), number(light, "exponent", 1)};
    }
    APPEND(values, "light_color", XYZ(color), 0);
    APPEND(values, "light_position", XYZ(position), has_place);
    APPEND(values, "light_direction", XYZ(direction), 0);
    APPEND(values, "light_attenuation", XYZ(attenuation), 0);
    APPEND(values, "light_cone", XYZ(cone), 0);
}

static void add_fog(cJSON *values, const cJSON *fog)
{
    Vec3 color = vec3(get(fog, "color"));
    float start = number(fog, "start", 0), end = number(fog, "end", 10);
    APPEND(values, "fog_color", XYZ(color));
    APPEND(values, "fog_range", start, 1 / (end - start), number(fog, "max_density", 1));
}

// Rows of up to four numbers become an array of vec4.
static void add_rows(cJSON *values, const char *name, const cJSON *rows)
{
    for (const cJSON *row = rows->child; row; row = row->next) {
        float floats[4] = {0};
        read_floats(row, floats, 4);
        append(list(values, name), floats, 4);
    }
}

cJSON *scene_uniforms(const cJSON *scene)
{
    cJSON *values = cJSON_CreateObject();
    add_camera(values, get(scene, "camera"), vec3(get(scene, "size")));
    if (find(scene, "fog"))
        add_fog(values, get(scene, "fog"));
    for (int i = 0; i < MAX_LIGHTS; i++)
        add_light(values, cJSON_GetArrayItem(get(scene, "lights"), i));
    APPEND(values, "light_count", cJSON_GetArraySize(get(scene, "lights")));
    add_rows(values, "ambient_cube", get(scene, "ambient_cube"));
    add_rows(values, "ambient_sh", get(scene, "ambient_sh"));
    APPEND(values, "model", 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);
    APPEND(values, "tone_scale", 1);
    APPEND(values, "envmap_scale", 1);
    APPEND(values, "lightmap_scale", 1);
    return values;
}
