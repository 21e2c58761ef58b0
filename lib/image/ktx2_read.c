#include "base/bytes.h"
#include "image/ktx2.h"
#include "image/layout.h"

#include <string.h>

enum { SCHEME_NONE = 0, SCHEME_ZSTD = 2, SCHEME_ZLIB = 3 };

typedef struct {
    ImageFile *file;
    Layout layout;
    Compression compression;
} Ktx2;

// A level holds, for each layer, for each face, all of its slices.
typedef struct {
    uint64_t offset, stored_size;
    uint64_t face_size, size;
} Level;

static Level find_level(const Ktx2 *ktx2, uint32_t mip)
{
    const ImageDetails *details = &ktx2->file->details;
    const ImageInfo *info = &details->info;
    const uint8_t *entry = ktx2->file->bytes + KTX2_AT_LEVELS + mip * KTX2_LEVEL_SIZE;
    uint64_t face_size =
        layout_size(&ktx2->layout, mip_side(info->width, mip), mip_side(info->height, mip)) *
        mip_side(details->depth, mip);
    return (Level){load_u64(entry), load_u64(entry + 8), face_size,
                   face_size * info->frames * info->faces};
}

static bool read_header(Ktx2 *ktx2)
{
    ImageFile *file = ktx2->file;
    const uint8_t *header = file->bytes;
    if (!file_shows(file, 0, KTX2_AT_LEVELS, "header"))
        return false;
    uint32_t format = load_u32(header + KTX2_AT_FORMAT),
             scheme = load_u32(header + KTX2_AT_COMPRESSION);
    bool is_srgb;
    if (format == 0)
        return file_error(file, DIAG_UNSUPPORTED_IMAGE,
                          "the picture is in a Basis Universal format");
    if (!layout_from_vulkan(format, &ktx2->layout, &is_srgb))
        return file_error(file, DIAG_UNSUPPORTED_IMAGE, "vmtc does not read VkFormat %u", format);
    if (scheme != SCHEME_NONE && scheme != SCHEME_ZSTD && scheme != SCHEME_ZLIB)
        return file_error(file, DIAG_UNSUPPORTED_IMAGE,
                          "vmtc does not read supercompression scheme %u", scheme);
    ktx2->compression = scheme == SCHEME_ZSTD   ? COMPRESSION_ZSTD
                        : scheme == SCHEME_ZLIB ? COMPRESSION_DEFLATE
                                                : COMPRESSION_NONE;

    uint32_t faces = load_u32(header + KTX2_AT_FACES);
    if (faces != 1 && faces != 6)
        return file_error(file, DIAG_BAD_IMAGE, "the header gives %u faces, not 1 or 6", faces);
    file->details.info = (ImageInfo){
        .format = ktx2->layout.format,
        .width = load_u32(header + KTX2_AT_WIDTH),
        .height = MAX(load_u32(header + KTX2_AT_HEIGHT), 1),
        .mips = MAX(load_u32(header + KTX2_AT_LEVEL_COUNT), 1),
        .frames = MAX(load_u32(header + KTX2_AT_LAYERS), 1),
        .faces = faces,
        .flags = layout_alpha_flag(&ktx2->layout) | (faces == 6 ? IMAGE_CUBE : 0),
        .is_srgb = is_srgb,
        .states_space = true,
    };
    file->details.depth = MAX(load_u32(header + KTX2_AT_DEPTH), 1);
    file->details.stored_format = ktx2->layout.name;
    file->details.compression = compression_name(ktx2->compression);
    strcpy(file->details.version, "2.0");
    return file_check_info(file);
}

static bool check_levels(const Ktx2 *ktx2)
{
    ImageFile *file = ktx2->file;
    uint32_t mips = file->details.info.mips;
    if (!file_shows(file, KTX2_AT_LEVELS, mips * KTX2_LEVEL_SIZE, "level index"))
        return false;
    for (uint32_t mip = 0; mip < mips; mip++) {
        Level level = find_level(ktx2, mip);
        if (!file_spans(file, level.offset, level.stored_size, "image data") ||
            !file_check_ratio(file, ktx2->compression, level.stored_size, level.size))
            return false;
    }
    return true;
}

static bool read_level(const Ktx2 *ktx2, Arena *arena, uint32_t mip, Image *image)
{
    ImageFile *file = ktx2->file;
    Level level = find_level(ktx2, mip);
    Str stored = {(const char *)file->bytes + level.offset, level.stored_size};
    const uint8_t *data = file_unpacked(file, arena, ktx2->compression, stored, level.size);
    if (!data)
        return false;
    uint32_t faces = image->info.faces;
    for (uint32_t i = 0; i < image->info.frames * faces; i++, data += level.face_size) {
        if (!layout_read(file, arena, &ktx2->layout, data,
                         image_surface(image, i / faces, i % faces, mip)))
            return false;
    }
    return true;
}

bool ktx2_read(ImageFile *file, Arena *arena, Image *image)
{
    Ktx2 ktx2 = {.file = file};
    if (!read_header(&ktx2) || !check_levels(&ktx2))
        return false;
    if (!image)
        return true;
    *image = image_outline(arena, &file->details.info);
    for (uint32_t mip = 0; mip < image->info.mips; mip++) {
        if (!read_level(&ktx2, arena, mip, image))
            return false;
    }
    return true;
}
