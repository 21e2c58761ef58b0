#include "image/decode.h"

#include "image/astc.h"
#include "image/blocks.h"
#include "image/color.h"

static BlockDecoder *const block_decoders[PIXEL_FORMAT_COUNT] = {
    [PIXEL_BC1] = bc1_decode, [PIXEL_BC2] = bc2_decode, [PIXEL_BC3] = bc3_decode,
    [PIXEL_BC4] = bc4_decode, [PIXEL_BC5] = bc5_decode, [PIXEL_BC7] = bc7_decode,
};

void blocks_decode(BlockDecoder *decode, size_t block_bytes, const uint8_t *blocks,
                   const Surface *out)
{
    size_t texel_bytes = pixel_formats[out->format].block_bytes, pitch = out->width * texel_bytes;
    uint8_t texels[16 * 16];
    for (size_t y = 0; y < out->height; y += 4) {
        size_t rows = MIN(4, out->height - y);
        for (size_t x = 0; x < out->width; x += 4, blocks += block_bytes) {
            decode(blocks, texels);
            uint8_t *corner = out->data + y * pitch + x * texel_bytes;
            size_t length = MIN(4, out->width - x) * texel_bytes;
            for (size_t row = 0; row < rows; row++) {
                const uint8_t *from = texels + row * 4 * texel_bytes;
                if (length == 16) // the usual case, as one move
                    memcpy(corner + row * pitch, from, 16);
                else
                    memcpy(corner + row * pitch, from, length);
            }
        }
    }
}

static void bytes_from_halves(const uint8_t *halves, uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        bytes[i] = byte_from_unit(half_to_float(load_u16(halves + 2 * i)));
}

static void bc6h_decode_to_bytes(const uint8_t *block, void *texels)
{
    uint8_t halves[64 * 2];
    bc6h_decode_signed(block, halves);
    bytes_from_halves(halves, texels, 64);
}

bool surface_to_rgba8(const Surface *surface, uint8_t *rgba)
{
    const uint8_t *data = surface->data;
    size_t count = (size_t)surface->width * surface->height;
    Surface out = {PIXEL_RGBA8, surface->width, surface->height, rgba};
    switch (surface->format) {
    case PIXEL_RGBA8:
        memcpy(rgba, data, count * 4);
        break;
    case PIXEL_RG8:
        for (size_t i = 0; i < count; i++)
            store_u32(rgba + 4 * i, 0xFF000000 | load_u16(data + 2 * i));
        break;
    case PIXEL_R8:
        for (size_t i = 0; i < count; i++)
            store_u32(rgba + 4 * i, 0xFF000000 | data[i]);
        break;
    case PIXEL_RGBA16F:
        bytes_from_halves(data, rgba, count * 4);
        break;
    case PIXEL_BC6H:
        blocks_decode(bc6h_decode_to_bytes, 16, data, &out);
        break;
    case PIXEL_ASTC_4X4:
        return astc_decode_4x4(data, surface_size(surface), out.width, out.height, rgba);
    default:
        blocks_decode(block_decoders[surface->format], pixel_formats[surface->format].block_bytes,
                      data, &out);
    }
    return true;
}

// Narrow values are decoded into the front of `rgba`, then widened in place from the back.
bool surface_to_float(const Surface *surface, float *rgba)
{
    size_t count = (size_t)surface->width * surface->height * 4;
    const uint8_t *narrow = surface->data;
    if (surface->format == PIXEL_BC6H) {
        Surface halves = {PIXEL_RGBA16F, surface->width, surface->height, (uint8_t *)rgba};
        blocks_decode(bc6h_decode_signed, 16, surface->data, &halves);
        narrow = halves.data;
    } else if (surface->format != PIXEL_RGBA16F && surface->format != PIXEL_RGBA8) {
        if (!surface_to_rgba8(surface, (uint8_t *)rgba))
            return false;
        narrow = (const uint8_t *)rgba;
    }
    bool is_float = pixel_formats[surface->format].is_float;
    while (count--)
        rgba[count] =
            is_float ? half_to_float(load_u16(narrow + 2 * count)) : narrow[count] / 255.0f;
    return true;
}

bool surface_as_rgba8(Arena *arena, const Surface *surface, Surface *rgba8)
{
    Surface out = *surface;
    if (out.format != PIXEL_RGBA8) {
        out.format = PIXEL_RGBA8;
        out.data = arena_try_alloc(arena, surface_size(&out));
        if (!out.data || !surface_to_rgba8(surface, out.data))
            return false;
    }
    *rgba8 = out;
    return true;
}

bool surface_is_opaque(const Surface *rgba8)
{
    uint32_t common = UINT32_MAX;
    for (size_t i = 0; i < (size_t)rgba8->width * rgba8->height; i++)
        common &= load_u32(rgba8->data + 4 * i);
    return common >> 24 == 255;
}
