// Decodes BC6H (Khronos Data Format Specification, "BPTC").
#include "image/blocks.h"
#include "image/bptc.h"
#include "image/color.h"

#include <stdlib.h>

// A channel of one of the four endpoints. END closes a list.
enum { END, R0, G0, B0, R1, G1, B1, R2, G2, B2, R3, G3, B3 };

// The next bits of the block are these bits of a field, in this order, which may be downwards.
typedef struct {
    uint8_t field, first, last;
} Run;

typedef struct {
    uint8_t subsets; // 0 for a reserved mode
    bool has_deltas; // the later endpoints are offsets from the first
    uint8_t first_bits, later_bits[3];
    Run runs[24];
} Mode;

// clang-format off
static const Mode modes[32] = {
    [0] = {2, true, 10, {5, 5, 5},
        {{G2, 4, 4}, {B2, 4, 4}, {B3, 4, 4}, {R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 4},
         {G3, 4, 4}, {G2, 0, 3}, {G1, 0, 4}, {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 4}, {B3, 1, 1},
         {B2, 0, 3}, {R2, 0, 4}, {B3, 2, 2}, {R3, 0, 4}, {B3, 3, 3}}},
    [1] = {2, true, 7, {6, 6, 6},
        {{G2, 5, 5}, {G3, 4, 5}, {R0, 0, 6}, {B3, 0, 1}, {B2, 4, 4}, {G0, 0, 6}, {B2, 5, 5},
         {B3, 2, 2}, {G2, 4, 4}, {B0, 0, 6}, {B3, 3, 3}, {B3, 5, 5}, {B3, 4, 4}, {R1, 0, 5},
         {G2, 0, 3}, {G1, 0, 5}, {G3, 0, 3}, {B1, 0, 5}, {B2, 0, 3}, {R2, 0, 5}, {R3, 0, 5}}},
    [2] = {2, true, 11, {5, 4, 4},
        {{R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 4}, {R0, 10, 10}, {G2, 0, 3}, {G1, 0, 3},
         {G0, 10, 10}, {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 3}, {B0, 10, 10}, {B3, 1, 1}, {B2, 0, 3},
         {R2, 0, 4}, {B3, 2, 2}, {R3, 0, 4}, {B3, 3, 3}}},
    [6] = {2, true, 11, {4, 5, 4},
        {{R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 3}, {R0, 10, 10}, {G3, 4, 4}, {G2, 0, 3},
         {G1, 0, 4}, {G0, 10, 10}, {G3, 0, 3}, {B1, 0, 3}, {B0, 10, 10}, {B3, 1, 1}, {B2, 0, 3},
         {R2, 0, 3}, {B3, 0, 0}, {B3, 2, 2}, {R3, 0, 3}, {G2, 4, 4}, {B3, 3, 3}}},
    [10] = {2, true, 11, {4, 4, 5},
        {{R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 3}, {R0, 10, 10}, {B2, 4, 4}, {G2, 0, 3},
         {G1, 0, 3}, {G0, 10, 10}, {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 4}, {B0, 10, 10}, {B2, 0, 3},
         {R2, 0, 3}, {B3, 1, 2}, {R3, 0, 3}, {B3, 4, 4}, {B3, 3, 3}}},
    [14] = {2, true, 9, {5, 5, 5},
        {{R0, 0, 8}, {B2, 4, 4}, {G0, 0, 8}, {G2, 4, 4}, {B0, 0, 8}, {B3, 4, 4}, {R1, 0, 4},
         {G3, 4, 4}, {G2, 0, 3}, {G1, 0, 4}, {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 4}, {B3, 1, 1},
         {B2, 0, 3}, {R2, 0, 4}, {B3, 2, 2}, {R3, 0, 4}, {B3, 3, 3}}},
    [18] = {2, true, 8, {6, 5, 5},
        {{R0, 0, 7}, {G3, 4, 4}, {B2, 4, 4}, {G0, 0, 7}, {B3, 2, 2}, {G2, 4, 4}, {B0, 0, 7},
         {B3, 3, 4}, {R1, 0, 5}, {G2, 0, 3}, {G1, 0, 4}, {B3, 0, 0}, {G3, 0, 3}, {B1, 0, 4},
         {B3, 1, 1}, {B2, 0, 3}, {R2, 0, 5}, {R3, 0, 5}}},
    [22] = {2, true, 8, {5, 6, 5},
        {{R0, 0, 7}, {B3, 0, 0}, {B2, 4, 4}, {G0, 0, 7}, {G2, 5, 5}, {G2, 4, 4}, {B0, 0, 7},
         {G3, 5, 5}, {B3, 4, 4}, {R1, 0, 4}, {G3, 4, 4}, {G2, 0, 3}, {G1, 0, 5}, {G3, 0, 3},
         {B1, 0, 4}, {B3, 1, 1}, {B2, 0, 3}, {R2, 0, 4}, {B3, 2, 2}, {R3, 0, 4}, {B3, 3, 3}}},
    [26] = {2, true, 8, {5, 5, 6},
        {{R0, 0, 7}, {B3, 1, 1}, {B2, 4, 4}, {G0, 0, 7}, {B2, 5, 5}, {G2, 4, 4}, {B0, 0, 7},
         {B3, 5, 5}, {B3, 4, 4}, {R1, 0, 4}, {G3, 4, 4}, {G2, 0, 3}, {G1, 0, 4}, {B3, 0, 0},
         {G3, 0, 3}, {B1, 0, 5}, {B2, 0, 3}, {R2, 0, 4}, {B3, 2, 2}, {R3, 0, 4}, {B3, 3, 3}}},
    [30] = {2, false, 6, {6, 6, 6},
        {{R0, 0, 5}, {G3, 4, 4}, {B3, 0, 1}, {B2, 4, 4}, {G0, 0, 5}, {G2, 5, 5}, {B2, 5, 5},
         {B3, 2, 2}, {G2, 4, 4}, {B0, 0, 5}, {G3, 5, 5}, {B3, 3, 3}, {B3, 5, 5}, {B3, 4, 4},
         {R1, 0, 5}, {G2, 0, 3}, {G1, 0, 5}, {G3, 0, 3}, {B1, 0, 5}, {B2, 0, 3}, {R2, 0, 5},
         {R3, 0, 5}}},
    [3] = {1, false, 10, {10, 10, 10},
        {{R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 9}, {G1, 0, 9}, {B1, 0, 9}}},
    [7] = {1, true, 11, {9, 9, 9},
        {{R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 8}, {R0, 10, 10}, {G1, 0, 8}, {G0, 10, 10},
         {B1, 0, 8}, {B0, 10, 10}}},
    [11] = {1, true, 12, {8, 8, 8},
        {{R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 7}, {R0, 11, 10}, {G1, 0, 7}, {G0, 11, 10},
         {B1, 0, 7}, {B0, 11, 10}}},
    [15] = {1, true, 16, {4, 4, 4},
        {{R0, 0, 9}, {G0, 0, 9}, {B0, 0, 9}, {R1, 0, 3}, {R0, 15, 10}, {G1, 0, 3}, {G0, 15, 10},
         {B1, 0, 3}, {B0, 15, 10}}},
};
// clang-format on

static int32_t sign_extend(int32_t value, unsigned bits)
{
    int32_t sign = 1 << (bits - 1);
    return (value ^ sign) - sign;
}

// Stretches an endpoint to 16 bits.
static int32_t unquantize(int32_t value, unsigned bits, bool is_signed)
{
    if (is_signed)
        value = sign_extend(value, bits);
    if (bits == 16 || value == 0)
        return value;
    int32_t magnitude = abs(value), largest = (1 << (bits - is_signed)) - 1;
    magnitude = magnitude >= largest ? 0xFFFF >> is_signed : ((magnitude << 16) + 0x8000) >> bits;
    return value < 0 ? -magnitude : magnitude;
}

static void take_endpoints(BlockBits *bits, const Mode *mode, bool is_signed, int32_t endpoints[12])
{
    int32_t fields[12] = {0};
    for (const Run *run = mode->runs; run->field != END; run++) {
        int step = run->last >= run->first ? 1 : -1;
        for (int bit = run->first; bit != run->last + step; bit += step)
            fields[run->field - R0] |= (int32_t)take_bits(bits, 1) << bit;
    }
    for (unsigned i = 0; i < 12; i++) {
        int32_t value = fields[i];
        if (i >= 3 && mode->has_deltas)
            value = (fields[i % 3] + sign_extend(value, mode->later_bits[i % 3])) &
                    ((1 << mode->first_bits) - 1);
        endpoints[i] = unquantize(value, mode->first_bits, is_signed);
    }
}

// Scales by 31/32 or 31/64, so that the largest value is the largest finite half.
static uint16_t finish_half(int32_t value, bool is_signed)
{
    int32_t magnitude = abs(value) * 31 >> (is_signed ? 5 : 6);
    return (uint16_t)(value < 0 && magnitude ? 0x8000 | magnitude : magnitude);
}

static void decode(const uint8_t *block, bool is_signed, uint8_t *texels)
{
    BlockBits bits = block_bits(block);
    const Mode *mode = &modes[take_bits(&bits, block[0] & 2 ? 5 : 2)];
    int32_t endpoints[12] = {0};
    uint8_t weights[16] = {0};
    unsigned partition = 0;
    if (mode->subsets) {
        take_endpoints(&bits, mode, is_signed, endpoints);
        partition = take_bits(&bits, mode->subsets == 2 ? 5 : 0);
        take_weights(&bits, mode->subsets, partition, mode->subsets == 2 ? 3 : 4, weights);
    }
    for (unsigned i = 0; i < 16; i++, texels += 8) {
        const int32_t *pair = endpoints + 6 * bptc_subset(mode->subsets, partition, i);
        for (unsigned c = 0; c < 3; c++)
            store_u16(texels + 2 * c,
                      finish_half(bptc_mix(pair[c], pair[3 + c], weights[i]), is_signed));
        store_u16(texels + 6, HALF_ONE);
    }
}

void bc6h_decode_signed(const uint8_t *block, void *texels)
{
    decode(block, true, texels);
}

void bc6h_decode_unsigned(const uint8_t *block, void *texels)
{
    decode(block, false, texels);
}
