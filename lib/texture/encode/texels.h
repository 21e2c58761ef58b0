// The sixteen texels of each lane's block, and sets of them.
#pragma once

#include "texture/encode/lanes.h"

enum { RED, GREEN, BLUE, ALPHA };
enum { PAIRS = 8 };

// One value for each texel: a channel, palette indices, or a mask of all ones and all zeros.
// Pair 2 * y + x holds the texels at (x, y) and (x + 2, y).
typedef struct {
    Pair pairs[PAIRS];
} Plane;

// The texels that one line through colour space has to serve.
typedef struct {
    const Plane *planes;
    int channels;
    const Plane *mask; // NULL for the whole block
} Points;

INLINE void load_texels(const uint8_t *pixels, size_t stride, Plane planes[4])
{
    EACH (y, 4) {
        Bits channels[4];
        load_row(pixels + y * stride, channels);
        EACH (c, 4) {
            planes[c].pairs[2 * y] = (Pair)(channels[c] & 0x00ff00ff);
            planes[c].pairs[2 * y + 1] = (Pair)(channels[c] >> 8 & 0x00ff00ff);
        }
    }
}

// Zero for the texels that are not among the points.
INLINE Pair masked(Points points, int p, Pair value)
{
    return points.mask ? value & points.mask->pairs[p] : value;
}

INLINE Int plane_min(const Plane *plane)
{
    Pair low = plane->pairs[0];
    EACH (p, PAIRS - 1)
        low = pair_min(low, plane->pairs[p + 1]);
    return int_min(low_texel(low), high_texel(low));
}

INLINE Int plane_max(const Plane *plane)
{
    Pair high = plane->pairs[0];
    EACH (p, PAIRS - 1)
        high = pair_max(high, plane->pairs[p + 1]);
    return int_max(low_texel(high), high_texel(high));
}

// Overwrites `plane` in the lanes of `mask`.
INLINE void plane_take(Plane *plane, Mask mask, const Plane *from)
{
    EACH (p, PAIRS)
        plane->pairs[p] = pick_pair((Pair)mask, from->pairs[p], plane->pairs[p]);
}

// The same for the words of an encoded block.
INLINE void words_take(Bits *words, int count, Mask mask, const Bits *from)
{
    EACH (word, count)
        words[word] = (Bits)pick(mask, (Int)from[word], (Int)words[word]);
}

// The values of the block's upper (0) or lower (1) half, `bits` each, the first texel's lowest.
INLINE Bits pack_half(const Plane *plane, int half, int bits)
{
    const Pair *pairs = &plane->pairs[4 * half];
    const Pair shifts = (Pair)int_of(1 | 1 << (16 + 2 * bits));
    Bits upper = (Bits)pair_dot(pairs[0] | pairs[1] << bits, shifts);
    Bits lower = (Bits)pair_dot(pairs[2] | pairs[3] << bits, shifts);
    return upper | lower << 4 * bits;
}
