// Draws each material and compares the pictures.
#include "base/number.h"
#include "image/write.h"
#include "validate/checker.h"

#define LATER_TIME 1.37f // seconds; no round period comes back to its start here

// Rounding moves a few pixels across an alpha test or a step in a ramp, however right the shader.
#define OUTLIERS_ALLOWED 0.005f

// Where the textures are stored differently, only a wrong picture is this far off. The blocks of a
// small texture are larger than the regions that are averaged, so its errors do not cancel.
enum { COARSE_RMS_ALLOWED = 10, SMALL_TEXTURE = 32, COARSE_RMS_ALLOWED_IF_SMALL = 30 };

enum { THUMBNAIL_SAMPLES = 2 };

const char *const versus_names[VERSUS_COUNT] = {"targets", "reference", "baseline"};

typedef struct {
    PackView view;
    const PackTarget *texture_target;
    const PackMaterial *body;
    Surface picture; // with no data if it could not be drawn
} Drawing;

// One variant of a material at one time.
typedef struct {
    Checker *checker;
    Verdict *verdict;
    Diags *diags;
    Scene scene;
    PackAxes axes;
} Shot;

Scene validation_scene(Scene preview)
{
    Scene scene = preview;
    Vec3 centre;
    float radius;
    mesh_bounds(&scene.mesh, &centre, &radius);
    Vec3 towards_lamp = vec_from_angles(25, -35);
    scene.lights[MIN(scene.light_count, SCENE_MAX_LIGHTS - 1)] =
        (Light){.type = LIGHT_SPOT,
                .color = {0.30f, 0.20f, 0.12f},
                .position = vec_add_scaled(centre, towards_lamp, 3 * radius),
                .direction = vec_scale(towards_lamp, -1),
                .attenuation = {0.5f, 0.2f / radius, 0.1f / (radius * radius)},
                .inner_angle = 5,
                .outer_angle = 20,
                .exponent = 1.5f};
    scene.light_count = MIN(scene.light_count + 1, SCENE_MAX_LIGHTS);
    float distance = vec_length(vec_sub(centre, scene.camera.position));
    scene.fog = (Fog){true, distance - radius, distance + radius, 0.35f, {0.1f, 0.12f, 0.16f}};
    scene.bones[0] = (Bone){{{0.96f, 0, 0.28f}, {0, 1}, {-0.28f, 0, 0.96f}}};
    scene.bone_count = 1;
    return scene;
}

static Scene scene_for_variant(const Scene *whole, PackAxes axes)
{
    Scene scene = *whole;
    if (axes.lights != PACK_ANY)
        scene.light_count = MIN(scene.light_count, (size_t)axes.lights);
    scene.fog.is_on &= axes.fog != 0;
    scene.bone_count = axes.skinning > 0 ? scene.bone_count : 0;
    return scene;
}

static Draw request_for(const Shot *shot, const Drawing *drawing)
{
    return (Draw){.view = drawing->view,
                  .material = drawing->body,
                  .program = pack_program(drawing->body, shot->axes),
                  .scene = &shot->scene,
                  .inputs = shot->checker->options->inputs,
                  .input_count = shot->checker->options->input_count,
                  .texture_target = drawing->texture_target};
}

// Another pack's faults are not this one's, so they are not reported.
static Drawing draw(const Shot *shot, const Pack *pack, const PackTarget *target,
                    const PackTarget *texture_target)
{
    Checker *checker = shot->checker;
    Diags *diags = pack == checker->pack ? shot->diags : NULL;
    Drawing drawing = {
        {pack, target}, texture_target, pack_material(pack, shot->verdict->material->name, target)};
    if (!drawing.body)
        return drawing;
    size_t nan_count = 0;
    Draw request = request_for(shot, &drawing);
    request.nan_count = &nan_count;
    if (!renderer_draw(checker->renderer, checker->scratch, diags, &request, &drawing.picture))
        drawing.picture.data = NULL;
    checker->result->pictures_drawn += drawing.picture.data != NULL;
    if (nan_count)
        diag_file(diags, DIAG_NAN_PIXELS, checker->manifest_path, "%zu pixels are NaN on %s",
                  nan_count, target->name.ptr);
    return drawing;
}

static Str to_png(const Checker *checker, const Surface *picture)
{
    Str file = {0};
    png_write(checker->scratch, NULL, STR(""), picture, &file);
    return str_copy(checker->keep, file);
}

// People look at it, so it is antialiased whether or not the pictures that are compared are.
static Str thumbnail(const Shot *shot, const Drawing *drawing)
{
    const Checker *checker = shot->checker;
    Scene scene = shot->scene;
    scene.samples = MAX(scene.samples, THUMBNAIL_SAMPLES);
    Draw smooth = request_for(shot, drawing);
    smooth.scene = &scene;
    smooth.nan_count = &(size_t){0}; // with another kind of target, the driver would compile again
    Surface picture;
    bool is_drawn = renderer_draw(checker->renderer, checker->scratch, NULL, &smooth, &picture);
    return to_png(checker, is_drawn ? &picture : &drawing->picture);
}

static Difference compare(const Shot *shot, Versus versus, const Drawing *a, const Drawing *b)
{
    const Checker *checker = shot->checker;
    Difference difference =
        difference_between(&a->picture, &b->picture, checker->options->tolerance);
    Comparison *worst = &shot->verdict->comparisons[versus];
    worst->was_made = true;
    if (difference.rms > worst->difference.rms) {
        worst->difference = difference;
        if (checker->options->keep_pictures) {
            Surface picture = difference_picture(checker->scratch, &a->picture, &b->picture);
            worst->picture = to_png(checker, &picture);
        }
    }
    return difference;
}

static const PackImage *bound_image(const Drawing *drawing, const PackBinding *binding)
{
    static const PackImage none;
    return binding && binding->texture
               ? pack_image(drawing->view.pack, binding->texture, drawing->texture_target)
               : &none;
}

// The coarse difference that the two's texture formats and sizes explain: 0 if they are the same.
static int storage_allowance(const Drawing *a, const Drawing *b)
{
    int allowance = 0;
    for (size_t i = 0; i < a->body->bindings.count; i++) {
        const PackBinding *binding = &a->body->bindings.items[i];
        const PackImage *first = bound_image(a, binding);
        const PackImage *second = bound_image(b, pack_binding(b->body, binding->sampler));
        if (str_equal(first->format, second->format) && first->width == second->width &&
            first->height == second->height)
            continue;
        bool is_small = MIN(first->width, first->height) <= SMALL_TEXTURE;
        allowance = MAX(allowance, is_small ? COARSE_RMS_ALLOWED_IF_SMALL : COARSE_RMS_ALLOWED);
    }
    return allowance;
}

static Str describe(Arena *arena, Difference difference)
{
    return str_format(arena, "by up to %d/255, in %s%% of the pixels (PSNR %s dB)",
                      difference.largest,
                      str_from_float(arena, roundf(difference.outliers * 1000) / 10).ptr,
                      str_from_float(arena, difference_psnr(difference.rms)).ptr);
}

static void expect_alike(const Shot *shot, Versus versus, const Drawing *a, const Drawing *b)
{
    Difference difference = compare(shot, versus, a, b);
    if (difference.outliers <= OUTLIERS_ALLOWED ||
        difference.coarse_rms < (float)storage_allowance(a, b))
        return;
    diag_file(shot->diags, versus == VERSUS_TARGETS ? DIAG_TARGETS_DIFFER : DIAG_SOURCES_DIFFER,
              shot->checker->manifest_path, "its picture on %s differs from that %s%s %s",
              a->view.target->name.ptr, versus == VERSUS_TARGETS ? "on " : "of the sources",
              versus == VERSUS_TARGETS ? b->view.target->name.ptr : "",
              describe(shot->checker->scratch, difference).ptr);
}

static bool shares_a_target(const Pack *pack, const Pack *other)
{
    for (size_t t = 0; t < pack->targets.count; t++)
        if (pack_target(other, pack->targets.items[t].name))
            return true;
    return false;
}

// On the same target. Only if the packs have none in common are their first targets compared,
// since a material may be meant to look different on each.
static Drawing draw_other(const Shot *shot, const Pack *other, const Drawing *ours)
{
    if (!other || other->targets.count == 0)
        return (Drawing){0};
    const Pack *pack = ours->view.pack;
    const PackTarget *target = pack_target(other, ours->view.target->name);
    if (ours->view.target == pack->targets.items && !shares_a_target(pack, other))
        target = other->targets.items;
    return target ? draw(shot, other, target, target) : (Drawing){0};
}

static void compare_with_others(const Shot *shot, const Drawing *ours)
{
    const Checker *checker = shot->checker;
    Drawing reference = draw_other(shot, checker->options->reference, ours);
    if (reference.picture.data)
        expect_alike(shot, VERSUS_REFERENCE, ours, &reference);

    Drawing old = draw_other(shot, checker->options->baseline, ours);
    if (!old.picture.data)
        return;
    Difference difference = compare(shot, VERSUS_BASELINE, ours, &old);
    if (difference.outliers > 0 && !diags_have(shot->diags, DIAG_BASELINE_DIFFERS))
        diag_file(shot->diags, DIAG_BASELINE_DIFFERS, checker->manifest_path,
                  "its picture on %s has changed since the baseline %s",
                  ours->view.target->name.ptr, describe(checker->scratch, difference).ptr);
}

// If their textures are stored differently, the shaders are also compared on the same files.
static void compare_targets(const Shot *shot, const Drawing *drawing, const Drawing *peer)
{
    size_t errors_before = shot->diags->error_count;
    expect_alike(shot, VERSUS_TARGETS, drawing, peer);
    if (shot->diags->error_count > errors_before || !storage_allowance(drawing, peer))
        return;
    Drawing mixed = draw(shot, drawing->view.pack, drawing->view.target, peer->texture_target);
    if (mixed.picture.data)
        expect_alike(shot, VERSUS_TARGETS, &mixed, peer);
}

static void take_shot(const Shot *shot)
{
    const Checker *checker = shot->checker;
    const Pack *pack = checker->pack;
    Drawing *drawings = arena_array(checker->scratch, Drawing, pack->targets.count);
    for (size_t t = 0; t < pack->targets.count; t++) {
        Drawing *drawing = &drawings[t];
        *drawing = draw(shot, pack, &pack->targets.items[t], &pack->targets.items[t]);
        if (!drawing->picture.data)
            continue;
        if (checker->options->keep_pictures && !shot->verdict->picture.len)
            shot->verdict->picture = thumbnail(shot, drawing);
        compare_with_others(shot, drawing);

        // An override is meant to look different. Of the rest, prefer one that should be equal.
        const Drawing *peer = NULL;
        for (const Drawing *earlier = drawings; earlier < drawing; earlier++)
            if (earlier->picture.data && earlier->body == drawing->body &&
                (!peer || storage_allowance(drawing, earlier) < storage_allowance(drawing, peer)))
                peer = earlier;
        if (peer)
            compare_targets(shot, drawing, peer);
    }
}

void check_pictures(Checker *checker, Verdict *verdict)
{
    const PackMaterial *material = verdict->material;
    Diags found = {.arena = checker->keep};
    int moments = material->animation.ops.count ? 2 : 1;
    // The last variant has the most light, so it goes first and is the one that is shown.
    for (size_t v = material->variants.count; v-- > 0 && found.error_count == 0;) {
        PackAxes axes = material->variants.items[v].axes;
        Shot shot = {checker, verdict, &found, scene_for_variant(&checker->options->scene, axes),
                     axes};
        for (int moment = 0; moment < moments && found.error_count == 0; moment++) {
            ArenaMark mark = arena_mark(checker->scratch);
            take_shot(&shot);
            arena_rewind(checker->scratch, mark);
            shot.scene.time += LATER_TIME;
        }
    }
    charge(checker, verdict, &found);
}
