// Pictures in memory, in any pixel format.
#pragma once

#include "base/diag.h"

// What a GPU takes. Readers convert every other layout to one of these without loss.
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

// The bits are VTF's own.
typedef enum {
    IMAGE_POINT_SAMPLED = 0x1,
    IMAGE_TRILINEAR = 0x2,
    IMAGE_CLAMP_U = 0x4,
    IMAGE_CLAMP_V = 0x8,
    IMAGE_ANISOTROPIC = 0x10,
    IMAGE_NORMAL_MAP = 0x80,
    IMAGE_NO_MIPS = 0x100,
    IMAGE_ONE_BIT_ALPHA = 0x1000,
    IMAGE_EIGHT_BIT_ALPHA = 0x2000,
    IMAGE_CUBE = 0x4000,
    IMAGE_SSBUMP = 0x8000000,
} ImageFlag;

// What a file's header says.
typedef struct {
    PixelFormat format;
    uint32_t width, height;
    uint32_t mips, frames, faces; // faces is 1 or 6
    uint32_t flags;               // ImageFlag; a PNG or the like with an alpha channel has the bit
    bool is_authored;        // a painter's file (PNG, TGA...), with no mips or flags of its own
    bool is_fixed_point_hdr; // 16-bit integers, read as 0 to 1, where 1 stands for 16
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
