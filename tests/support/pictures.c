#include "support/pictures.h"

#include "image/color.h"
#include "image/decode.h"
#include "image/read.h"
#include "image/write.h"
#include "texture/convert.h"
#include "vfs/vfs.h"

#include <math.h>

const TextureTarget desktop_target = {.formats = ~FORMAT_BIT(PIXEL_ASTC_4X4)};

typedef struct {
    uint32_t frame;
    Str file;
} Wanted;

static void paint_texel(const char *channels, uint64_t *seed, uint8_t *texel)
{
    float x = random_unit(seed) - 0.5f, y = random_unit(seed) - 0.5f;
    const float normal[4] = {x, y, sqrtf(1 - x * x - y * y)};
    for (int c = 0; c < 4; c++) {
        uint8_t noise = (uint8_t)(random_next(seed) >> 8);
        texel[c] = channels[c] == 'n'   ? noise
                   : channels[c] == 'u' ? byte_from_unit(normal[c] / 2 + 0.5f)
                   : channels[c] == 'r' ? texel[0]
                   : channels[c] == 'h' ? 100
                                        : 255 * (channels[c] == '1');
    }
}

Image paint_image(Paint paint)
{
    uint32_t side = paint.side ? paint.side : 16;
    uint32_t mips = paint.is_authored ? 1 : paint.mips ? paint.mips : mip_count(side, side);
    ImageInfo info = {
        PIXEL_RGBA8, side, side, mips, MAX(paint.frames, 1), 1, .is_authored = paint.is_authored};
    Image image;
    ck_assert(image_alloc(fixture.arena, &info, &image));
    for (size_t i = 0; i < image_surface_count(&info); i++)
        for (size_t at = 0; at < surface_size(&image.surfaces[i]); at += 4)
            paint_texel(paint.channels, &paint.seed, image.surfaces[i].data + at);
    ck_assert(texture_convert(fixture.worker, &image, paint.format, (EncodeOptions){0}, &image));
    return image;
}

const Picture *picture_from_image(const char *name, const Image *image)
{
    Picture *picture = arena_new(fixture.arena, Picture);
    picture->name = str_copy(fixture.arena, str_from(name));
    Str file;
    ck_assert(image->info.is_authored
                  ? png_write(fixture.arena, NULL, picture->name, image->surfaces, &file)
                  : ktx2_write(fixture.arena, NULL, picture->name, image, &file));
    picture->file =
        vfs_add_file(vfs_create(fixture.worker), NULL, fixture_file(name, file), picture->name);
    picture->info = picture_image(picture).info;
    return picture;
}

const Picture *paint_picture(const char *name, Paint paint)
{
    paint.seed = paint.seed ? paint.seed : hash_str(str_from(name)).low;
    Image image = paint_image(paint);
    return picture_from_image(name, &image);
}

Image picture_image(const Picture *picture)
{
    Str bytes;
    Image image;
    ck_assert_int_eq(os_read_file(fixture.arena, picture->file->path, 1 << 30, &bytes), OS_OK);
    ck_assert(image_read(fixture.arena, NULL, picture->name, bytes, &image));
    return image;
}

TextureUse use_of(const Picture *picture)
{
    return (TextureUse){.channels = {{picture, 0}, {picture, 1}, {picture, 2}, {picture, 3}}};
}

static bool keep_wanted(Worker *worker, void *context, size_t layout, uint32_t frame, Str bytes)
{
    (void)layout;
    Wanted *wanted = context;
    if (frame == wanted->frame)
        wanted->file = str_copy(worker->keep, bytes);
    return true;
}

Image cook_frame(const Recipe *recipe, TextureTarget target, TextureSettings settings,
                 uint32_t frame)
{
    TextureLayout layout = texture_layout(recipe, &target, &settings);
    Wanted wanted = {frame};
    Image image;
    ck_assert(texture_cook(fixture.worker, fixture.diags, recipe, &settings, &layout, 1,
                           keep_wanted, &wanted));
    ck_assert(image_read(fixture.arena, NULL, recipe->stem, wanted.file, &image));
    ck_assert_int_eq(image.info.format, layout.format);
    ck_assert_uint_eq(image_size(&image.info) * layout.frames, texture_layout_size(&layout));
    return image;
}

const uint8_t *texels_of(const Image *image, uint32_t mip)
{
    Surface rgba8;
    ck_assert(surface_as_rgba8(fixture.arena, image_surface(image, 0, 0, mip), &rgba8));
    return rgba8.data;
}
