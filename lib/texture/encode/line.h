// Every BC format stores two ends and, for each texel, a step on the line between them. These are
// the moves that find that line: place the texels on their principal axis, try a few ways of
// cutting the axis into steps, and solve by least squares for the line that suits the best of them.
#pragma once

#include "texture/encode/texels.h"

typedef struct {
    Float ends[2][4];
} Line;

typedef struct {
    Float count;
    Float sum[4], mean[4];
    Float scatter[4][4]; // the covariance, times the count
} Moments;

// The best line for given steps. If its ends are moved by e0 and e1, the squared error of a channel
// grows by count * ((e0 + centre * (e1 - e0))^2 + spread * (e1 - e0)^2).
typedef struct {
    Line line;
    Float centre, spread; // the mean and variance of the steps, as parts of the line's length
} Solution;

// A way to cut an axis into steps: how far inside the outermost points each end lies, in tenths of
// a step. Under 5, so that no point is nearer to a step beyond the end.
typedef struct {
    int insets[2];
} Cut;

enum { LAST_POSITION = 127, CUT_FRACTION = 12 };

// Keeps a divisor from zero, and is too small to matter otherwise.
#define TINY 1e-6f

INLINE void measure_moments(Points points, Moments *moments)
{
    Pair count = {0}, sums[4] = {0};
    Int products[4][4] = {0};
    EACH (p, PAIRS) {
        count += masked(points, p, pair_of(1));
        EACH (c, points.channels) {
            Pair value = masked(points, p, points.planes[c].pairs[p]);
            sums[c] += value;
            EACH (d, c + 1)
                products[c][d] += pair_dot(value, points.planes[d].pairs[p]);
        }
    }
    moments->count = points.mask ? float_max(to_float(pair_sum(count)), float_of(1)) : float_of(16);
    Float share = 1 / moments->count;
    EACH (c, points.channels) {
        moments->sum[c] = to_float(pair_sum(sums[c]));
        moments->mean[c] = moments->sum[c] * share;
        // Whole numbers under 2^24 until the last product, so a flat channel gives exactly zero.
        EACH (d, c + 1)
            moments->scatter[c][d] = moments->scatter[d][c] =
                (to_float(products[c][d]) * moments->count - moments->sum[c] * moments->sum[d]) *
                share;
    }
}

// The squared distance of the points from their mean.
INLINE Float total_scatter(const Moments *moments, int channels)
{
    Float total = moments->scatter[0][0];
    EACH (c, channels - 1)
        total += moments->scatter[c + 1][c + 1];
    return total;
}

INLINE Float dot(const Float *a, const Float *b, int channels)
{
    Float sum = a[0] * b[0];
    EACH (c, channels - 1)
        sum += a[c + 1] * b[c + 1];
    return sum;
}

// Power iteration, from the channel that varies most. The result is not normalised, and needs no
// scaling on the way: the scatter is under 2^20.
INLINE void principal_axis(const Moments *moments, int channels, Float axis[4])
{
    Float widest = moments->scatter[0][0];
    EACH (c, channels)
        axis[c] = moments->scatter[0][c];
    EACH (other, channels - 1) {
        const Float *row = moments->scatter[other + 1];
        Mask is_wider = row[other + 1] > widest;
        widest = float_max(row[other + 1], widest);
        EACH (c, channels)
            axis[c] = pick_float(is_wider, row[c], axis[c]);
    }
    EACH (round, 2) {
        Float next[4];
        EACH (c, channels)
            next[c] = dot(moments->scatter[c], axis, channels);
        EACH (c, channels)
            axis[c] = next[c];
    }
}

// offset + dot(direction, texel) for each texel. Only the result has to fit in 16 bits.
INLINE void project(Points points, const Int direction[4], Int offset, Plane *distances)
{
    EACH (p, PAIRS) {
        distances->pairs[p] = both_texels(offset);
        EACH (c, points.channels)
            distances->pairs[p] += points.planes[c].pairs[p] * both_texels(direction[c]);
    }
}

// Scales distances from `low` to `low + span`, both under 2^15, to positions.
INLINE void to_positions(Points points, Int low, Int span, Plane *plane)
{
    Float scale =
        (LAST_POSITION + 0.5f) * 65536 / to_float(int_max(span, int_of(LAST_POSITION + 1)));
    EACH (p, PAIRS) {
        Pair distance = plane->pairs[p] - both_texels(low);
        plane->pairs[p] = masked(points, p, pair_scale(distance, both_texels(rounded(scale))));
    }
}

// Where each point lies on the principal axis, between the outermost.
INLINE void place_on_axis(Points points, const Moments *moments, Plane *positions)
{
    Float axis[4], length = float_of(TINY);
    principal_axis(moments, points.channels, axis);
    EACH (c, points.channels)
        length += float_abs(axis[c]);

    Float scale = 124 / length, whole[4]; // 255 times this, and rounding, fits in 15 bits
    Int direction[4];
    EACH (c, points.channels) {
        direction[c] = rounded(axis[c] * scale);
        whole[c] = to_float(direction[c]);
    }
    project(points, direction, -rounded(dot(whole, moments->mean, points.channels)), positions);
    EACH (p, PAIRS)
        positions->pairs[p] = masked(points, p, positions->pairs[p]);
    Int low = plane_min(positions);
    to_positions(points, low, plane_max(positions) - low, positions);
}

// The same for a lone channel, between `low` and `high`.
INLINE void place_in_range(Points points, Int low, Int high, Plane *positions)
{
    EACH (p, PAIRS)
        positions->pairs[p] = points.planes->pairs[p] << 7;
    to_positions(points, low << 7, (high - low) << 7, positions);
}

INLINE void cut_axis(Points points, const Plane *positions, Pair scale, Pair offset, Plane *steps)
{
    EACH (p, PAIRS)
        steps->pairs[p] = masked(points, p, (positions->pairs[p] * scale + offset) >> CUT_FRACTION);
}

// Sums over the points, from which a regression on their steps follows.
typedef struct {
    Float sum;
    Float determinant; // the variance, times the count squared
} StepSums;

INLINE StepSums sum_steps(const Plane *steps, Float count)
{
    Pair sums = {0}, squares = {0};
    EACH (p, PAIRS) {
        sums += steps->pairs[p];
        squares += steps->pairs[p] * steps->pairs[p];
    }
    Float sum = to_float(pair_sum(sums));
    return (StepSums){sum, to_float(pair_sum(squares)) * count - sum * sum};
}

// The covariance of the steps and some values whose sum is given, times the count squared.
INLINE Float step_covariance(const Plane *steps, StepSums sums, const Plane *values, Float sum,
                             Float count)
{
    Pair products = {0};
    EACH (p, PAIRS)
        products += steps->pairs[p] * values->pairs[p];
    return to_float(pair_sum(products)) * count - sums.sum * sum;
}

// The steps of the cut that follows the positions most closely. In one dimension a cut is cheap to
// judge, and trying several does more good than refining one.
INLINE void choose_cut(Points points, Float count, const Plane *positions, int last,
                       const Cut *cuts, int cut_count, Plane *steps)
{
    Pair sums = {0}, best_scale = {0}, best_offset = {0};
    EACH (p, PAIRS)
        sums += positions->pairs[p];
    Float sum = to_float(pair_sum(sums)), best = float_of(-1);
    for (int i = 0; i < cut_count; i++) {
        int tenths = 10 * last + cuts[i].insets[0] + cuts[i].insets[1];
        Pair scale = pair_of((tenths << CUT_FRACTION) / (10 * LAST_POSITION));
        Pair offset = pair_of(((5 - cuts[i].insets[0]) << CUT_FRACTION) / 10);
        cut_axis(points, positions, scale, offset, steps);
        if (cut_count == 1)
            return;
        StepSums step_sums = sum_steps(steps, count);
        Float covariance = step_covariance(steps, step_sums, positions, sum, count);
        Float explained = covariance * covariance / (step_sums.determinant + TINY);
        best_scale = pick_pair((Pair)(explained > best), scale, best_scale);
        best_offset = pick_pair((Pair)(explained > best), offset, best_offset);
        best = float_max(explained, best);
    }
    cut_axis(points, positions, best_scale, best_offset, steps);
}

// Each texel's nearest step, from 0 to `last`; 0 for those that are not among the points.
INLINE void choose_steps(Points points, const Line *line, int last, Plane *steps)
{
    // As many bits of fraction as leave room for texels a whole line's length beyond its ends.
    const int fraction = last > 7 ? 10 : last > 3 ? 11 : 12;
    Float along[4], whole[4], middle[4];
    EACH (c, points.channels) {
        along[c] = line->ends[1][c] - line->ends[0][c];
        middle[c] = line->ends[1][c] + line->ends[0][c];
    }
    Float scale =
        (float)(last << fraction) / float_max(dot(along, along, points.channels), float_of(1));
    Int direction[4];
    EACH (c, points.channels) {
        direction[c] = rounded(along[c] * scale);
        whole[c] = to_float(direction[c]);
    }
    // Measuring from the middle halves what the rounding of the direction costs.
    Int offset = ((last + 1) << (fraction - 1)) - rounded(dot(whole, middle, points.channels) / 2);
    project(points, direction, offset, steps);
    EACH (p, PAIRS) {
        Pair step = (Pair)((SignedPair)steps->pairs[p] >> fraction);
        steps->pairs[p] = masked(points, p, pair_min(pair_max(step, pair_of(0)), pair_of(last)));
    }
}

// Every texel at the mean, two thirds along: there, two coarse ends mix to a finer colour.
INLINE void flat_solution(const Moments *moments, int channels, int last, Solution *solution)
{
    EACH (c, channels)
        solution->line.ends[0][c] = solution->line.ends[1][c] = moments->mean[c];
    int step = (2 * last + 1) / 3;
    solution->centre = float_of((float)step / (float)last);
    solution->spread = float_of(TINY);
}

// Linear regression of each channel on the steps.
INLINE void solve_line(Points points, const Moments *moments, const Plane *steps, int last,
                       Solution *solution)
{
    StepSums sums = sum_steps(steps, moments->count);
    Float inverse = (float)last / float_max(sums.determinant, float_of(1));
    Float share = 1 / (moments->count * (float)last);
    flat_solution(moments, points.channels, last, solution);
    solution->centre = pick_float(sums.determinant > 0, sums.sum * share, solution->centre);
    solution->spread += sums.determinant * share * share;
    EACH (c, points.channels) {
        Float length = inverse * step_covariance(steps, sums, &points.planes[c], moments->sum[c],
                                                 moments->count);
        solution->line.ends[0][c] -= length * solution->centre;
        solution->line.ends[1][c] = solution->line.ends[0][c] + length;
    }
}
