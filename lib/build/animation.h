// Copies from a plan the operations that a material's entry needs, and each distinct one once.
#pragma once

#include "pack/pack.h"

// Start with the first four members set.
typedef struct {
    Arena *arena, *scratch;
    const Plan *plan;
    PackAnimation *animation;
    uint32_t *copies; // for each of the plan's operations: 0, or 1 + the index of its copy
    Map by_content;
} Animator;

// Gives the index of the operation that computes `scalar`, which is no constant.
uint32_t animator_copy(Animator *animator, Scalar scalar);

// Gives the index of an operation that is 0 exactly when operation `op` is not.
uint32_t animator_negate(Animator *animator, uint32_t op);
