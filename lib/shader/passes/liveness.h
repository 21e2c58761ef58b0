// Dead code, found from the outputs backwards and lane by lane. A branch is live only if something
// live depends on it (Cytron et al., "Efficiently Computing Static Single Assignment Form and the
// Control Dependence Graph", 1991, section 7.1).
#pragma once

#include "shader/ir/builder.h"

enum { ALL_LANES = (1 << MAX_LANES) - 1 };

// Dead instructions and variables become OpNop, and a dead construct a branch to its merge block.
// Gives, for each instruction in a block, a bit for each live lane; any bit, if it is no vector.
const uint8_t *remove_dead(Builder *builder);
