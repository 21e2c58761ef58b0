// The ways in which VTF, DDS and KTX2 files store pixels. Private to this stage.
#pragma once

#include "image/file.h"

typedef enum {
    STORED_AS_IS,       // in `format`
    STORED_BITS,        // a little-endian integer of up to 4 bytes, divided by `masks`
    STORED_BLUE_SCREEN, // the same, with pure blue for transparent
    STORED_SHORTS,      // unsigned, as many channels as fit in `bytes`
    STORED_HALVES,      //
    STORED_FLOATS,      //
    STORED_UNSIGNED_BC6H,
} Storage;

typedef struct {
    const char *name;
    PixelFormat format; // once it is read
    Storage storage;
    uint8_t bytes;     // of a pixel; 0 if they are those of `format`, or of BC6H
    uint32_t masks[4]; // of red, green, blue and alpha; each is one run of bits, or 0
} Layout;

// Finds the layout that Vulkan's or DXGI's number stands for. Returns false if we read none such.
bool layout_from_vulkan(uint32_t number, Layout *layout, bool *is_srgb);
bool layout_from_dxgi(uint32_t number, Layout *layout, bool *is_srgb);

// The alpha flag for a file that has no flags of its own. BC1 and BC7 may or may not use theirs.
uint32_t layout_alpha_flag(const Layout *layout);

uint64_t layout_size(const Layout *layout, uint32_t width, uint32_t height);

// Points the surface at `stored`, or at a conversion of it. Returns false after reporting an error.
bool layout_read(ImageFile *file, Arena *arena, const Layout *layout, const uint8_t *stored,
                 Surface *surface);
