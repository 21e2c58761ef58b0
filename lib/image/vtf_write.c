#include "image/color.h"
#include "image/decode.h"
#include "image/vtf.h"
#include "image/write.h"

static uint32_t minor_version(uint32_t version)
{
    return (version ? version : VTF_DEFAULT_VERSION) % 10;
}

static bool stores_no_alpha(const Image *image)
{
    if (image->info.flags & IMAGE_ALPHA_FLAGS)
        return false;
    for (size_t i = 0; i < image_surface_count(&image->info); i++) {
        if (!surface_is_opaque(&image->surfaces[i]))
            return false;
    }
    return true;
}

// The byte orders are those that Direct3D 9 takes without a conversion. One-bit alpha is marked
// by its flag, in plain DXT1.
static uint32_t choose_format(const Image *image, uint32_t minor)
{
    switch (image->info.format) {
    case PIXEL_RGBA8:
        return stores_no_alpha(image) ? VTF_BGR888 : VTF_BGRA8888;
    case PIXEL_RG8:
        return VTF_BGR888;
    case PIXEL_R8:
        return VTF_I8;
    default:
        return vtf_format_id(image->info.format, minor);
    }
}

// Gives the end of what it wrote.
static uint8_t *store_surface(uint8_t *out, const Surface *surface, uint32_t format_id)
{
    const uint8_t *in = surface->data, *end = in + surface_size(surface);
    if (format_id == VTF_BGRA8888) {
        for (; in < end; in += 4, out += 4)
            out[0] = in[2], out[1] = in[1], out[2] = in[0], out[3] = in[3];
    } else if (format_id == VTF_BGR888) {
        size_t step = pixel_formats[surface->format].block_bytes;
        for (; in < end; in += step, out += 3)
            out[0] = step == 4 ? in[2] : 0, out[1] = in[1], out[2] = in[0];
    } else {
        memcpy(out, in, (size_t)(end - in));
        out += end - in;
    }
    return out;
}

static bool add_linear_colors(const Surface *surface, float *band, double sum[3])
{
    bool is_float = pixel_formats[surface->format].is_float;
    for (uint32_t y = 0; y < surface->height; y += 4) {
        Surface rows = surface_rows(surface, y, 4);
        if (!surface_to_float(&rows, band))
            return false;
        for (size_t i = 0; i < (size_t)rows.width * rows.height; i++) {
            for (size_t c = 0; c < 3; c++) {
                float value = band[4 * i + (surface->format == PIXEL_R8 ? 0 : c)];
                sum[c] += is_float ? half_to_float(half_from_float(value)) // finite
                                   : srgb_byte_to_linear[byte_from_unit(value)];
            }
        }
    }
    return true;
}

// The mean colour in linear light, which the map compiler bounces off the surface. A small mip is
// near enough.
static bool measure_reflectivity(Arena *arena, const Image *image, float reflectivity[3])
{
    enum { ENOUGH_SIDE = 64 };
    const ImageInfo *info = &image->info;
    uint32_t mip = 0;
    while (mip + 1 < info->mips && mip_side(MAX(info->width, info->height), mip) > ENOUGH_SIDE)
        mip++;
    uint32_t width = mip_side(info->width, mip), height = mip_side(info->height, mip);

    ArenaMark mark = arena_mark(arena);
    float *band = arena_array(arena, float, (size_t)width * 4 * 4);
    double sum[3] = {0};
    bool is_decoded = true;
    for (uint32_t i = 0; i < info->frames * info->faces && is_decoded; i++)
        is_decoded = add_linear_colors(image_surface(image, i / info->faces, i % info->faces, mip),
                                       band, sum);
    arena_rewind(arena, mark);
    for (int c = 0; c < 3; c++)
        reflectivity[c] = (float)(sum[c] / ((double)width * height * info->frames * info->faces));
    return is_decoded;
}

static uint32_t stored_flags(const ImageInfo *info)
{
    uint32_t flags = info->flags & ~(uint32_t)IMAGE_CUBE;
    if (info->faces == 6)
        flags |= IMAGE_CUBE;
    if (info->mips == 1 && mip_count(info->width, info->height) > 1)
        flags |= IMAGE_NO_MIPS | IMAGE_NO_LOD;
    return flags;
}

static void store_resource(uint8_t *header, uint32_t tag, size_t offset)
{
    uint32_t index = load_u32(header + VTF_AT_RESOURCE_COUNT);
    uint8_t *entry = header + VTF_AT_RESOURCES + index * VTF_RESOURCE_SIZE;
    store_u32(entry, tag);
    store_u32(entry + 4, (uint32_t)offset);
    store_u32(header + VTF_AT_RESOURCE_COUNT, index + 1);
}

static size_t header_size(uint32_t minor, const Surface *thumbnail)
{
    size_t resources = minor < 3 ? 0 : thumbnail->data ? 2 : 1;
    return vtf_fixed_header_size(minor) + resources * VTF_RESOURCE_SIZE;
}

static void store_header(uint8_t *header, const ImageInfo *info, uint32_t minor, uint32_t format_id,
                         const Surface *thumbnail, const float reflectivity[3])
{
    const float bump_scale = 1;
    size_t size = header_size(minor, thumbnail);
    memset(header, 0, size);
    memcpy(header, "VTF", 4);
    store_u32(header + VTF_AT_MAJOR, 7);
    store_u32(header + VTF_AT_MINOR, minor);
    store_u32(header + VTF_AT_HEADER_SIZE, (uint32_t)size);
    store_u16(header + VTF_AT_WIDTH, (uint16_t)info->width);
    store_u16(header + VTF_AT_HEIGHT, (uint16_t)info->height);
    store_u32(header + VTF_AT_FLAGS, stored_flags(info));
    store_u16(header + VTF_AT_FRAMES, (uint16_t)info->frames);
    memcpy(header + VTF_AT_REFLECTIVITY, reflectivity, 3 * sizeof(float));
    memcpy(header + VTF_AT_BUMP_SCALE, &bump_scale, sizeof bump_scale);
    store_u32(header + VTF_AT_FORMAT, format_id);
    header[VTF_AT_MIPS] = (uint8_t)info->mips;
    store_u32(header + VTF_AT_THUMBNAIL_FORMAT, thumbnail->data ? VTF_DXT1 : VTF_NO_FORMAT);
    header[VTF_AT_THUMBNAIL_WIDTH] = (uint8_t)thumbnail->width;
    header[VTF_AT_THUMBNAIL_HEIGHT] = (uint8_t)thumbnail->height;
    if (minor >= 2)
        store_u16(header + VTF_AT_DEPTH, 1);
    if (minor >= 3 && thumbnail->data)
        store_resource(header, VTF_TAG_THUMBNAIL, size);
    if (minor >= 3)
        store_resource(header, VTF_TAG_IMAGE, size + surface_size(thumbnail));
}

static bool report_unstorable(Diags *diags, Str path, PixelFormat format, uint32_t minor)
{
    diag_file(diags, DIAG_UNSTORABLE_IMAGE, path, "VTF 7.%u cannot hold %s", minor,
              pixel_formats[format].name);
    diag_hint(diags,
              vtf_format_id(format, 6) == VTF_NO_FORMAT
                  ? "use bc1, bc3 or rgba8"
                  : "use bc1, bc3 or rgba8; or --vtf-version 7.6, which only Strata Source loads");
    return false;
}

bool vtf_write(Arena *arena, Diags *diags, Str path, const Image *image, VtfOptions options,
               Str *file)
{
    const ImageInfo *info = &image->info;
    uint32_t minor = minor_version(options.version);
    uint32_t format_id = choose_format(image, minor);
    if (format_id == VTF_NO_FORMAT)
        return report_unstorable(diags, path, info->format, minor);
    float reflectivity[3];
    if (!measure_reflectivity(arena, image, reflectivity))
        return diag_file(diags, DIAG_OUT_OF_MEMORY, path, "no memory to decode the picture");

    // These versions step over a sphere map, which only DirectX 6 drew. The first face stands in.
    uint32_t faces = info->faces == 6 && minor >= 1 && minor <= 4 ? 7 : info->faces;
    Surface thumbnail = options.thumbnail.data ? options.thumbnail : (Surface){PIXEL_BC1};
    uint64_t size = header_size(minor, &thumbnail) + surface_size(&thumbnail);
    for (uint32_t mip = 0; mip < info->mips; mip++)
        size += layout_size(vtf_layout(format_id, minor), mip_side(info->width, mip),
                            mip_side(info->height, mip)) *
                info->frames * faces;
    uint8_t *bytes = pixels_alloc(arena, diags, path, size);
    if (!bytes)
        return false;

    store_header(bytes, info, minor, format_id, &thumbnail, reflectivity);
    uint8_t *at = bytes + header_size(minor, &thumbnail);
    if (thumbnail.data)
        at = store_surface(at, &thumbnail, VTF_DXT1);
    for (uint32_t mip = info->mips; mip--;) {
        for (uint32_t i = 0; i < info->frames * faces; i++)
            at = store_surface(at, image_surface(image, i / faces, i % faces % 6, mip), format_id);
    }
    *file = (Str){(const char *)bytes, size};
    return true;
}

bool vtf_can_hold(PixelFormat format, uint32_t version)
{
    return pixel_formats[format].block_side == 1 ||
           vtf_format_id(format, minor_version(version)) != VTF_NO_FORMAT;
}

bool vtf_fit_version(Arena *arena, Str *file, uint32_t version)
{
    ImageDetails details;
    if (!str_starts_with(*file, STR("VTF")) || !image_describe(NULL, STR(""), *file, &details))
        return false;
    uint32_t minor = minor_version(version);
    if (load_u32(file->ptr + VTF_AT_MINOR) <= minor)
        return true;
    // From 7.3 on the layout is the same, but for compression, sphere maps and the later formats.
    if (minor < 3 || details.compression || details.info.faces > 1 ||
        load_u32(file->ptr + VTF_AT_FORMAT) >= VTF_FIRST_BRANCH_FORMAT)
        return false;
    char *copy = arena_copy(arena, file->ptr, file->len);
    store_u32(copy + VTF_AT_MINOR, minor);
    file->ptr = copy;
    return true;
}
