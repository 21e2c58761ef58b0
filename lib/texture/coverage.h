// Keeps alpha-tested leaves and fences from thinning out, or filling in, with distance.
#pragma once

#include "image/image.h"

// The least alpha, from 1, that passes. Source cuts the threshold down to a byte.
int coverage_reference(float threshold);

// Bends the alpha of RGBA8 levels 1 to count - 1, so that the same share of each is at or above
// `threshold` as of level 0.
void coverage_keep(const Surface *levels, uint32_t count, float threshold);
