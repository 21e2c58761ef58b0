#include "validate/difference.h"

#include <math.h>
#include <stdlib.h>

enum { PICTURE_GAIN = 8, REGIONS = 8 };

Difference difference_between(const Surface *a, const Surface *b, int tolerance)
{
    size_t pixels = (size_t)a->width * a->height, outliers = 0;
    uint64_t squares = 0;
    int64_t sums[REGIONS * REGIONS][3] = {0}, areas[REGIONS * REGIONS] = {0};
    int largest = 0;
    for (size_t i = 0; i < pixels; i++) {
        size_t region =
            i / a->width * REGIONS / a->height * REGIONS + i % a->width * REGIONS / a->width;
        int in_pixel = 0;
        for (size_t c = 0; c < 3; c++) {
            int step = a->data[4 * i + c] - b->data[4 * i + c];
            squares += (uint64_t)(step * step);
            sums[region][c] += step;
            in_pixel = MAX(in_pixel, abs(step));
        }
        areas[region]++;
        outliers += in_pixel > tolerance;
        largest = MAX(largest, in_pixel);
    }
    double coarse_squares = 0, values = 3.0 * (double)pixels;
    for (size_t region = 0; region < COUNT_OF(areas); region++)
        for (size_t c = 0; c < 3 && areas[region]; c++)
            coarse_squares += pow((double)sums[region][c], 2) / (double)areas[region];
    return (Difference){largest, (float)sqrt((double)squares / values),
                        (float)sqrt(coarse_squares / values), (float)outliers / (float)pixels};
}

float difference_psnr(float rms)
{
    return rms > 0 ? fminf(roundf(200 * log10f(255 / rms)) / 10, 99) : 99;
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
