// Chooses the pixel format and size of a recipe's texture on a target.
#pragma once

#include "texture/cook.h"

// How a recipe's compressed pictures can be kept without loss.
typedef struct {
    PixelFormat format;
    bool is_whole;    // channel 0's picture is the texture, as it is
    uint8_t copied;   // otherwise, the channels whose halves are copied
    bool has_encoded; // and whether there is another half, to encode from plain pictures
} BlockCopy;

// False if there is no way, or nothing is compressed.
bool block_copy_plan(const Recipe *recipe, TextureMode mode, BlockCopy *copy);

// The layout on a target that takes every BC format and any size. The planner judges by it.
TextureLayout reference_layout(const Recipe *recipe, const TextureSettings *settings);

ImageInfo texture_layout_info(const TextureLayout *layout);
