// Every BC format stores two endpoints and, for each texel, a step on the line between them. These
// are the moves that find that line: start on the principal axis, then take turns at choosing the
// steps for the line and, by least squares, the line for the steps.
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

// The stretch of the principal axis that the points cover.
INLINE void principal_line(Points points, const Moments *moments, Line *line)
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
    Plane distances;
    project(points, direction, -rounded(dot(whole, moments->mean, points.channels)), &distances);
    EACH (p, PAIRS)
        distances.pairs[p] = masked(points, p, distances.pairs[p]);

    Float unit = 1 / (dot(whole, whole, points.channels) + TINY);
    Float low = to_float(plane_min(&distances)) * unit;
    Float high = to_float(plane_max(&distances)) * unit;
    EACH (c, points.channels) {
        line->ends[0][c] = moments->mean[c] + whole[c] * low;
        line->ends[1][c] = moments->mean[c] + whole[c] * high;
    }
}

// Moves each end inwards by a part of the line's length.
INLINE void shorten(const Line *line, int channels, const float parts[2], Line *shorter)
{
    EACH (c, channels) {
        Float length = line->ends[1][c] - line->ends[0][c];
        shorter->ends[0][c] = line->ends[0][c] + length * parts[0];
        shorter->ends[1][c] = line->ends[1][c] - length * parts[1];
    }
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
    Pair step_sums = {0}, square_sums = {0}, products[4] = {0};
    EACH (p, PAIRS) {
        Pair step = steps->pairs[p];
        step_sums += step;
        square_sums += step * step;
        EACH (c, points.channels)
            products[c] += step * points.planes[c].pairs[p];
    }
    Float sum = to_float(pair_sum(step_sums));
    Float determinant = to_float(pair_sum(square_sums)) * moments->count - sum * sum;
    Float inverse = (float)last / float_max(determinant, float_of(1));
    Float share = 1 / (moments->count * (float)last);

    flat_solution(moments, points.channels, last, solution);
    solution->centre = pick_float(determinant > 0, sum * share, solution->centre);
    solution->spread += determinant * share * share;
    EACH (c, points.channels) {
        Float product = to_float(pair_sum(products[c]));
        Float length = (product * moments->count - sum * moments->sum[c]) * inverse;
        solution->line.ends[0][c] -= length * solution->centre;
        solution->line.ends[1][c] = solution->line.ends[0][c] + length;
    }
}

// Improves a line `rounds` times, at least once.
INLINE void refit(Points points, const Moments *moments, const Line *line, int last, int rounds,
                  Solution *solution)
{
    Plane steps;
    solution->line = *line;
    do {
        choose_steps(points, &solution->line, last, &steps);
        solve_line(points, moments, &steps, last, solution);
    } while (--rounds > 0);
}
