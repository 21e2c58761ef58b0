#include "texture/blocks.h"

#include "base/bytes.h"

#include <string.h>

#define LOW_INDEX_BITS 0x55555555u

int color_half(PixelFormat format)
{
    return format == PIXEL_BC1 ? 0 : format == PIXEL_BC2 || format == PIXEL_BC3 ? 8 : NO_HALF;
}

int channel_half(PixelFormat format, int channel)
{
    if (format == PIXEL_BC3)
        return channel == 3 ? 0 : NO_HALF;
    if (format == PIXEL_BC4 || format == PIXEL_BC5)
        return channel < pixel_formats[format].channels ? HALF_SIZE * channel : NO_HALF;
    return NO_HALF;
}

bool bc1_is_transparent(const uint8_t *block)
{
    uint32_t indices = load_u32(block + 4);
    return load_u16(block) <= load_u16(block + 2) && (indices & indices >> 1 & LOW_INDEX_BITS);
}

bool bc1_needs_three_colors(const uint8_t *block)
{
    bool has_mixed = load_u32(block + 4) & ~LOW_INDEX_BITS;
    return bc1_is_transparent(block) || (load_u16(block) < load_u16(block + 2) && has_mixed);
}

static size_t block_count(const Surface *surface)
{
    return surface_size(surface) / pixel_formats[surface->format].block_bytes;
}

static void copy_halves(const Surface *from, int from_half, const Surface *to, int to_half)
{
    size_t from_stride = pixel_formats[from->format].block_bytes;
    size_t to_stride = pixel_formats[to->format].block_bytes;
    const uint8_t *in = from->data + from_half;
    uint8_t *out = to->data + to_half;
    for (size_t i = 0, count = block_count(to); i < count; i++)
        memcpy(out + i * to_stride, in + i * from_stride, HALF_SIZE);
}

void copy_channel_halves(const Surface *from, int from_channel, const Surface *to, int to_channel)
{
    copy_halves(from, channel_half(from->format, from_channel), to,
                channel_half(to->format, to_channel));
}

// BC1 has four colours only if the first endpoint is the greater. BC2 and BC3 always have.
static void order_endpoints(uint8_t *block)
{
    uint16_t first = load_u16(block), second = load_u16(block + 2);
    if (first > second)
        return;
    store_u16(block, second);
    store_u16(block + 2, first);
    store_u32(block + 4, first == second ? 0 : load_u32(block + 4) ^ LOW_INDEX_BITS);
}

void copy_color_halves(const Surface *from, const Surface *to)
{
    copy_halves(from, color_half(from->format), to, color_half(to->format));
    if (to->format == PIXEL_BC1 && from->format != PIXEL_BC1)
        for (size_t i = 0, count = block_count(to); i < count; i++)
            order_endpoints(to->data + i * HALF_SIZE);
}

void restore_color_halves(const Surface *from, const Surface *to)
{
    if (to->format != PIXEL_BC3 || color_half(from->format) == NO_HALF)
        return;
    size_t from_stride = pixel_formats[from->format].block_bytes;
    for (size_t i = 0, count = block_count(to); i < count; i++) {
        const uint8_t *colors = from->data + i * from_stride + color_half(from->format);
        if (from->format != PIXEL_BC1 || !bc1_needs_three_colors(colors))
            memcpy(to->data + i * 2 * HALF_SIZE + color_half(to->format), colors, HALF_SIZE);
    }
}
