#include "texture/convert.h"

#include "base/bytes.h"
#include "image/color.h"
#include "image/decode.h"
#include "texture/blocks.h"

enum { BAND_ROWS = 4, MOST_MIPS = 32 };

bool format_is_writable(PixelFormat format)
{
    return format != PIXEL_BC2 && format != PIXEL_BC6H;
}

static bool convert_to_halves(Arena *scratch, const Surface *from, const Surface *to)
{
    float *values = arena_array(scratch, float, (size_t)from->width * 4 * BAND_ROWS);
    uint8_t *out = to->data;
    for (uint32_t y = 0; y < from->height; y += BAND_ROWS) {
        Surface band = surface_rows(from, y, BAND_ROWS);
        if (!surface_to_float(&band, values))
            return false;
        for (size_t i = 0; i < (size_t)band.width * band.height * 4; i++, out += 2)
            store_u16(out, half_from_float(values[i]));
    }
    return true;
}

static void keep_first_channels(const Surface *rgba8, const Surface *to)
{
    size_t count = (size_t)to->width * to->height, channels = pixel_formats[to->format].channels;
    const uint8_t *restrict in = rgba8->data;
    uint8_t *restrict out = to->data;
    for (size_t c = 0; c < channels; c++)
        for (size_t i = 0; i < count; i++)
            out[i * channels + c] = in[4 * i + c];
}

static bool convert_surface(Worker *worker, const Surface *from, const Surface *to,
                            EncodeOptions options)
{
    if (to->format == PIXEL_RGBA8)
        return surface_to_rgba8(from, to->data);
    if (to->format == PIXEL_RGBA16F)
        return convert_to_halves(worker->scratch, from, to);
    if (to->format == PIXEL_BC1 && color_half(from->format) != NO_HALF &&
        !options.has_one_bit_alpha) {
        copy_color_halves(from, to);
        return true;
    }
    if (to->format == PIXEL_BC4 && channel_half(from->format, 0) != NO_HALF) {
        copy_channel_halves(from, 0, to, 0);
        return true;
    }
    Surface rgba8;
    if (!surface_as_rgba8(worker->scratch, from, &rgba8))
        return false;
    if (pixel_formats[to->format].block_side > 1)
        return encode_surface(worker, &rgba8, to, options);
    keep_first_channels(&rgba8, to);
    return true;
}

bool texture_convert(Worker *worker, const Image *from, PixelFormat format, EncodeOptions options,
                     Image *to)
{
    Image source = *from;
    *to = source;
    if (format == source.info.format)
        return true;
    ImageInfo info = source.info;
    info.format = format;
    bool ok = image_alloc(worker->scratch, &info, to);
    for (size_t i = 0; ok && i < image_surface_count(&info); i++) {
        ArenaMark mark = arena_mark(worker->scratch);
        ok = convert_surface(worker, &source.surfaces[i], &to->surfaces[i], options);
        arena_rewind(worker->scratch, mark);
    }
    return ok;
}

Image texture_without_mips(Arena *arena, const Image *image, uint32_t count)
{
    ImageInfo info = image->info;
    info.width = mip_side(info.width, count);
    info.height = mip_side(info.height, count);
    info.mips -= count;
    Image smaller = image_outline(arena, &info);
    for (size_t i = 0; i < image_surface_count(&info); i++)
        smaller.surfaces[i] =
            image->surfaces[i / info.mips * image->info.mips + count + i % info.mips];
    return smaller;
}

bool texture_resample(Worker *worker, const Image *from, uint32_t width, uint32_t height,
                      uint32_t mips, MipFilter filter, Image *to)
{
    Image source = *from;
    ImageInfo info = source.info;
    bool shrinks = width != info.width || height != info.height;
    info.width = width;
    info.height = height;
    info.mips = mips;
    *to = image_outline(worker->scratch, &info);

    for (size_t chain = 0; chain < (size_t)info.frames * info.faces; chain++) {
        Surface levels[MOST_MIPS] = {source.surfaces[chain * source.info.mips]};
        for (uint32_t mip = 0; mip < mips; mip++) {
            Surface *surface = &to->surfaces[chain * mips + mip];
            bool is_shared = mip == 0 && !shrinks;
            surface->data = is_shared ? levels[0].data
                                      : arena_try_alloc(worker->scratch, surface_size(surface));
            if (!surface->data)
                return false;
            levels[shrinks + mip] = *surface;
        }
        mips_generate(worker->scratch, levels, shrinks + mips, filter);
    }
    return true;
}

uint32_t halvings_to_fit(uint32_t width, uint32_t height, uint32_t max_size)
{
    uint32_t count = 0;
    while (max_size && mip_side(MAX(width, height), count) > max_size)
        count++;
    return count;
}
