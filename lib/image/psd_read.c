// Reads the merged picture of a Photoshop file (Adobe, "Photoshop File Formats Specification").
//
// stb_image takes any fourth channel for transparency, and so spoils the colours under a mask. It
// also misreads 16-bit runs, and refuses the grey files in which masks are painted.
#include "base/bytes.h"
#include "image/file.h"

#include <string.h>

enum {
    AT_VERSION = 4,
    AT_CHANNELS = 12,
    AT_HEIGHT = 14,
    AT_WIDTH = 18,
    AT_DEPTH = 22,
    AT_MODE = 24
};
enum { HEADER_SIZE = 26, MODE_GREY = 1, MODE_RGB = 3, STORED_RAW = 0, STORED_RUNS = 1 };

typedef struct {
    ImageFile *file;
    uint32_t width, height;
    size_t channels, colors; // in the file, and how many of them come before alpha
    size_t sample_size;
    bool has_transparency; // alpha comes from the layers, and is not a mask of its own
    bool has_runs;
    size_t lengths_at, rows_at; // of the next row
} Psd;

static bool read_header(Psd *psd)
{
    ImageFile *file = psd->file;
    const uint8_t *header = file->bytes;
    if (!file_shows(file, 0, HEADER_SIZE, "header"))
        return false;
    unsigned mode = load_u16_big(header + AT_MODE), depth = load_u16_big(header + AT_DEPTH);
    if (load_u16_big(header + AT_VERSION) != 1)
        return file_error(file, DIAG_UNSUPPORTED_IMAGE, "vmtc does not read large documents (PSB)");
    if ((mode != MODE_GREY && mode != MODE_RGB) || (depth != 8 && depth != 16))
        return file_error(file, DIAG_UNSUPPORTED_IMAGE,
                          "the PSD is not RGB or grey with 8 or 16 bits a channel");
    psd->width = load_u32_big(header + AT_WIDTH);
    psd->height = load_u32_big(header + AT_HEIGHT);
    psd->channels = load_u16_big(header + AT_CHANNELS);
    psd->colors = mode == MODE_RGB ? 3 : 1;
    psd->sample_size = depth / 8;
    if (psd->channels < psd->colors)
        return file_error(file, DIAG_BAD_IMAGE, "the PSD has only %zu channels", psd->channels);
    bool has_alpha = psd->channels > psd->colors;
    file->details.stored_format = channels_name(psd->colors + has_alpha);
    return file_set_authored(file, PIXEL_RGBA8, psd->width, psd->height, has_alpha);
}

// A negative number of layers says so. A 16-bit file keeps its layers in a tagged block.
static bool layers_are_transparent(Str layers)
{
    Str tag = STR("8BIMLr16");
    if (layers.len >= 4 && load_u32_big(layers.ptr) == 0) {
        size_t at = str_find(layers, tag);
        layers = at == STR_NONE ? STR("") : str_skip(layers, at + tag.len);
    }
    return layers.len >= 6 && (int16_t)load_u16_big(layers.ptr + 4) < 0;
}

static bool find_rows(Psd *psd)
{
    static const char *const sections[] = {"palette", "list of resources", "list of layers"};
    ImageFile *file = psd->file;
    size_t at = HEADER_SIZE;
    Str section = {0};
    for (size_t i = 0; i < COUNT_OF(sections); i++, at += 4 + section.len) {
        if (!file_spans(file, at, 4, sections[i]))
            return false;
        section = (Str){(const char *)file->bytes + at + 4, load_u32_big(file->bytes + at)};
        if (!file_spans(file, at + 4, section.len, sections[i]))
            return false;
    }
    psd->has_transparency = layers_are_transparent(section);

    if (!file_spans(file, at, 2, "image data"))
        return false;
    unsigned storage = load_u16_big(file->bytes + at);
    if (storage != STORED_RAW && storage != STORED_RUNS)
        return file_error(file, DIAG_UNSUPPORTED_IMAGE, "vmtc does not read PSD compression %u",
                          storage);
    uint64_t rows = (uint64_t)psd->channels * psd->height, row_size = psd->width * psd->sample_size;
    psd->has_runs = storage == STORED_RUNS;
    psd->lengths_at = at + 2;
    psd->rows_at = psd->lengths_at + (psd->has_runs ? 2 * rows : 0);
    // A run takes two bytes for at most 128, so a small file cannot cause a large allocation.
    return file_spans(file, psd->rows_at, rows * (psd->has_runs ? row_size / 64 : row_size),
                      "image data");
}

// Apple's PackBits. False unless it fills `out`.
static bool unpack_runs(const uint8_t *in, const uint8_t *end, uint8_t *out, size_t size)
{
    enum { NO_RUN = 128 };
    while (size && in < end) {
        unsigned code = *in++;
        if (code == NO_RUN)
            continue;
        size_t count = code < NO_RUN ? code + 1 : 257 - code, stored = code < NO_RUN ? count : 1;
        if (count > size || stored > (size_t)(end - in))
            return false;
        if (code < NO_RUN)
            memcpy(out, in, count);
        else
            memset(out, *in, count);
        in += stored;
        out += count;
        size -= count;
    }
    return size == 0;
}

// Gives the next row of a channel, which may be in `room`; or NULL after reporting an error.
static const uint8_t *next_row(Psd *psd, uint8_t *room)
{
    ImageFile *file = psd->file;
    size_t size = psd->width * psd->sample_size;
    size_t length = psd->has_runs ? load_u16_big(file->bytes + psd->lengths_at) : size;
    if (!file_spans(file, psd->rows_at, length, "next row"))
        return NULL;
    const uint8_t *stored = file->bytes + psd->rows_at;
    psd->lengths_at += 2;
    psd->rows_at += length;
    if (!psd->has_runs)
        return stored;
    if (unpack_runs(stored, stored + length, room, size))
        return room;
    file_error(file, DIAG_BAD_IMAGE, "the PSD's run-length data is damaged");
    return NULL;
}

static void fill_missing_channels(const Psd *psd, uint8_t *rgba, const uint8_t *end)
{
    for (; rgba < end; rgba += 4) {
        if (psd->colors == 1)
            rgba[1] = rgba[2] = rgba[0];
        if (psd->channels == psd->colors)
            rgba[3] = 255;
    }
}

// Photoshop blends transparent layers onto white. Other programs do not, which shows as a colour
// that is too dark for its alpha.
static void remove_white(uint8_t *pixels, const uint8_t *end)
{
    enum { ROUNDING = 2 };
    for (const uint8_t *rgba = pixels; rgba < end; rgba += 4)
        if (MIN(MIN(rgba[0], rgba[1]), rgba[2]) + rgba[3] + ROUNDING < 255)
            return;
    for (uint8_t *rgba = pixels; rgba < end; rgba += 4)
        for (int c = 0, alpha = rgba[3]; c < 3 && alpha > 0; c++)
            rgba[c] = (uint8_t)((MAX(rgba[c] + alpha - 255, 0) * 255 + alpha / 2) / alpha);
}

bool psd_read(ImageFile *file, Arena *arena, Image *image)
{
    Psd psd = {.file = file};
    if (!read_header(&psd))
        return false;
    if (!image)
        return true;
    if (!find_rows(&psd) || !file_alloc_image(file, arena, image))
        return false;

    uint8_t *room = arena_array(arena, uint8_t, psd.width * psd.sample_size);
    for (size_t channel = 0; channel < MIN(psd.channels, psd.colors + 1); channel++) {
        uint8_t *out = image->surfaces->data + (channel < psd.colors ? channel : 3);
        for (size_t y = 0; y < psd.height; y++) {
            const uint8_t *row = next_row(&psd, room);
            if (!row)
                return false;
            for (size_t x = 0; x < psd.width; x++)
                out[4 * (y * psd.width + x)] = row[x * psd.sample_size];
        }
    }
    uint8_t *pixels = image->surfaces->data, *end = pixels + surface_size(image->surfaces);
    fill_missing_channels(&psd, pixels, end);
    if (psd.has_transparency)
        remove_white(pixels, end);
    return true;
}
