// A recipe says what one texture holds, whatever the target. It is all that cooking needs.
#pragma once

#include "base/hash.h"
#include "material/plan.h"
#include "texture/mips.h"

typedef enum {
    TEXTURES_AUTO, // pack and block-compress
    TEXTURES_RAW,  // pack, and take no lossy step
    TEXTURES_NONE, // name the textures, and read no pixel
} TextureMode;

// What is learnt from a picture's pixels, over all its mips, faces and frames. It has no pointers
// and no padding, and depends on nothing but the file's bytes and vmtc's version.
typedef struct {
    Hash content;
    uint8_t values[4];           // of the channels that are constant
    uint8_t constant_channels;   // a bit each, red lowest
    bool is_grey;                // red, green and blue are equal
    bool has_unit_normals;       // blue follows from red and green
    bool has_three_color_blocks; // BC1 that would read differently as half of BC3
    uint8_t reserved[8];
} PictureFacts;

typedef struct {
    Str stem; // of the name: "heavy_red"; short, and only of a-z, 0-9, '_' and '-'
    Hash key; // of the pictures' contents (with TEXTURES_NONE, names) and all that follows
    ChannelSource channels[4];
    uint8_t channel_count; // 1 or 2 (never sRGB), 3 (alpha is not read) or 4
    TextureContent content;
    bool is_srgb; // the file's colour space, and the manifest's
    bool is_cube;
    uint32_t width, height, mips, frames;
    MipFilter filter;      // for the mips and sizes that the pictures lack
    bool clamp_u, clamp_v; // set only if a picture must be enlarged
} Recipe;

// All four channels of `use`, whose origin is ORIGIN_PICTURES, with no stem or key.
Recipe recipe_from_use(const TextureUse *use);
