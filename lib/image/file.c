#include "image/file.h"

#include <inttypes.h>
#include <libdeflate.h>
#include <zstd.h>

static bool out_of_memory(Diags *diags, Str path, uint64_t size)
{
    return diag_file(diags, DIAG_OUT_OF_MEMORY, path, "no memory for %" PRIu64 " bytes of pixels",
                     size);
}

bool file_spans(ImageFile *file, uint64_t offset, uint64_t count, const char *what)
{
    if (offset <= file->size && count <= file->size - offset)
        return true;
    return file_error(file, DIAG_TRUNCATED_IMAGE,
                      "the %s file is truncated: it has %" PRIu64
                      " bytes, but its %s takes %" PRIu64 " from byte %" PRIu64,
                      file->details.container, file->size, what, count, offset);
}

bool file_shows(ImageFile *file, uint64_t offset, uint64_t count, const char *what)
{
    if (!file_spans(file, offset, count, what))
        return false;
    file->needs_more = offset + count > file->length;
    return !file->needs_more;
}

bool file_check_info(ImageFile *file)
{
    const ImageInfo *info = &file->details.info;
    if (info->width == 0 || info->height == 0)
        return file_error(file, DIAG_BAD_IMAGE, "the picture is %ux%u, so it has no pixels",
                          info->width, info->height);
    if (MAX(MAX(info->width, info->height), file->details.depth) > IMAGE_MAX_SIDE) {
        if (file->details.depth > IMAGE_MAX_SIDE)
            return file_error(file, DIAG_OVER_LIMIT,
                              "the picture is %u slices deep; the limit is %d", file->details.depth,
                              IMAGE_MAX_SIDE);
        file_error(file, DIAG_OVER_LIMIT, "the picture is %ux%u; the limit is %d pixels a side",
                   info->width, info->height, IMAGE_MAX_SIDE);
        diag_hint(file->diags, "scale it down");
        return false;
    }
    if (info->frames == 0 || info->mips == 0)
        return file_error(file, DIAG_BAD_IMAGE, "the header gives no %s",
                          info->frames ? "mips" : "frames");
    if (info->mips > mip_count(info->width, info->height))
        return file_error(file, DIAG_BAD_IMAGE, "a %ux%u picture cannot have %u mips", info->width,
                          info->height, info->mips);
    if (info->faces == 6 && info->width != info->height)
        return file_error(file, DIAG_BAD_IMAGE, "a cubemap's faces must be square, not %ux%u",
                          info->width, info->height);
    if (info->frames > IMAGE_MAX_FRAMES)
        return file_error(file, DIAG_OVER_LIMIT, "the picture has %u frames; the limit is %d",
                          info->frames, IMAGE_MAX_FRAMES);
    uint64_t size = image_size(info);
    if (size > IMAGE_MAX_BYTES / file->details.depth)
        return file_error(file, DIAG_OVER_LIMIT,
                          "the picture's pixels take over %" PRIu64 " MB, which is the limit",
                          IMAGE_MAX_BYTES >> 20);
    return true;
}

const char *channels_name(size_t count)
{
    static const char *const names[] = {"grey", "grey and alpha", "RGB", "RGBA"};
    return names[count - 1];
}

bool file_set_authored(ImageFile *file, PixelFormat format, uint32_t width, uint32_t height,
                       bool has_alpha)
{
    file->details.info = (ImageInfo){
        .format = format,
        .width = width,
        .height = height,
        .mips = 1,
        .frames = 1,
        .faces = 1,
        .flags = has_alpha ? IMAGE_EIGHT_BIT_ALPHA : 0,
        .is_authored = true,
    };
    return file_check_info(file);
}

static const struct {
    const char *name;
    uint32_t best_ratio;
} compressions[] = {
    [COMPRESSION_NONE] = {NULL, 1},
    [COMPRESSION_DEFLATE] = {"Deflate", 1032}, // 258 bytes from two bits
    [COMPRESSION_ZSTD] = {"Zstandard", 32768}, // 128 kB from four bytes
};

const char *compression_name(Compression compression)
{
    return compressions[compression].name;
}

bool file_check_ratio(ImageFile *file, Compression compression, uint64_t packed_size, uint64_t size)
{
    if (size <= packed_size * compressions[compression].best_ratio)
        return true;
    return file_error(file, DIAG_TRUNCATED_IMAGE,
                      "the %s file is truncated: %" PRIu64 " bytes cannot hold %" PRIu64
                      " bytes of pixels",
                      file->details.container, packed_size, size);
}

bool file_unpack(ImageFile *file, Compression compression, Str packed, uint8_t *out, size_t size)
{
    size_t got = 0;
    bool is_sound;
    if (compression == COMPRESSION_ZSTD) {
        got = ZSTD_decompress(out, size, packed.ptr, packed.len);
        is_sound = !ZSTD_isError(got);
    } else {
        struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
        if (!inflater)
            return out_of_memory(file->diags, file->path, size);
        is_sound = libdeflate_zlib_decompress(inflater, packed.ptr, packed.len, out, size, &got) ==
                   LIBDEFLATE_SUCCESS;
        libdeflate_free_decompressor(inflater);
    }
    if (!is_sound)
        return file_error(file, DIAG_BAD_IMAGE, "the picture's %s data is damaged",
                          compression_name(compression));
    if (got != size)
        return file_error(file, DIAG_TRUNCATED_IMAGE,
                          "the picture is truncated: its %s data gives %zu bytes of %zu",
                          compression_name(compression), got, size);
    return true;
}

const uint8_t *file_unpacked(ImageFile *file, Arena *arena, Compression compression, Str packed,
                             uint64_t size)
{
    if (!file_check_ratio(file, compression, packed.len, size))
        return NULL;
    if (compression == COMPRESSION_NONE)
        return (const uint8_t *)packed.ptr;
    uint8_t *out = pixels_alloc(arena, file->diags, file->path, size);
    return out && file_unpack(file, compression, packed, out, size) ? out : NULL;
}

void *pixels_alloc(Arena *arena, Diags *diags, Str path, uint64_t size)
{
    void *memory = size <= SIZE_MAX / 2 ? arena_try_alloc(arena, size) : NULL;
    if (!memory)
        out_of_memory(diags, path, size);
    return memory;
}

bool file_alloc_image(ImageFile *file, Arena *arena, Image *image)
{
    return image_alloc(arena, &file->details.info, image) ||
           out_of_memory(file->diags, file->path, image_size(&file->details.info));
}
