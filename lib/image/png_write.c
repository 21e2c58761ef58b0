#include "base/bytes.h"
#include "image/decode.h"
#include "image/file.h"
#include "image/png.h"
#include "image/write.h"

#include <libdeflate.h>
#include <string.h>

enum { DEFLATE_LEVEL = 3 }; // higher ones take far longer, for a few percent

static void store_u32_big(uint8_t *at, size_t value)
{
    store_u32(at, __builtin_bswap32((uint32_t)value));
}

// Puts a chunk's frame around the `length` bytes of data that are in place. Gives its end.
static uint8_t *frame_chunk(uint8_t *chunk, const char *type, size_t length)
{
    store_u32_big(chunk, length);
    store_u32(chunk + 4, load_u32(type));
    store_u32_big(chunk + 8 + length, libdeflate_crc32(0, chunk + 4, 4 + length));
    return chunk + PNG_CHUNK_OVERHEAD + length;
}

static void copy_row(const Surface *surface, size_t y, size_t channels, uint8_t *row)
{
    const uint8_t *in = surface_rows(surface, (uint32_t)y, 1).data;
    size_t width = surface->width;
    if (channels == 4)
        memcpy(row, in, 4 * width);
    for (size_t x = 0; channels == 3 && x < width; x++)
        memcpy(row + 3 * x, in + 4 * x, 3);
    for (size_t x = 0; channels == 1 && x < width; x++)
        row[x] = in[4 * x];
}

// Paeth for every row: choosing a filter for each gains little on textures and renders.
static void filter_rows(Arena *scratch, const Surface *surface, size_t channels,
                        uint8_t *restrict out)
{
    size_t size = surface->width * channels;
    uint8_t *rows[2]; // each with a pixel of zeros before it
    for (int i = 0; i < 2; i++)
        rows[i] = arena_array(scratch, uint8_t, channels + size) + channels;
    for (size_t y = 0; y < surface->height; y++, out += size) {
        uint8_t *row = rows[y % 2];
        const uint8_t *above = rows[1 - y % 2], *left = row - channels, *corner = above - channels;
        copy_row(surface, y, channels, row);
        *out++ = FILTER_PAETH;
        for (size_t i = 0; i < size; i++)
            out[i] = (uint8_t)(row[i] - paeth_predict(left[i], above[i], corner[i]));
    }
}

static uint8_t *store_header(uint8_t *at, const Surface *surface, size_t channels)
{
    memcpy(at, PNG_SIGNATURE, sizeof PNG_SIGNATURE);
    uint8_t *chunk = at + PNG_SIGNATURE_SIZE, *header = chunk + 8;
    memset(header, 0, PNG_HEADER_SIZE);
    store_u32_big(header, surface->width);
    store_u32_big(header + 4, surface->height);
    header[8] = 8;
    header[9] = channels == 1 ? PNG_GREY : channels == 3 ? PNG_RGB : PNG_RGBA;
    return frame_chunk(chunk, "IHDR", PNG_HEADER_SIZE);
}

// Gives the size, or 0 without memory.
static size_t deflate_rows(Arena *arena, const Surface *surface, size_t channels, size_t size,
                           uint8_t *out, size_t capacity)
{
    ArenaMark mark = arena_mark(arena);
    uint8_t *rows = arena_try_alloc(arena, size);
    if (!rows)
        return 0;
    filter_rows(arena, surface, channels, rows);
    struct libdeflate_compressor *deflater = libdeflate_alloc_compressor(DEFLATE_LEVEL);
    size_t length = deflater ? libdeflate_zlib_compress(deflater, rows, size, out, capacity) : 0;
    libdeflate_free_compressor(deflater);
    arena_rewind(arena, mark);
    return length;
}

static bool encode(Arena *arena, const Surface *surface, Str *file)
{
    Surface plain;
    if (!surface_as_rgba8(arena, surface, &plain))
        return false;
    bool is_grey = pixel_formats[surface->format].channels == 1;
    size_t channels = is_grey ? 1 : surface_is_opaque(&plain) ? 3 : 4;
    size_t rows_size = png_row_size(plain.width, channels) * plain.height;
    size_t capacity = libdeflate_zlib_compress_bound(NULL, rows_size);
    uint8_t *bytes = arena_try_alloc(arena, PNG_SIGNATURE_SIZE + PNG_HEADER_SIZE +
                                                3 * PNG_CHUNK_OVERHEAD + capacity);
    if (!bytes)
        return false;
    uint8_t *chunk = store_header(bytes, &plain, channels);
    size_t length = deflate_rows(arena, &plain, channels, rows_size, chunk + 8, capacity);
    uint8_t *end = frame_chunk(frame_chunk(chunk, "IDAT", length), "IEND", 0);
    *file = (Str){(const char *)bytes, (size_t)(end - bytes)};
    return length != 0;
}

bool png_write(Arena *arena, Diags *diags, Str path, const Surface *surface, Str *file)
{
    return encode(arena, surface, file) ||
           diag_file(diags, DIAG_OUT_OF_MEMORY, path, "no memory to write a %ux%u picture",
                     surface->width, surface->height);
}
