// A grid of labelled pictures.
#pragma once

#include "image/image.h"

typedef struct {
    Surface picture; // PIXEL_RGBA8
    uint32_t columns, tile_width, tile_height;
    uint32_t text_scale;
} Sheet;

// An empty sheet, a little wider than high. Returns false if there is no memory for it.
bool sheet_create(Arena *arena, size_t count, uint32_t tile_width, uint32_t tile_height,
                  Sheet *sheet);

// `tile` is PIXEL_RGBA8 and of the sheet's tile size, or NULL for one that is crossed out. A long
// label keeps its end.
void sheet_put(Sheet *sheet, size_t index, const Surface *tile, Str label);
