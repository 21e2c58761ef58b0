// Ranks BC7's partitions and rotations without fitting any. A line accounts for the largest
// eigenvalue of its points' scatter, and the rest is error.
#pragma once

#include "image/bptc_tables.h"
#include "texture/encode/line.h"

enum { MAX_RANKED = 4, CHOICE_MASK = 63 };

// About what rounding to steps leaves of the scatter along a line.
#define STEP_LOSS 0.03f

// The best choices so far, in order. Positive floats sort as integers do, so each is an estimated
// error with the choice in its lowest bits.
typedef struct {
    int count;
    Int keys[MAX_RANKED];
} Ranking;

INLINE void ranking_start(Ranking *ranking, int count)
{
    ranking->count = count;
    EACH (i, MAX_RANKED)
        ranking->keys[i] = int_of(INT32_MAX);
}

INLINE void ranking_add(Ranking *ranking, Float error, int choice)
{
    Int key = (int_max((Int)error, int_of(0)) & ~CHOICE_MASK) | choice;
    EACH (i, MAX_RANKED) {
        if (i == ranking->count)
            break;
        Int worse = int_max(key, ranking->keys[i]);
        ranking->keys[i] = int_min(key, ranking->keys[i]);
        key = worse;
    }
}

INLINE Int ranked_choice(const Ranking *ranking, int place)
{
    return ranking->keys[place] & CHOICE_MASK;
}

// Rotation 0 keeps alpha apart, and 1 to 3 keep red, green or blue apart. For points that lie near
// a line, the largest eigenvalue is close to the Frobenius norm.
INLINE void rank_rotations(const Moments *moments, Ranking *ranking)
{
    Float total = total_scatter(moments, 4);
    EACH (rotation, 4) {
        const int apart = (rotation + ALPHA) % 4;
        Float norm = {0};
        EACH (c, 4)
            EACH (d, 4)
                if (c != apart && d != apart)
                    norm += moments->scatter[c][d] * moments->scatter[c][d];
        Float explained = float_sqrt(norm) + moments->scatter[apart][apart];
        ranking_add(ranking, total - explained * (1 - STEP_LOSS), rotation);
    }
}

// One bit for each texel of a subset.
static inline uint32_t subset_texels(int subsets, int partition, int subset)
{
    if (subsets == 2)
        return subset ? bptc_partitions2[partition] : bptc_partitions2[partition] ^ 0xffffu;
    uint32_t differences = bptc_partitions3[partition] ^ 0x55555555u * (uint32_t)subset;
    uint32_t bits = ~(differences | differences >> 1) & 0x55555555;
    bits = (bits | bits >> 1) & 0x33333333;
    bits = (bits | bits >> 2) & 0x0f0f0f0f;
    bits = (bits | bits >> 4) & 0x00ff00ff;
    return (bits | bits >> 8) & 0xffff;
}

// For partitions, the block is flattened onto its two widest axes, and each texel is read as a
// complex number z. Then n texels have a scatter whose eigenvalues differ by
// |sum(z^2) - sum(z)^2 / n|, so four sums say all that is needed of a subset.
typedef struct {
    Float x, y;             // z
    Float x2_minus_y2, xy2; // z^2
} Sums;

typedef struct {
    Sums rows[4][16]; // for each set of texels in each row
    Sums whole;
    Float scatter;
} SumTable;

INLINE Sums sums_add(Sums a, Sums b)
{
    return (Sums){a.x + b.x, a.y + b.y, a.x2_minus_y2 + b.x2_minus_y2, a.xy2 + b.xy2};
}

INLINE Sums sums_subtract(Sums a, Sums b)
{
    return (Sums){a.x - b.x, a.y - b.y, a.x2_minus_y2 - b.x2_minus_y2, a.xy2 - b.xy2};
}

INLINE Sums sums_of(const SumTable *table, uint32_t texels)
{
    return sums_add(sums_add(table->rows[0][texels & 15], table->rows[1][texels >> 4 & 15]),
                    sums_add(table->rows[2][texels >> 8 & 15], table->rows[3][texels >> 12]));
}

// Gives the principal axis, with length 1, and takes it out of the scatter.
INLINE void extract_axis(Moments *moments, Float axis[4])
{
    EACH (c, 4)
        moments->scatter[c][c] += 0.01f; // so that there is an axis
    principal_axis(moments, 4, axis);
    Float scale = 1 / float_sqrt(dot(axis, axis, 4)), along[4];
    EACH (c, 4)
        axis[c] *= scale;
    EACH (c, 4)
        along[c] = dot(moments->scatter[c], axis, 4);
    EACH (c, 4)
        EACH (d, c + 1)
            moments->scatter[d][c] = moments->scatter[c][d] -= along[c] * axis[d];
}

// Distances from the mean along an axis of length 1, in 64ths.
INLINE void flatten(const Plane planes[4], const Moments *moments, const Float axis[4], Plane *out)
{
    Int direction[4];
    Float whole[4];
    EACH (c, 4) {
        direction[c] = rounded(axis[c] * 64);
        whole[c] = to_float(direction[c]);
    }
    project((Points){planes, 4, NULL}, direction, -rounded(dot(whole, moments->mean, 4)), out);
}

INLINE Float texel_at(const Plane *plane, int x, int y)
{
    Pair pair = plane->pairs[2 * y + x % 2];
    return to_float(x < 2 ? low_texel(pair) : high_texel(pair));
}

OUTLINE void fill_sum_table(const Plane planes[4], const Moments *moments, SumTable *table)
{
    Moments remaining = *moments;
    Plane flat[2];
    EACH (i, 2) {
        Float axis[4];
        extract_axis(&remaining, axis);
        flatten(planes, moments, axis, &flat[i]);
    }
    table->scatter = float_of(0);
    for (int row = 0; row < 4; row++) {
        Sums *sets = table->rows[row];
        sets[0] = (Sums){0};
        EACH (column, 4) {
            Float x = texel_at(&flat[0], column, row), y = texel_at(&flat[1], column, row);
            const Sums texel = sets[1 << column] = (Sums){x, y, x * x - y * y, 2 * x * y};
            table->scatter += x * x + y * y;
            EACH (set, (1 << column) - 1)
                sets[(1 << column) + set + 1] = sums_add(sets[set + 1], texel);
        }
    }
    table->whole = sums_of(table, 0xffff);
}

// Twice what a subset's mean and line account for, less a part that all partitions have alike.
INLINE Float subset_gain(Sums sums, int count)
{
    static const float shares[16] = {0,        1,        1 / 2.f,  1 / 3.f, 1 / 4.f,  1 / 5.f,
                                     1 / 6.f,  1 / 7.f,  1 / 8.f,  1 / 9.f, 1 / 10.f, 1 / 11.f,
                                     1 / 12.f, 1 / 13.f, 1 / 14.f, 1 / 15.f};
    Float mean_x = sums.x * shares[count], xx = mean_x * sums.x, xy = mean_x * sums.y;
    Float yy = sums.y * sums.y * shares[count];
    Float real = sums.x2_minus_y2 - xx + yy, imaginary = sums.xy2 - xy - xy;
    return (xx + yy) * ((1 + STEP_LOSS) / (1 - STEP_LOSS)) +
           float_sqrt(real * real + imaginary * imaginary);
}

// Ranks the first `partitions` of those with so many subsets.
INLINE void rank_partitions(const SumTable *table, int subsets, int partitions, Ranking *ranking)
{
    const Float perfect = table->scatter * ((1 + STEP_LOSS) / (1 - STEP_LOSS));
    for (int partition = 0; partition < partitions; partition++) {
        Sums rest = table->whole;
        int rest_count = 16;
        Float error = perfect;
        EACH (s, subsets - 1) {
            uint32_t texels = subset_texels(subsets, partition, s + 1);
            Sums sums = sums_of(table, texels);
            error -= subset_gain(sums, __builtin_popcount(texels));
            rest = sums_subtract(rest, sums);
            rest_count -= __builtin_popcount(texels);
        }
        ranking_add(ranking, error - subset_gain(rest, rest_count), partition);
    }
}
