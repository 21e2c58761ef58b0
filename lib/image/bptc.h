// What the BC6H and BC7 decoders share. Private to this stage.
#pragma once

#include "base/bytes.h"
#include "image/bptc_tables.h"

// A block's 128 bits, taken from the lowest up.
typedef struct {
    uint64_t low, high;
} BlockBits;

static inline BlockBits block_bits(const uint8_t *block)
{
    return (BlockBits){load_u64(block), load_u64(block + 8)};
}

// `count` is 0 to 31.
static inline uint32_t take_bits(BlockBits *bits, unsigned count)
{
    uint32_t value = (uint32_t)bits->low & ((1u << count) - 1);
    bits->low = bits->low >> count | bits->high << 1 << (63 - count);
    bits->high >>= count;
    return value;
}

static inline unsigned bptc_subset(unsigned subsets, unsigned partition, unsigned texel)
{
    return subsets == 3   ? bptc_partitions3[partition] >> 2 * texel & 3
           : subsets == 2 ? bptc_partitions2[partition] >> texel & 1
                          : 0;
}

// Reads the 16 indices of `index_bits` each, less one at each anchor, as weights out of 64.
static inline void take_weights(BlockBits *bits, unsigned subsets, unsigned partition,
                                unsigned index_bits, uint8_t weights[16])
{
    unsigned anchors = 1;
    if (subsets == 2)
        anchors |= 1u << bptc_anchors2[partition];
    if (subsets == 3)
        anchors |= 1u << bptc_anchors3[0][partition] | 1u << bptc_anchors3[1][partition];
    for (unsigned i = 0; i < 16; i++)
        weights[i] = bptc_weights[index_bits][take_bits(bits, index_bits - (anchors >> i & 1))];
}

static inline int32_t bptc_mix(int32_t first, int32_t second, int32_t weight)
{
    return (first * (64 - weight) + second * weight + 32) >> 6;
}
