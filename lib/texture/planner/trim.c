#include "texture/blocks.h"
#include "texture/planner/passes.h"

static const ChannelSource black = {0}, white = {.constant = 255};

static const PictureFacts *facts_of(const Planner *planner, const Picture *picture)
{
    return &study_of(planner, picture)->facts;
}

static bool find_constant(const Planner *planner, ChannelSource source, uint8_t *value)
{
    *value = source.constant;
    if (!source.picture)
        return true;
    const PictureFacts *facts = facts_of(planner, source.picture);
    *value = source.inverted ? 255 - facts->values[source.channel] : facts->values[source.channel];
    return facts->constant_channels & 1 << source.channel;
}

// Whether the colour is all of one picture, in order, though perhaps with green flipped.
static const Picture *color_picture(const Recipe *recipe)
{
    for (int c = 0; c < 3; c++)
        if (recipe->channels[c].picture != recipe->channels[0].picture ||
            recipe->channels[c].channel != c)
            return NULL;
    return recipe->channels[0].picture;
}

// Whether a channel can leave its picture with no loss, and no growth.
static bool is_separable(const Planner *planner, ChannelSource source)
{
    return !picture_is_compressed(source.picture) || planner->options->settings.reencode ||
           channel_half(source.picture->info.format, source.channel) != NO_HALF;
}

// Whether the mips that are to be made need alpha to be where it is.
static bool filter_needs_alpha(const Recipe *recipe, uint8_t varying)
{
    const MipFilter *filter = &recipe->filter;
    return (varying & ALPHA_BIT) && recipe_makes_mips(recipe) &&
           (filter->alpha_test > 0 || (filter->alpha_is_opacity && (varying & COLOR_BITS)));
}

// sRGB has no one- or two-channel form on every target, and normals are filtered as a whole.
static bool channels_may_move(const Planner *planner, const Recipe *recipe, uint8_t varying)
{
    bool may_move = !filter_needs_alpha(recipe, varying) && recipe->content != CONTENT_TABLE;
    if (varying & COLOR_BITS)
        may_move &= !recipe->is_srgb && recipe->content != CONTENT_NORMALS;
    for (int c = 0; c < 4; c++)
        may_move &= !(varying & 1 << c) || is_separable(planner, recipe->channels[c]);
    return may_move;
}

static bool same_values(const Planner *planner, ChannelSource a, ChannelSource b)
{
    if (a.picture != b.picture || a.inverted != b.inverted)
        return false;
    return a.channel == b.channel ||
           (MAX(a.channel, b.channel) < CHANNEL_ALPHA && facts_of(planner, a.picture)->is_grey);
}

// Stores the distinct varying channels as red, or red and green. False if there are more, or if
// they must stay where they are.
static bool store_as_masks(const Planner *planner, Sheet *sheet, uint8_t varying)
{
    Recipe *recipe = &sheet->recipe;
    if (sheet->is_pinned || !channels_may_move(planner, recipe, varying))
        return false;
    ChannelSource masks[4] = {black, black, black, white};
    uint8_t places[4] = {0}, count = 0;
    for (int c = 0; c < 4; c++) {
        if (!(varying & 1 << c))
            continue;
        while (places[c] < count && !same_values(planner, masks[places[c]], recipe->channels[c]))
            places[c]++;
        if (places[c] == count)
            masks[count++] = recipe->channels[c];
    }
    if (count > 2)
        return false;
    for (int c = 0; c < 4; c++) {
        recipe->channels[c] = masks[c];
        if (varying & 1 << c)
            sheet->slots[c] = (Slot){SLOT_STORED, places[c]};
    }
    recipe->channel_count = count;
    recipe->content = CONTENT_DATA;
    recipe->is_srgb = false;
    recipe->filter = (MipFilter){0};
    return true;
}

// A mask that is the red, say, of a compressed picture is read from that picture as it is.
static bool store_whole_picture(Sheet *sheet, uint8_t varying)
{
    Recipe *recipe = &sheet->recipe;
    ChannelSource mask = recipe->channels[CHANNEL_ALPHA];
    if (sheet->is_pinned || varying != ALPHA_BIT || !picture_is_compressed(mask.picture) ||
        mask.inverted || mask.channel == CHANNEL_ALPHA)
        return false;
    for (uint8_t c = 0; c < 4; c++)
        recipe->channels[c] = c < 3 ? (ChannelSource){mask.picture, c} : white;
    recipe->channel_count = 3;
    recipe->is_srgb = recipe->filter.is_srgb = false;
    sheet->slots[CHANNEL_ALPHA] = (Slot){SLOT_STORED, mask.channel};
    return true;
}

static void store_in_place(Sheet *sheet, uint8_t varying)
{
    Recipe *recipe = &sheet->recipe;
    bool has_loose_channels = recipe->content == CONTENT_DATA || !(sheet->read & COLOR_BITS);
    for (uint8_t c = 0; c < 3; c++) {
        sheet->slots[c] = (Slot){SLOT_STORED, c};
        // An encoder then spends nothing on it.
        if (has_loose_channels && !(sheet->read & 1 << c) &&
            !picture_is_compressed(recipe->channels[c].picture))
            recipe->channels[c] = black;
    }
    recipe->channel_count = varying & ALPHA_BIT ? 4 : 3;
    if (recipe->channel_count == 3)
        recipe->channels[CHANNEL_ALPHA] = white;
}

// Blue stays among the sources if it exists, since mips are renormalised with it.
static void store_without_z(Sheet *sheet)
{
    sheet->recipe.channel_count = 2;
    sheet->recipe.channels[CHANNEL_ALPHA] = white;
    sheet->slots[0] = (Slot){SLOT_STORED, 0};
    sheet->slots[1] = (Slot){SLOT_STORED, 1};
    sheet->slots[2] = (Slot){SLOT_NORMAL_Z};
}

static const Picture *normal_picture(const Sheet *sheet)
{
    const Recipe *recipe = &sheet->recipe;
    bool is_normal = recipe->content == CONTENT_NORMALS && !recipe->is_srgb && !sheet->is_pinned;
    return is_normal ? color_picture(recipe) : NULL;
}

// ATI2N normal maps have no z, and so need it rebuilt whether or not anything is packed.
static bool restore_missing_z(Sheet *sheet)
{
    const Picture *picture = normal_picture(sheet);
    if (!picture || pixel_formats[picture->info.format].channels != 2)
        return false;
    if (sheet->recipe.channels[CHANNEL_ALPHA].picture == picture) {
        store_without_z(sheet);
        sheet->slots[CHANNEL_ALPHA] = (Slot){SLOT_CONSTANT, 255};
    } else {
        sheet->slots[2] = (Slot){SLOT_NORMAL_Z};
    }
    return true;
}

static bool may_drop_z(const Planner *planner, const Sheet *sheet, uint8_t varying)
{
    const Picture *picture = normal_picture(sheet);
    return picture && !(varying & ALPHA_BIT) && planner->options->settings.mode == TEXTURES_AUTO &&
           MIN(sheet->recipe.width, sheet->recipe.height) >= 4 &&
           facts_of(planner, picture)->has_unit_normals;
}

static void trim_sheet(const Planner *planner, Sheet *sheet)
{
    Recipe *recipe = &sheet->recipe;
    uint8_t varying = 0;
    for (uint8_t c = 0; c < 4; c++) {
        uint8_t value;
        if (find_constant(planner, recipe->channels[c], &value) && !sheet->is_pinned)
            sheet->slots[c] = (Slot){SLOT_CONSTANT, value};
        else
            varying |= sheet->read & 1 << c;
    }
    if (!varying)
        recipe->channel_count = 0;
    else if (may_drop_z(planner, sheet, varying))
        store_without_z(sheet);
    else if (!store_as_masks(planner, sheet, varying) && !store_whole_picture(sheet, varying))
        store_in_place(sheet, varying);
    note_studies(planner, recipe);
    recipe_measure(recipe);
}

// Constants other than 0 and 1 take a float each in the material block.
static size_t most_constants(const Planner *planner, const Client *client)
{
    size_t count = 0;
    for (size_t t = 0; t < client->taps.count; t++) {
        const Tap *tap = &client->taps.items[t];
        uint8_t value;
        for (int c = 0; c < 4 && tap->sheet; c++)
            count += (tap->read & 1 << c) &&
                     find_constant(planner, tap->sheet->recipe.channels[c], &value) && value != 0 &&
                     value != 255;
    }
    return count;
}

// Pins the last sheets of a material that would have more constants than there is room for.
static void pin_excess_constants(const Planner *planner, const Client *client)
{
    for (Client fewer = *client; most_constants(planner, &fewer) > CONSTANT_TEXEL_COUNT;) {
        Sheet *last = fewer.taps.items[--fewer.taps.count].sheet;
        if (last)
            last->is_pinned = true;
    }
}

void trim_sheets(Planner *planner)
{
    for (size_t i = 0; i < planner->clients.count && planner->packs; i++)
        pin_excess_constants(planner, &planner->clients.items[i]);
    for (size_t i = 0; i < planner->sheets.count; i++) {
        Sheet *sheet = planner->sheets.items[i];
        for (uint8_t c = 0; c < 4; c++)
            sheet->slots[c] = (Slot){SLOT_STORED, c};
        if (!restore_missing_z(sheet) && planner->packs && !recipe_is_float(&sheet->recipe))
            trim_sheet(planner, sheet);
    }
}
