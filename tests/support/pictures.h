// Pictures and cooked textures for the texture suites. Everything lives in the fixture.
#pragma once

#include "support/test.h"
#include "texture/cook.h"

typedef struct {
    // A letter for each of RGBA: '0', '1' (255), 'h' (100), 'n' for noise, 'r' for the same as red,
    // 'u' for part of a unit normal.
    const char *channels;
    PixelFormat format;
    bool is_authored; // a PNG; otherwise a KTX2 whose every mip is painted anew
    uint32_t side;    // 16 unless given
    uint32_t mips;    // all unless given
    uint32_t frames;  // 1 unless given
    uint64_t seed;    // taken from the name unless given
} Paint;

Image paint_image(Paint paint);
const Picture *picture_from_image(const char *name, const Image *image);
const Picture *paint_picture(const char *name, Paint paint);
Image picture_image(const Picture *picture);

TextureUse use_of(const Picture *picture);

extern const TextureTarget desktop_target;

// Cooks the recipe, and reads one frame's file back.
Image cook_frame(const Recipe *recipe, TextureTarget target, TextureSettings settings,
                 uint32_t frame);

// A surface of the first frame and face, as RGBA8.
const uint8_t *texels_of(const Image *image, uint32_t mip);
