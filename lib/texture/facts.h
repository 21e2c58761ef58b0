// What the planner learns from a picture's pixels.
#pragma once

#include "base/hash.h"
#include "image/image.h"

// Each holds over all mips, faces and frames. The struct has no pointers and no padding, and
// depends on nothing but the file's bytes and vmtc's version, so builds can store it as it is.
typedef struct {
    Hash content;
    uint8_t values[4];           // of the channels that are constant; 0 for the others
    uint8_t constant_channels;   // a bit each, red lowest
    bool is_grey;                // red, green and blue are equal
    bool has_unit_normals;       // blue follows from red and green, near enough
    bool has_three_color_blocks; // BC1 that would read differently as half of BC3
    uint8_t reserved[8];
} PictureFacts;

// Fills in all but `content`. Nothing is learnt about floats or ASTC.
PictureFacts facts_from_image(const Image *image);
