// Plans the build's textures, and cooks those that the last build and the cache do not have.
#include "build/state.h"

#include <stdlib.h>

static PlannerInput body_input(const Build *build, const Body *body)
{
    const Reflection **reflections =
        arena_array(build->session->arena, const Reflection *, build->combination_count);
    for (size_t i = 0; i < build->combination_count; i++)
        reflections[i] = &body->variants[i]->program.reflection;
    return (PlannerInput){body->plan, reflections, build->combination_count};
}

// As if a program read its colour, and could not be told to read it any other way.
static PlannerInput cube_map_input(Arena *arena, const ExtraCubeMap *cube_map)
{
    Reflection *reflection = arena_new(arena, Reflection);
    *list_push(arena, &reflection->samplers) = (ReflectedSampler){
        cube_map->plan.textures.items[0].sampler, "cube", .channels = 0xF, .coordinates = 1};
    return (PlannerInput){&cube_map->plan, arena_copy(arena, &reflection, sizeof reflection), 1};
}

// A picture that drew a diagnostic is read by every build, so that every build reports it.
static void note_studied(Build *build, const Diags *diags)
{
    Session *session = build->session;
    Map mentioned = {0};
    for (size_t i = 0; i < diags->list.count; i++)
        map_put(session->arena, &mentioned, diags->list.items[i].path, build);
    for (size_t i = 0; i < build->texture_plan.studied.count; i++) {
        const StudiedPicture *studied = &build->texture_plan.studied.items[i];
        if (studied->picture->file && !map_get(&mentioned, studied->picture->file->path))
            *list_push(session->arena, &session->studied) = *studied;
    }
}

void plan_textures(Build *build)
{
    Session *session = build->session;
    LIST(PlannerInput) inputs = {0};
    LIST(BodyCursor) bodies = {0};
    for (BodyCursor at = {0}; next_body(build, &at);) {
        *list_push(session->arena, &inputs) = body_input(build, at.body);
        *list_push(session->arena, &bodies) = at;
    }
    for (size_t i = 0; i < build->cube_maps.count; i++)
        *list_push(session->arena, &inputs) =
            cube_map_input(session->arena, &build->cube_maps.items[i]);

    Diags diags = {.arena = session->arena};
    PlannerOptions options = {session->options->textures, session->options->unpacked,
                              output_recall_facts, &session->output};
    build->texture_plan =
        textures_plan(session->worker, &diags, inputs.items, inputs.count, &options);
    build->textures = arena_array(session->arena, CookedTexture, build->texture_plan.recipes.count);
    diags_append(session->diags, &diags);
    note_studied(build, &diags);

    const MaterialTextures *planned = build->texture_plan.materials;
    for (size_t i = 0; i < bodies.count; i++, planned++) {
        bodies.items[i].body->textures = planned;
        bodies.items[i].material->has_failed |= planned->unreadable != NULL;
    }
    for (size_t i = 0; i < build->cube_maps.count; i++, planned++)
        build->cube_maps.items[i].recipe =
            planned->bindings.count ? planned->bindings.items[0].recipe : NULL;
}

CookedTexture *cooked_texture(const Build *build, const Recipe *recipe)
{
    return &build->textures[recipe - build->texture_plan.recipes.items];
}

// One recipe on its way to files. Targets with equal layouts share theirs.
typedef struct {
    Session *session;
    const Recipe *recipe;
    CookedTexture *texture;
    TextureLayout missing[MAX_TARGETS]; // what has to be cooked
    const OutputFile **missing_files[MAX_TARGETS];
    size_t missing_count;
} Cooking;

static Product frame_product(Arena *arena, const Recipe *recipe, const TextureLayout *layout,
                             uint32_t frame)
{
    return (Product){
        .key = hash_more_int(hash_more(layout->key, &recipe->key, sizeof recipe->key), frame),
        .stem = str_format(arena, "textures/%.*s", STR_ARG(recipe->stem)),
        .suffix = layout->container == CONTAINER_DDS ? ".dds" : ".ktx2",
    };
}

static bool store_frame(Worker *worker, void *context, size_t layout, uint32_t frame, Str bytes)
{
    Cooking *cooking = context;
    Product product =
        frame_product(worker->scratch, cooking->recipe, &cooking->missing[layout], frame);
    if (cooking->texture->diags.list.count) // so that every build cooks it, and says the same
        product.key = (Hash){0};
    const OutputFile *file = output_store(worker, &cooking->session->output, &product, bytes);
    cooking->missing_files[layout][frame] = file;
    return file != NULL;
}

// Gives the layout's files, which are yet to be filled in if any has to be cooked.
static const OutputFile **find_files(Worker *worker, Cooking *cooking, const TextureLayout *layout)
{
    const OutputFile **files = arena_array(worker->keep, const OutputFile *, layout->frames);
    for (uint32_t frame = 0; frame < layout->frames; frame++) {
        Product product = frame_product(worker->scratch, cooking->recipe, layout, frame);
        files[frame] = output_reuse(worker, &cooking->session->output, &product);
        if (!files[frame]) {
            cooking->missing[cooking->missing_count] = *layout;
            cooking->missing_files[cooking->missing_count++] = files;
            break;
        }
    }
    return files;
}

static void cook(Worker *worker, Session *session, const Recipe *recipe, CookedTexture *texture)
{
    const TextureSettings *settings = &session->options->textures;
    Cooking cooking = {session, recipe, texture};
    Hash keys[MAX_TARGETS] = {0};
    for (size_t i = 0; i < session->targets.count; i++) {
        if (!has_target(texture->targets, i))
            continue;
        TextureLayout layout =
            texture_layout(recipe, &session->targets.items[i].textures, settings);
        texture->entry.images[i] = (PackImage){str_from(pixel_formats[layout.format].name),
                                               layout.width, layout.height, layout.mips};
        keys[i] = layout.key;
        size_t first = 0;
        while (!hash_equal(keys[first], layout.key))
            first++;
        texture->files[i] =
            first < i ? texture->files[first] : find_files(worker, &cooking, &layout);
    }
    if (cooking.missing_count)
        texture->has_failed =
            session->output.has_failed ||
            !texture_cook(worker, &texture->diags, recipe, settings, cooking.missing,
                          cooking.missing_count, store_frame, &cooking);
}

typedef struct {
    Build *build;
    LIST(const Recipe *) recipes;
} Kitchen;

static void cook_job(Worker *worker, void *context, size_t index)
{
    const Kitchen *kitchen = context;
    Session *session = kitchen->build->session;
    const Recipe *recipe = kitchen->recipes.items[index];
    CookedTexture *texture = cooked_texture(kitchen->build, recipe);
    Str digits = hash_hex(worker->scratch, recipe->key, PACK_NAME_DIGITS);
    texture->diags.arena = worker->keep;
    texture->entry = (PackTexture){
        .name = str_format(worker->keep, "%.*s-%s", STR_ARG(recipe->stem), digits.ptr),
        .is_cube = recipe->is_cube,
        .is_srgb = recipe->is_srgb,
        .frames = recipe->frames,
        .images = arena_array(worker->keep, PackImage, session->targets.count),
    };
    if (session->options->textures.mode != TEXTURES_NONE)
        cook(worker, session, recipe, texture);
}

static uint64_t pixel_count(const Recipe *recipe)
{
    return (uint64_t)recipe->width * recipe->height * recipe->frames * (recipe->is_cube ? 6 : 1);
}

static int largest_first(const void *a, const void *b)
{
    uint64_t x = pixel_count(*(const Recipe *const *)a), y = pixel_count(*(const Recipe *const *)b);
    return (x < y) - (x > y);
}

static void mark_needed(Build *build)
{
    for (BodyCursor at = {0}; next_body(build, &at);) {
        for (size_t i = 0; i < at.body->textures->bindings.count; i++) {
            const TextureBinding *binding = &at.body->textures->bindings.items[i];
            if (binding->recipe && body_samples(build, at.body, binding))
                cooked_texture(build, binding->recipe)->targets |= at.body->targets;
        }
    }
    for (size_t i = 0; i < build->cube_maps.count; i++)
        if (build->cube_maps.items[i].recipe)
            cooked_texture(build, build->cube_maps.items[i].recipe)->targets =
                session_all_targets(build->session);
}

void cook_textures(Build *build)
{
    Session *session = build->session;
    size_t count = build->texture_plan.recipes.count;
    mark_needed(build);
    Kitchen kitchen = {build};
    for (size_t i = 0; i < count; i++)
        if (build->textures[i].targets)
            *list_push(session->arena, &kitchen.recipes) = &build->texture_plan.recipes.items[i];
    if (kitchen.recipes.count) // so that no thread is left with a large one at the end
        qsort(kitchen.recipes.items, kitchen.recipes.count, sizeof(Recipe *), largest_first);
    session_step(session, "textures", kitchen.recipes.count, cook_job, &kitchen);
    for (size_t i = 0; i < count; i++)
        diags_append(session->diags, &build->textures[i].diags);
}

void keep_texture(Build *build, const Recipe *recipe, TargetSet targets)
{
    Session *session = build->session;
    CookedTexture *texture = cooked_texture(build, recipe);
    if (!texture->is_kept)
        *list_push(session->arena, &session->pack.textures) = texture->entry;
    texture->is_kept = true;
    for (size_t i = 0; i < session->targets.count; i++) {
        PackImage *image = &texture->entry.images[i];
        while (has_target(targets, i) && texture->files[i] && image->files.count < recipe->frames) {
            const PackFile *file =
                session_keep_file(session, texture->files[i][image->files.count]);
            *list_push(session->arena, &image->files) = file;
        }
    }
}
