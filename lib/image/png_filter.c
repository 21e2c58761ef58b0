// Undoes PNG's row filters. A pixel depends on those to its left and above, so one row alone would
// leave the processor waiting. Four are done together, each a pixel behind the one above it: a
// vector holds the pixels on that diagonal, whose neighbours are all in the last two vectors.
#include "base/arena.h"
#include "base/bytes.h"
#include "image/png.h"

#include <string.h>

typedef uint8_t Channels __attribute__((vector_size(4 * PNG_BAND_ROWS)));
typedef uint32_t Pixels __attribute__((vector_size(4 * PNG_BAND_ROWS)));

#ifdef __SSE2__
#include <emmintrin.h>

static inline Channels excess(Channels a, Channels b)
{
    return (Channels)_mm_subs_epu8((__m128i)a, (__m128i)b);
}

static inline Channels one_row_down(Channels pixels)
{
    return (Channels)_mm_slli_si128((__m128i)pixels, 4);
}
#else
// a - b, or 0 if that is negative.
static inline Channels excess(Channels a, Channels b)
{
    return (a - b) & (Channels)(a > b);
}

static inline Channels one_row_down(Channels pixels)
{
    Pixels rows = (Pixels)pixels;
    return (Channels)(Pixels){0, rows[0], rows[1], rows[2]};
}
#endif

// paeth_predict in unsigned bytes, less `corner`.
static inline Channels paeth_move(Channels left, Channels up, Channels corner)
{
    Channels gap = excess(left, up);
    Channels rise = excess(up + gap, corner), fall = excess(corner, left - gap);
    Channels takes_high = (Channels)(excess(fall, excess(rise, fall)) == 0);
    Channels takes_low = (Channels)(excess(rise, excess(fall, rise)) == 0);
    return (rise & takes_high) - (fall & takes_low);
}

// With zeros for the neighbours that a filter ignores, Paeth's predictor is also Sub's, Up's and
// None's. So rows with any filters can share a vector.
typedef struct {
    Channels has_left, has_up, is_average; // masks, by row
    Channels left, corner;
} Diagonal;

static uint8_t filter_of(const PngBand *band, size_t row)
{
    return band->in[row * png_row_size(band->width, band->pixel_size)];
}

static Diagonal first_diagonal(const PngBand *band)
{
    Pixels filters = {0};
    for (size_t row = 0; row < band->rows; row++)
        filters[row] = filter_of(band, row);
    return (Diagonal){
        .has_left = (Channels)((filters == FILTER_SUB) | (filters == FILTER_PAETH)),
        .has_up = (Channels)((filters == FILTER_UP) | (filters == FILTER_PAETH)),
        .is_average = (Channels)(filters == FILTER_AVERAGE),
    };
}

static inline Pixels next_diagonal(Diagonal *d, Pixels stored, uint32_t above)
{
    Channels left = d->left, up = one_row_down(left) | (Channels)(Pixels){above};
    Channels average = ((left & up) + ((left ^ up) >> 1)) & d->is_average;
    Channels corner = d->corner & d->has_left & d->has_up;
    d->left = (Channels)stored + average + corner +
              paeth_move(left & d->has_left, up & d->has_up, corner);
    d->corner = up;
    return (Pixels)d->left;
}

// Near the ends, some rows of a diagonal lie outside the band. They are read as zeros.
static void unfilter_edge(const PngBand *band, Diagonal *diagonal, size_t x)
{
    size_t row_size = png_row_size(band->width, band->pixel_size);
    size_t first = x < band->width ? 0 : x - band->width + 1, end = MIN(x + 1, band->rows);
    Pixels stored = {0};
    for (size_t row = first; row < end; row++)
        stored[row] = load_u32(band->in + row * row_size + 1 + (x - row) * band->pixel_size);
    Pixels pixels = next_diagonal(diagonal, stored, first ? 0 : load_u32(band->above + 4 * x));
    for (size_t row = first; row < end; row++)
        store_u32(band->out + 4 * (row * band->width + x - row), pixels[row] | band->set_bits);
}

static void unfilter_middle(PngBand band, Diagonal *diagonal)
{
    // From one pixel of a diagonal to the next.
    size_t in_step = png_row_size(band.width - 1, band.pixel_size), out_step = 4 * (band.width - 1);
    Diagonal d = *diagonal;
    for (size_t x = PNG_BAND_ROWS - 1; x < band.width; x++) {
        const uint8_t *in = band.in + 1 + x * band.pixel_size;
        Pixels stored = {load_u32(in), load_u32(in + in_step), load_u32(in + 2 * in_step),
                         load_u32(in + 3 * in_step)};
        Pixels pixels = next_diagonal(&d, stored, load_u32(band.above + 4 * x)) | band.set_bits;
        for (size_t row = 0; row < PNG_BAND_ROWS; row++)
            memcpy(band.out + 4 * x + row * out_step, &(uint32_t){pixels[row]}, 4);
    }
    *diagonal = d;
}

// None, Sub and Up have little to wait for, and are quicker a row at a time.
static void unfilter_plain_rows(PngBand band)
{
    for (size_t row = 0; row < band.rows; row++, band.out += 4 * band.width) {
        uint8_t filter = *band.in++;
        Channels left = {0};
        for (size_t x = 0; x < band.width; x++, band.in += band.pixel_size) {
            Channels pixel = (Channels)(Pixels){load_u32(band.in)};
            if (filter == FILTER_SUB)
                pixel = left += pixel;
            if (filter == FILTER_UP)
                pixel += (Channels)(Pixels){load_u32(band.above + 4 * x)};
            memcpy(band.out + 4 * x, &(uint32_t){((Pixels)pixel)[0] | band.set_bits}, 4);
        }
        band.above = band.out;
    }
}

void png_unfilter(const PngBand *band)
{
    bool is_plain = true;
    for (size_t row = 0; row < band->rows; row++)
        is_plain &= filter_of(band, row) < FILTER_AVERAGE;
    if (is_plain) {
        unfilter_plain_rows(*band);
        return;
    }
    Diagonal diagonal = first_diagonal(band);
    size_t x = 0;
    if (band->rows == PNG_BAND_ROWS && band->width >= PNG_BAND_ROWS) {
        while (x < PNG_BAND_ROWS - 1)
            unfilter_edge(band, &diagonal, x++);
        unfilter_middle(*band, &diagonal);
        x = band->width;
    }
    while (x < band->width + band->rows - 1)
        unfilter_edge(band, &diagonal, x++);
}
