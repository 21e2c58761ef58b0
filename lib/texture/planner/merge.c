// Two sheets are merged only if every material that reads one reads the other at the same places.
// So no texture is made twice, and no material fetches a channel for another's sake.
#include "texture/layout.h"
#include "texture/planner/passes.h"

bool taps_coincide(const Tap *a, const Tap *b)
{
    const TextureUse *x = &a->use, *y = &b->use;
    bool same_frame = x->frame.value == y->frame.value && x->frame.op == y->frame.op;
    return a->coordinates == b->coordinates && x->state.clamp_u == y->state.clamp_u &&
           x->state.clamp_v == y->state.clamp_v && x->state.nearest == y->state.nearest &&
           (same_frame || a->sheet->recipe.frames == 1);
}

// Whether each tap of `sheet` has one of `other` beside it.
static bool always_accompanied(const Sheet *sheet, const Sheet *other)
{
    for (size_t i = 0; i < sheet->taps.count; i++) {
        const Tap *tap = sheet->taps.items[i];
        bool found = false;
        for (size_t t = 0; t < tap->client->taps.count; t++) {
            const Tap *beside = &tap->client->taps.items[t];
            found |= beside->sheet == other && taps_coincide(tap, beside);
        }
        if (!found)
            return false;
    }
    return true;
}

static bool same_shape(const Recipe *a, const Recipe *b)
{
    return a->width == b->width && a->height == b->height && a->mips == b->mips &&
           a->frames == b->frames && a->is_cube == b->is_cube;
}

static Recipe with_guest(const Recipe *host, const Recipe *guest)
{
    Recipe merged = *host;
    merged.channels[merged.channel_count] = guest->channels[0];
    merged.contents[merged.channel_count++] = guest->contents[0];
    mip_filter_ignore_alpha(&merged.filter);
    return merged;
}

// The merged texture must lose nothing more: it is not compressed, as its parts were not, or it is
// their blocks side by side.
static bool is_as_good(const Planner *planner, const Recipe *host, const Recipe *guest)
{
    const TextureSettings *settings = &planner->options->settings;
    Recipe merged = with_guest(host, guest);
    PixelFormat host_format = reference_layout(host, settings).format;
    PixelFormat guest_format = reference_layout(guest, settings).format;
    PixelFormat format = reference_layout(&merged, settings).format;
    if (guest_format == PIXEL_BC4)
        return (host_format == PIXEL_BC4 && format == PIXEL_BC5) ||
               (host_format == PIXEL_BC1 && format == PIXEL_BC3);
    return guest_format == PIXEL_R8 && pixel_formats[host_format].block_side == 1 &&
           pixel_formats[format].block_side == 1;
}

static bool can_host(const Planner *planner, const Sheet *host, const Sheet *guest)
{
    const Recipe *recipe = &host->recipe;
    bool has_room = recipe->channel_count == 3 ||
                    (recipe->channel_count < 3 && recipe->content == CONTENT_DATA);
    return host != guest && !host->host && !host->is_pinned && recipe->channel_count > 0 &&
           has_room && recipe->content != CONTENT_TABLE && !recipe_is_float(recipe) &&
           same_shape(recipe, &guest->recipe) && is_as_good(planner, recipe, &guest->recipe) &&
           always_accompanied(guest, host) && always_accompanied(host, guest);
}

// Other masks come before the alpha of a colour texture, which is then left for an odd one out.
static bool is_better_host(const Sheet *a, const Sheet *b)
{
    bool a_is_color = a->recipe.content != CONTENT_DATA;
    bool b_is_color = b->recipe.content != CONTENT_DATA;
    if (a_is_color != b_is_color)
        return b_is_color;
    if (a->recipe.channel_count != b->recipe.channel_count)
        return a->recipe.channel_count > b->recipe.channel_count;
    return hash_compare(a->identity, b->identity) < 0;
}

// Any host is in every one of the guest's materials, so one of them is enough to look in.
static Sheet *find_host(const Planner *planner, const Sheet *guest)
{
    const Client *client = guest->taps.items[0]->client;
    Sheet *best = NULL;
    for (size_t t = 0; t < client->taps.count; t++) {
        Sheet *sheet = client->taps.items[t].sheet;
        if (sheet && can_host(planner, sheet, guest) && (!best || is_better_host(sheet, best)))
            best = sheet;
    }
    return best;
}

void merge_sheets(Planner *planner)
{
    for (size_t i = 0; i < planner->sheets.count; i++) {
        Sheet *guest = planner->sheets.items[i];
        if (guest->recipe.channel_count != 1)
            continue;
        guest->host = find_host(planner, guest);
        if (!guest->host)
            continue;
        for (int c = 0; c < 4; c++)
            if (guest->slots[c].kind == SLOT_STORED)
                guest->slots[c].value = guest->host->recipe.channel_count;
        guest->host->recipe = with_guest(&guest->host->recipe, &guest->recipe);
    }
}
