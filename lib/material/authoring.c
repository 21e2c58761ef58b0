#include "material/authoring.h"

#include "base/number.h"
#include "material/rules.h"

enum { RED, GREEN, BLUE, ALPHA, RAMP_WIDTH = 256, MAX_STOPS = 256 };

typedef struct {
    int key, texture;
    uint8_t channel;
    int turns_on;
} Packing;

static const Packing packings[] = {
    {P_AUTHORED_PHONGMASK, P_BUMPMAP, ALPHA, PARAM_NONE},
    {P_AUTHORED_EXPONENT, P_PHONGEXPONENTTEXTURE, RED, PARAM_NONE},
    {P_AUTHORED_ALBEDOTINT, P_PHONGEXPONENTTEXTURE, GREEN, P_PHONGALBEDOTINT},
    {P_AUTHORED_RIMMASK, P_PHONGEXPONENTTEXTURE, ALPHA, P_RIMMASK},
    {P_AUTHORED_SELFILLUM, P_BASETEXTURE, ALPHA, P_SELFILLUM},
    {P_AUTHORED_TINTMASK, P_BASETEXTURE, ALPHA, P_BLENDTINT},
    {P_AUTHORED_OPACITY, P_BASETEXTURE, ALPHA, P_TRANSLUCENT},
};

// The texture of parameter `id`, made white, or flat, if the VMT names none.
static TextureUse *texture_to_fill(Material *m, int id, const TextureUse *like)
{
    Param *param = &m->params[id];
    param->is_composed = true;
    if (texture(m, id))
        return param->texture;
    param->is_set = true;
    param->texture = arena_new(m->reader.arena, TextureUse);
    *param->texture = (TextureUse){.name = like->name, .state = like->state};
    for (int i = 0; i < 4; i++)
        param->texture->channels[i].constant = id == P_BUMPMAP && i < BLUE ? 128 : 255;
    return param->texture;
}

static void pack_mask(Material *m, int key, int id, int channel)
{
    const TextureUse *mask = texture(m, key);
    TextureUse *target = texture_to_fill(m, id, mask);
    if (target->origin == ORIGIN_ENGINE || mask->origin == ORIGIN_ENGINE)
        report_ignored(m, key, "a render target cannot be packed with another picture");
    bool is_found = mask->origin == ORIGIN_PICTURES;
    target->channels[channel] = is_found ? mask->channels[RED] : (ChannelSource){.constant = 255};
}

// With two uses for base alpha, opacity keeps it and the others get textures of their own.
static void pack_masks(Material *m)
{
    bool is_opacity = on(m, P_AUTHORED_OPACITY) || on(m, P_TRANSLUCENT) || on(m, P_ALPHATEST);
    int masks = on(m, P_AUTHORED_SELFILLUM) + on(m, P_AUTHORED_TINTMASK);
    bool can_separate = param_name(m->family, P_AUTHORED_TINTMASK) != NULL;
    m->has_separate_masks = masks + is_opacity > 1 && can_separate;

    for (size_t i = 0; i < COUNT_OF(packings); i++) {
        const Packing *packing = &packings[i];
        if (!on(m, packing->key))
            continue;
        if (packing->turns_on != P_TRANSLUCENT || !on(m, P_ALPHATEST))
            imply(m, packing->turns_on, "1");
        if (m->has_separate_masks && packing->key == P_AUTHORED_SELFILLUM) {
            for (int channel = RED; channel <= BLUE; channel++)
                pack_mask(m, packing->key, P_SELFILLUMMASK, channel);
        } else if (packing->key == P_AUTHORED_OPACITY && masks && !can_separate) {
            switch_off(m, packing->key, "%%selfillummask takes base alpha on this shader");
        } else if (!m->has_separate_masks || packing->key != P_AUTHORED_TINTMASK) {
            pack_mask(m, packing->key, packing->texture, packing->channel);
        }
    }
}

static void flip_normal_maps(Material *m)
{
    for (int id = 1; id < param_count(m->family); id++) {
        if (param_row(m->family, id)->is_normal_map && picture(m, id)) {
            texture(m, id)->channels[GREEN].inverted = true;
            m->params[id].is_composed = true;
        }
    }
}

static void apply_normal_convention(Material *m)
{
    const VmtParam *key = m->params[P_AUTHORED_CONVENTION].written;
    Str convention = str_trim(key->value);
    if (str_is_nocase(convention, "opengl")) {
        flip_normal_maps(m);
    } else if (!str_is_nocase(convention, "directx")) {
        diag_report(m->reader.diags, DIAG_BAD_AUTHORING_VALUE, key->value_span,
                    "%%normalmapconvention must be directx or opengl");
    }
}

typedef struct {
    double position;
    uint8_t color[3];
} Stop;

static int hex_digit(char c)
{
    size_t place = str_find_char(STR("0123456789abcdef"), ascii_lower(c));
    return place == STR_NONE ? -1 : (int)place;
}

static bool parse_stop(Str text, Stop *stop)
{
    size_t used = number_scan(text, &stop->position);
    Str color = str_trim(str_skip(text, used));
    if (!used || color.len != 7 || color.ptr[0] != '#' || stop->position < 0 || stop->position > 1)
        return false;
    for (int i = 0; i < 3; i++) {
        int high = hex_digit(color.ptr[1 + 2 * i]), low = hex_digit(color.ptr[2 + 2 * i]);
        if (high < 0 || low < 0)
            return false;
        stop->color[i] = (uint8_t)(high * 16 + low);
    }
    return true;
}

// Each texel takes the ramp's value at its centre, which is where the shader finds it.
static void paint_ramp(const Stop *stops, size_t count, uint8_t *pixels)
{
    size_t next = 0;
    for (int x = 0; x < RAMP_WIDTH; x++, pixels += 4) {
        double position = (x + 0.5) / RAMP_WIDTH;
        while (next < count && stops[next].position <= position)
            next++;
        const Stop *before = &stops[next ? next - 1 : 0], *after = &stops[MIN(next, count - 1)];
        double along = before == after
                           ? 0
                           : (position - before->position) / (after->position - before->position);
        for (int i = 0; i < 3; i++)
            pixels[i] = (uint8_t)number_to_int(before->color[i] +
                                               (after->color[i] - before->color[i]) * along + 0.5);
        pixels[ALPHA] = 255;
    }
}

static void make_light_warp(Material *m)
{
    const VmtParam *key = m->params[P_AUTHORED_LIGHTWARP].written;
    Stop stops[MAX_STOPS];
    size_t count = 0;
    Str rest = str_trim(key->value);
    do {
        Str text = str_trim(str_next(&rest, ','));
        if (count == MAX_STOPS || !parse_stop(text, &stops[count]) ||
            (count && stops[count].position < stops[count - 1].position)) {
            diag_report(m->reader.diags, DIAG_BAD_AUTHORING_VALUE, key->value_span,
                        "\"%.*s\" is not the next stop of a ramp", STR_ARG(text));
            diag_hint(m->reader.diags, "write up to 256 stops rising from 0 to 1, such as \"0 "
                                       "#282c40, 0.5 #96645a, 1 #969696\"");
            return;
        }
        count++;
    } while (rest.len);

    Arena *arena = m->tape.arena;
    uint8_t *pixels = arena_array(arena, uint8_t, 4 * RAMP_WIDTH);
    paint_ramp(stops, count, pixels);
    Picture *ramp = arena_new(arena, Picture);
    *ramp = (Picture){
        .name = str_format(arena, "lightwarp_%s",
                           hash_hex(arena, hash_bytes(pixels, 4 * RAMP_WIDTH), 16).ptr),
        .pixels = pixels,
        .info = {PIXEL_RGBA8, RAMP_WIDTH, 1, .mips = 1, .frames = 1, .faces = 1,
                 .flags = IMAGE_CLAMP_U | IMAGE_CLAMP_V},
    };
    switch_off(m, P_LIGHTWARP, "%%lightwarp replaces it");
    m->params[P_LIGHTWARP] = (Param){.is_set = true, .is_composed = true};
    m->params[P_LIGHTWARP].texture = arena_new(m->reader.arena, TextureUse);
    picture_use_whole(m->params[P_LIGHTWARP].texture, ramp);
}

void apply_authoring_keys(Material *m)
{
    if (on(m, P_AUTHORED_CONVENTION))
        apply_normal_convention(m);
    if (on(m, P_AUTHORED_LIGHTWARP))
        make_light_warp(m);
    pack_masks(m);
}

void explain_unused_masks(Material *m)
{
    for (size_t i = 0; i < COUNT_OF(packings); i++) {
        int key = packings[i].key, turns_on = packings[i].turns_on;
        const Param *mask = &m->params[key], *switched = &m->params[turns_on];
        if (mask->is_set && !mask->ignored.len && switched->implied.len && switched->ignored.len)
            diag_report(m->reader.diags, DIAG_IGNORED_PARAMETER, param_span(m, key),
                        "%s is a mask for %s, which is ignored because %.*s",
                        param_name(m->family, key), param_name(m->family, turns_on),
                        STR_ARG(switched->ignored));
    }
}
