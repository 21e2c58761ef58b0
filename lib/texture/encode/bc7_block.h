// BC7's modes, and how a block is laid out (Khronos Data Format Specification, "BPTC").
#pragma once

#include "texture/encode/fit.h"

enum { MAX_SUBSETS = 3 };

typedef struct {
    int number;
    int subsets;
    int channels;    // that share a line. With 3, the fourth is `scalar`, or else opaque
    int choice_bits; // for the partition, or for the rotation and the index selector
    Palette palette;
    Palette scalar; // of the channel that modes 4 and 5 keep apart; otherwise zero
} Mode;

// Mode 4 gives the finer steps either to the scalar or to the line, and so has two rows.
typedef enum {
    MODE_0,
    MODE_1,
    MODE_2,
    MODE_3,
    MODE_4_FINE_SCALAR,
    MODE_4_FINE_LINE,
    MODE_5,
    MODE_6,
    MODE_7,
    MODE_COUNT
} ModeId;

#define PALETTE(last, bits, parity)                                                                \
    {                                                                                              \
        (last), {(bits), (bits), (bits), (bits)}, (parity), true                                   \
    }

static const Mode modes[MODE_COUNT] = {
    [MODE_0] = {0, 3, 3, 4, PALETTE(7, 5, PARITY_PER_END)},
    [MODE_1] = {1, 2, 3, 6, PALETTE(7, 7, PARITY_SHARED)},
    [MODE_2] = {2, 3, 3, 6, PALETTE(3, 5, PARITY_NONE)},
    [MODE_3] = {3, 2, 3, 6, PALETTE(3, 8, PARITY_PER_END)},
    [MODE_4_FINE_SCALAR] = {4, 1, 3, 3, PALETTE(3, 5, PARITY_NONE), PALETTE(7, 6, PARITY_NONE)},
    [MODE_4_FINE_LINE] = {4, 1, 3, 3, PALETTE(7, 5, PARITY_NONE), PALETTE(3, 6, PARITY_NONE)},
    [MODE_5] = {5, 1, 3, 2, PALETTE(3, 7, PARITY_NONE), PALETTE(3, 8, PARITY_NONE)},
    [MODE_6] = {6, 1, 4, 0, PALETTE(15, 8, PARITY_PER_END)},
    [MODE_7] = {7, 2, 4, 6, PALETTE(3, 6, PARITY_PER_END)},
};

// How a block is divided: into subsets by a partition, or into a line and a scalar by a rotation.
typedef struct {
    Int choice;               // the number of that partition or rotation
    Int anchors[MAX_SUBSETS]; // the texel of each part whose index has no top bit
    Subset parts[MAX_SUBSETS];
} Split;

// Gathers a word in `pending` until it is full.
typedef struct {
    Bits *words;
    Bits pending;
    int used;
} BitWriter;

INLINE void put_bits(BitWriter *writer, Bits value, int count)
{
    writer->pending |= value << writer->used;
    writer->used += count;
    if (writer->used >= 32) {
        *writer->words++ = writer->pending;
        writer->used -= 32;
        writer->pending = writer->used ? value >> (count - writer->used) : (Bits){0};
    }
}

INLINE int index_bits(const Palette *palette)
{
    return palette->last == 3 ? 2 : palette->last == 7 ? 3 : 4;
}

// Packs a part's steps into `halves`. An anchor's step must be in the first half of the line, so
// where it is not, the line is turned round.
INLINE void orient_part(const Subset *part, Int anchor, const Palette *palette, Fit *fit,
                        Bits halves[2])
{
    const int bits = index_bits(palette);
    Plane lasts;
    EACH (p, PAIRS)
        lasts.pairs[p] = part->mask.pairs[p] & pair_of(palette->last);
    Bits upper = pack_half(&fit->steps, 0, bits), lower = pack_half(&fit->steps, 1, bits);
    Bits half = (Bits)pick(anchor < 8, (Int)upper, (Int)lower);
    Mask turns = (half >> (Bits)((anchor & 7) * bits + bits - 1) & 1) != 0;
    halves[0] |= upper ^ (pack_half(&lasts, 0, bits) & (Bits)turns);
    halves[1] |= lower ^ (pack_half(&lasts, 1, bits) & (Bits)turns);
    for (int c = 0; c < part->channels; c++) {
        Int swap = (fit->ends.values[0][c] ^ fit->ends.values[1][c]) & turns;
        fit->ends.values[0][c] ^= swap;
        fit->ends.values[1][c] ^= swap;
    }
}

// Writes the indices, less the top bit of each anchor's.
INLINE void put_indices(BitWriter *writer, Bits halves[2], int bits, const Int *anchors, int count)
{
    // From the last anchor to the first, so that closing one gap does not move the others.
    Int ordered[MAX_SUBSETS] = {anchors[0], anchors[count > 1]};
    if (count == 3) {
        ordered[1] = int_min(anchors[1], anchors[2]);
        ordered[2] = int_max(anchors[1], anchors[2]);
    }
    Bits upper_length = (Bits)int_of(8 * bits);
    for (int i = count - 1; i >= 0; i--) {
        Bits above = ~(Bits){0} << (Bits)((ordered[i] & 7) * bits + bits - 1);
        Mask is_upper = ordered[i] < 8;
        halves[0] = (Bits)pick((Int)above & is_upper, (Int)(halves[0] >> 1), (Int)halves[0]);
        halves[1] = (Bits)pick((Int)above & ~is_upper, (Int)(halves[1] >> 1), (Int)halves[1]);
        upper_length += (Bits)is_upper;
    }
    const int length = 16 * bits - count;
    put_bits(writer, halves[0] | halves[1] << upper_length, length < 32 ? length : 32);
    if (length > 32)
        put_bits(writer, halves[1] >> (32 - upper_length), length - 32);
}

INLINE void put_ends(BitWriter *writer, const Fit *fits, int subsets, int channels,
                     const Palette *palette)
{
    const int stored = palette->bits[0] - (palette->parity != PARITY_NONE);
    for (int c = 0; c < channels; c++) {
        for (int s = 0; s < subsets; s++) {
            Bits first = (Bits)fits[s].ends.values[0][c] >> (8 - stored);
            Bits second = (Bits)fits[s].ends.values[1][c] >> (8 - stored);
            put_bits(writer, first | second << stored, 2 * stored);
        }
    }
    const int parities = palette->parity == PARITY_PER_END ? 2 : palette->parity == PARITY_SHARED;
    for (int s = 0; s < subsets; s++)
        for (int end = 0; end < parities; end++)
            put_bits(writer, (Bits)fits[s].ends.values[end][0] >> (7 - stored) & 1, 1);
}

// `fits` has one for each part, and is changed.
OUTLINE void pack_bc7(const Mode *mode, const Split *split, Fit *fits, Bits words[4])
{
    const Palette *palette = &mode->palette, *scalar = &mode->scalar;
    const bool is_scalar_first = scalar->last != 0 && scalar->last < palette->last;
    Bits line_halves[2] = {0}, scalar_halves[2] = {0};
    for (int s = 0; s < mode->subsets; s++)
        orient_part(&split->parts[s], split->anchors[s], palette, &fits[s], line_halves);

    BitWriter writer = {.words = words};
    put_bits(&writer, (Bits)int_of(1 << mode->number), mode->number + 1);
    put_bits(&writer, (Bits)(split->choice | is_scalar_first << 2), mode->choice_bits);
    put_ends(&writer, fits, mode->subsets, mode->channels, palette);
    if (scalar->last != 0) {
        orient_part(&split->parts[1], split->anchors[1], scalar, &fits[1], scalar_halves);
        put_ends(&writer, &fits[1], 1, 1, scalar);
    }
    if (is_scalar_first)
        put_indices(&writer, scalar_halves, index_bits(scalar), split->anchors, 1);
    put_indices(&writer, line_halves, index_bits(palette), split->anchors, mode->subsets);
    if (scalar->last != 0 && !is_scalar_first)
        put_indices(&writer, scalar_halves, index_bits(scalar), split->anchors, 1);
}
