// Converts one picture file to another, with no material: the work of `vmtc texture`.
#pragma once

#include "texture/encode/encode.h"

typedef enum { OUTPUT_PNG, OUTPUT_KTX2, OUTPUT_DDS, OUTPUT_VTF } OutputKind;

typedef enum { SPACE_GUESSED, SPACE_SRGB, SPACE_LINEAR } ColorSpace;

enum { ALL_SURFACES = -1 };

typedef struct {
    Str input, output; // paths
    OutputKind kind;
    bool has_format; // otherwise one is chosen
    PixelFormat format;
    Quality quality;
    ColorSpace space;
    bool is_normal_map;
    bool alpha_is_mask; // and not opacity, so mips do not weight colour by it
    float alpha_test;   // or 0
    bool clamp;
    bool no_mips;
    uint32_t max_size;    // or 0
    uint32_t mip;         // the first to keep
    int frame, face;      // or ALL_SURFACES, of which a PNG gets the first
    uint32_t vtf_version; // 70 to 76; or 0 for 7.4, unless the format needs a later one
} TranscodeRequest;

typedef struct {
    ImageInfo info; // of what was written
    size_t file_size;
    uint32_t vtf_version; // if it is a VTF
} Transcoded;

// Never overwrites the input. Works in worker->scratch. Returns false after reporting an error.
bool texture_transcode(Worker *worker, Diags *diags, const TranscodeRequest *request,
                       Transcoded *result);
