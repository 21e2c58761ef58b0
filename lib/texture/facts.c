// Every fact starts as true, and is dropped at the first texel against it. In most pictures that is
// one of the first few, and all that is left to scan is whether alpha stays the same.
#include "texture/facts.h"

#include "base/bytes.h"
#include "image/decode.h"
#include "texture/blocks.h"
#include "texture/recipe.h"

#include <string.h>

enum { RUN = 1024 }; // texels between looks at what is still open

// A unit normal, as 2 * byte - 255, is 255 long. These allow for 6%, and for the horizon.
enum { SHORTEST_SQUARED = 240 * 240, LONGEST_SQUARED = 270 * 270, LOWEST_Z = -8 };
enum { TEXELS_PER_ODD_NORMAL = 200 };

typedef struct {
    bool has_started;
    uint32_t first;   // RGBA, red lowest
    uint32_t differs; // the bits in which some texel is unlike the first
    uint32_t tint;    // not zero once a texel is not grey
    int64_t odd_normals_allowed;
} Scan;

static uint8_t constant_channels(const Scan *scan)
{
    uint8_t bits = 0;
    for (int c = 0; c < 4; c++)
        bits |= ((scan->differs >> 8 * c & 0xFF) == 0) << c;
    return bits;
}

static bool color_is_open(const Scan *scan)
{
    return (constant_channels(scan) & COLOR_BITS) || !scan->tint || scan->odd_normals_allowed >= 0;
}

static bool is_open(const Scan *scan)
{
    return color_is_open(scan) || (constant_channels(scan) & ALPHA_BIT);
}

static int count_odd_normals(const uint8_t *rgba, size_t count)
{
    int odd = 0;
    for (size_t i = 0; i < count; i++, rgba += 4) {
        int x = 2 * rgba[0] - 255, y = 2 * rgba[1] - 255, z = 2 * rgba[2] - 255;
        int squared = x * x + y * y + z * z;
        odd += (squared < SHORTEST_SQUARED) | (squared > LONGEST_SQUARED) | (z < LOWEST_Z);
    }
    return odd;
}

static void scan_texels(Scan *scan, const uint8_t *rgba, size_t count)
{
    if (!scan->has_started)
        scan->first = load_u32(rgba);
    scan->has_started = true;
    uint32_t first = scan->first, differs = 0, tint = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t texel = load_u32(rgba + 4 * i);
        differs |= texel ^ first;
        tint |= texel ^ texel >> 8;
    }
    scan->differs |= differs;
    scan->tint |= tint & 0xFFFF;
    if (scan->odd_normals_allowed >= 0)
        scan->odd_normals_allowed -= count_odd_normals(rgba, count);
}

static void scan_part(Scan *scan, Surface part)
{
    uint8_t rgba[4 * RUN];
    if (part.format == PIXEL_RGBA8)
        scan_texels(scan, part.data, part.width);
    else if (surface_to_rgba8(&part, rgba))
        scan_texels(scan, rgba, (size_t)part.width * part.height);
}

static void scan_plain(Scan *scan, const Surface *surface)
{
    size_t count = (size_t)surface->width * surface->height;
    size_t stride = pixel_formats[surface->format].block_bytes;
    for (size_t i = 0; i < count && is_open(scan); i += RUN)
        scan_part(scan, (Surface){surface->format, (uint32_t)MIN(count - i, RUN), 1,
                                  surface->data + i * stride});
}

// Whether a block's alpha is known without decoding it, from a whole block that has been scanned.
static bool same_alpha(PixelFormat format, const uint8_t *block, const uint8_t *scanned)
{
    if (format == PIXEL_BC1)
        return !bc1_is_transparent(block) && !bc1_is_transparent(scanned);
    if (format == PIXEL_BC2 || format == PIXEL_BC3)
        return memcmp(block, scanned, HALF_SIZE) == 0;
    return pixel_formats[format].channels < 4;
}

static void scan_blocks(Scan *scan, const Surface *surface)
{
    size_t stride = pixel_formats[surface->format].block_bytes;
    const uint8_t *scanned = NULL;
    uint8_t *block = surface->data;
    bool only_alpha = !color_is_open(scan);
    for (uint32_t y = 0; y < surface->height; y += 4) {
        for (uint32_t x = 0; x < surface->width; x += 4, block += stride) {
            if (scanned && ((only_alpha && same_alpha(surface->format, block, scanned)) ||
                            memcmp(block, scanned, stride) == 0))
                continue;
            if (!is_open(scan))
                return;
            Surface part = {surface->format, MIN(surface->width - x, 4),
                            MIN(surface->height - y, 4), block};
            scan_part(scan, part);
            scanned = part.width == 4 && part.height == 4 ? block : scanned;
            only_alpha = !color_is_open(scan);
        }
    }
}

static bool has_three_color_blocks(const Image *image)
{
    for (size_t i = 0; i < image_surface_count(&image->info); i++)
        for (size_t at = 0, size = surface_size(&image->surfaces[i]); at < size; at += HALF_SIZE)
            if (bc1_needs_three_colors(image->surfaces[i].data + at))
                return true;
    return false;
}

PictureFacts facts_from_image(const Image *image)
{
    const ImageInfo *info = &image->info;
    const PixelFormatSpec *spec = &pixel_formats[info->format];
    // The ASTC decoder takes far too long to start for a block at a time.
    if (spec->is_float || info->format == PIXEL_ASTC_4X4)
        return (PictureFacts){0};

    // Compression bends normals, so blocks are not asked.
    int64_t texels = (int64_t)image_size(info) / 4;
    Scan scan = {.odd_normals_allowed =
                     info->format == PIXEL_RGBA8 ? texels / TEXELS_PER_ODD_NORMAL : -1};
    for (size_t i = 0; i < image_surface_count(info); i++)
        (spec->block_side > 1 ? scan_blocks : scan_plain)(&scan, &image->surfaces[i]);

    PictureFacts facts = {
        .constant_channels = constant_channels(&scan),
        .is_grey = !scan.tint,
        .has_unit_normals = scan.odd_normals_allowed >= 0,
        .has_three_color_blocks = info->format == PIXEL_BC1 && has_three_color_blocks(image),
    };
    for (int c = 0; c < 4; c++)
        if (facts.constant_channels & 1 << c)
            facts.values[c] = (uint8_t)(scan.first >> 8 * c);
    return facts;
}
