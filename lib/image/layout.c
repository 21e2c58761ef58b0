#include "image/layout.h"

#include "base/bytes.h"
#include "image/blocks.h"
#include "image/color.h"

#include <string.h>

// What other tools write, beyond our own pixel formats.
static const struct {
    Layout layout;
    uint32_t vulkan, vulkan_srgb, dxgi, dxgi_srgb;
} foreign_formats[] = {
    {{"rgb8", PIXEL_RGBA8, STORED_BITS, 3, {0xFF, 0xFF00, 0xFF0000}}, 23, 29},
    {{"bgra8", PIXEL_RGBA8, STORED_BITS, 4, {0xFF0000, 0xFF00, 0xFF, 0xFF000000}}, 44, 50, 87, 91},
    {{"bgrx8", PIXEL_RGBA8, STORED_BITS, 4, {0xFF0000, 0xFF00, 0xFF}}, 0, 0, 88, 93},
    {{"r8", PIXEL_R8}, 0, 15},
    {{"r16f", PIXEL_RGBA16F, STORED_HALVES, 2}, 76, 0, 54},
    {{"r32f", PIXEL_RGBA16F, STORED_FLOATS, 4}, 100, 0, 41},
    {{"rgb32f", PIXEL_RGBA16F, STORED_FLOATS, 12}, 106, 0, 6},
    {{"rgba32f", PIXEL_RGBA16F, STORED_FLOATS, 16}, 109, 0, 2},
    {{"bc1 (no alpha)", PIXEL_BC1}, 131, 132},
    {{"bc6h (unsigned)", PIXEL_RGBA16F, STORED_UNSIGNED_BC6H}, 143, 0, 95},
};

static bool number_matches(uint32_t number, uint32_t linear, uint32_t srgb, bool *is_srgb)
{
    *is_srgb = number == srgb;
    return number != 0 && (number == linear || number == srgb);
}

static bool find_layout(bool is_dxgi, uint32_t number, Layout *layout, bool *is_srgb)
{
    for (PixelFormat format = 0; format < PIXEL_FORMAT_COUNT; format++) {
        const PixelFormatSpec *spec = &pixel_formats[format];
        *layout = (Layout){spec->name, format};
        if (is_dxgi ? number_matches(number, spec->dxgi, spec->dxgi_srgb, is_srgb)
                    : number_matches(number, spec->vulkan, spec->vulkan_srgb, is_srgb))
            return true;
    }
    for (size_t i = 0; i < COUNT_OF(foreign_formats); i++) {
        *layout = foreign_formats[i].layout;
        if (is_dxgi ? number_matches(number, foreign_formats[i].dxgi, foreign_formats[i].dxgi_srgb,
                                     is_srgb)
                    : number_matches(number, foreign_formats[i].vulkan,
                                     foreign_formats[i].vulkan_srgb, is_srgb))
            return true;
    }
    return false;
}

bool layout_from_vulkan(uint32_t number, Layout *layout, bool *is_srgb)
{
    return find_layout(false, number, layout, is_srgb);
}

bool layout_from_dxgi(uint32_t number, Layout *layout, bool *is_srgb)
{
    return find_layout(true, number, layout, is_srgb);
}

static size_t wide_channel_count(const Layout *layout)
{
    return layout->bytes / (layout->storage == STORED_FLOATS ? 4 : 2);
}

uint32_t layout_alpha_flag(const Layout *layout)
{
    if (layout->format == PIXEL_BC1)
        return IMAGE_ONE_BIT_ALPHA;
    bool has_alpha = layout->storage == STORED_AS_IS  ? pixel_formats[layout->format].channels == 4
                     : layout->storage == STORED_BITS ? layout->masks[3] != 0
                                                      : wide_channel_count(layout) == 4;
    return has_alpha ? IMAGE_EIGHT_BIT_ALPHA : 0;
}

uint64_t layout_size(const Layout *layout, uint32_t width, uint32_t height)
{
    if (layout->bytes)
        return (uint64_t)width * height * layout->bytes;
    return pixels_size(layout->storage == STORED_AS_IS ? layout->format : PIXEL_BC6H, width,
                       height);
}

// A run of bits becomes a byte as (pixel >> shift & mask) * repeat >> excess.
typedef struct {
    uint32_t shift, mask, repeat, excess;
} Field;

static Field field_from_mask(uint32_t mask)
{
    if (mask == 0)
        return (Field){0};
    uint32_t bits = (uint32_t)__builtin_popcount(mask), kept = MIN(bits, 8), length = 0;
    Field field = {.shift = (uint32_t)__builtin_ctz(mask) + bits - kept, .mask = (1u << kept) - 1};
    for (; length < 8; length += kept)
        field.repeat |= 1u << length;
    field.excess = length - 8;
    return field;
}

// Inlined with constants for `bytes` and `widens`, which lets the common cases be vectorised.
__attribute__((always_inline)) static inline void unpack_bits(const Layout *layout, size_t bytes,
                                                              bool widens,
                                                              const uint8_t *restrict in,
                                                              uint8_t *restrict out, size_t count)
{
    Field fields[4];
    for (int c = 0; c < 4; c++)
        fields[c] = field_from_mask(layout->masks[c]);
    uint32_t opaque = layout->masks[3] ? 0 : 0xFF000000;
    for (size_t i = 0; i < count; i++) {
        uint32_t pixel = 0, rgba = opaque;
        memcpy(&pixel, in + i * bytes, bytes);
        for (int c = 0; c < 4; c++) {
            uint32_t value = pixel >> fields[c].shift & fields[c].mask;
            rgba |= (widens ? value * fields[c].repeat >> fields[c].excess : value) << 8 * c;
        }
        memcpy(out + i * 4, &rgba, 4);
    }
}

static void read_bits(const Layout *layout, const uint8_t *in, uint8_t *out, size_t count)
{
    bool widens = false;
    for (int c = 0; c < 4; c++)
        widens |= field_from_mask(layout->masks[c]).repeat > 1;
    if (layout->bytes == 4 && !widens)
        unpack_bits(layout, 4, false, in, out, count);
    else if (layout->bytes == 3 && !widens)
        unpack_bits(layout, 3, false, in, out, count);
    else if (layout->bytes == 2)
        unpack_bits(layout, 2, true, in, out, count);
    else if (layout->bytes == 1)
        unpack_bits(layout, 1, true, in, out, count);
    else
        unpack_bits(layout, layout->bytes, true, in, out, count);

    for (size_t i = 0; layout->storage == STORED_BLUE_SCREEN && i < count; i++) {
        if (load_u32(out + i * 4) == 0xFFFF0000)
            store_u32(out + i * 4, 0);
    }
}

static uint16_t read_wide_channel(Storage storage, const uint8_t *pixel, size_t channel)
{
    if (storage == STORED_FLOATS)
        return half_from_float(load_float(pixel + channel * 4));
    uint16_t value = load_u16(pixel + channel * 2);
    return storage == STORED_HALVES ? value : half_from_float(value / 65535.0f);
}

static void read_wide(const Layout *layout, const uint8_t *in, uint8_t *out, size_t count)
{
    size_t channels = wide_channel_count(layout);
    for (size_t i = 0; i < count; i++, in += layout->bytes) {
        for (size_t c = 0; c < 4; c++, out += 2)
            store_u16(out, c < channels ? read_wide_channel(layout->storage, in, c)
                           : c == 3     ? HALF_ONE
                                        : 0);
    }
}

bool layout_read(ImageFile *file, Arena *arena, const Layout *layout, const uint8_t *stored,
                 Surface *surface)
{
    if (layout->storage == STORED_AS_IS) {
        surface->data = (uint8_t *)stored;
        return true;
    }
    surface->data = pixels_alloc(arena, file->diags, file->path, surface_size(surface));
    if (!surface->data)
        return false;
    size_t count = (size_t)surface->width * surface->height;
    if (layout->storage == STORED_UNSIGNED_BC6H)
        blocks_decode(bc6h_decode_unsigned, 16, stored, surface);
    else if (layout->format == PIXEL_RGBA8)
        read_bits(layout, stored, surface->data, count);
    else
        read_wide(layout, stored, surface->data, count);
    return true;
}
