// How far apart two pictures are. Both are PIXEL_RGBA8 and of one size; alpha is not compared.
#pragma once

#include "image/image.h"

typedef struct {
    int largest;      // in any channel, of 255
    float rms;        // over all channels, of 255
    float coarse_rms; // of the means of 8 by 8 regions, in which compression's noise cancels
    float outliers;   // the share of pixels that differ by more than the tolerance
} Difference;

Difference difference_between(const Surface *a, const Surface *b, int tolerance);

// The peak signal-to-noise ratio in decibels, cut down to 99 for equal pictures.
float difference_psnr(float rms);

// The difference in each channel, eight times as strong.
Surface difference_picture(Arena *arena, const Surface *a, const Surface *b);
