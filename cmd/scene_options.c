#include "scene_options.h"

#include "base/number.h"

#include <string.h>

enum { MAX_SAMPLES = 4, MAX_SAMPLES_ACROSS = 4096 };

const Option scene_options[] = {
    {"scene", 0, "FILE", "Draw the scene in this JSON file, and not the preview"},
    {"mesh", 0, "NAME", "An OBJ file, or one of " SHAPE_NAMES},
    {"up", 0, "z|y", "The axis that points up in the mesh"},
    {"size", 0, "W[xH]", "The size of the picture, or of each tile of a sheet"},
    {"samples", 0, "N", "Antialias with N by N samples a pixel (default: 3, or 1 with --scene)"},
    {"background", 0, "R,G,B", "A linear colour"},
    {"orbit", 0, "YAW,PITCH", "Where the camera stands, in degrees: 0,0 is -Y and 90,0 is +X"},
    {"zoom", 0, "FACTOR", "Move the camera this many times nearer"},
    {"fov", 0, "DEGREES", "The vertical field of view"},
    {"light", 0, "YAW,PITCH", "Where the key light stands, as for --orbit"},
    {"light-color", 0, "R,G,B", "The key light's linear colour"},
    {"lights", 0, "N", "Keep only the first N lights (key, fill, back)"},
    {"time", 0, "SECONDS", "The time, for proxies and animated textures"},
    {"input", 0, "NAME=VALUE", "A value that the game would supply, such as ItemTintColor=1,0,0"},
    {0},
};

// Reads "1,0.5,0" or "[1 0.5 0]". Gives how many numbers there are; 0 if there is anything else.
static size_t scan_numbers(Str text, float *values, size_t most)
{
    size_t count = 0;
    while (text.len) {
        double value;
        size_t used = number_scan(text, &value);
        if (used ? count == most || fabs(value) > LARGEST_NUMBER : !strchr("[], x", text.ptr[0]))
            return 0;
        if (used)
            values[count++] = (float)value;
        text = str_skip(text, MAX(used, 1));
    }
    return count;
}

// Whether the option was given. `form` shows the user what it takes.
static bool read_numbers(Cli *cli, const char *name, const char *form, float *values, size_t count)
{
    Str text = cli_value(cli, name);
    if (text.len && scan_numbers(text, values, count) != count)
        cli_wrong_call(cli, "--%s takes numbers such as %s, not '%.*s'", name, form, STR_ARG(text));
    return text.len > 0;
}

static void read_color(Cli *cli, const char *name, Vec3 *color)
{
    float v[3];
    if (read_numbers(cli, name, "1,0.5,0", v, 3))
        *color = (Vec3){v[0], v[1], v[2]};
}

static float read_between(Cli *cli, const char *name, float least, float most, float fallback)
{
    float value = cli_float(cli, name, fallback);
    if (cli_has(cli, name) && (value < least || value > most))
        cli_wrong_call(cli, "--%s takes a number from %s to %s", name,
                       str_from_float(cli->arena, least).ptr, str_from_float(cli->arena, most).ptr);
    return value;
}

static void read_size(Cli *cli, Scene *scene)
{
    Str text = cli_value(cli, "size");
    float sides[2] = {(float)scene->width, (float)scene->height};
    size_t count = scan_numbers(text, sides, 2);
    sides[1] = count == 1 ? sides[0] : sides[1];
    for (int i = 0; i < 2; i++)
        if ((text.len && !count) || sides[i] < 1 || sides[i] > SCENE_MAX_SIZE ||
            sides[i] != floorf(sides[i]))
            cli_wrong_call(cli, "--size takes 512 or 640x480, up to %d a side, not '%.*s'",
                           SCENE_MAX_SIZE, STR_ARG(text));
    scene->width = (uint32_t)sides[0];
    scene->height = (uint32_t)sides[1];

    uint32_t longest = MAX(scene->width, scene->height);
    int affordable = (int)MIN(scene->samples, MAX(MAX_SAMPLES_ACROSS / longest, 1));
    scene->samples = (uint32_t)cli_int(cli, "samples", 1, MAX_SAMPLES, affordable);
    if (longest * scene->samples > SCENE_MAX_SIZE)
        cli_wrong_call(cli, "the size times --samples may be at most %d", SCENE_MAX_SIZE);
}

static void read_camera(Cli *cli, Scene *scene)
{
    Camera *camera = &scene->camera;
    float angles[2] = {scene->mesh.view_yaw, scene->mesh.view_pitch};
    camera->fov = read_between(cli, "fov", 1, 179, camera->fov);
    bool orbits = read_numbers(cli, "orbit", "30,15", angles, 2);
    if (orbits || !scene->has_fixed_camera)
        scene_frame_mesh(scene, angles[0], angles[1]);
    if (orbits) // so that it passes over the poles without a flip
        camera->up = vec_from_angles(angles[0], angles[1] + 90);
    if (cli_has(cli, "zoom"))
        camera->position = vec_add_scaled(camera->target, vec_sub(camera->position, camera->target),
                                          1 / read_between(cli, "zoom", 0.01f, 1000, 1));
}

static void read_lights(Cli *cli, Scene *scene)
{
    Light *key = &scene->lights[0];
    float angles[2];
    if (read_numbers(cli, "light", "-40,35", angles, 2)) {
        key->type = LIGHT_DIRECTIONAL;
        key->direction = vec_scale(vec_from_angles(angles[0], angles[1]), -1);
        scene->light_count = MAX(scene->light_count, 1);
    }
    read_color(cli, "light-color", &key->color);
    int most = (int)scene->light_count;
    scene->light_count = (size_t)cli_int(cli, "lights", 0, most, most);
}

static void read_inputs(Cli *cli, Staging *staging)
{
    StrList given = cli_values(cli, "input");
    for (size_t i = 0; i < given.count; i++) {
        Str value = given.items[i];
        PackInput input = {.name = str_trim(str_next(&value, '='))};
        input.count = scan_numbers(value, input.values, COUNT_OF(input.values));
        if (input.name.len == 0 || input.count == 0)
            cli_wrong_call(cli,
                           "--input takes a name and 1 to 4 numbers, as in BurnLevel=0.5 or "
                           "ItemTintColor=1,0,0, not '%.*s'",
                           STR_ARG(given.items[i]));
        if (str_is_nocase(input.name, "time"))
            staging->scene.time = input.values[0];
        else
            *list_push(cli->arena, &staging->inputs) = input;
    }
    staging->scene.time = cli_float(cli, "time", staging->scene.time);
}

bool read_staging(Cli *cli, Staging *staging)
{
    *staging = (Staging){.has_size = cli_has(cli, "size") || cli_has(cli, "scene")};
    Scene *scene = &staging->scene;
    if (!cli_has(cli, "scene"))
        *scene = scene_preview(cli->arena);
    else if (!scene_read(cli->arena, &cli->diags, cli_value(cli, "scene"), scene))
        return false;
    if (cli_has(cli, "mesh") && !mesh_load(cli->arena, &cli->diags, (Span){0}, STR(""),
                                           cli_value(cli, "mesh"), &scene->mesh))
        return false;
    if (cli_choice(cli, "up") == 1)
        mesh_turn_y_up(cli->arena, &scene->mesh);
    read_size(cli, scene);
    read_color(cli, "background", &scene->background);
    scene->has_backdrop &= !cli_has(cli, "background");
    read_camera(cli, scene);
    read_lights(cli, scene);
    read_inputs(cli, staging);
    return true;
}
