#include "validate/channels.h"

#include "image/decode.h"
#include "image/read.h"
#include "image/write.h"

enum { SIDE = 96, SQUARES = 5 };

bool channels_png(Arena *arena, Str texture_file, Str *png)
{
    Image image;
    if (!image_read(arena, NULL, STR(""), texture_file, &image))
        return false;
    uint32_t mip = 0, longest = MAX(image.info.width, image.info.height);
    while (mip + 1 < image.info.mips && mip_side(longest, mip + 1) >= SIDE)
        mip++;
    Surface source, strip = {PIXEL_RGBA8, SQUARES * SIDE, SIDE};
    if (!surface_as_rgba8(arena, image_surface(&image, 0, 0, mip), &source))
        return false;
    uint8_t *out = strip.data = arena_alloc(arena, surface_size(&strip), 1);
    for (size_t y = 0; y < SIDE; y++) {
        const uint8_t *row = source.data + 4 * (y * source.height / SIDE) * source.width;
        for (size_t x = 0; x < strip.width; x++) {
            const uint8_t *texel = row + 4 * (x % SIDE * source.width / SIDE);
            size_t square = x / SIDE;
            for (size_t c = 0; c < 3; c++)
                *out++ = texel[square ? square - 1 : c];
            *out++ = UINT8_MAX;
        }
    }
    return png_write(arena, NULL, STR(""), &strip, png);
}
