#include "validate/difference.h"

#include <math.h>
#include <stdlib.h>

enum { PICTURE_GAIN = 8 };

Difference difference_between(const Surface *a, const Surface *b, int tolerance)
{
    size_t pixels = (size_t)a->width * a->height, outliers = 0;
    uint64_t squares = 0;
    int largest = 0;
    for (size_t i = 0; i < pixels; i++) {
        int in_pixel = 0;
        for (size_t at = 4 * i; at < 4 * i + 3; at++) {
            int step = abs(a->data[at] - b->data[at]);
            squares += (uint64_t)(step * step);
            in_pixel = MAX(in_pixel, step);
        }
        outliers += in_pixel > tolerance;
        largest = MAX(largest, in_pixel);
    }
    return (Difference){largest, (float)sqrt((double)squares / (3.0 * (double)pixels)),
                        (float)outliers / (float)pixels};
}

float difference_psnr(Difference difference)
{
    return difference.rms > 0 ? fminf(roundf(200 * log10f(255 / difference.rms)) / 10, 99) : 99;
}

Surface difference_picture(Arena *arena, const Surface *a, const Surface *b)
{
    Surface picture = *a;
    picture.data = arena_alloc(arena, surface_size(a), 1);
    for (size_t i = 0, size = surface_size(a); i < size; i++) {
        int step = PICTURE_GAIN * abs(a->data[i] - b->data[i]);
        picture.data[i] = (uint8_t)(i % 4 == 3 ? UINT8_MAX : MIN(step, UINT8_MAX));
    }
    return picture;
}
