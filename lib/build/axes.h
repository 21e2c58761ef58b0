// Axes of variation: the values that some features are to take, as in "lights=0..4,fog".
#pragma once

#include "material/features.h"

// Zeroed varies nothing, and so has one combination.
typedef struct {
    uint32_t values[FEATURE_MAX]; // by feature: bit v is set if it takes the value v
} Axes;

// Adds a comma-separated list of NAME (all its values), NAME=V and NAME=A..B. With no family, only
// the engine's axes are known: lights, fog and skinning. On failure, `complaint` says why.
bool axes_parse(Arena *arena, const Family *family, Str list, Axes *axes, Str *complaint);

// Gives one value to each of a comma-separated list of NAME (which means 1) and NAME=V.
bool axes_parse_settings(Arena *arena, const Family *family, Str list, Axes *axes, Str *complaint);

// UINT64_MAX if there are more than that.
uint64_t axes_combinations(const Axes *axes);

// Sets the varied features to a combination. The first feature changes slowest.
void axes_apply(const Axes *axes, uint64_t combination, Features *features);

// Moves on to the next combination, far quicker than axes_apply would set it.
void axes_advance(const Axes *axes, Features *features);
