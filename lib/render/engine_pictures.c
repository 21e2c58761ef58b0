#include "render/engine_pictures.h"

#include "base/bytes.h"
#include "image/color.h"
#include "render/light.h"

enum { LIGHTMAP_SIDE = 32, LIGHTMAPS = 4, LIGHTMAP_PAGE = LIGHTMAPS * LIGHTMAP_SIDE };

#define FAR_AWAY 60000.0f // near the largest half float

// A texel, as the painting functions see it.
typedef struct {
    const Scene *scene;
    float u, v;     // of its centre
    Vec3 direction; // unit length, on a cube
} Texel;

// Gives a linear colour.
typedef Vec3 Paint(const Texel *texel);

static Vec3 grey(float value)
{
    return (Vec3){value, value, value};
}

static float smooth_step(float from, float to, float x)
{
    float t = saturate((x - from) / (to - from));
    return t * t * (3 - 2 * t);
}

static Vec3 paint_missing(const Texel *texel)
{
    return ((int)(texel->u * 8) + (int)(texel->v * 8)) % 2 ? (Vec3){1, 0, 1} : grey(0);
}

// Colour bars over a grey ramp, with a ring that shows stretching.
static Vec3 paint_test_card(const Texel *texel)
{
    int bar = 7 - (int)(texel->u * 7);
    Vec3 color = {(float)(bar >> 1 & 1), (float)(bar >> 2 & 1), (float)(bar & 1)};
    float from_ring = fabsf(hypotf(texel->u - 0.5f, texel->v - 0.5f) - 0.4f);
    return from_ring < 0.012f ? grey(1)
           : texel->v < 0.7f  ? vec_scale(color, 0.52f)
                              : grey(srgb_to_linear(texel->u));
}

static Vec3 paint_glint(const Texel *texel)
{
    float distance = hypotf(texel->u - 0.42f, texel->v - 0.42f);
    return grey(texel->scene->has_glint ? smooth_step(0.06f, 0.02f, distance) : 0);
}

// Nothing stands behind the mesh.
static Vec3 paint_depth(const Texel *texel)
{
    (void)texel;
    return grey(FAR_AWAY);
}

static float soft_box(Vec3 direction, float yaw, float pitch, float half_width, float half_height)
{
    Vec3 centre = vec_from_angles(yaw, pitch), right = vec_perpendicular(centre);
    float depth = vec_dot(direction, centre);
    if (depth <= 0)
        return 0;
    float x = fabsf(vec_dot(direction, right)) / depth;
    float y = fabsf(vec_dot(direction, vec_cross(centre, right))) / depth;
    return smooth_step(half_width + 0.04f, half_width, x) *
           smooth_step(half_height + 0.04f, half_height, y);
}

// A dark floor and a pale ceiling, with soft boxes about where the preview's lights are.
static Vec3 paint_studio(const Texel *texel)
{
    Vec3 d = texel->direction;
    Vec3 floor = vec_scale((Vec3){0.085f, 0.070f, 0.055f}, 0.5f - d.z * 0.6f);
    Vec3 walls = vec_scale((Vec3){0.20f, 0.24f, 0.31f}, 0.45f + d.z * 0.9f);
    Vec3 color = vec_add_scaled(floor, vec_sub(walls, floor), smooth_step(-0.06f, 0.04f, d.z));
    color = vec_add_scaled(color, (Vec3){0.85f, 0.78f, 0.66f}, soft_box(d, -42, 36, 0.36f, 0.26f));
    color = vec_add_scaled(color, (Vec3){0.20f, 0.25f, 0.34f}, soft_box(d, 62, 14, 0.12f, 0.42f));
    return vec_add_scaled(color, (Vec3){0.55f, 0.58f, 0.64f}, soft_box(d, 142, 30, 0.40f, 0.16f));
}

// A mesh brings no lightmap coordinates, so the page is indexed by the normal as the camera sees
// it. It holds the flat lightmap and then the three directional ones, side by side.
void lightmap_coordinates(const CameraAxes *axes, Vec3 normal, float uv[4])
{
    float reach = 0.5f - 0.5f / LIGHTMAP_SIDE; // to the outermost texels' centres
    uv[0] = (0.5f + reach * vec_dot(vec_unit(normal), axes->right)) / LIGHTMAPS;
    uv[1] = 0.5f - reach * vec_dot(vec_unit(normal), axes->up);
    uv[2] = 1.0f / LIGHTMAPS;
    uv[3] = 0;
}

static Vec3 bake_light(const Scene *scene, int lightmap, float x, float y)
{
    static const Vec3 bump_basis[LIGHTMAPS] = {{0, 0, 1},
                                               {0.816497f, 0, 0.577350f},
                                               {-0.408248f, 0.707107f, 0.577350f},
                                               {-0.408248f, -0.707107f, 0.577350f}};
    CameraAxes axes = camera_axes(&scene->camera);
    Vec3 normal = vec_add_scaled(vec_scale(axes.right, x), axes.up, y);
    normal = vec_unit(vec_add_scaled(normal, axes.forward, -sqrtf(saturate(1 - x * x - y * y))));
    Vec3 tangent = vec_unit_or(vec_cross(axes.up, normal), axes.right);
    Vec3 basis = bump_basis[lightmap];
    Vec3 across = vec_add_scaled(vec_scale(tangent, basis.x), vec_cross(tangent, normal), basis.y);
    return scene_irradiance(scene, scene->camera.target, vec_add_scaled(across, normal, basis.z));
}

static Vec3 paint_lightmap(const Texel *texel)
{
    const Scene *scene = texel->scene;
    int lightmap = (int)(texel->u * LIGHTMAPS);
    float x = 2 * (texel->u * LIGHTMAPS - (float)lightmap) - 1, y = 1 - 2 * texel->v;
    Vec3 light =
        scene->has_lightmap ? scene->lightmap[lightmap] : bake_light(scene, lightmap, x, y);
    return vec_scale(light, 1 / LIGHTMAP_SCALE);
}

typedef struct {
    const char *name;
    Paint *paint;
    uint32_t width, height;
    PixelFormat format; // PIXEL_RGBA8 is sRGB-encoded, as a game's file would be
} Painter;

static const Painter missing = {"missing", paint_missing, 64, 64, PIXEL_RGBA8};
static const Painter test_card = {"test card", paint_test_card, 128, 128, PIXEL_RGBA8};
static const Painter painters[] = {
    {"env_cubemap", paint_studio, 96, 96, PIXEL_RGBA8},
    {"lightmap", paint_lightmap, LIGHTMAP_PAGE, LIGHTMAP_SIDE, PIXEL_RGBA16F},
    {"scene_depth", paint_depth, 1, 1, PIXEL_RGBA16F},
    {"glint", paint_glint, 64, 64, PIXEL_RGBA8},
};

static const Painter *find_painter(const PackBinding *binding)
{
    if (binding->origin != ORIGIN_ENGINE)
        return &missing;
    for (size_t i = 0; i < COUNT_OF(painters); i++)
        if (str_is(binding->name, painters[i].name))
            return &painters[i];
    return &test_card;
}

static Vec3 cube_direction(uint32_t face, float u, float v)
{
    float s = 2 * u - 1, t = 2 * v - 1;
    const Vec3 directions[] = {{1, -t, -s}, {-1, -t, s}, {s, 1, t},
                               {s, -1, -t}, {s, -t, 1},  {-s, -t, -1}};
    return vec_unit(directions[face]);
}

static void paint_surface(Surface *surface, uint32_t face, const Scene *scene, Paint *paint)
{
    for (uint32_t i = 0; i < surface->width * surface->height; i++) {
        uint32_t x = i % surface->width, y = i / surface->width;
        Texel texel = {scene, (x + 0.5f) / surface->width, (y + 0.5f) / surface->height};
        texel.direction = cube_direction(face, texel.u, texel.v);
        Vec3 color = paint(&texel);
        const float channels[4] = {color.x, color.y, color.z, 1};
        for (size_t c = 0; c < 4; c++) {
            if (surface->format == PIXEL_RGBA8)
                surface->data[4 * i + c] = srgb_byte_from_linear(channels[c]);
            else
                store_u16(surface->data + 2 * (4 * i + c), half_from_float(channels[c]));
        }
    }
}

// It covers all that any painter reads of the scene.
Hash engine_picture_key(const Scene *scene, const PackBinding *binding, bool is_cube)
{
    const bool switches[] = {is_cube, scene->has_glint, scene->has_lightmap};
    Hash key =
        hash_more(hash_str(str_from(find_painter(binding)->name)), switches, sizeof switches);
    key = hash_more(key, &scene->camera, sizeof scene->camera);
    key = hash_more(key, scene->lights, scene->light_count * sizeof *scene->lights);
    key = hash_more(key, scene->ambient_cube, sizeof scene->ambient_cube);
    return hash_more(key, scene->lightmap, sizeof scene->lightmap);
}

Image engine_picture(Arena *arena, const Scene *scene, const PackBinding *binding, bool is_cube)
{
    const Painter *painter = find_painter(binding);
    Image image =
        image_outline(arena, &(ImageInfo){.format = painter->format,
                                          .width = painter->width,
                                          .height = is_cube ? painter->width : painter->height,
                                          .mips = 1,
                                          .frames = 1,
                                          .faces = is_cube ? 6 : 1});
    for (uint32_t face = 0; face < image.info.faces; face++) {
        Surface *surface = image_surface(&image, 0, face, 0);
        surface->data = arena_alloc(arena, surface_size(surface), 1);
        paint_surface(surface, face, scene, painter->paint);
    }
    return image;
}
