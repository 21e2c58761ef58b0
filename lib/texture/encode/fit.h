// The whole search for one set of points: several lines, each quantised, then measured as a
// decoder will see it.
#pragma once

#include "texture/encode/quantise.h"

typedef struct {
    Ends ends;
    Plane steps;
    Int error; // squared, over all the points
} Fit;

// More than any real error. Sums of a few do not overflow.
enum { UNUSABLE = 1 << 26 };

// Each try takes the best of the next `cuts` in the table, and is solved, quantised and measured.
typedef struct {
    int tries, cuts;
    int polishes; // further solutions, from the steps of the best quantised ends
} Effort;

// The likeliest first.
static const Cut cuts[] = {
    {{4, 0}},  {{0, 4}},  {{4, 4}},   {{0, 0}},   {{2, 2}},   {{3, -3}},  {{-3, 3}},  {{-3, -3}},
    {{2, -7}}, {{-7, 2}}, {{4, -10}}, {{-10, 4}}, {{0, -10}}, {{-10, 0}}, {{-6, -6}}, {{-10, -10}},
};
enum { EVEN_CUT = 4 }; // the best on its own

// Points, with what is known of them before a palette is chosen. The quick paths of BC1 and BC4
// keep their Points apart, and fill in only the measurements that they need.
typedef struct {
    const Plane *planes;
    int channels;
    Plane mask;
    Moments moments;
    Plane positions;
    Int low, high; // of the exact channel
} Subset;

// In a lone channel and in alpha, 0 and 255 mean "none" and "all", and have to come back exactly.
INLINE bool has_exact_channel(Points points)
{
    return points.channels == 1 || points.channels > ALPHA;
}

INLINE Pair is_0_or_255(Pair value)
{
    return (Pair)(((value + 1) & 254) == 0);
}

INLINE void measure_range(Points points, Subset *subset)
{
    Plane zeros_outside, maxima_outside;
    EACH (p, PAIRS) {
        Pair value = points.planes[points.channels - 1].pairs[p];
        zeros_outside.pairs[p] = masked(points, p, value);
        maxima_outside.pairs[p] = points.mask ? value | (~points.mask->pairs[p] & 255) : value;
    }
    subset->high = plane_max(&zeros_outside);
    subset->low = int_min(plane_min(&maxima_outside), subset->high);
}

INLINE void study_points(Points points, Subset *subset)
{
    measure_moments(points, &subset->moments);
    if (has_exact_channel(points))
        measure_range(points, subset);
    if (points.channels == 1)
        place_in_range(points, subset->low, subset->high, &subset->positions);
    else
        place_on_axis(points, &subset->moments, &subset->positions);
}

// The line for the best of `count` cuts, from the `first` in the table.
INLINE void solve_subset(const Subset *subset, Points points, int last, int first, int count,
                         Solution *solution)
{
    Plane steps;
    choose_cut(points, subset->moments.count, &subset->positions, last, &cuts[first], count,
               &steps);
    solve_line(points, &subset->moments, &steps, last, solution);
}

// Puts the lower end of the exact channel at 0 and the upper at 255, where the points have those.
INLINE void pin_ends(const Subset *subset, int channel, Line *line)
{
    Float *first = &line->ends[0][channel], *second = &line->ends[1][channel];
    Mask rises = *first <= *second;
    Float low = pick_float(subset->low == 0, float_of(0), float_min(*first, *second));
    Float high = pick_float(subset->high == 255, float_of(255), float_max(*first, *second));
    *first = pick_float(rises, low, high);
    *second = pick_float(rises, high, low);
}

INLINE void steps_for_ends(Points points, const Palette *palette, Fit *fit)
{
    Line line;
    EACH (end, 2)
        EACH (c, points.channels)
            line.ends[end][c] = to_float(fit->ends.values[end][c]);
    choose_steps(points, &line, palette->last, &fit->steps);
}

// Decodes the points. The fit is unusable if it spoils a 0 or a 255 in the exact channel.
INLINE void measure_error(Points points, const Palette *palette, Fit *fit)
{
    const int last = palette->last, shift = palette->has_64ths ? 2 : 0;
    const Pair per_step = pair_of((256 * 128 + last / 2) / last);
    Pair starts[4], lengths[4], spoilt = {0};
    EACH (c, points.channels) {
        starts[c] = both_texels(fit->ends.values[0][c] << 8 | 128);
        lengths[c] = both_texels(fit->ends.values[1][c] - fit->ends.values[0][c]);
    }
    Int error = {0};
    for (int p = 0; p < PAIRS; p++) {
        Pair weight = (fit->steps.pairs[p] * per_step + pair_of(64 << shift)) >> (7 + shift);
        Pair in_256ths = weight << shift;
        EACH (c, points.channels) {
            Pair value = points.planes[c].pairs[p];
            Pair miss = masked(points, p, ((starts[c] + lengths[c] * in_256ths) >> 8) - value);
            error += pair_dot(miss, miss);
            if (has_exact_channel(points) && c == points.channels - 1)
                spoilt |= miss & is_0_or_255(value);
        }
    }
    fit->error = pick((Int)spoilt == 0, error, int_of(UNUSABLE));
}

INLINE void keep_better(Fit *best, const Fit *fit, int channels)
{
    Mask is_better = fit->error < best->error;
    ends_take(&best->ends, channels, is_better, &fit->ends);
    plane_take(&best->steps, is_better, &fit->steps);
    best->error = int_min(fit->error, best->error);
}

INLINE void quantise(const Subset *subset, int channels, const Palette *palette, Solution *solution,
                     Ends *ends)
{
    if (channels == 1 || channels > ALPHA)
        pin_ends(subset, channels - 1, &solution->line);
    if (channels == 1)
        round_ends(&solution->line, channels, palette, ends);
    else if (palette->parity == PARITY_NONE)
        quantise_jointly(solution, channels, palette, ends);
    else
        quantise_with_parity(solution, channels, palette, ends);
}

INLINE void search(const Subset *subset, int channels, const Palette *palette, Effort effort,
                   Fit *best)
{
    const Points points = {subset->planes, channels, &subset->mask};
    for (int round = 0; round < effort.tries + effort.polishes; round++) {
        Solution solution;
        if (round < effort.tries)
            solve_subset(subset, points, palette->last, round * effort.cuts, effort.cuts,
                         &solution);
        else
            solve_line(points, &subset->moments, &best->steps, palette->last, &solution);
        Fit later, *fit = round == 0 ? best : &later;
        quantise(subset, channels, palette, &solution, &fit->ends);
        steps_for_ends(points, palette, fit);
        measure_error(points, palette, fit);
        if (round > 0)
            keep_better(best, fit, channels);
    }
}

// The two functions below are compiled once for each number of channels, and not for each caller.
// For the same reason they always use a mask.

OUTLINE void study_subset(Points points, Subset *subset)
{
    subset->planes = points.planes;
    subset->channels = points.channels;
    EACH (p, PAIRS)
        subset->mask.pairs[p] = masked(points, p, pair_of(-1));
    if (points.channels == 1)
        study_points((Points){points.planes, 1, &subset->mask}, subset);
    else if (points.channels == 3)
        study_points((Points){points.planes, 3, &subset->mask}, subset);
    else
        study_points((Points){points.planes, 4, &subset->mask}, subset);
}

OUTLINE void fit_subset(const Subset *subset, const Palette *palette, Effort effort, Fit *fit)
{
    if (subset->channels == 1)
        search(subset, 1, palette, effort, fit);
    else if (subset->channels == 3)
        search(subset, 3, palette, effort, fit);
    else
        search(subset, 4, palette, effort, fit);
}
