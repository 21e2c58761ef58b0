#include "base/bytes.h"
#include "image/file.h"
#include "image/ktx2.h"
#include "image/write.h"

#include <string.h>

// The data format descriptor's numbers (Khronos Data Format Specification, 1.3).
enum {
    MODEL_RGBSDA = 1,
    PRIMARIES_BT709 = 1,
    TRANSFER_LINEAR = 1,
    TRANSFER_SRGB = 2,
    CHANNEL_ALPHA = 15,
    SAMPLE_LINEAR = 0x10,
    SAMPLE_SIGNED = 0x40,
    SAMPLE_FLOAT = 0x80,
    BLOCK_HEADER_SIZE = 24,
    SAMPLE_SIZE = 16,
};

// A format's samples divide its block evenly.
static const struct {
    uint8_t model, sample_count, channels[4];
} descriptors[PIXEL_FORMAT_COUNT] = {
    [PIXEL_RGBA8] = {MODEL_RGBSDA, 4, {0, 1, 2, CHANNEL_ALPHA}},
    [PIXEL_RG8] = {MODEL_RGBSDA, 2, {0, 1}},
    [PIXEL_R8] = {MODEL_RGBSDA, 1, {0}},
    [PIXEL_RGBA16F] = {MODEL_RGBSDA, 4, {0, 1, 2, CHANNEL_ALPHA}},
    [PIXEL_BC1] = {128, 1, {1}}, // "colour, with alpha present"
    [PIXEL_BC2] = {129, 2, {CHANNEL_ALPHA, 0}},
    [PIXEL_BC3] = {130, 2, {CHANNEL_ALPHA, 0}},
    [PIXEL_BC4] = {131, 1, {0}},
    [PIXEL_BC5] = {132, 2, {0, 1}},
    [PIXEL_BC6H] = {133, 1, {0}},
    [PIXEL_BC7] = {134, 1, {0}},
    [PIXEL_ASTC_4X4] = {162, 1, {0}},
};

static const char writer_entry[] = "KTXwriter\0vmtc " VMTC_VERSION_TEXT;

static size_t round_up(size_t size, size_t step)
{
    return (size + step - 1) / step * step;
}

static size_t descriptor_size(PixelFormat format)
{
    return 4 + BLOCK_HEADER_SIZE + (size_t)descriptors[format].sample_count * SAMPLE_SIZE;
}

static void store_sample(uint8_t *sample, PixelFormat format, unsigned index, bool is_srgb)
{
    const PixelFormatSpec *spec = &pixel_formats[format];
    unsigned bits = spec->block_bytes * 8u / descriptors[format].sample_count;
    uint8_t channel = descriptors[format].channels[index];
    store_u16(sample, (uint16_t)(index * bits));
    sample[2] = (uint8_t)(bits - 1);
    sample[3] = channel | (is_srgb && channel == CHANNEL_ALPHA ? SAMPLE_LINEAR : 0) |
                (spec->is_float ? SAMPLE_FLOAT | SAMPLE_SIGNED : 0);
    if (spec->is_float)
        memcpy(sample + 8, (const float[]){-1, 1}, 8);
    else
        store_u32(sample + 12, bits == 8 ? 255 : UINT32_MAX);
}

static void store_descriptor(uint8_t *at, PixelFormat format, bool is_srgb)
{
    size_t size = descriptor_size(format);
    store_u32(at, (uint32_t)size);
    uint8_t *block = at + 4;
    store_u16(block + 4, 2); // the version
    store_u16(block + 6, (uint16_t)(size - 4));
    block[8] = descriptors[format].model;
    block[9] = PRIMARIES_BT709;
    block[10] = is_srgb ? TRANSFER_SRGB : TRANSFER_LINEAR;
    block[12] = block[13] = pixel_formats[format].block_side - 1;
    block[16] = pixel_formats[format].block_bytes;
    for (unsigned i = 0; i < descriptors[format].sample_count; i++)
        store_sample(block + BLOCK_HEADER_SIZE + i * SAMPLE_SIZE, format, i, is_srgb);
}

// Everything before the levels but their index. Gives its size, and stores it if `header` is set.
static size_t store_header(uint8_t *header, const ImageInfo *info)
{
    size_t descriptor_at = KTX2_AT_LEVELS + (size_t)info->mips * KTX2_LEVEL_SIZE;
    size_t pairs_at = descriptor_at + descriptor_size(info->format);
    size_t pairs_size = 4 + round_up(sizeof writer_entry, 4);
    if (!header)
        return pairs_at + pairs_size;

    const PixelFormatSpec *spec = &pixel_formats[info->format];
    bool is_srgb = info->is_srgb && spec->vulkan_srgb;
    memset(header, 0, pairs_at + pairs_size);
    memcpy(header, KTX2_SIGNATURE, sizeof KTX2_SIGNATURE);
    store_u32(header + KTX2_AT_FORMAT, is_srgb ? spec->vulkan_srgb : spec->vulkan);
    store_u32(header + KTX2_AT_TYPE_SIZE, info->format == PIXEL_RGBA16F ? 2 : 1);
    store_u32(header + KTX2_AT_WIDTH, info->width);
    store_u32(header + KTX2_AT_HEIGHT, info->height);
    store_u32(header + KTX2_AT_LAYERS, info->frames > 1 ? info->frames : 0);
    store_u32(header + KTX2_AT_FACES, info->faces);
    store_u32(header + KTX2_AT_LEVEL_COUNT, info->mips);
    store_u32(header + KTX2_AT_DESCRIPTOR, (uint32_t)descriptor_at);
    store_u32(header + KTX2_AT_DESCRIPTOR + 4, (uint32_t)descriptor_size(info->format));
    store_u32(header + KTX2_AT_KEY_VALUES, (uint32_t)pairs_at);
    store_u32(header + KTX2_AT_KEY_VALUES + 4, (uint32_t)pairs_size);
    store_descriptor(header + descriptor_at, info->format, is_srgb);
    store_u32(header + pairs_at, sizeof writer_entry);
    memcpy(header + pairs_at + 4, writer_entry, sizeof writer_entry);
    return pairs_at + pairs_size;
}

bool ktx2_write(Arena *arena, Diags *diags, Str path, const Image *image, Str *file)
{
    const ImageInfo *info = &image->info;
    size_t alignment = MAX(pixel_formats[info->format].block_bytes, 4);
    uint8_t *bytes = pixels_alloc(
        arena, diags, path, store_header(NULL, info) + image_size(info) + info->mips * alignment);
    if (!bytes)
        return false;

    size_t size = store_header(bytes, info);
    for (uint32_t mip = info->mips; mip--;) { // the smallest first, for streaming
        size_t start = round_up(size, alignment);
        memset(bytes + size, 0, start - size);
        size = start;
        for (uint32_t i = 0; i < info->frames * info->faces; i++) {
            const Surface *surface = image_surface(image, i / info->faces, i % info->faces, mip);
            memcpy(bytes + size, surface->data, surface_size(surface));
            size += surface_size(surface);
        }
        uint8_t *entry = bytes + KTX2_AT_LEVELS + mip * KTX2_LEVEL_SIZE;
        store_u64(entry, start);
        store_u64(entry + 8, size - start);
        store_u64(entry + 16, size - start);
    }
    *file = (Str){(const char *)bytes, size};
    return true;
}
