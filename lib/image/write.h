// Makes picture files in memory. Each function gives the file's bytes, in `arena`, or returns
// false after reporting why the container cannot hold the image. `path` is only for messages.
#pragma once

#include "image/image.h"

// Frames become array layers. `info.is_srgb` chooses the format's sRGB form, if it has one.
bool ktx2_write(Arena *arena, Diags *diags, Str path, const Image *image, Str *file);

// Likewise. Uses the old header where that can say everything, and the DX10 one otherwise.
bool dds_write(Arena *arena, Diags *diags, Str path, const Image *image, Str *file);

// Any format is decoded first. An opaque picture is written as RGB, and one channel as grey.
bool png_write(Arena *arena, Diags *diags, Str path, const Surface *surface, Str *file);

enum { VTF_DEFAULT_VERSION = 74, VTF_STRATA_VERSION = 76, VTF_THUMBNAIL_SIDE = 16 };

typedef struct {
    uint32_t version;  // 70 to 76 for 7.0 to 7.6, or 0 for the default
    Surface thumbnail; // BC1, at most VTF_THUMBNAIL_SIDE a side; with no data, none is written
} VtfOptions;

// The flags are `info.flags`, with those for a cube and for no mips set to match the image. The
// reflectivity is measured. PIXEL_RGBA8 is stored as BGRA8888, or as BGR888 if it is opaque and has
// no alpha flag. BC6H and BC7 need version 7.6.
bool vtf_write(Arena *arena, Diags *diags, Str path, const Image *image, VtfOptions options,
               Str *file);

// In both, a `version` of 0 is the default.
bool vtf_can_hold(PixelFormat format, uint32_t version);

// Whether a game that reads up to `version` can load `file`, either as it is or with only its
// version number lowered; then `file` becomes such a copy.
bool vtf_fit_version(Arena *arena, Str *file, uint32_t version);
