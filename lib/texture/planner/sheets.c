#include "texture/layout.h"
#include "texture/planner/passes.h"

#include <stdlib.h>

// Every template declares these, and none reads them unless it is routed to.
static const char *const spare_samplers[] = {"mask_texture_0", "mask_texture_1"};

// The colour and the alpha of a tap, each as a hash.
typedef struct {
    Hash color, alpha;
} Sides;

// Of one side: whether it is always paired with the same other side.
typedef struct {
    Hash side, partner;
    bool has_several;
} Pairing;

static Sides sides_of(const Recipe *recipe)
{
    Hash shape = hash_more_int((Hash){0}, recipe->is_cube);
    Sides sides = {hash_more_int(shape, recipe->is_srgb),
                   recipe_hash_channel(shape, recipe, CHANNEL_ALPHA)};
    for (int c = 0; c < 3; c++)
        sides.color = recipe_hash_channel(sides.color, recipe, c);
    return sides;
}

static Hash identity_of(Sides sides)
{
    return hash_more_int(hash_more_int(sides.color, (int64_t)sides.alpha.low),
                         (int64_t)sides.alpha.high);
}

// Whether alpha comes from a picture of its own, such as a %phongmask.
static bool has_separate_alpha(const Tap *tap)
{
    const ChannelSource *channels = tap->use.channels;
    const Picture *alpha = channels[CHANNEL_ALPHA].picture;
    return tap->use.origin == ORIGIN_PICTURES && tap->is_routable && !tap->use.is_cube && alpha &&
           channels[0].picture && channels[0].picture != alpha;
}

static const Pairing *pair(Arena *arena, Map *pairings, Hash side, Hash partner)
{
    Pairing *pairing = map_get(pairings, hash_as_key(&side));
    if (!pairing) {
        pairing = arena_copy(arena, &(Pairing){side, partner}, sizeof *pairing);
        map_put(arena, pairings, hash_as_key(&pairing->side), pairing);
    }
    pairing->has_several |= !hash_equal(pairing->partner, partner);
    return pairing;
}

// Composing is wrong if it would copy a shared picture, or decompress one.
static bool should_split(const Planner *planner, Map *pairings, const Tap *tap)
{
    Recipe recipe = studied_recipe(planner, &tap->use);
    Sides sides = sides_of(&recipe);
    if (pair(planner->arena, pairings, sides.color, sides.alpha)->has_several)
        return true;
    // Opacity stays if it can, since the colour's mips are weighted by it.
    if (pair(planner->arena, pairings, sides.alpha, sides.color)->has_several &&
        !tap->use.alpha_is_opacity)
        return true;
    const TextureSettings *settings = &planner->options->settings;
    BlockCopy copy;
    return (picture_is_compressed(recipe.channels[0].picture) ||
            picture_is_compressed(recipe.channels[CHANNEL_ALPHA].picture)) &&
           !settings->reencode && !block_copy_plan(&recipe, settings->mode, &copy);
}

void split_masks(Planner *planner)
{
    Map pairings = {0};
    for (size_t i = 0; i < planner->clients.count; i++) {
        const Client *client = &planner->clients.items[i];
        for (size_t t = 0; t < client->taps.count; t++) {
            const Tap *tap = &client->taps.items[t];
            if (tap->use.origin != ORIGIN_PICTURES || !(tap->read & COLOR_BITS))
                continue;
            Recipe recipe = studied_recipe(planner, &tap->use);
            Sides sides = sides_of(&recipe);
            pair(planner->arena, &pairings, sides.color, sides.alpha);
            pair(planner->arena, &pairings, sides.alpha, sides.color);
        }
    }
    for (size_t i = 0; i < planner->clients.count; i++) {
        Client *client = &planner->clients.items[i];
        size_t spares = 0, count = client->taps.count;
        for (size_t t = 0; t < count && spares < COUNT_OF(spare_samplers); t++) {
            Tap *color = &client->taps.items[t], mask = *color;
            if (!has_separate_alpha(color) || !should_split(planner, &pairings, color))
                continue;
            tap_narrow(color, color->read & COLOR_BITS);
            tap_narrow(&mask, ALPHA_BIT);
            mask.use.sampler = spare_samplers[spares++];
            *list_push(planner->arena, &client->taps) = mask;
        }
    }
}

static TextureContent common_content(TextureContent a, TextureContent b)
{
    return a == b ? a : a == CONTENT_TABLE || b == CONTENT_TABLE ? CONTENT_TABLE : CONTENT_DATA;
}

// Where taps disagree about what the texels mean, the sheet is filtered as plain numbers.
static void join(Planner *planner, Sheet *sheet, Tap *tap)
{
    Recipe *recipe = &sheet->recipe;
    const TextureUse *use = &tap->use;
    if ((tap->read & COLOR_BITS) || use->content == CONTENT_TABLE)
        recipe->content = common_content(recipe->content, use->content);
    recipe->filter.is_normal_map = recipe->content == CONTENT_NORMALS;
    recipe->clamp_u &= use->state.clamp_u || use->is_cube;
    recipe->clamp_v &= use->state.clamp_v || use->is_cube;

    MipFilter *filter = &recipe->filter;
    if ((tap->read & ALPHA_BIT) && !(sheet->read & ALPHA_BIT)) {
        filter->alpha_is_opacity = use->alpha_is_opacity;
        filter->alpha_test = use->alpha_test;
    } else if (tap->read & ALPHA_BIT) {
        filter->alpha_is_opacity &= use->alpha_is_opacity;
        bool both_test = filter->alpha_test > 0 && use->alpha_test > 0;
        filter->alpha_test = both_test ? MAX(filter->alpha_test, use->alpha_test) : 0;
    }
    sheet->read |= tap->read;
    sheet->is_pinned |= !tap->is_routable;
    *list_push(planner->arena, &sheet->taps) = tap;
    tap->sheet = sheet;
}

static Sheet *find_or_add_sheet(Planner *planner, Map *sheets, const Recipe *recipe, Hash identity)
{
    Sheet *sheet = map_get(sheets, hash_as_key(&identity));
    if (sheet)
        return sheet;
    sheet = *list_push(planner->arena, &planner->sheets) = arena_new(planner->arena, Sheet);
    *sheet = (Sheet){.identity = identity, .recipe = *recipe, .taps_decode = recipe->is_srgb};
    mip_filter_ignore_alpha(&sheet->recipe.filter);
    map_put(planner->arena, sheets, hash_as_key(&sheet->identity), sheet);
    return sheet;
}

// Alpha has no colour space, so a tap that reads nothing else joins any sheet in `by_alpha`.
static void place_taps(Planner *planner, Map *sheets, const Map *by_alpha, bool reads_color)
{
    for (size_t i = 0; i < planner->clients.count; i++) {
        const Client *client = &planner->clients.items[i];
        for (size_t t = 0; t < client->taps.count; t++) {
            Tap *tap = &client->taps.items[t];
            if (tap->use.origin != ORIGIN_PICTURES || !!(tap->read & COLOR_BITS) != reads_color)
                continue;
            Recipe recipe = studied_recipe(planner, &tap->use);
            Sides sides = sides_of(&recipe);
            Sheet *sheet = map_get(by_alpha, hash_as_key(&sides.alpha));
            if (!sheet)
                sheet = find_or_add_sheet(planner, sheets, &recipe, identity_of(sides));
            join(planner, sheet, tap);
        }
    }
}

static int compare_sheets(const void *a, const void *b)
{
    return hash_compare((*(Sheet *const *)a)->identity, (*(Sheet *const *)b)->identity);
}

static void sort_sheets(Planner *planner)
{
    if (planner->sheets.count)
        qsort(planner->sheets.items, planner->sheets.count, sizeof(Sheet *), compare_sheets);
}

void gather_sheets(Planner *planner)
{
    Map sheets = {0}, by_alpha = {0};
    place_taps(planner, &sheets, &by_alpha, true);
    sort_sheets(planner);
    for (size_t i = 0; i < planner->sheets.count; i++) {
        Sheet *sheet = planner->sheets.items[i];
        const ChannelSource *channels = sheet->recipe.channels;
        Sides sides = sides_of(&sheet->recipe);
        const Hash *alpha = arena_copy(planner->arena, &sides.alpha, sizeof(Hash));
        if (channels[CHANNEL_ALPHA].picture == channels[0].picture)
            map_put(planner->arena, &by_alpha, hash_as_key(alpha), sheet);
    }
    place_taps(planner, &sheets, &by_alpha, false);
    sort_sheets(planner);
    for (size_t i = 0; i < planner->sheets.count; i++)
        recipe_measure(&planner->sheets.items[i]->recipe); // a table has no mips
}
