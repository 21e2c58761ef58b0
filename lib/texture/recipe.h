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

enum { CHANNEL_ALPHA = 3, COLOR_BITS = 0x7, ALPHA_BIT = 0x8, ALL_CHANNEL_BITS = 0xF };

typedef struct {
    Str stem; // of the name: "heavy_red"; short, and only of a-z, 0-9, '_' and '-'
    Hash key; // of all that follows, with `contents` in place of the pictures
    ChannelSource channels[4];
    Hash contents[4];      // of each channel's file as it was planned, or zero
    uint8_t channel_count; // to store: 1 or 2 (never sRGB), 3 (alpha is not read) or 4
    TextureContent content;
    bool is_srgb; // the file's colour space, and the manifest's
    bool is_cube;
    bool has_three_color_blocks; // see PictureFacts
    uint32_t width, height, mips, frames;
    MipFilter filter;      // for the mips and sizes that the pictures lack
    bool clamp_u, clamp_v; // set only if a picture must be enlarged
} Recipe;

// All the channels of `use`, whose origin is ORIGIN_PICTURES, with no stem or key.
Recipe recipe_from_use(const TextureUse *use);

// Works out the size, mips and frames from the channels. Call it again after changing them.
void recipe_measure(Recipe *recipe);

// Whether the picture has every mip of the recipe, at the right size.
bool recipe_keeps_mips_of(const Recipe *recipe, const Picture *picture);

// The picture whose first `count` channels these are, untouched and in order; or NULL.
const Picture *plain_picture(const ChannelSource *channels, int count);

bool recipe_makes_mips(const Recipe *recipe);
bool recipe_is_float(const Recipe *recipe);

// Clears the settings that cannot affect this recipe's texels, and gives it its stem and key.
void recipe_finish(Arena *arena, Recipe *recipe);

// Chains what one channel holds onto a hash.
Hash recipe_hash_channel(Hash hash, const Recipe *recipe, int channel);

static inline bool picture_is_compressed(const Picture *picture)
{
    return picture && pixel_formats[picture->info.format].block_side > 1;
}
