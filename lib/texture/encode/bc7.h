// BC7: fits the likeliest rotations and partitions in each mode that the quality allows, and keeps
// the block that decodes nearest.
#pragma once

#include "texture/encode/bc7_block.h"
#include "texture/encode/bc7_rank.h"
#include "texture/encode/encode.h"

typedef struct {
    unsigned modes;            // a bit for each ModeId
    unsigned special_modes;    // more, for blocks that have alpha or are of one colour
    int rotations, partitions; // how many of the best ranked are fitted
    Effort effort;
} Bc7Plan;

// Special blocks always get mode 5, which can keep any solid colour, and alpha 0 and 255, exactly.
static const Bc7Plan bc7_plans[QUALITY_COUNT] = {
    [QUALITY_FAST] =
        {
            .modes = 1 << MODE_4_FINE_LINE | 1 << MODE_6,
            .special_modes = 1 << MODE_4_FINE_SCALAR | 1 << MODE_5,
            .rotations = 1,
            .effort = {.tries = 1, .cuts = 2},
        },
    [QUALITY_DEFAULT] =
        {
            .modes = 1 << MODE_1 | 1 << MODE_3 | 1 << MODE_4_FINE_LINE | 1 << MODE_6,
            .special_modes = 1 << MODE_4_FINE_SCALAR | 1 << MODE_5 | 1 << MODE_7,
            .rotations = 1,
            .partitions = 1,
            .effort = {.tries = 1, .cuts = 2},
        },
    [QUALITY_BEST] =
        {
            .modes = (1 << MODE_COUNT) - 1,
            .rotations = 2,
            .partitions = MAX_RANKED,
            .effort = {.tries = 8, .cuts = 1, .polishes = 1},
        },
};

typedef struct {
    const Plane *planes;
    const Bc7Plan *plan;
    Mask is_special;
    Int error; // of `words`
    Bits *words;
} Bc7Search;

// The lanes that the plan gives this mode, and that are not perfect yet.
INLINE Mask lanes_for(const Bc7Search *search, ModeId id)
{
    Mask always = int_of(-(int)(search->plan->modes >> id & 1));
    Mask special = int_of(-(int)(search->plan->special_modes >> id & 1));
    return (always | (special & search->is_special)) & (search->error > 0);
}

// Takes the mode in those of `lanes` where it is the best so far.
OUTLINE void try_mode(Bc7Search *search, ModeId id, const Split *split, Mask lanes)
{
    lanes &= lanes_for(search, id);
    if (!any_lane(lanes))
        return;
    const Mode *mode = &modes[id];
    const bool has_scalar = mode->scalar.last != 0;
    Fit fits[MAX_SUBSETS];
    Int error = {0};
    for (int part = 0; part < mode->subsets + has_scalar; part++) {
        const Palette *palette = part < mode->subsets ? &mode->palette : &mode->scalar;
        fit_subset(&split->parts[part], palette, search->plan->effort, &fits[part]);
        error += fits[part].error;
        lanes &= error < search->error;
        if (!any_lane(lanes))
            return;
    }
    Bits words[4];
    pack_bc7(mode, split, fits, words);
    words_take(search->words, 4, lanes, words);
    search->error = pick(lanes, error, search->error);
}

INLINE void try_rotation(Bc7Search *search, Int rotation)
{
    Plane rotated[4];
    rotated[ALPHA] = search->planes[ALPHA];
    for (int c = 0; c < ALPHA; c++) {
        rotated[c] = search->planes[c];
        plane_take(&rotated[c], rotation == c + 1, &search->planes[ALPHA]);
        plane_take(&rotated[ALPHA], rotation == c + 1, &search->planes[c]);
    }
    Split split;
    split.choice = rotation;
    split.anchors[0] = split.anchors[1] = int_of(0);
    study_subset((Points){rotated, 3, NULL}, &split.parts[0]);
    study_subset((Points){&rotated[ALPHA], 1, NULL}, &split.parts[1]);
    for (ModeId id = MODE_4_FINE_SCALAR; id <= MODE_5; id++)
        try_mode(search, id, &split, int_of(-1));
}

// On a line with two colours, an alpha that varies could lose its 0 or its 255, so such blocks are
// not rotated.
OUTLINE void try_rotations(Bc7Search *search, const Subset *block)
{
    Mask may_rotate = (block->low == block->high) | ((block->low > 0) & (block->high < 255));
    Ranking ranking;
    ranking_start(&ranking, search->plan->rotations);
    rank_rotations(&block->moments, &ranking);
    for (int i = 0; i < ranking.count && any_lane(search->error > 0); i++)
        try_rotation(search, ranked_choice(&ranking, i) & may_rotate);
}

// Looks up each lane's partition.
INLINE void divide_block(int subsets, Int partition, Split *split, Plane masks[MAX_SUBSETS])
{
    split->choice = partition;
    for (int s = 0; s < subsets; s++) {
        const uint8_t *anchors = s == 0         ? NULL
                                 : subsets == 2 ? bptc_anchors2
                                                : bptc_anchors3[s - 1];
        Int texels = {0}, anchor = {0};
        EACH (lane, LANES) {
            texels[lane] = (int32_t)subset_texels(subsets, partition[lane], s);
            anchor[lane] = anchors ? anchors[partition[lane]] : 0;
        }
        split->anchors[s] = anchor;
        EACH (p, PAIRS) {
            const Pair own_bits = (Pair)((Bits)int_of(1 | 4 << 16) << (p / 2 * 4 + p % 2));
            masks[s].pairs[p] = (Pair)((both_texels(texels) & own_bits) == own_bits);
        }
    }
}

// Tries the ranked partitions in the modes of `ids`, which agree in their subsets and channels.
OUTLINE void try_partitions(Bc7Search *search, const Ranking *ranking, const ModeId *ids, int count,
                            Mask lanes)
{
    const Mode *mode = &modes[ids[0]];
    for (int i = 0; i < ranking->count && any_lane(lanes); i++) {
        Split split;
        Plane masks[MAX_SUBSETS];
        divide_block(mode->subsets, ranked_choice(ranking, i), &split, masks);
        for (int s = 0; s < mode->subsets; s++)
            study_subset((Points){search->planes, mode->channels, &masks[s]}, &split.parts[s]);
        for (int m = 0; m < count; m++)
            try_mode(search, ids[m], &split, lanes);
    }
}

INLINE void try_three_subsets(Bc7Search *search, const SumTable *table, ModeId id, Mask opaque)
{
    if (!any_lane(opaque & lanes_for(search, id)))
        return;
    Ranking ranking;
    ranking_start(&ranking, search->plan->partitions / 2);
    rank_partitions(table, 3, 1 << modes[id].choice_bits, &ranking);
    try_partitions(search, &ranking, &id, 1, opaque);
}

OUTLINE void try_subsets(Bc7Search *search, const Subset *block)
{
    Mask lossy = search->error > 0, opaque = lossy & (block->low == 255);
    if (!any_lane(lossy))
        return;
    SumTable table;
    Ranking ranking;
    fill_sum_table(search->planes, &block->moments, &table);
    ranking_start(&ranking, search->plan->partitions);
    rank_partitions(&table, 2, 64, &ranking);
    try_partitions(search, &ranking, (const ModeId[]){MODE_1, MODE_3}, 2, opaque);
    try_partitions(search, &ranking, (const ModeId[]){MODE_7}, 1, lossy & ~opaque);
    try_three_subsets(search, &table, MODE_0, opaque);
    try_three_subsets(search, &table, MODE_2, opaque);
}

INLINE void encode_bc7(const Plane planes[4], Quality quality, Bits words[4])
{
    EACH (word, 4)
        words[word] = (Bits){0};
    Split whole;
    whole.choice = whole.anchors[0] = int_of(0);
    const Subset *block = &whole.parts[0];
    study_subset((Points){planes, 4, NULL}, &whole.parts[0]);

    Bc7Search search = {
        .planes = planes,
        .plan = &bc7_plans[quality],
        .is_special = (block->low < 255) | (total_scatter(&block->moments, 4) == 0),
        .error = int_of(UNUSABLE),
        .words = words,
    };
    try_mode(&search, MODE_6, &whole, int_of(-1));
    try_rotations(&search, block);
    if (search.plan->partitions > 0)
        try_subsets(&search, block);
}
