// Permutations of a shader, with no material.
#pragma once

#include "build/build.h"

enum {
    MAX_COMBINATIONS = 1 << 24, // before the impossible ones are pruned
    MAX_PERMUTATIONS = 500000,  // after
};

typedef struct {
    const Family *family;
    Axes axes; // a feature that is set has one value; the rest keep their defaults
} Permutations;

typedef LIST(uint32_t) Combinations;

// The possible combinations, in order, in worker->keep. Returns false after reporting that there
// are none, or too many to go through.
bool permutations_list(Worker *worker, Diags *diags, const Permutations *request,
                       Combinations *list);

Features permutation_features(const Permutations *request, uint32_t combination);

// Like build_run, but the pack has programs and no materials. Of `options`, only the targets, the
// pipeline, the templates, the output, the cache and the progress count.
bool permute_run(Worker *worker, Diags *diags, const BuildOptions *options,
                 const Permutations *request, BuildResult *result);
