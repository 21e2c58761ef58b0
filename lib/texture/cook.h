// Cooking: from a recipe to the texture files of some targets.
#pragma once

#include "texture/compose.h"
#include "texture/encode/encode.h"

typedef enum { CONTAINER_KTX2, CONTAINER_DDS } TextureContainer;

#define FORMAT_BIT(format) (1u << (format))

// What a target's GPU takes.
typedef struct {
    uint32_t formats;           // FORMAT_BITs. RGBA8 and RGBA16F are taken for granted
    uint32_t max_size;          // the longest side; 0 for any
    TextureContainer container; // DDS is for Direct3D, which wants whole blocks in the top mip
} TextureTarget;

// Zeroed is the default.
typedef struct {
    TextureMode mode;
    Quality quality;
    bool reencode; // compressed pictures may be decoded, and compressed again to save more
} TextureSettings;

// What cooking will give. It is known without reading a pixel.
typedef struct {
    PixelFormat format;
    uint32_t width, height, mips, faces, frames;
    bool is_srgb;
    bool copies_blocks; // from compressed pictures, which so lose nothing
    TextureContainer container;
    Hash key; // targets with equal keys share their files
} TextureLayout;

TextureLayout texture_layout(const Recipe *recipe, const TextureTarget *target,
                             const TextureSettings *settings);

// The GPU memory that it takes.
uint64_t texture_layout_size(const TextureLayout *layout);

// Takes one file, whose bytes last only until it returns. False stops the cooking.
typedef bool TextureSink(Worker *worker, void *context, size_t layout, uint32_t frame, Str bytes);

// Makes every frame of each of `layouts`, which texture_layout gave for this recipe and these
// settings. Pictures are read once, and layouts that differ only in container are encoded once.
// All memory comes from worker->scratch, so `diags` must use another arena. Returns false after
// reporting an error, or when the sink does.
bool texture_cook(Worker *worker, Diags *diags, const Recipe *recipe,
                  const TextureSettings *settings, const TextureLayout *layouts, size_t count,
                  TextureSink *sink, void *context);
