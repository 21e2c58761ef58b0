// What the readers and writers of each kind of file share. Private to this stage.
#pragma once

#include "image/read.h"

typedef struct {
    Diags *diags;
    Str path;
    const uint8_t *bytes;
    size_t length;      // of `bytes`, which is only the start of the file in a probe
    uint64_t size;      // of the file
    bool needs_more;    // a reader failed only for want of bytes past `length`
    bool is_expendable; // a reader may overwrite `bytes`
    ImageDetails details;
} ImageFile;

// Fills in `file->details`; then, unless `image` is NULL, reads the pixels into `arena`.
typedef bool ImageReader(ImageFile *file, Arena *arena, Image *image);

ImageReader vtf_read, ktx2_read, dds_read, png_read;
ImageReader jpeg_read, tga_read, bmp_read, psd_read, hdr_read;

// A TGA has no signature, so this goes by whether the header makes sense.
bool tga_is_likely(Str bytes);

// "grey", "grey and alpha", "RGB" or "RGBA", for 1 to 4.
const char *channels_name(size_t count);

// Has stb_image decode a whole file whose details are known.
bool stb_decode(ImageFile *file, Arena *arena, Image *image);

// Each of the checks below returns false after reporting an error.

#define file_error(file, id, ...) diag_file((file)->diags, id, (file)->path, __VA_ARGS__)

// The file holds `count` bytes at `offset`. `what` names them: "header".
bool file_spans(ImageFile *file, uint64_t offset, uint64_t count, const char *what);

// The same, and they may be read. If they are past a probe's reach, this sets `needs_more`.
bool file_shows(ImageFile *file, uint64_t offset, uint64_t count, const char *what);

// `details.info` describes a possible image, within the limits.
bool file_check_info(ImageFile *file);

// Sets `details.info` for a painter's file, and checks it.
bool file_set_authored(ImageFile *file, PixelFormat format, uint32_t width, uint32_t height,
                       bool has_alpha);

typedef enum { COMPRESSION_NONE, COMPRESSION_DEFLATE, COMPRESSION_ZSTD } Compression;

const char *compression_name(Compression compression);

// `packed_size` bytes could unpack to `size`, so a small file cannot cause a large allocation.
bool file_check_ratio(ImageFile *file, Compression compression, uint64_t packed_size,
                      uint64_t size);

// Unpacks exactly `size` bytes. Deflate data has a zlib header.
bool file_unpack(ImageFile *file, Compression compression, Str packed, uint8_t *out, size_t size);

// Gives the `size` bytes that `packed` stands for, in place if it is not compressed; or NULL.
const uint8_t *file_unpacked(ImageFile *file, Arena *arena, Compression compression, Str packed,
                             uint64_t size);

// arena_try_alloc, with an error if it fails.
void *pixels_alloc(Arena *arena, Diags *diags, Str path, uint64_t size);
bool file_alloc_image(ImageFile *file, Arena *arena, Image *image);
