// Dead code, found from the outputs backwards and lane by lane. A branch is live only if something
// live depends on it (Cytron et al., "Efficiently Computing Static Single Assignment Form and the
// Control Dependence Graph", 1991, section 7.1).
#pragma once

#include "shader/ir/builder.h"

enum { ALL_LANES = (1 << MAX_LANES) - 1 };

typedef struct {
    uint8_t *lanes; // by Id: a bit for each live lane of a vector; for anything else, 0 if dead
    bool *branches; // by block: whether the way that it is left matters
} Liveness;

Liveness find_live(Arena *arena, const Module *module);

// Dead instructions and variables become OpNop, and a dead construct a branch to its merge block.
void remove_dead(Builder *builder);
