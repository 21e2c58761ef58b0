// Ranks BC7's partitions and rotations without fitting any. A line accounts for the largest
// eigenvalue of its points' scatter, and the rest is error. For points that lie near a line, that
// eigenvalue is close to the scatter's Frobenius norm, which needs only sums over the texels.
#pragma once

#include "image/bptc_tables.h"
#include "texture/encode/line.h"

enum { MAX_RANKED = 8, CHOICE_MASK = 63 };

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
    for (int i = 0; i < count; i++)
        ranking->keys[i] = int_of(INT32_MAX);
}

INLINE void ranking_add(Ranking *ranking, Float error, int choice)
{
    Int key = (int_max((Int)error, int_of(0)) & ~CHOICE_MASK) | choice;
    for (int i = 0; i < ranking->count; i++) {
        Int worse = int_max(key, ranking->keys[i]);
        ranking->keys[i] = int_min(key, ranking->keys[i]);
        key = worse;
    }
}

// Rotation 0 keeps alpha apart, and 1 to 3 keep red, green or blue apart.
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

// Sums over some texels: for each channel, its products with the channels up to it, then itself.
// They are whole numbers under 2^24, and so exact.
enum { MAX_TERMS = 14 };

INLINE int term_count(int channels)
{
    return channels * (channels + 3) / 2;
}

// The sums for each of the 16 sets of texels in each row, with no gaps, so as to fit the L1 cache.
typedef struct {
    Float terms[4 * 16 * MAX_TERMS];
} RowSums;

INLINE void texel_terms(const Plane *planes, int channels, const Pair *centre, int x, int y,
                        Float *terms)
{
    Float values[4];
    EACH (c, channels) {
        Pair pair = planes[c].pairs[2 * y + x % 2] - centre[c];
        values[c] = to_float(x < 2 ? low_texel(pair) : high_texel(pair));
        EACH (d, c + 1)
            terms[term_count(c) + d] = values[c] * values[d];
        terms[term_count(c) + c + 1] = values[c];
    }
}

// Measured from one of the block's texels, a constant alpha adds nothing at all. So an opaque block
// ranks the same with three channels or four.
INLINE void sum_rows(const Plane *planes, int channels, RowSums *sums)
{
    const int count = term_count(channels);
    Pair centre[4];
    EACH (c, channels)
        centre[c] = both_texels(low_texel(planes[c].pairs[3]));
    for (int y = 0; y < 4; y++) {
        Float *row = &sums->terms[y * 16 * count];
        EACH (t, count)
            row[t] = float_of(0);
        EACH (x, 4) {
            Float texel[MAX_TERMS];
            texel_terms(planes, channels, centre, x, y, texel);
            for (int set = 0; set < 1 << x; set++)
                EACH (t, count)
                    row[(set + (1 << x)) * count + t] = row[set * count + t] + texel[t];
        }
    }
}

INLINE void sum_texels(const RowSums *sums, int channels, uint32_t texels, Float *terms)
{
    const int count = term_count(channels);
    const Float *rows[4];
    EACH (y, 4)
        rows[y] = &sums->terms[(y * 16 + (texels >> 4 * y & 15)) * count];
    EACH (t, count)
        terms[t] = (rows[0][t] + rows[1][t]) + (rows[2][t] + rows[3][t]);
}

// How much of the sum of squares a subset's mean and line account for.
INLINE Float explained_by_line(const Float *terms, int channels, int texel_count)
{
    const float share = 1 / (float)texel_count;
    Float sums[4], means[4], diagonal[4], across[6];
    EACH (c, channels) {
        const Float *products = &terms[term_count(c)];
        sums[c] = products[c + 1];
        means[c] = sums[c] * share;
        diagonal[c] = products[c] - means[c] * sums[c];
        EACH (d, c)
            across[c * (c - 1) / 2 + d] = products[d] - means[c] * sums[d];
    }
    Float norm = dot(diagonal, diagonal, channels) +
                 2 * dot(across, across, channels * (channels - 1) / 2);
    return dot(means, sums, channels) + float_sqrt(norm) * (1 - STEP_LOSS);
}

INLINE void rank_from_sums(const RowSums *sums, int channels, int subsets, int partitions,
                           Ranking *ranking)
{
    Float whole[MAX_TERMS], squares = {0};
    sum_texels(sums, channels, 0xffff, whole);
    EACH (c, channels)
        squares += whole[term_count(c) + c];
    for (int partition = 0; partition < partitions; partition++) {
        Float rest[MAX_TERMS], error = squares;
        int rest_count = 16;
        EACH (t, term_count(channels))
            rest[t] = whole[t];
        EACH (s, subsets - 1) {
            Float terms[MAX_TERMS];
            uint32_t texels = subset_texels(subsets, partition, s + 1);
            int count = __builtin_popcount(texels);
            sum_texels(sums, channels, texels, terms);
            EACH (t, term_count(channels))
                rest[t] -= terms[t];
            rest_count -= count;
            error -= explained_by_line(terms, channels, count);
        }
        ranking_add(ranking, error - explained_by_line(rest, channels, rest_count), partition);
    }
}

// Ranks the first `partitions`. Three subsets have no alpha.
OUTLINE void rank_partitions(const Plane *planes, int channels, int subsets, int partitions,
                             Ranking *ranking)
{
    RowSums sums;
    if (channels == 4) {
        sum_rows(planes, 4, &sums);
        rank_from_sums(&sums, 4, 2, partitions, ranking);
        return;
    }
    sum_rows(planes, 3, &sums);
    if (subsets == 2)
        rank_from_sums(&sums, 3, 2, partitions, ranking);
    else
        rank_from_sums(&sums, 3, 3, partitions, ranking);
}
