// Pictures in memory, in any pixel format.
#pragma once

#include "base/diag.h"

// What a GPU takes. Readers convert every other layout to one of these: without loss, but for
// channels of more than 8 bits, which become half floats if they may be HDR, and bytes if not.
typedef enum {
    PIXEL_RGBA8,
    PIXEL_RG8,
    PIXEL_R8,
    PIXEL_RGBA16F,
    PIXEL_BC1,
    PIXEL_BC2,
    PIXEL_BC3,
    PIXEL_BC4,
    PIXEL_BC5,
    PIXEL_BC6H,
    PIXEL_BC7,
    PIXEL_ASTC_4X4,
    PIXEL_FORMAT_COUNT
} PixelFormat;

typedef struct {
    const char *name;   // in manifests and after --format
    uint8_t block_side; // 4, or 1 if it is not compressed
    uint8_t block_bytes;
    uint8_t channels; // a GPU reads the missing ones as (0, 0, 0, 1)
    bool is_float;
    uint32_t vulkan, vulkan_srgb; // VkFormat; the second is 0 if there is no sRGB form
    uint32_t dxgi, dxgi_srgb;     // DXGI_FORMAT, or 0 if Direct3D lacks it
} PixelFormatSpec;

extern const PixelFormatSpec pixel_formats[PIXEL_FORMAT_COUNT];

bool pixel_format_find(Str name, PixelFormat *format);

enum { IMAGE_MAX_SIDE = 16384, IMAGE_MAX_FRAMES = 65535 };
#define IMAGE_MAX_BYTES ((uint64_t)1 << 31) // of a file, and of all its surfaces once read

// The bits are VTF's own.
typedef enum {
    IMAGE_POINT_SAMPLED = 0x1,
    IMAGE_TRILINEAR = 0x2,
    IMAGE_CLAMP_U = 0x4,
    IMAGE_CLAMP_V = 0x8,
    IMAGE_ANISOTROPIC = 0x10,
    IMAGE_NORMAL_MAP = 0x80,
    IMAGE_NO_MIPS = 0x100,
    IMAGE_NO_LOD = 0x200,
    IMAGE_ONE_BIT_ALPHA = 0x1000,
    IMAGE_EIGHT_BIT_ALPHA = 0x2000,
    IMAGE_CUBE = 0x4000,
    IMAGE_SSBUMP = 0x8000000,
} ImageFlag;

enum { IMAGE_ALPHA_FLAGS = IMAGE_ONE_BIT_ALPHA | IMAGE_EIGHT_BIT_ALPHA };

// What a file's header says.
typedef struct {
    PixelFormat format;
    uint32_t width, height;
    uint32_t mips, frames, faces; // faces is 1 or 6
    uint32_t flags;               // ImageFlag; a PNG or the like with an alpha channel has the bit
    bool is_authored;        // a painter's file (PNG, TGA...), with no mips or flags of its own
    bool is_fixed_point_hdr; // 16-bit integers, read as 0 to 1, where 1 stands for 16
    bool is_srgb;            // ignored for a format with no sRGB form
    bool states_space;       // so if it is not sRGB, it is linear: a KTX2, or a DX10 DDS
} ImageInfo;

// One mip of one face of one frame. Rows run from the top, unpadded.
typedef struct {
    PixelFormat format;
    uint32_t width, height;
    uint8_t *data;
} Surface;

typedef struct {
    ImageInfo info;
    Surface *surfaces; // [frame][face][mip], the largest mip first
} Image;

static inline uint32_t mip_side(uint32_t side, uint32_t mip)
{
    return MAX(side >> mip, 1u);
}

uint32_t mip_count(uint32_t width, uint32_t height); // of a whole chain, down to 1x1

size_t pixels_size(PixelFormat format, uint32_t width, uint32_t height); // in bytes
size_t surface_size(const Surface *surface);
uint64_t image_size(const ImageInfo *info); // the bytes of all its surfaces
size_t image_surface_count(const ImageInfo *info);

// A band of a surface, sharing its data, so that work can be split. `first` is a multiple of the
// block's side; `count` is cut down to fit.
Surface surface_rows(const Surface *surface, uint32_t first, uint32_t count);

Surface *image_surface(const Image *image, uint32_t frame, uint32_t face, uint32_t mip);

// An image whose surfaces have their formats and sizes, and no data yet.
Image image_outline(Arena *arena, const ImageInfo *info);

// The same, with uninitialised data. Returns false if there is no memory for it.
bool image_alloc(Arena *arena, const ImageInfo *info, Image *image);
