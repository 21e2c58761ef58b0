// Decodes BC7 (Khronos Data Format Specification, "BPTC").
#include "image/blocks.h"
#include "image/bptc.h"

#include <string.h>

typedef struct {
    uint8_t subsets, partition_bits, rotation_bits, selector_bits, color_bits, alpha_bits;
    uint8_t p_bits; // for each subset: none, one that its endpoints share, or one for each
    uint8_t index_bits, second_index_bits;
} Mode;

static const Mode modes[8] = {
    {3, 4, 0, 0, 4, 0, 2, 3, 0}, //
    {2, 6, 0, 0, 6, 0, 1, 3, 0}, //
    {3, 6, 0, 0, 5, 0, 0, 2, 0}, //
    {2, 6, 0, 0, 7, 0, 2, 2, 0}, //
    {1, 0, 2, 1, 5, 6, 0, 2, 3}, //
    {1, 0, 2, 0, 7, 8, 0, 2, 2}, //
    {1, 0, 0, 0, 7, 7, 2, 4, 0}, //
    {2, 6, 0, 0, 5, 5, 2, 2, 0},
};

static void take_endpoints(BlockBits *bits, const Mode *mode, uint8_t endpoints[6][4])
{
    unsigned count = mode->subsets * 2u;
    for (unsigned c = 0; c < 4; c++) {
        for (unsigned e = 0; e < count; e++)
            endpoints[e][c] = (uint8_t)take_bits(bits, c < 3 ? mode->color_bits : mode->alpha_bits);
    }
    unsigned extra = mode->p_bits != 0, p_bit = 0;
    for (unsigned e = 0; e < count; e++) {
        if (e % 2 < mode->p_bits)
            p_bit = take_bits(bits, 1);
        for (unsigned c = 0; c < 4; c++) {
            unsigned length = (c < 3 ? mode->color_bits : mode->alpha_bits) + extra;
            unsigned value = ((unsigned)endpoints[e][c] << extra | p_bit) << (8 - length);
            endpoints[e][c] = (uint8_t)(value | value >> length);
        }
        if (mode->alpha_bits == 0)
            endpoints[e][3] = 255;
    }
}

void bc7_decode(const uint8_t *block, void *texels)
{
    if (block[0] == 0) { // a reserved mode
        memset(texels, 0, 64);
        return;
    }
    unsigned number = (unsigned)__builtin_ctz(block[0]);
    const Mode *mode = &modes[number];
    BlockBits bits = block_bits(block);
    take_bits(&bits, number + 1);
    unsigned partition = take_bits(&bits, mode->partition_bits);
    unsigned rotation = take_bits(&bits, mode->rotation_bits);
    unsigned selector = take_bits(&bits, mode->selector_bits);

    uint8_t endpoints[6][4] = {0}, weights[2][16];
    take_endpoints(&bits, mode, endpoints);
    take_weights(&bits, mode->subsets, partition, mode->index_bits, weights[0]);
    if (mode->second_index_bits)
        take_weights(&bits, 1, 0, mode->second_index_bits, weights[1]);
    else
        memcpy(weights[1], weights[0], sizeof weights[0]);

    uint8_t *texel = texels;
    for (unsigned i = 0; i < 16; i++, texel += 4) {
        unsigned first = 2 * bptc_subset(mode->subsets, partition, i);
        for (unsigned c = 0; c < 4; c++)
            texel[c] = (uint8_t)bptc_mix(endpoints[first][c], endpoints[first + 1][c],
                                         weights[selector ^ (c == 3)][i]);
        if (rotation) {
            uint8_t alpha = texel[3];
            texel[3] = texel[rotation - 1];
            texel[rotation - 1] = alpha;
        }
    }
}
