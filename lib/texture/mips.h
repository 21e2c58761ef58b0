// Mips and resizing, for RGBA8 and RGBA16F pictures of any size.
#pragma once

#include "image/image.h"

// What the channels mean, and so how they are averaged. Zeroed is plain numbers.
typedef struct {
    bool is_srgb;          // RGB is averaged as light, not as stored
    bool is_normal_map;    // RGB is brought back to unit length
    bool alpha_is_opacity; // what is transparent adds next to no colour
    float alpha_test;      // or 0; as much of each mip passes this threshold as of the largest
} MipFilter;

static inline void mip_filter_ignore_alpha(MipFilter *filter)
{
    filter->alpha_is_opacity = false;
    filter->alpha_test = 0;
}

// Fills levels 1 to count - 1 from level 0. They have its format and their own memory, and none is
// wider or higher than the one before. `scratch` is left as it was found.
void mips_generate(Arena *scratch, const Surface *levels, uint32_t count, MipFilter filter);

// Fills `to`, which is at least as wide and high, with what a GPU's bilinear filter would give.
void surface_enlarge(Arena *scratch, const Surface *from, const Surface *to, bool is_srgb,
                     bool clamp_u, bool clamp_v);
