// Reads picture files: VTF, KTX2, DDS, PNG, JPEG, TGA, BMP, PSD and Radiance HDR.
// The kind is told from the content. `path` is only for messages.
#pragma once

#include "image/image.h"

enum { IMAGE_PROBE_SIZE = 4096 };

typedef enum {
    PROBE_OK,
    PROBE_FAILED,     // an error was reported
    PROBE_NEEDS_MORE, // nothing was reported: call again with the whole file
} ProbeResult;

// Learns what image_read would give from `head`, the first IMAGE_PROBE_SIZE bytes or more of a
// file of `file_size` bytes. It needs more only if the facts lie further in: behind a JPEG's or a
// PNG's metadata, or at the end of a compressed VTF.
//
// It catches any oversized picture, and any truncated VTF, KTX2 or DDS. Damage inside compressed
// data, and so most truncation of the other kinds, shows only in image_read.
ProbeResult image_probe(Diags *diags, Str path, Str head, uint64_t file_size, ImageInfo *info);

// Surfaces that need no conversion point into `bytes`, which must outlive the image; do not write
// to those of a picture that is not `is_authored`. Returns false after reporting an error.
// A volume texture gives its first slice, and a warning.
bool image_read(Arena *arena, Diags *diags, Str path, Str bytes, Image *image);

// The same for `bytes` that are an allocation from `arena`, and that the caller has finished with.
// They may be overwritten, and their memory used again.
bool image_read_consuming(Arena *arena, Diags *diags, Str path, Str bytes, Image *image);

enum { VTF_MAX_RESOURCES = 32 };

typedef struct {
    uint32_t tag;     // three bytes, the first lowest
    const char *name; // "thumbnail", "particle sheet"..., or "unknown"
} ImageResource;

// How a file stores its picture, for people to read.
typedef struct {
    ImageInfo info;
    const char *container;     // "VTF", "PNG"...
    char version[8];           // "7.4", or empty
    const char *stored_format; // the container's own name for it: "DXT5", "BGR888", "palette"
    const char *compression;   // "Deflate", "Zstandard" or NULL
    uint32_t depth;            // slices; over 1 for a volume texture

    // The rest is for VTF.
    bool has_sphere_map; // a seventh face
    float reflectivity[3], bump_scale;
    uint32_t thumbnail_width, thumbnail_height; // 0 if there is none
    uint32_t resource_count;
    ImageResource resources[VTF_MAX_RESOURCES];
} ImageDetails;

// Reads the headers of a whole file. Returns false after reporting an error.
bool image_describe(Diags *diags, Str path, Str bytes, ImageDetails *details);

// "clamp-u" for IMAGE_CLAMP_U, and so on for each of VTF's flags; NULL for a bit with no meaning.
const char *image_flag_name(uint32_t flag);
