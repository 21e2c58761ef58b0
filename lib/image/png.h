// What PNG's reader and writer share (W3C, "Portable Network Graphics"). Private to this stage.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PNG_SIGNATURE "\x89PNG\r\n\x1A\n"

enum { PNG_SIGNATURE_SIZE = 8, PNG_HEADER_SIZE = 13, PNG_CHUNK_OVERHEAD = 12 };
enum { PNG_GREY = 0, PNG_RGB = 2, PNG_PALETTE = 3, PNG_GREY_ALPHA = 4, PNG_RGBA = 6 };
enum { FILTER_NONE, FILTER_SUB, FILTER_UP, FILTER_AVERAGE, FILTER_PAETH };

// Whichever neighbour is nearest to left + up - corner, by a form with few dependent steps.
static inline uint8_t paeth_predict(uint8_t left, uint8_t up, uint8_t corner)
{
    int16_t threshold = (int16_t)(3 * corner - up - left);
    uint8_t low = left < up ? left : up, high = left < up ? up : left;
    return threshold <= low ? high : high <= threshold ? low : corner;
}

// Of a stored row, which starts with its filter.
static inline size_t png_row_size(size_t width, size_t pixel_size)
{
    return 1 + width * pixel_size;
}

enum { PNG_BAND_ROWS = 4, PNG_READ_AHEAD = 3 };

// Stored rows, and where their pixels go. Each pixel gets four bytes, of which any past
// `pixel_size` are junk.
typedef struct {
    const uint8_t *in;    // PNG_READ_AHEAD bytes past the last row may be read
    const uint8_t *above; // the row before, as it was written to `out`; or zeros
    uint8_t *out;
    size_t rows, width, pixel_size; // at most PNG_BAND_ROWS rows, and 4 bytes a pixel
    uint32_t set_bits;              // of the junk, in every pixel
} PngBand;

void png_unfilter(const PngBand *band);
