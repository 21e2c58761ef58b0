#include "texture/convert.h"

#include "base/bytes.h"
#include "image/color.h"
#include "image/decode.h"
#include "image/write.h"
#include "texture/blocks.h"
#include "texture/picture.h"

enum { BAND_ROWS = 4, MOST_MIPS = 32 };

bool format_is_writable(PixelFormat format)
{
    return format != PIXEL_BC2 && format != PIXEL_BC6H;
}

// To half floats, or from floats to RGBA8. `is_srgb` is about whichever side is not float.
static bool convert_by_floats(Arena *scratch, const Surface *from, const Surface *to, bool is_srgb)
{
    is_srgb &= pixel_formats[from->format].is_float != pixel_formats[to->format].is_float;
    float *values = arena_array(scratch, float, (size_t)from->width * 4 * BAND_ROWS);
    for (uint32_t y = 0; y < from->height; y += BAND_ROWS) {
        Surface band = surface_rows(from, y, BAND_ROWS);
        uint8_t *out = surface_rows(to, y, BAND_ROWS).data;
        if (!surface_to_float(&band, values))
            return false;
        for (size_t i = 0; i < (size_t)band.width * band.height * 4; i++) {
            bool is_curved = is_srgb && i % 4 != 3;
            float value = values[i];
            if (to->format == PIXEL_RGBA8)
                out[i] = is_curved ? srgb_byte_from_linear(value) : byte_from_unit(value);
            else
                store_u16(out + 2 * i,
                          half_from_float(is_curved ? srgb_byte_to_linear[byte_from_unit(value)]
                                                    : value));
        }
    }
    return true;
}

static bool decode(Arena *scratch, const Surface *from, const Surface *rgba8, bool is_srgb)
{
    return pixel_formats[from->format].is_float ? convert_by_floats(scratch, from, rgba8, is_srgb)
                                                : surface_to_rgba8(from, rgba8->data);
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
        return decode(worker->scratch, from, to, options.is_srgb);
    if (to->format == PIXEL_RGBA16F)
        return convert_by_floats(worker->scratch, from, to, options.is_srgb);
    if (to->format == PIXEL_BC1 && color_half(from->format) != NO_HALF &&
        !options.has_one_bit_alpha) {
        copy_color_halves(from, to);
        return true;
    }
    if (to->format == PIXEL_BC4 && channel_half(from->format, 0) != NO_HALF) {
        copy_channel_halves(from, 0, to, 0);
        return true;
    }
    Surface rgba8 = {PIXEL_RGBA8, from->width, from->height, from->data};
    if (from->format != PIXEL_RGBA8) {
        rgba8.data = arena_try_alloc(worker->scratch, surface_size(&rgba8));
        if (!rgba8.data || !decode(worker->scratch, from, &rgba8, options.is_srgb))
            return false;
    }
    if (pixel_formats[to->format].block_side == 1)
        keep_first_channels(&rgba8, to);
    else if (!encode_surface(worker, &rgba8, to, options))
        return false;
    restore_color_halves(from, to);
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

void texture_scale_fixed_point(Image *image)
{
    enum { FULL_SCALE = 16, TEXEL_BYTES = 8, ALPHA_AT = 6 };
    if (!image->info.is_fixed_point_hdr)
        return;
    image->info.is_fixed_point_hdr = false;
    for (size_t i = 0; i < image_surface_count(&image->info); i++) {
        uint8_t *halves = image->surfaces[i].data;
        for (size_t at = 0, size = surface_size(&image->surfaces[i]); at < size; at += 2) {
            float value = half_to_float(load_u16(halves + at));
            if (at % TEXEL_BYTES != ALPHA_AT)
                store_u16(halves + at, half_from_float(FULL_SCALE * value));
        }
    }
}

Image texture_mip_range(Arena *arena, const Image *image, uint32_t first, uint32_t count)
{
    ImageInfo info = image->info;
    info.width = mip_side(info.width, first);
    info.height = mip_side(info.height, first);
    info.mips = count;
    Image smaller = image_outline(arena, &info);
    for (size_t i = 0; i < image_surface_count(&info); i++)
        smaller.surfaces[i] = image->surfaces[i / count * image->info.mips + first + i % count];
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

// Of the first frame and face.
static bool make_thumbnail(Worker *worker, const Image *image, Surface *thumbnail)
{
    Image small = *image;
    small.info.frames = small.info.faces = 1;
    uint32_t halvings = halvings_to_fit(small.info.width, small.info.height, VTF_THUMBNAIL_SIDE);
    uint32_t width = mip_side(small.info.width, halvings);
    uint32_t height = mip_side(small.info.height, halvings);
    small = texture_mip_range(worker->scratch, &small, MIN(halvings, small.info.mips - 1), 1);
    if (!texture_convert(worker, &small, PIXEL_RGBA8, (EncodeOptions){0}, &small) ||
        !texture_resample(worker, &small, width, height, 1, (MipFilter){0}, &small) ||
        !texture_convert(worker, &small, PIXEL_BC1, (EncodeOptions){0}, &small))
        return false;
    *thumbnail = small.surfaces[0];
    return true;
}

bool texture_make_vtf(Worker *worker, Diags *diags, Str path, const Image *image, uint32_t version,
                      Str *file)
{
    VtfOptions options = {.version = version};
    if (!make_thumbnail(worker, image, &options.thumbnail))
        return report_no_memory(diags, path);
    return vtf_write(worker->scratch, diags, path, image, options, file);
}

uint32_t halvings_to_fit(uint32_t width, uint32_t height, uint32_t max_size)
{
    uint32_t count = 0;
    while (max_size && mip_side(MAX(width, height), count) > max_size)
        count++;
    return count;
}
