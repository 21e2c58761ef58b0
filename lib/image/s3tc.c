// Decodes BC1 to BC5 (Khronos Data Format Specification, "S3TC" and "RGTC").
#include "base/bytes.h"
#include "image/blocks.h"

#include <string.h>

#define OPAQUE 0xFF000000u

static void widen_565(uint32_t color, uint32_t rgb[3])
{
    rgb[0] = (color >> 11) * 33 >> 2;
    rgb[1] = (color >> 5 & 63) * 65 >> 4;
    rgb[2] = (color & 31) * 33 >> 2;
}

// Only BC1 has the three-colour form; in BC2 and BC3 the endpoints' order means nothing.
static void decode_colors(const uint8_t *block, bool is_bc1, uint8_t *texels)
{
    uint32_t first = load_u16(block), second = load_u16(block + 2), a[3], b[3];
    widen_565(first, a);
    widen_565(second, b);
    bool has_four = first > second || !is_bc1;
    uint32_t palette[4] = {OPAQUE, OPAQUE, OPAQUE, has_four ? OPAQUE : 0};
    for (int c = 0; c < 3; c++) {
        palette[0] |= a[c] << 8 * c;
        palette[1] |= b[c] << 8 * c;
        palette[2] |= (has_four ? (2 * a[c] + b[c]) / 3 : (a[c] + b[c]) / 2) << 8 * c;
        palette[3] |= (has_four ? (a[c] + 2 * b[c]) / 3 : 0) << 8 * c;
    }
    uint32_t indices = load_u32(block + 4);
    for (size_t i = 0; i < 16; i++, indices >>= 2)
        memcpy(texels + 4 * i, &palette[indices & 3], 4);
}

// Writes every fourth byte.
static void decode_channel(const uint8_t *block, uint8_t *channel)
{
    unsigned a = block[0], b = block[1];
    uint8_t palette[8] = {block[0], block[1], [7] = 255};
    if (a > b) {
        for (unsigned i = 1; i < 7; i++)
            palette[1 + i] = (uint8_t)(((7 - i) * a + i * b) / 7);
    } else {
        for (unsigned i = 1; i < 5; i++)
            palette[1 + i] = (uint8_t)(((5 - i) * a + i * b) / 5);
    }
    uint64_t indices = load_u64(block) >> 16;
    for (size_t i = 0; i < 16; i++, indices >>= 3)
        channel[4 * i] = palette[indices & 7];
}

void bc1_decode(const uint8_t *block, void *texels)
{
    decode_colors(block, true, texels);
}

void bc2_decode(const uint8_t *block, void *texels)
{
    uint8_t *rgba = texels;
    decode_colors(block + 8, false, rgba);
    uint64_t alphas = load_u64(block);
    for (size_t i = 0; i < 16; i++, alphas >>= 4)
        rgba[4 * i + 3] = (uint8_t)((alphas & 15) * 17);
}

void bc3_decode(const uint8_t *block, void *texels)
{
    decode_colors(block + 8, false, texels);
    decode_channel(block, (uint8_t *)texels + 3);
}

void bc4_decode(const uint8_t *block, void *texels)
{
    for (size_t i = 0; i < 16; i++)
        store_u32((uint8_t *)texels + 4 * i, OPAQUE);
    decode_channel(block, texels);
}

void bc5_decode(const uint8_t *block, void *texels)
{
    bc4_decode(block, texels);
    decode_channel(block + 8, (uint8_t *)texels + 1);
}
