// Undoes PNG's row filters. Each pixel depends on the one before, so a vector holds one pixel.
#include "image/png.h"

#include <string.h>

static inline uint8_t predict(unsigned filter, uint8_t left, uint8_t up, uint8_t corner)
{
    return filter == FILTER_SUB       ? left
           : filter == FILTER_UP      ? up
           : filter == FILTER_AVERAGE ? (uint8_t)((left + up) / 2)
           : filter == FILTER_PAETH   ? paeth_predict(left, up, corner)
                                      : 0;
}

#define INLINED __attribute__((always_inline)) static inline

// Calls `function` with the filter as a constant, so that each gets a loop of its own.
#define SPECIALISE(function, filter, ...)                                                          \
    ((filter) == FILTER_PAETH     ? function(FILTER_PAETH, __VA_ARGS__)                            \
     : (filter) == FILTER_AVERAGE ? function(FILTER_AVERAGE, __VA_ARGS__)                          \
     : (filter) == FILTER_UP      ? function(FILTER_UP, __VA_ARGS__)                               \
     : (filter) == FILTER_SUB     ? function(FILTER_SUB, __VA_ARGS__)                              \
                                  : function(FILTER_NONE, __VA_ARGS__))

INLINED void unfilter_bytes(unsigned filter, uint8_t *row, const uint8_t *above, size_t size,
                            size_t step)
{
    for (size_t channel = 0; channel < step; channel++) {
        uint8_t left = 0, corner = 0;
        for (size_t i = channel; i < size; i += step) {
            uint8_t up = above[i];
            row[i] = left = (uint8_t)(row[i] + predict(filter, left, up, corner));
            corner = up;
        }
    }
}

void png_unfilter(unsigned filter, uint8_t *row, const uint8_t *above, size_t size,
                  size_t pixel_size)
{
    SPECIALISE(unfilter_bytes, filter, row, above, size, pixel_size);
}

#ifdef __SSE2__
#include <emmintrin.h>

// Four channels of 16 bits.
typedef __m128i Pixel;

static inline Pixel pixel_load(const uint8_t *at)
{
    return _mm_unpacklo_epi8(_mm_loadu_si32(at), _mm_setzero_si128());
}

static inline uint32_t pixel_bytes(Pixel pixel)
{
    return (uint32_t)_mm_cvtsi128_si32(_mm_packus_epi16(pixel, pixel));
}

static inline Pixel pixel_select(Pixel mask, Pixel yes, Pixel no)
{
    return _mm_or_si128(_mm_and_si128(mask, yes), _mm_andnot_si128(mask, no));
}

static inline Pixel pixel_paeth(Pixel left, Pixel up, Pixel corner)
{
    Pixel thrice = _mm_add_epi16(corner, _mm_add_epi16(corner, corner));
    Pixel threshold = _mm_sub_epi16(_mm_sub_epi16(thrice, up), left);
    Pixel low = _mm_min_epi16(left, up), high = _mm_max_epi16(left, up);
    Pixel not_high = pixel_select(_mm_cmpgt_epi16(high, threshold), corner, low);
    return pixel_select(_mm_cmpgt_epi16(threshold, low), not_high, high);
}

// Sums are of bytes, which wrap and leave each channel's upper half zero.
INLINED Pixel pixel_unfilter(unsigned filter, Pixel in, Pixel left, Pixel up, Pixel corner)
{
    return filter == FILTER_SUB       ? _mm_add_epi8(in, left)
           : filter == FILTER_UP      ? _mm_add_epi8(in, up)
           : filter == FILTER_AVERAGE ? _mm_add_epi8(in, _mm_srli_epi16(_mm_add_epi16(left, up), 1))
           : filter == FILTER_PAETH   ? _mm_add_epi8(in, pixel_paeth(left, up, corner))
                                      : in;
}

#else

typedef struct {
    uint8_t channels[4];
} Pixel;

static inline Pixel pixel_load(const uint8_t *at)
{
    return (Pixel){{at[0], at[1], at[2], at[3]}};
}

static inline uint32_t pixel_bytes(Pixel pixel)
{
    uint32_t bytes;
    memcpy(&bytes, &pixel, sizeof bytes);
    return bytes;
}

INLINED Pixel pixel_unfilter(unsigned filter, Pixel in, Pixel left, Pixel up, Pixel corner)
{
    for (int c = 0; c < 4; c++)
        in.channels[c] += predict(filter, left.channels[c], up.channels[c], corner.channels[c]);
    return in;
}

#endif

// With RGB, the fourth channel works on the next pixel's red, and is overwritten on the way out.
INLINED void unfilter_pixels(unsigned filter, const uint8_t *in, size_t step, const uint8_t *above,
                             uint8_t *out, size_t width)
{
    uint32_t opaque = step == 3 ? 0xFF000000 : 0;
    Pixel left = pixel_load((const uint8_t[4]){0}), corner = left;
    for (size_t x = 0; x < width; x++, in += step) {
        Pixel up = pixel_load(above + 4 * x);
        left = pixel_unfilter(filter, pixel_load(in), left, up, corner);
        corner = up;
        uint32_t rgba = pixel_bytes(left) | opaque;
        memcpy(out + 4 * x, &rgba, sizeof rgba);
    }
}

void png_unfilter_to_rgba(unsigned filter, const uint8_t *in, size_t pixel_size,
                          const uint8_t *above, uint8_t *out, size_t width)
{
    SPECIALISE(unfilter_pixels, filter, in, pixel_size, above, out, width);
}
