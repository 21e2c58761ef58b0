// BC4, which is also BC3's alpha and each half of BC5: two 8-bit ends and eight steps. With the
// ends in the other order there are six steps, and two indices that mean 0 and 255.
#pragma once

#include "texture/encode/encode.h"
#include "texture/encode/fit.h"

static const Palette eight_values = {.last = 7, .bits = {8}};
static const Palette six_values = {.last = 5, .bits = {8}};

static const Effort bc4_thorough = {.tries = COUNT_OF(cuts), .cuts = 1, .polishes = 2};

// `indices` count from the `first` end.
INLINE void pack_bc4(Int first, Int second, const Plane *indices, Bits words[2])
{
    Bits upper = pack_half(indices, 0, 3), lower = pack_half(indices, 1, 3);
    words[0] = (Bits)first | (Bits)second << 8 | upper << 16;
    words[1] = upper >> 16 | lower << 8;
}

// The greater end comes first, so steps 7, 6 ... 1, 0 are indices 0, 2 ... 7, 1. If the ends are
// equal, every step is 4, which is safe in either order.
INLINE void pack_eight_values(const Fit *fit, Bits words[2])
{
    Plane indices;
    EACH (p, PAIRS) {
        Pair index = -fit->steps.pairs[p] & 7;
        indices.pairs[p] = index ^ (index - 2) >> 15;
    }
    pack_bc4(fit->ends.values[1][0], fit->ends.values[0][0], &indices, words);
}

// Steps 0, 1 ... 4, 5 are indices 0, 2 ... 5, 1. Index 6 is 0, and 7 is 255.
INLINE void pack_six_values(const Fit *fit, Points inner, Bits words[2])
{
    Plane indices;
    EACH (p, PAIRS) {
        Pair step = fit->steps.pairs[p];
        Pair index = pick_pair((Pair)(step == 5), pair_of(1), step - (Pair)(step != 0));
        indices.pairs[p] = pick_pair(inner.mask->pairs[p], index, 6 | inner.planes->pairs[p] >> 7);
    }
    pack_bc4(fit->ends.values[0][0], fit->ends.values[1][0], &indices, words);
}

// One pass with no measuring. The subset has its range.
INLINE void fit_values(Points points, const Palette *palette, Quality quality, Subset *subset,
                       Fit *fit)
{
    // A range of no more than `last` is widened until each step is 1, and so loses nothing.
    Int low = int_min(subset->low, int_of(255 - palette->last));
    Int high = int_max(subset->high, low + palette->last);
    if (quality == QUALITY_FAST) {
        fit->ends.values[0][0] = low;
        fit->ends.values[1][0] = high;
    } else {
        Solution solution;
        measure_moments(points, &subset->moments);
        place_in_range(points, low, high, &subset->positions);
        solve_subset(subset, points, palette->last, 0, 2, &solution);
        quantise(subset, 1, palette, &solution, &fit->ends);
    }
    steps_for_ends(points, palette, fit);
}

INLINE void improve_values(Points points, const Palette *palette, Fit *fit)
{
    Subset subset;
    Fit other;
    study_subset(points, &subset);
    fit_subset(&subset, palette, bc4_thorough, &other);
    keep_better(fit, &other, 1);
}

// The slower choices: six steps, and at the best quality a wider search. Changes only `lanes`.
OUTLINE void reconsider_bc4(const Plane *plane, Quality quality, Mask lanes, Fit *eight,
                            Bits words[2])
{
    const Points all = {plane, 1, NULL};
    measure_error(all, &eight_values, eight);
    lanes &= eight->error > 0;
    if (!any_lane(lanes))
        return;

    Plane between;
    EACH (p, PAIRS)
        between.pairs[p] = ~is_0_or_255(plane->pairs[p]);
    const Points inner = {plane, 1, &between};
    Subset subset;
    Fit six;
    measure_range(inner, &subset);
    fit_values(inner, &six_values, QUALITY_DEFAULT, &subset, &six);
    measure_error(inner, &six_values, &six);
    Bits other[2];
    if (quality == QUALITY_BEST) {
        improve_values(inner, &six_values, &six);
        improve_values(all, &eight_values, eight);
        pack_eight_values(eight, other);
        words_take(words, 2, lanes, other);
    }
    pack_six_values(&six, inner, other);
    words_take(words, 2, lanes & (six.error < eight->error), other);
}

INLINE void encode_varying(Points points, Quality quality, Subset *subset, Bits words[2])
{
    Fit fit;
    fit_values(points, &eight_values, quality, subset, &fit);
    pack_eight_values(&fit, words);
    if (quality == QUALITY_FAST)
        return;
    Mask lanes = subset->high - subset->low > eight_values.last;
    if (quality != QUALITY_BEST)
        lanes &= (subset->low == 0) | (subset->high == 255);
    if (any_lane(lanes))
        reconsider_bc4(points.planes, quality, lanes, &fit, words);
}

INLINE void encode_bc4(const Plane *plane, Quality quality, Bits words[2])
{
    const Points points = {plane, 1, NULL};
    Subset subset;
    measure_range(points, &subset);
    Mask varies = subset.low != subset.high;
    Bits varying[2] = {0};
    if (any_lane(varies))
        encode_varying(points, quality, &subset, varying);
    words[0] = (Bits)(subset.low | subset.low << 8);
    words[1] = (Bits){0};
    words_take(words, 2, varies, varying);
}
