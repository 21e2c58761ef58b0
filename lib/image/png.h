// What PNG's reader and writer share (W3C, "Portable Network Graphics"). Private to this stage.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PNG_SIGNATURE "\x89PNG\r\n\x1A\n"

enum { PNG_SIGNATURE_SIZE = 8, PNG_HEADER_SIZE = 13, PNG_CHUNK_OVERHEAD = 12 };
enum { PNG_GREY = 0, PNG_RGB = 2, PNG_PALETTE = 3, PNG_GREY_ALPHA = 4, PNG_RGBA = 6 };
enum { FILTER_NONE, FILTER_SUB, FILTER_UP, FILTER_AVERAGE, FILTER_PAETH };

static inline uint32_t load_u32_big(const uint8_t *at)
{
    return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}

// Whichever neighbour is nearest to left + up - corner, by a form with few dependent steps.
static inline uint8_t paeth_predict(uint8_t left, uint8_t up, uint8_t corner)
{
    int16_t threshold = (int16_t)(3 * corner - up - left);
    uint8_t low = left < up ? left : up, high = left < up ? up : left;
    return threshold <= low ? high : high <= threshold ? low : corner;
}

// Undoes a row's filter in place. `above` is the row before, already done, or zeros.
void png_unfilter(unsigned filter, uint8_t *row, const uint8_t *above, size_t size,
                  size_t pixel_size);

// The same for 8-bit RGB or RGBA, giving RGBA; `above` is RGBA too. One byte past the end of `in`
// may be read. `out` may overlap `in` if no pixel's output reaches the next one's input.
void png_unfilter_to_rgba(unsigned filter, const uint8_t *in, size_t pixel_size,
                          const uint8_t *above, uint8_t *out, size_t width);
