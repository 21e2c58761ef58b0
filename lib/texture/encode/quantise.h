// From the best line to ends that a format can store. Rounding each end alone wastes precision:
// the error of one can be made up for by the other.
#pragma once

#include "texture/encode/line.h"

// BC7 may store the lowest bit of an end once for all its channels, or once for both ends.
typedef enum { PARITY_NONE, PARITY_PER_END, PARITY_SHARED } Parity;

typedef struct {
    int last;    // the step of the second end
    int bits[4]; // of each channel of an end, with any parity bit
    Parity parity;
    bool has_64ths; // its steps are rounded to 64ths of the line, as BC7's are
} Palette;

// As a decoder expands them, from 0 to 255. The stored code is the top bits.
typedef struct {
    Int values[2][4];
} Ends;

INLINE Int expand(Int code, int bits)
{
    return code << (8 - bits) | code >> (2 * bits - 8);
}

// A value on the scale of the codes, unrounded.
INLINE Float exact_code(Float value, int bits)
{
    return value * ((float)((1 << bits) - 1) / 255);
}

INLINE Int nearest_value(Float value, int bits)
{
    return expand(rounded(exact_code(float_clamp(value, 0, 255), bits)), bits);
}

// What it costs each texel, in squared error, that the ends miss the solution's by so much.
INLINE Float miss_cost(const Solution *solution, Float miss0, Float miss1)
{
    Float tilt = miss1 - miss0, shift = miss0 + solution->centre * tilt;
    return shift * shift + solution->spread * tilt * tilt;
}

INLINE void round_ends(const Line *line, int channels, const Palette *palette, Ends *ends)
{
    EACH (end, 2)
        EACH (c, channels)
            ends->values[end][c] = nearest_value(line->ends[end][c], palette->bits[c]);
}

// Tries the first end at the code on either side, each with the second end that suits it
// best. Gives the cost to each texel.
INLINE Float quantise_jointly(const Solution *solution, int channels, const Palette *palette,
                              Ends *ends)
{
    Float centre = solution->centre, square = centre * centre + solution->spread;
    Float answer = (square - centre) / square; // the second end's best move, for one of the first
    Float total = {0};
    EACH (c, channels) {
        const int bits = palette->bits[c];
        Float ideal0 = solution->line.ends[0][c], ideal1 = solution->line.ends[1][c];
        Int below = truncated(exact_code(float_clamp(ideal0, 0, 255), bits));
        Float least = float_of(1e30f);
        ends->values[0][c] = ends->values[1][c] = int_of(0);
        EACH (move, 2) {
            Int first = expand(int_min(below + move, int_of((1 << bits) - 1)), bits);
            Float miss = to_float(first) - ideal0;
            Int second = nearest_value(ideal1 + miss * answer, bits);
            Float cost = miss_cost(solution, miss, to_float(second) - ideal1);
            ends->values[0][c] = pick(cost < least, first, ends->values[0][c]);
            ends->values[1][c] = pick(cost < least, second, ends->values[1][c]);
            least = float_min(cost, least);
        }
        total += least;
    }
    return total;
}

INLINE void ends_take(Ends *ends, int channels, Mask mask, const Ends *from)
{
    EACH (end, 2)
        EACH (c, channels)
            ends->values[end][c] = pick(mask, from->values[end][c], ends->values[end][c]);
}

// Tries each setting of the parity bits. An alpha of exactly 0 or 255 settles its end's.
INLINE void quantise_with_parity(const Solution *solution, int channels, const Palette *palette,
                                 Ends *ends)
{
    const int bits = palette->bits[0], largest = (1 << (bits - 1)) - 1;
    Ends options[2];
    Float misses[2][2][4], penalties[2][2] = {0};
    EACH (parity, 2) {
        EACH (end, 2) {
            const Float *ideal = solution->line.ends[end];
            EACH (c, channels) {
                Float half = (exact_code(ideal[c], bits) - (float)parity) * 0.5f;
                Int code = rounded(float_clamp(half, 0, (float)largest)) << 1 | parity;
                options[parity].values[end][c] = expand(code, bits);
                misses[parity][end][c] = to_float(options[parity].values[end][c]) - ideal[c];
            }
            if (channels > ALPHA)
                penalties[parity][end] = pick_float(ideal[ALPHA] == (parity ? 0.0f : 255.0f),
                                                    float_of(1e9f), float_of(0));
        }
    }
    Float least = float_of(1e30f);
    Mask is_odd[2] = {0};
    EACH (setting, 4) {
        const int first = setting & 1, second = setting >> 1;
        if (palette->parity == PARITY_SHARED && first != second)
            continue;
        Float cost = penalties[first][0] + penalties[second][1];
        EACH (c, channels)
            cost += miss_cost(solution, misses[first][0][c], misses[second][1][c]);
        is_odd[0] = pick(cost < least, int_of(-first), is_odd[0]);
        is_odd[1] = pick(cost < least, int_of(-second), is_odd[1]);
        least = float_min(cost, least);
    }
    EACH (end, 2)
        EACH (c, channels)
            ends->values[end][c] =
                pick(is_odd[end], options[1].values[end][c], options[0].values[end][c]);
}
