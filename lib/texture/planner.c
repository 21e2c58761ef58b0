#include "texture/planner.h"

#include "texture/layout.h"
#include "texture/planner/passes.h"

#include <stdlib.h>

static int compare_recipes(const void *a, const void *b)
{
    const Recipe *first = &(*(Sheet *const *)a)->recipe, *second = &(*(Sheet *const *)b)->recipe;
    int order = str_compare(first->stem, second->stem);
    return order ? order : hash_compare(first->key, second->key);
}

// Different sheets may have been trimmed to the same thing.
static void list_recipes(Planner *planner)
{
    Arena *keep = planner->worker->keep;
    Sheet **stored = arena_array(planner->arena, Sheet *, planner->sheets.count);
    size_t count = 0;
    for (size_t i = 0; i < planner->sheets.count; i++) {
        Sheet *sheet = planner->sheets.items[i];
        if (sheet->recipe.channel_count > 0 && !sheet->host) {
            recipe_finish(keep, &sheet->recipe);
            stored[count++] = sheet;
        }
    }
    qsort(stored, count, sizeof *stored, compare_recipes);

    TexturePlan *result = planner->result;
    result->recipes.items = arena_array(keep, Recipe, count);
    result->recipes.capacity = count;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || compare_recipes(&stored[i - 1], &stored[i]) != 0)
            result->recipes.items[result->recipes.count++] = stored[i]->recipe;
        stored[i]->made = &result->recipes.items[result->recipes.count - 1];
    }
}

static void add_up_costs(const Planner *planner)
{
    TexturePlan *result = planner->result;
    const TextureSettings *settings = &planner->options->settings;
    for (size_t i = 0; i < planner->clients.count; i++) {
        result->cost.samplers_before += result->materials[i].cost.samplers_before;
        result->cost.samplers_after += result->materials[i].cost.samplers_after;
    }
    for (size_t i = 0; i < result->recipes.count && settings->mode != TEXTURES_NONE; i++) {
        TextureLayout layout = reference_layout(&result->recipes.items[i], settings);
        result->cost.bytes_after += texture_layout_size(&layout);
    }
}

TexturePlan textures_plan(Worker *worker, Diags *diags, const PlannerInput *inputs, size_t count,
                          const PlannerOptions *options)
{
    ArenaMark mark = arena_mark(worker->scratch);
    TexturePlan result = {.materials = arena_array(worker->keep, MaterialTextures, count)};
    Planner planner = {
        .worker = worker,
        .arena = worker->scratch,
        .options = options,
        .packs = !options->unpacked && options->settings.mode != TEXTURES_NONE,
        .result = &result,
    };
    find_taps(&planner, inputs, count);
    study_pictures(&planner, diags);
    if (planner.packs)
        split_masks(&planner);
    gather_sheets(&planner);
    trim_sheets(&planner);
    if (planner.packs)
        merge_sheets(&planner);
    list_recipes(&planner);
    for (size_t i = 0; i < count; i++)
        route_client(&planner, &planner.clients.items[i]);
    add_up_costs(&planner);
    arena_rewind(worker->scratch, mark);
    return result;
}
