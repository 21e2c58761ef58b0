#include "texture/layout.h"

#include "texture/blocks.h"
#include "texture/convert.h"

enum { BLOCK_SIDE = 4 };

// Each list is in order of preference, and ends with what any target takes. BC1 and BC3 put a
// block's colours on one line, which suits paint, but lets normals and masks bleed into each other.
static const PixelFormat for_one_mask[] = {PIXEL_BC4, PIXEL_R8, PIXEL_RGBA8};
static const PixelFormat for_two_masks[] = {PIXEL_BC5, PIXEL_ASTC_4X4, PIXEL_RG8, PIXEL_RGBA8};
static const PixelFormat for_color[] = {PIXEL_BC1, PIXEL_BC7, PIXEL_ASTC_4X4, PIXEL_RGBA8};
static const PixelFormat for_fine_rgb[] = {PIXEL_BC7, PIXEL_ASTC_4X4, PIXEL_BC1, PIXEL_RGBA8};
static const PixelFormat for_color_alpha[] = {PIXEL_BC3, PIXEL_BC7, PIXEL_ASTC_4X4, PIXEL_RGBA8};
static const PixelFormat for_fine_rgba[] = {PIXEL_BC7, PIXEL_ASTC_4X4, PIXEL_BC3, PIXEL_RGBA8};

static bool has_compressed_picture(const Recipe *recipe)
{
    for (int c = 0; c < recipe->channel_count; c++)
        if (picture_is_compressed(recipe->channels[c].picture))
            return true;
    return false;
}

// Whether the first `count` channels are those of one compressed picture, untouched.
static bool starts_with_blocks(const Recipe *recipe, int count)
{
    const Picture *picture = plain_picture(recipe->channels, count);
    return picture_is_compressed(picture) && recipe_keeps_mips_of(recipe, picture);
}

static bool plan_channel_half(const Recipe *recipe, int channel, BlockCopy *copy)
{
    ChannelSource source = recipe->channels[channel];
    if (!picture_is_compressed(source.picture)) {
        copy->has_encoded = true;
        return true;
    }
    copy->copied |= 1 << channel;
    return !source.inverted && recipe_keeps_mips_of(recipe, source.picture) &&
           channel_half(source.picture->info.format, source.channel) != NO_HALF;
}

static bool plan_color_half(const Recipe *recipe, BlockCopy *copy)
{
    bool is_plain = true;
    for (int c = 0; c < 3; c++)
        is_plain &= !picture_is_compressed(recipe->channels[c].picture);
    if (is_plain) {
        copy->has_encoded = true;
        return true;
    }
    copy->copied |= COLOR_BITS;
    return starts_with_blocks(recipe, 3) && !recipe->has_three_color_blocks &&
           color_half(recipe->channels[0].picture->info.format) != NO_HALF;
}

bool block_copy_plan(const Recipe *recipe, TextureMode mode, BlockCopy *copy)
{
    static const PixelFormat by_count[] = {PIXEL_BC4, PIXEL_BC5, PIXEL_BC1, PIXEL_BC3};
    int count = recipe->channel_count;
    *copy = (BlockCopy){.format = by_count[count - 1]};
    if (!has_compressed_picture(recipe))
        return false;

    bool halves_fit =
        count > 2 ? plan_color_half(recipe, copy) : plan_channel_half(recipe, 0, copy);
    if (count % 2 == 0)
        halves_fit &= plan_channel_half(recipe, count - 1, copy);
    halves_fit &= !copy->has_encoded || (mode == TEXTURES_AUTO && recipe->content != CONTENT_TABLE);

    if (starts_with_blocks(recipe, count)) {
        PixelFormat own = recipe->channels[0].picture->info.format;
        if (!halves_fit ||
            pixel_formats[own].block_bytes <= pixel_formats[copy->format].block_bytes) {
            *copy = (BlockCopy){.format = own, .is_whole = true};
            return !recipe->is_srgb || pixel_formats[own].vulkan_srgb;
        }
    }
    return halves_fit;
}

static bool target_takes(const TextureTarget *target, const TextureLayout *layout,
                         PixelFormat format)
{
    bool has_whole_blocks = layout->width % BLOCK_SIDE == 0 && layout->height % BLOCK_SIDE == 0;
    if (target->container == CONTAINER_DDS &&
        (!pixel_formats[format].dxgi ||
         (pixel_formats[format].block_side > 1 && !has_whole_blocks)))
        return false;
    return target->formats & FORMAT_BIT(format);
}

static const PixelFormat *preferred_formats(const Recipe *recipe, Quality quality)
{
    if (recipe->channel_count <= 2)
        return recipe->channel_count == 1 ? for_one_mask : for_two_masks;
    bool is_fine = quality == QUALITY_BEST || recipe->content != CONTENT_COLOR;
    if (recipe->channel_count == 3)
        return is_fine ? for_fine_rgb : for_color;
    return is_fine ? for_fine_rgba : for_color_alpha;
}

// The best format to make from decoded texels.
static PixelFormat choose_encoding(const Recipe *recipe, const TextureTarget *target,
                                   const TextureSettings *settings, const TextureLayout *layout)
{
    if (recipe_is_float(recipe))
        return PIXEL_RGBA16F;
    bool may_compress = settings->mode == TEXTURES_AUTO && recipe->content != CONTENT_TABLE &&
                        MIN(layout->width, layout->height) >= BLOCK_SIDE;
    // A second loss is taken only on request, or on a phone: there is no room there for RGBA8.
    bool is_phone = !(target->formats & FORMAT_BIT(PIXEL_BC1));
    may_compress &= !has_compressed_picture(recipe) || settings->reencode || is_phone;

    const PixelFormat *format = preferred_formats(recipe, settings->quality);
    while (*format != PIXEL_RGBA8 && (!target_takes(target, layout, *format) ||
                                      (pixel_formats[*format].block_side > 1 && !may_compress)))
        format++;
    return *format;
}

TextureLayout texture_layout(const Recipe *recipe, const TextureTarget *target,
                             const TextureSettings *settings)
{
    uint32_t halvings = halvings_to_fit(recipe->width, recipe->height, target->max_size);
    bool has_top_mip = halvings < recipe->mips;
    TextureLayout layout = {
        .width = mip_side(recipe->width, halvings),
        .height = mip_side(recipe->height, halvings),
        .mips = has_top_mip ? recipe->mips - halvings : 1,
        .faces = recipe->is_cube ? 6 : 1,
        .frames = recipe->frames,
        .is_srgb = recipe->is_srgb,
        .container = target->container,
    };
    layout.format = choose_encoding(recipe, target, settings, &layout);

    BlockCopy copy;
    layout.copies_blocks = has_top_mip && block_copy_plan(recipe, settings->mode, &copy) &&
                           target_takes(target, &layout, copy.format);
    if (layout.copies_blocks && settings->reencode) // only where that saves something
        layout.copies_blocks = pixels_size(copy.format, BLOCK_SIDE, BLOCK_SIDE) <=
                               pixels_size(layout.format, BLOCK_SIDE, BLOCK_SIDE);
    if (layout.copies_blocks)
        layout.format = copy.format;

    bool encodes =
        layout.copies_blocks ? copy.has_encoded : pixel_formats[layout.format].block_side > 1;
    const int64_t fields[] = {layout.format, halvings, layout.container, layout.copies_blocks,
                              encodes ? settings->quality : 0};
    layout.key = hash_more_str(recipe->key, STR(VMTC_VERSION_TEXT));
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        layout.key = hash_more_int(layout.key, fields[i]);
    return layout;
}

TextureLayout reference_layout(const Recipe *recipe, const TextureSettings *settings)
{
    const TextureTarget target = {.formats = ~FORMAT_BIT(PIXEL_ASTC_4X4)};
    return texture_layout(recipe, &target, settings);
}

ImageInfo texture_layout_info(const TextureLayout *layout)
{
    return (ImageInfo){.format = layout->format,
                       .width = layout->width,
                       .height = layout->height,
                       .mips = layout->mips,
                       .frames = layout->frames,
                       .faces = layout->faces,
                       .is_srgb = layout->is_srgb};
}

uint64_t texture_layout_size(const TextureLayout *layout)
{
    ImageInfo info = texture_layout_info(layout);
    return image_size(&info);
}
