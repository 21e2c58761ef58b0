// A kernel is the encoders compiled for one instruction set. See kernel_body.h.
#pragma once

#include "texture/encode/encode.h"

enum { MAX_LANES = 16 };

// Blocks that lie side by side in a picture, in groups of as many as the kernel has lanes.
typedef struct {
    const uint8_t *pixels;
    size_t stride; // bytes from one row of pixels to the next
    size_t groups;
    uint8_t *blocks;
} Strip;

typedef struct {
    size_t lanes;
    void (*encode)(Strip strip, PixelFormat format, EncodeOptions options);
} Kernel;

extern const Kernel kernel_baseline;
#ifdef __x86_64__
extern const Kernel kernel_avx2, kernel_avx512;
#endif
