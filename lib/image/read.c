#include "image/read.h"

#include "image/file.h"
#include "image/ktx2.h"
#include "image/png.h"

#include <inttypes.h>

typedef struct {
    const char *name;
    Str signature;
    ImageReader *read; // NULL for a kind that is known only so as to be named
} Container;

#define SIGNATURE(text)                                                                            \
    {                                                                                              \
        text, sizeof(text) - 1                                                                     \
    }

static const Container containers[] = {
    {"VTF", SIGNATURE("VTF\0"), vtf_read},
    {"PNG", SIGNATURE(PNG_SIGNATURE), png_read},
    {"KTX2", SIGNATURE(KTX2_SIGNATURE), ktx2_read},
    {"DDS", SIGNATURE("DDS "), dds_read},
    {"JPEG", SIGNATURE("\xFF\xD8\xFF"), jpeg_read},
    {"BMP", SIGNATURE("BM"), bmp_read},
    {"PSD", SIGNATURE("8BPS"), psd_read},
    {"HDR", SIGNATURE("#?RADIANCE\n"), hdr_read},
    {"HDR", SIGNATURE("#?RGBE\n"), hdr_read},
    {"an Xbox 360 or PlayStation 3 VTF", SIGNATURE("VTFX")},
    {"a PlayStation 3 VTF", SIGNATURE("VTF3")},
    {"an Xbox texture", SIGNATURE("XTF\0")},
    {"a KTX 1 file", SIGNATURE("\xABKTX 11")},
    {"a GIF", SIGNATURE("GIF8")},
    {"a TIFF", SIGNATURE("II*\0")},
    {"a TIFF", SIGNATURE("MM\0*")},
    {"a WebP or other RIFF file", SIGNATURE("RIFF")},
    {"an OpenEXR file", SIGNATURE("v/1\x01")},
};

static const Container tga_container = {"TGA", .read = tga_read};

static const Container *find_container(Str bytes)
{
    for (size_t i = 0; i < COUNT_OF(containers); i++) {
        if (str_starts_with(bytes, containers[i].signature))
            return &containers[i];
    }
    return tga_is_likely(bytes) ? &tga_container : NULL;
}

static bool report_unknown(ImageFile *file, Str bytes)
{
    if (bytes.len == 0)
        return file_error(file, DIAG_TRUNCATED_IMAGE, "the file is empty");
    if (str_starts_with(bytes, STR("version https://git-lfs"))) {
        file_error(file, DIAG_UNKNOWN_IMAGE, "this is a Git LFS pointer, not a picture");
        diag_hint(file->diags, "run `git lfs pull`");
        return false;
    }
    return file_error(file, DIAG_UNKNOWN_IMAGE, "this is not a picture of any known kind");
}

static bool read_file(ImageFile *file, Arena *arena, Image *image)
{
    Str bytes = {(const char *)file->bytes, file->length};
    const Container *container = find_container(bytes);
    if (!container)
        return report_unknown(file, bytes);
    if (!container->read)
        return file_error(file, DIAG_UNKNOWN_IMAGE, "this is %s, which vmtc does not read",
                          container->name);
    if (file->size > IMAGE_MAX_BYTES)
        return file_error(file, DIAG_OVER_LIMIT,
                          "the file has %" PRIu64 " bytes; the limit is %" PRIu64, file->size,
                          IMAGE_MAX_BYTES);
    file->details = (ImageDetails){.container = container->name, .depth = 1};
    return container->read(file, arena, image);
}

static ImageFile open_file(Diags *diags, Str path, Str head, uint64_t size)
{
    return (ImageFile){diags, path, (const uint8_t *)head.ptr, MIN(head.len, size), size};
}

ProbeResult image_probe(Diags *diags, Str path, Str head, uint64_t file_size, ImageInfo *info)
{
    ImageFile file = open_file(diags, path, head, file_size);
    if (!read_file(&file, NULL, NULL))
        return file.needs_more ? PROBE_NEEDS_MORE : PROBE_FAILED;
    *info = file.details.info;
    return PROBE_OK;
}

static bool read_pixels(ImageFile *file, Arena *arena, Image *image)
{
    if (!read_file(file, arena, image))
        return false;
    if (file->details.depth > 1)
        diag_file(file->diags, DIAG_VOLUME_TEXTURE, file->path,
                  "this is a volume texture; only the first of its %u slices is used",
                  file->details.depth);
    return true;
}

bool image_read(Arena *arena, Diags *diags, Str path, Str bytes, Image *image)
{
    ImageFile file = open_file(diags, path, bytes, bytes.len);
    return read_pixels(&file, arena, image);
}

bool image_read_consuming(Arena *arena, Diags *diags, Str path, Str bytes, Image *image)
{
    ImageFile file = open_file(diags, path, bytes, bytes.len);
    file.is_expendable = true;
    if (!read_pixels(&file, arena, image))
        return false;
    if (image->info.is_authored) // the surfaces of the others may point into the file
        arena_recycle(arena, (void *)bytes.ptr, bytes.len);
    return true;
}

bool image_describe(Diags *diags, Str path, Str bytes, ImageDetails *details)
{
    ImageFile file = open_file(diags, path, bytes, bytes.len);
    bool is_sound = read_file(&file, NULL, NULL);
    *details = file.details;
    return is_sound;
}
