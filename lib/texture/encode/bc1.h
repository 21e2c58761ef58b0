// BC1, which is also the colour half of BC3: two 5:6:5 ends and four steps. With the ends in the
// other order there are three steps, and the fourth index is transparent.
#pragma once

#include "texture/encode/encode.h"
#include "texture/encode/fit.h"

static const Palette four_colours = {.last = 3, .bits = {5, 6, 5}};
static const Palette three_colours = {.last = 2, .bits = {5, 6, 5}};

enum { BC1_CUTS = 4 };

static const Effort bc1_efforts[QUALITY_COUNT] = {
    [QUALITY_FAST] = {.tries = 1, .cuts = 1},
    [QUALITY_DEFAULT] = {.tries = 1, .cuts = BC1_CUTS},
    [QUALITY_BEST] = {.tries = COUNT_OF(cuts), .cuts = 1, .polishes = 2},
};

INLINE Int pack_565(const Int color[4])
{
    return color[RED] >> 3 << 11 | color[GREEN] >> 2 << 5 | color[BLUE] >> 3;
}

// Steps 0, 1, 2, 3 are indices 0, 2, 3, 1, and the first end must be the greater.
INLINE void pack_four_colours(const Fit *fit, Bits words[2])
{
    Int first = pack_565(fit->ends.values[0]), second = pack_565(fit->ends.values[1]);
    Bits steps = pack_half(&fit->steps, 0, 2) | pack_half(&fit->steps, 1, 2) << 16;
    steps ^= (Bits)(first < second);
    Bits high = steps >> 1 & 0x55555555, low = steps & 0x55555555;
    words[0] = (Bits)int_max(first, second) | (Bits)int_min(first, second) << 16;
    // Equal ends mean three colours to a decoder, where only index 0 is safe.
    words[1] = ((high ^ low) << 1 | high) & (Bits)(first != second);
}

// Steps 0, 1, 2 are indices 0, 2, 1, and the first end must not be the greater.
INLINE void pack_three_colours(const Fit *fit, const Plane *opaque, Bits words[2])
{
    Int first = pack_565(fit->ends.values[0]), second = pack_565(fit->ends.values[1]);
    Plane indices;
    EACH (p, PAIRS) {
        Pair step = fit->steps.pairs[p];
        step = pick_pair((Pair)(first > second), 2 - step, step);
        indices.pairs[p] = (step << 1 | step >> 1 | ~opaque->pairs[p]) & 3;
    }
    words[0] = (Bits)int_min(first, second) | (Bits)int_max(first, second) << 16;
    words[1] = pack_half(&indices, 0, 2) | pack_half(&indices, 1, 2) << 16;
}

INLINE Mask is_solid(const Moments *moments)
{
    return total_scatter(moments, 3) == 0;
}

// Finds the ends whose last mix but one is nearest to `value`: first in the high byte, second in
// the low. It tries eight first ends, two at a time, from the nearest outwards. Ends further apart
// would gain nothing in five bits, and in six would count on how one make of GPU rounds its thirds.
INLINE Int nearest_mix(Int value, int bits, int last)
{
    const int largest = (1 << bits) - 1, weight = last - 1;
    const Pair sum = both_texels(value * last), below = both_texels(value * largest >> 8);
    Pair least = pair_of(INT16_MAX), best = {0};
    EACH (reach, 4) {
        Pair moves = (Pair)int_of((reach + 1) << 16 | (uint16_t)-reach);
        Pair first = pair_min(pair_max(below + moves, pair_of(0)), pair_of(largest));
        first = first << (8 - bits) | first >> (2 * bits - 8);
        Pair rest = pair_min(pair_max(sum - first, pair_of(0)), pair_of(255 * weight));
        Pair second = (pair_scale(rest, pair_of((largest << 17) / (255 * weight))) + 1) >> 1;
        second = second << (8 - bits) | second >> (2 * bits - 8);
        // Of two mixes that are equally near, the higher also suits decoders that round down.
        Pair miss = ((first + second * pair_of(weight) - sum) << 2) - 1;
        Pair key = pair_max(miss, -miss) << 2 | pair_of(reach);
        least = pair_min(key, least);
        best = pick_pair((Pair)(key == least), first << 8 | second, best);
    }
    return pick(low_texel(least) <= high_texel(least), (Int)best, high_texel(best)) & 0xffff;
}

INLINE void fit_solid(const Moments *moments, const Palette *palette, Ends *ends)
{
    Ends nearest;
    EACH (c, 3) {
        Int both = nearest_mix(rounded(moments->mean[c]), four_colours.bits[c], palette->last);
        nearest.values[0][c] = both >> 8;
        nearest.values[1][c] = both & 255;
    }
    ends_take(ends, 3, is_solid(moments), &nearest);
}

// Where a block varies by less than 5:6:5 can follow, it is better to hit its mean.
INLINE void consider_flat(const Moments *moments, const Solution *solution, Float cost, Ends *ends)
{
    Float along[4];
    EACH (c, 3)
        along[c] = solution->line.ends[1][c] - solution->line.ends[0][c];
    Float allowance = cost - solution->spread * dot(along, along, 3);
    Mask may_gain = (allowance > 1) & ~is_solid(moments);
    if (!any_lane(may_gain))
        return;
    Solution flat;
    Ends flat_ends;
    flat_solution(moments, 3, four_colours.last, &flat);
    Float flat_cost = quantise_jointly(&flat, 3, &four_colours, &flat_ends);
    ends_take(ends, 3, may_gain & (flat_cost < allowance), &flat_ends);
}

INLINE void find_ends(Points points, Quality quality, Subset *subset, Ends *ends)
{
    Solution solution;
    place_on_axis(points, &subset->moments, &subset->positions);
    if (quality == QUALITY_FAST) {
        solve_subset(subset, points, four_colours.last, EVEN_CUT, 1, &solution);
        round_ends(&solution.line, 3, &four_colours, ends);
    } else {
        solve_subset(subset, points, four_colours.last, 0, BC1_CUTS, &solution);
        Float cost = quantise_jointly(&solution, 3, &four_colours, ends);
        consider_flat(&subset->moments, &solution, cost, ends);
    }
}

// One pass with no measuring, which is all that most textures get. Gives the lanes that are solid.
INLINE Mask fit_quickly(const Plane planes[3], Quality quality, Fit *fit)
{
    const Points points = {planes, 3, NULL};
    Subset subset;
    measure_moments(points, &subset.moments);
    if (any_lane(~is_solid(&subset.moments)))
        find_ends(points, quality, &subset, &fit->ends);
    else
        fit->ends = (Ends){0};
    if (any_lane(is_solid(&subset.moments)))
        fit_solid(&subset.moments, &four_colours, &fit->ends);
    steps_for_ends(points, &four_colours, fit);
    return is_solid(&subset.moments);
}

OUTLINE void fit_thoroughly(const Plane planes[3], const Plane *mask, const Palette *palette,
                            Quality quality, Fit *fit)
{
    const Points points = {planes, 3, mask};
    Subset subset;
    study_subset(points, &subset);
    fit_subset(&subset, palette, bc1_efforts[quality], fit);
    if (any_lane(is_solid(&subset.moments))) {
        fit_solid(&subset.moments, palette, &fit->ends);
        steps_for_ends(points, palette, fit);
        measure_error(points, palette, fit);
    }
}

// Four colours only, as BC3 requires. Gives the error that three colours would have to beat, which
// is zero below the best quality.
INLINE Int encode_four_colours(const Plane planes[3], Quality quality, Bits words[2])
{
    Fit fit;
    Mask is_settled = fit_quickly(planes, quality, &fit);
    fit.error = int_of(0);
    if (quality == QUALITY_BEST) {
        Fit other;
        fit_thoroughly(planes, NULL, &four_colours, quality, &other);
        measure_error((Points){planes, 3, NULL}, &four_colours, &fit);
        keep_better(&fit, &other, 3);
    }
    pack_four_colours(&fit, words);
    return fit.error & ~is_settled;
}

// Changes to three colours the blocks that have a transparent texel, or that get nearer by it.
OUTLINE void consider_three_colours(const Plane planes[4], EncodeOptions options, Int error,
                                    Bits words[2])
{
    const Pair threshold = pair_of(options.has_one_bit_alpha ? 128 : 0);
    Plane opaque;
    EACH (p, PAIRS)
        opaque.pairs[p] = (Pair)(planes[ALPHA].pairs[p] >= threshold);
    Mask has_hole = plane_max(&opaque) == 0;
    if (!any_lane(has_hole | (error > 0)))
        return;

    Fit fit;
    Bits three[2];
    fit_thoroughly(planes, &opaque, &three_colours, options.quality, &fit);
    pack_three_colours(&fit, &opaque, three);
    words_take(words, 2, has_hole | (fit.error < error), three);
}
