// Checks every PNG's structure, and decodes the common kinds (8 bits a channel, not interlaced)
// with libdeflate, in place in the output. The rest go to stb_image.
#include "base/bytes.h"
#include "image/file.h"
#include "image/png.h"

#include <libdeflate.h>
#include <string.h>

static const struct {
    const char *name;
    uint8_t channels;
    uint8_t depths; // the bit depths allowed, which are powers of two, together
} color_types[] = {
    [PNG_GREY] = {"grey", 1, 1 | 2 | 4 | 8 | 16},
    [PNG_RGB] = {"RGB", 3, 8 | 16},
    [PNG_PALETTE] = {"palette", 1, 1 | 2 | 4 | 8},
    [PNG_GREY_ALPHA] = {"grey and alpha", 2, 8 | 16},
    [PNG_RGBA] = {"RGBA", 4, 8 | 16},
};

typedef struct {
    const uint8_t *type, *data;
    uint32_t length;
} Chunk;

typedef struct {
    ImageFile *file;
    uint32_t width, height;
    uint8_t depth, color_type;
    bool is_interlaced;
    Chunk palette, transparency;
    size_t data_at;   // of the first IDAT chunk
    size_t data_size; // of them all
} Png;

static bool chunk_is(Chunk chunk, const char *type)
{
    return memcmp(chunk.type, type, 4) == 0;
}

static Chunk chunk_at(const ImageFile *file, size_t at)
{
    return (Chunk){file->bytes + at + 4, file->bytes + at + 8, load_u32_big(file->bytes + at)};
}

static size_t chunk_size(Chunk chunk)
{
    return (size_t)chunk.length + PNG_CHUNK_OVERHEAD;
}

// Finds a chunk whose start can be read, and whose end is in the file.
static bool find_chunk(ImageFile *file, size_t at, Chunk *chunk)
{
    if (!file_shows(file, at, 8, "next chunk"))
        return false;
    *chunk = chunk_at(file, at);
    return file_spans(file, at, (uint64_t)chunk->length + PNG_CHUNK_OVERHEAD, "next chunk");
}

static bool read_header(Png *png)
{
    ImageFile *file = png->file;
    if (!file_shows(file, PNG_SIGNATURE_SIZE, PNG_CHUNK_OVERHEAD + PNG_HEADER_SIZE, "header"))
        return false;
    Chunk header = chunk_at(file, PNG_SIGNATURE_SIZE);
    if (!chunk_is(header, "IHDR") || header.length != PNG_HEADER_SIZE)
        return file_error(file, DIAG_BAD_IMAGE, "the PNG does not start with its header chunk");
    png->width = load_u32_big(header.data);
    png->height = load_u32_big(header.data + 4);
    png->depth = header.data[8];
    png->color_type = header.data[9];
    png->is_interlaced = header.data[12];
    if (png->color_type >= COUNT_OF(color_types) || __builtin_popcount(png->depth) != 1 ||
        !(color_types[png->color_type].depths & png->depth))
        return file_error(file, DIAG_BAD_IMAGE, "a PNG cannot have colour type %u with %u bits",
                          png->color_type, png->depth);
    if (header.data[10] || header.data[11] || header.data[12] > 1)
        return file_error(file, DIAG_BAD_IMAGE,
                          "the PNG names an unknown compression, filter or interlace method");
    file->details.stored_format = color_types[png->color_type].name;
    file->details.compression = compression_name(COMPRESSION_DEFLATE);
    bool has_alpha = png->color_type == PNG_GREY_ALPHA || png->color_type == PNG_RGBA;
    return file_set_authored(file, PIXEL_RGBA8, png->width, png->height, has_alpha);
}

// The chunks before the pixels, which may add transparency.
static bool read_preamble(Png *png)
{
    Chunk chunk;
    for (png->data_at = PNG_SIGNATURE_SIZE;; png->data_at += chunk_size(chunk)) {
        if (!find_chunk(png->file, png->data_at, &chunk))
            return false;
        if (chunk_is(chunk, "IDAT"))
            break;
        if (chunk_is(chunk, "IEND"))
            return file_error(png->file, DIAG_BAD_IMAGE, "the PNG has no pixel data");
        if (chunk_is(chunk, "PLTE"))
            png->palette = chunk;
        if (chunk_is(chunk, "tRNS"))
            png->transparency = chunk;
    }
    if (png->transparency.length)
        png->file->details.info.flags |= IMAGE_EIGHT_BIT_ALPHA;
    if (png->color_type == PNG_PALETTE && png->palette.length < 3)
        return file_error(png->file, DIAG_BAD_IMAGE, "the PNG lacks its palette");
    return true;
}

static bool check_chunks(Png *png)
{
    Chunk chunk;
    for (size_t at = PNG_SIGNATURE_SIZE;; at += chunk_size(chunk)) {
        if (!find_chunk(png->file, at, &chunk))
            return false;
        bool affects_pixels = !(chunk.type[0] & 0x20) || chunk_is(chunk, "tRNS");
        if (affects_pixels && libdeflate_crc32(0, chunk.type, 4 + (size_t)chunk.length) !=
                                  load_u32_big(chunk.data + chunk.length))
            return file_error(png->file, DIAG_BAD_IMAGE,
                              "the PNG is damaged: the chunk at byte %zu fails its checksum", at);
        if (chunk_is(chunk, "IDAT"))
            png->data_size += chunk.length;
        if (chunk_is(chunk, "IEND"))
            return true;
    }
}

// libdeflate needs the IDAT chunks' data in one piece. False after reporting an error.
static bool join_data(const Png *png, Arena *arena, Str *data)
{
    ImageFile *file = png->file;
    Chunk chunk = chunk_at(file, png->data_at);
    *data = (Str){(const char *)chunk.data, png->data_size};
    if (chunk.length == png->data_size)
        return true;
    uint8_t *room = file->is_expendable
                        ? (uint8_t *)chunk.data
                        : pixels_alloc(arena, file->diags, file->path, png->data_size);
    if (!room)
        return false;
    for (size_t at = png->data_at, filled = 0; filled < png->data_size; at += chunk_size(chunk)) {
        chunk = chunk_at(file, at);
        if (chunk_is(chunk, "IDAT")) {
            memmove(room + filled, chunk.data, chunk.length);
            filled += chunk.length;
        }
    }
    data->ptr = (const char *)room;
    return true;
}

// The colour of each value of a pixel's first byte. An index past the palette is black.
static void make_palette(const Png *png, uint32_t palette[256])
{
    for (uint32_t i = 0; i < 256; i++) {
        uint32_t rgb = i * 0x010101, alpha = 255;
        if (png->color_type == PNG_PALETTE) {
            // The fourth byte of the last entry is the start of the chunk's checksum.
            rgb = 3 * i + 3 <= png->palette.length ? load_u32(png->palette.data + 3 * i) & 0xFFFFFF
                                                   : 0;
            alpha = i < png->transparency.length ? png->transparency.data[i] : 255;
        }
        palette[i] = rgb | alpha << 24;
    }
}

// Turns unfiltered grey, grey and alpha, or a palette's indices into RGBA.
static void look_up(const uint32_t *restrict palette, bool has_alpha, uint8_t *pixels, size_t count)
{
    for (size_t i = 0; i < count; i++, pixels += 4) {
        uint32_t rgba = palette[pixels[0]];
        rgba = has_alpha ? (rgba & 0xFFFFFF) | (uint32_t)pixels[1] << 24 : rgba;
        memcpy(pixels, &rgba, 4);
    }
}

static bool unfilter_rows(const Png *png, Arena *arena, const uint8_t *rows, uint8_t *out)
{
    size_t step = color_types[png->color_type].channels, pitch = (size_t)png->width * 4;
    size_t row_size = png_row_size(png->width, step);
    uint8_t *above = arena_array(arena, uint8_t, pitch);
    uint32_t palette[256];
    make_palette(png, palette);
    for (size_t top = 0; top < png->height; top += PNG_BAND_ROWS) {
        PngBand band = {rows + top * row_size,
                        above,
                        out + top * pitch,
                        .rows = MIN(png->height - top, PNG_BAND_ROWS),
                        .width = png->width,
                        .pixel_size = step,
                        .set_bits = step == 3 ? 0xFF000000 : 0};
        for (size_t y = top; y < top + band.rows; y++) {
            if (rows[y * row_size] > FILTER_PAETH)
                return file_error(png->file, DIAG_BAD_IMAGE, "row %zu has unknown filter %u", y,
                                  rows[y * row_size]);
        }
        png_unfilter(&band);
        memcpy(above, band.out + (band.rows - 1) * pitch, pitch);
        if (step < 3)
            look_up(palette, step == 2, band.out, band.rows * band.width);
    }
    return true;
}

// One buffer serves throughout, since a second one's page faults would cost more than unfiltering
// does. The rows are inflated into its end; then the pixels grow from its start, and stay a band
// behind the rows that they are made from.
static bool decode_common(const Png *png, Arena *arena, Image *image)
{
    ImageFile *file = png->file;
    *image = image_outline(arena, &file->details.info);
    size_t rows_size =
        png_row_size(png->width, color_types[png->color_type].channels) * png->height;
    size_t size = png_row_size(png->width, 4) * (png->height + PNG_BAND_ROWS);
    uint8_t *out = pixels_alloc(arena, file->diags, file->path, size + PNG_READ_AHEAD);
    if (!out)
        return false;
    image->surfaces->data = out;
    memset(out + size, 0, PNG_READ_AHEAD);
    uint8_t *rows = out + size - rows_size;

    ArenaMark mark = arena_mark(arena);
    Str data;
    if (!join_data(png, arena, &data) ||
        !file_unpack(file, COMPRESSION_DEFLATE, data, rows, rows_size) ||
        !unfilter_rows(png, arena, rows, out))
        return false; // with no rewinding, since the error may be in this arena
    arena_rewind(arena, mark);
    return true;
}

bool png_read(ImageFile *file, Arena *arena, Image *image)
{
    Png png = {.file = file};
    if (!read_header(&png) || !read_preamble(&png))
        return false;
    if (!image)
        return true;
    uint64_t bits =
        (uint64_t)png.width * png.height * color_types[png.color_type].channels * png.depth;
    if (!check_chunks(&png) ||
        !file_check_ratio(file, COMPRESSION_DEFLATE, png.data_size, bits / 8))
        return false;
    bool has_color_key =
        png.transparency.length && (png.color_type == PNG_GREY || png.color_type == PNG_RGB);
    if (png.depth == 8 && !png.is_interlaced && !has_color_key)
        return decode_common(&png, arena, image);
    return stb_decode(file, arena, image);
}
