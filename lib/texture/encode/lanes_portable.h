// The operations that vector extensions have no operator for, as any processor can do them.
#pragma once

#include "base/bytes.h"

INLINE Float float_min(Float a, Float b)
{
    return pick_float(a < b, a, b);
}

INLINE Float float_max(Float a, Float b)
{
    return pick_float(a > b, a, b);
}

INLINE Float float_sqrt(Float value)
{
    for (int lane = 0; lane < LANES; lane++)
        value[lane] = __builtin_sqrtf(value[lane]);
    return value;
}

INLINE Int int_min(Int a, Int b)
{
    return pick(a < b, a, b);
}

INLINE Int int_max(Int a, Int b)
{
    return pick(a > b, a, b);
}

INLINE Pair pair_min(Pair a, Pair b)
{
    return pick_pair((Pair)((SignedPair)a < (SignedPair)b), a, b);
}

INLINE Pair pair_max(Pair a, Pair b)
{
    return pick_pair((Pair)((SignedPair)a > (SignedPair)b), a, b);
}

// a * b / 65536, unsigned.
INLINE Pair pair_scale(Pair a, Pair b)
{
    Bits low = ((Bits)a & 0xffff) * ((Bits)b & 0xffff), high = ((Bits)a >> 16) * ((Bits)b >> 16);
    return (Pair)(low >> 16 | (high & 0xffff0000));
}

// The sum of the two texels' products, each of which must be from 0 to 65535.
INLINE Int pair_dot(Pair a, Pair b)
{
    Bits products = (Bits)(a * b);
    return (Int)((products & 0xffff) + (products >> 16));
}

INLINE bool any_lane(Mask mask)
{
    int32_t any = 0;
    for (int lane = 0; lane < LANES; lane++)
        any |= mask[lane];
    return any != 0;
}

// Reads one row of pixels from each of LANES blocks. Each channel gets four bytes a lane, the
// leftmost lowest.
INLINE void load_row(const uint8_t *pixels, Bits channels[4])
{
    uint32_t words[4][LANES];
    EACH (x, 4)
        EACH (lane, LANES)
            words[x][lane] = load_u32(pixels + 16 * lane + 4 * x);
    Bits columns[4];
    memcpy(columns, words, sizeof columns);
    EACH (c, 4) {
        channels[c] = (Bits){0};
        EACH (x, 4)
            channels[c] |= (columns[x] >> 8 * c & 255) << 8 * x;
    }
}

// Writes blocks of two or four words, in the order in which load_row found them.
INLINE void store_blocks(uint8_t *blocks, const Bits *words, int count)
{
    EACH (lane, LANES)
        EACH (word, count)
            store_u32(blocks + 4 * (lane * count + word), words[word][lane]);
}
