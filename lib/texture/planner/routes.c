#include "image/color.h"
#include "texture/layout.h"
#include "texture/planner/passes.h"

#include <stdlib.h>
#include <string.h>

static const Recipe *texture_of(const Tap *tap)
{
    const Sheet *sheet = tap->sheet;
    return !sheet ? NULL : sheet->host ? sheet->host->made : sheet->made;
}

static bool needs_texture(const Tap *tap)
{
    bool needs = !tap->sheet || !tap->is_routable;
    for (int c = 0; c < 4 && !needs; c++)
        needs = (tap->read & 1 << c) && tap->sheet->slots[c].kind != SLOT_CONSTANT;
    return needs;
}

// Sets binders[t] to the tap whose sampler tap t reads, if any. Taps that read one texture at the
// same places share a sampler. Hosts go first, so that `base_texture` is still what it says.
static void choose_binders(const Planner *planner, const Client *client, const Tap **binders)
{
    const Tap *taps = client->taps.items;
    for (int are_guests = 0; are_guests < 2; are_guests++) {
        for (size_t t = 0; t < client->taps.count; t++) {
            const Tap *tap = &taps[t];
            if ((tap->sheet && tap->sheet->host) != are_guests || !needs_texture(tap))
                continue;
            binders[t] = tap;
            bool may_share = planner->packs && tap->sheet && tap->is_routable;
            for (size_t b = 0; b < client->taps.count && may_share && binders[t] == tap; b++)
                if (binders[b] == &taps[b] && texture_of(&taps[b]) == texture_of(tap) &&
                    taps_coincide(tap, &taps[b]))
                    binders[t] = &taps[b];
        }
    }
}

static ChannelRoute route_constant(MaterialTextures *result, uint8_t stored, bool is_srgb)
{
    if (stored == 0 || stored == 255)
        return (ChannelRoute){stored ? ROUTE_ONE : ROUTE_ZERO};
    // Equal values do not share a place: the program would then depend on the values.
    result->constant_texels[result->constant_count] =
        is_srgb ? srgb_byte_to_linear[stored] : stored / 255.0f;
    return (ChannelRoute){ROUTE_CONSTANT, .index = (int)result->constant_count++};
}

static ChannelRoute route_channel(const Tap *tap, const Tap *binder, int channel)
{
    Slot slot = tap->sheet->slots[channel];
    const char *bound = binder ? binder->use.sampler : NULL;
    bool is_own = bound == tap->serves;
    if (slot.kind == SLOT_NORMAL_Z)
        return (ChannelRoute){ROUTE_NORMAL_Z};
    if (slot.kind == SLOT_STORED)
        return is_own && slot.value == channel ? (ChannelRoute){ROUTE_KEEP}
                                               : (ChannelRoute){ROUTE_SAMPLER, bound, slot.value};
    // A texture with no alpha reads as opaque, and no route means no new program.
    if (is_own && channel == CHANNEL_ALPHA && slot.value == 255 &&
        texture_of(tap)->channel_count == 3)
        return (ChannelRoute){ROUTE_KEEP};
    return route_constant(tap->client->result, slot.value,
                          tap->sheet->taps_decode && channel != CHANNEL_ALPHA);
}

static bool is_bound(const MaterialTextures *result, const char *sampler)
{
    for (size_t i = 0; i < result->bindings.count; i++)
        if (strcmp(result->bindings.items[i].use->sampler, sampler) == 0)
            return true;
    return false;
}

// Routes one of the template's samplers, which has two taps if its mask was split off.
static void route_sampler(Arena *keep, const Client *client, const Tap **binders, const char *name)
{
    SamplerRoute route = {.sampler = name};
    for (int c = 0; c < 4 && !is_bound(client->result, name); c++)
        route.channels[c].kind = ROUTE_ZERO;
    for (size_t t = 0; t < client->taps.count; t++) {
        const Tap *tap = &client->taps.items[t];
        if (tap->serves != name)
            continue;
        bool rebuilds_z = (tap->read & 1 << 2) && tap->sheet->slots[2].kind == SLOT_NORMAL_Z;
        for (int c = 0; c < 4; c++)
            if ((tap->read & 1 << c) || (rebuilds_z && c < 2))
                route.channels[c] = route_channel(tap, binders[t], c);
    }
    bool changes = false;
    for (int c = 0; c < 4; c++)
        changes |= route.channels[c].kind != ROUTE_KEEP;
    if (changes)
        *list_push(keep, &client->result->routes) = route;
}

static void bind(const Planner *planner, const Tap *tap)
{
    Arena *keep = planner->worker->keep;
    MaterialTextures *result = tap->client->result;
    const Recipe *recipe = texture_of(tap);
    bool is_new = recipe && planner->options->settings.mode != TEXTURES_NONE;
    for (size_t i = 0; i < result->bindings.count; i++)
        is_new &= result->bindings.items[i].recipe != recipe;
    if (is_new) {
        TextureLayout layout = reference_layout(recipe, &planner->options->settings);
        result->cost.bytes_after += texture_layout_size(&layout);
    }
    *list_push(keep, &result->bindings) =
        (TextureBinding){arena_copy(keep, &tap->use, sizeof tap->use), recipe};
    result->cost.samplers_after++;
}

static int compare_routes(const void *a, const void *b)
{
    return strcmp(((const SamplerRoute *)a)->sampler, ((const SamplerRoute *)b)->sampler);
}

void route_client(const Planner *planner, const Client *client)
{
    const Tap *taps = client->taps.items;
    const Tap **binders = arena_array(planner->arena, const Tap *, client->taps.count);
    choose_binders(planner, client, binders);
    for (size_t t = 0; t < client->taps.count; t++)
        if (binders[t] == &taps[t])
            bind(planner, &taps[t]);
    for (size_t t = 0; t < client->taps.count; t++)
        if (taps[t].sheet && taps[t].is_routable && taps[t].serves == taps[t].use.sampler)
            route_sampler(planner->worker->keep, client, binders, taps[t].serves);

    MaterialTextures *result = client->result;
    if (result->routes.count)
        qsort(result->routes.items, result->routes.count, sizeof(SamplerRoute), compare_routes);
}
