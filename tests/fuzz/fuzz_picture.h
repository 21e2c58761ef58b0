// What the fuzzers of picture files check: no crash, an error for every failure, and a probe that
// agrees with the reader.
#pragma once

#include "image/decode.h"
#include "image/read.h"

#include <stdlib.h>

static void decode_some(Arena *arena, const Image *image)
{
    enum { MOST_SURFACES = 40, MOST_ROWS = 8 };
    size_t count = image_surface_count(&image->info);
    for (size_t i = count - MIN(count, MOST_SURFACES); i < count; i++) {
        const Surface *surface = &image->surfaces[i];
        uint32_t first = surface->height > MOST_ROWS ? (surface->height - 1) / 4 * 4 : 0;
        Surface rows = surface_rows(surface, first, MOST_ROWS);
        if (rows.format != PIXEL_ASTC_4X4) // another's decoder, and slow to set up
            surface_to_float(&rows, arena_array(arena, float, (size_t)rows.width *rows.height * 4));
    }
}

static void fuzz_picture(Str bytes)
{
    Arena arena = {0};
    Diags diags = {.arena = &arena};
    ImageInfo info;
    Str head = str_slice(bytes, 0, IMAGE_PROBE_SIZE);
    head.ptr = arena_copy(&arena, head.ptr, head.len);
    ProbeResult probe = image_probe(&diags, STR("a"), head, bytes.len, &info);
    if ((probe == PROBE_FAILED) != (diags.error_count > 0) ||
        (probe == PROBE_NEEDS_MORE && head.len == bytes.len))
        abort();

    Image image;
    bool is_read = image_read(&arena, &diags, STR("a"), bytes, &image);
    if (is_read != (diags.error_count == 0))
        abort();
    if (is_read && probe == PROBE_OK &&
        (image_size(&info) != image_size(&image.info) || info.flags != image.info.flags))
        abort();
    if (is_read)
        decode_some(&arena, &image);
    arena_free(&arena);
}
