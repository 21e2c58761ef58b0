// Finds the distinct programs that the materials need, and builds each once.
#include "build/state.h"

#include <string.h>

static const Variant *share_variant(Build *build, Map *variants, const Features *features)
{
    Arena *arena = build->session->arena;
    Variant *variant = map_get(variants, (Str){(const char *)features, sizeof *features});
    if (variant)
        return variant;
    variant = arena_new(arena, Variant);
    variant->features = *features;
    map_put(arena, variants, (Str){(const char *)&variant->features, sizeof *features}, variant);
    *list_push(arena, &build->variants) = variant;
    return variant;
}

static void choose_variants(Build *build, Map *variants, Body *body)
{
    body->variants = arena_array(build->session->arena, const Variant *, build->combination_count);
    for (size_t i = 0; i < build->combination_count; i++) {
        Features features = body->plan->features;
        axes_apply(&build->session->options->vary, i, &features);
        features.values[FEATURE_FOG] &= body->plan->features.values[FEATURE_FOG]; // $nofog holds
        features_normalise(&features);
        body->variants[i] = share_variant(build, variants, &features);
    }
}

static void build_variant(Worker *worker, void *context, size_t index)
{
    const Build *build = context;
    const Session *session = build->session;
    Variant *variant = build->variants.items[index];
    variant->diags.arena = worker->keep;
    variant->is_built =
        program_build(worker->keep, worker->scratch, &variant->diags, session->templates,
                      &variant->features, session->options->pipeline, &variant->program);
}

void build_variants(Build *build)
{
    Map variants = {0};
    for (BodyCursor at = {0}; next_body(build, &at);)
        choose_variants(build, &variants, at.body);
    session_step(build->session, "variants", build->variants.count, build_variant, build);

    Map faults = {0};
    for (size_t i = 0; i < build->variants.count; i++)
        report_once(build->session, &faults, &build->variants.items[i]->diags);
    for (BodyCursor at = {0}; next_body(build, &at);)
        for (size_t i = 0; i < build->combination_count; i++)
            at.material->has_failed |= !at.body->variants[i]->is_built;
}

// False if a proxy or the engine changes the value.
static bool constant_value(Arena *arena, const Body *body, const char *name, BakedValue *baked)
{
    *baked = (BakedValue){name, body->textures->constant_texels, body->textures->constant_count};
    if (strcmp(name, CONSTANT_TEXELS) == 0)
        return true;
    const Uniform *uniform = find_uniform(body->plan, name);
    baked->count = uniform ? uniform->count : 0;
    float *values = arena_array(arena, float, baked->count);
    baked->values = values;
    for (size_t i = 0; i < baked->count; i++) {
        if (uniform->values[i].op)
            return false;
        values[i] = uniform->values[i].value;
    }
    return true;
}

static void choose_baked(Arena *arena, const Body *body, const Variant *variant,
                         ProgramEdits *edits)
{
    const ReflectedBlock *block = reflection_material_block(&variant->program.reflection);
    LIST(BakedValue) baked = {0};
    BakedValue value;
    for (size_t i = 0; block && i < block->members.count; i++)
        if (block->members.items[i].is_read &&
            constant_value(arena, body, block->members.items[i].name, &value))
            *list_push(arena, &baked) = value;
    if (body->textures->constant_count && constant_value(arena, body, CONSTANT_TEXELS, &value))
        *list_push(arena, &baked) = value;
    edits->baked = baked.items;
    edits->baked_count = baked.count;
}

static void add_name(Buf *key, const char *name)
{
    buf_append(key, str_from(name));
    buf_char(key, '\0');
}

static Str edition_key(Buf *key, const Variant *variant, const ProgramEdits *edits,
                       TargetSet targets)
{
    key->len = 0;
    buf_bytes(key, (uintptr_t[]){(uintptr_t)variant, targets, edits->route_count},
              3 * sizeof(uintptr_t));
    for (size_t i = 0; i < edits->route_count; i++) {
        add_name(key, edits->routes[i].sampler);
        for (size_t c = 0; c < 4; c++) {
            const ChannelRoute *route = &edits->routes[i].channels[c];
            buf_bytes(key, (int[]){(int)route->kind, route->index}, 2 * sizeof(int));
            add_name(key, route->sampler);
        }
    }
    for (size_t i = 0; i < edits->baked_count; i++) {
        add_name(key, edits->baked[i].name);
        buf_char(key, (char)edits->baked[i].count);
        buf_bytes(key, edits->baked[i].values, edits->baked[i].count * sizeof(float));
    }
    return buf_str(key);
}

static void choose_editions(Build *build, Map *editions, Buf *key, Body *body)
{
    Arena *arena = build->session->arena;
    body->editions = arena_array(arena, const Edition *, build->combination_count);
    for (size_t i = 0; i < build->combination_count; i++) {
        const Variant *variant = body->variants[i];
        ProgramEdits edits = {body->textures->routes.items, body->textures->routes.count};
        if (build->session->options->bake)
            choose_baked(arena, body, variant, &edits);
        Edition *edition = map_get(editions, edition_key(key, variant, &edits, body->targets));
        if (!edition) {
            edition = arena_new(arena, Edition);
            *edition = (Edition){variant, edits, body->targets};
            map_put(arena, editions, str_copy(arena, buf_str(key)), edition);
            *list_push(arena, &build->editions) = edition;
        }
        body->editions[i] = edition;
    }
}

typedef struct {
    const Build *build;
    Shaders shaders;
} Emission;

static void build_edition(Worker *worker, void *context, size_t index)
{
    Emission *emission = context;
    Edition *edition = emission->build->editions.items[index];
    Program program = edition->variant->program;
    edition->diags.arena = worker->keep;
    edition->reflection = program.reflection;
    if (edition->edits.route_count || edition->edits.baked_count) {
        if (!program_edit(worker->scratch, worker->scratch, &edition->diags, &program,
                          &edition->edits, &program))
            return;
        edition->reflection = reflection_copy(worker->keep, &program.reflection);
    }
    edition->emitted = shaders_emit(worker, &emission->shaders, &edition->variant->features,
                                    &program, edition->targets);
}

static void check_editions(const Build *build, BuildMaterial *material, const Body *body)
{
    for (size_t i = 0; i < build->combination_count && !material->has_failed; i++) {
        Refusal why;
        material->has_failed =
            !emitted_is_complete(&body->editions[i]->emitted, body->targets, &why);
        if (why.text)
            diag_file(build->session->diags, why.id, material->source.file->path, "%s", why.text);
    }
}

void build_editions(Build *build)
{
    Map editions = {0};
    Buf key = {.arena = build->session->arena};
    for (BodyCursor at = {0}; next_body(build, &at);)
        choose_editions(build, &editions, &key, at.body);
    Emission emission = {build, shaders_begin(build->session, build->editions.count)};
    session_step(build->session, "shaders", build->editions.count, build_edition, &emission);

    Map faults = {0};
    for (size_t i = 0; i < build->editions.count; i++)
        report_once(build->session, &faults, &build->editions.items[i]->diags);
    for (BodyCursor at = {0}; next_body(build, &at);)
        check_editions(build, at.material, at.body);
}
