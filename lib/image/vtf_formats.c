// VTF's numbers for pixel formats and flags.
#include "image/vtf.h"

// Where a channel's byte is in a pixel.
#define B0 0x000000FFu
#define B1 0x0000FF00u
#define B2 0x00FF0000u
#define B3 0xFF000000u

// Numbers from 30 up depend on the engine's branch, which shows in the file's version.
typedef enum { ANY, SDK_2013, ALIEN_SWARM, STRATA } Branch;

static const struct {
    uint32_t id;
    Branch branch;
    Layout layout;
} formats[] = {
    {0, ANY, {"RGBA8888", PIXEL_RGBA8}},
    {1, ANY, {"ABGR8888", PIXEL_RGBA8, STORED_BITS, 4, {B3, B2, B1, B0}}},
    {2, ANY, {"RGB888", PIXEL_RGBA8, STORED_BITS, 3, {B0, B1, B2}}},
    {3, ANY, {"BGR888", PIXEL_RGBA8, STORED_BITS, 3, {B2, B1, B0}}},
    {4, ANY, {"RGB565", PIXEL_RGBA8, STORED_BITS, 2, {0x001F, 0x07E0, 0xF800}}},
    {5, ANY, {"I8", PIXEL_RGBA8, STORED_BITS, 1, {B0, B0, B0}}},
    {6, ANY, {"IA88", PIXEL_RGBA8, STORED_BITS, 2, {B0, B0, B0, B1}}},
    {8, ANY, {"A8", PIXEL_RGBA8, STORED_BITS, 1, {0, 0, 0, B0}}},
    {9, ANY, {"RGB888_BLUESCREEN", PIXEL_RGBA8, STORED_BLUE_SCREEN, 3, {B0, B1, B2}}},
    {10, ANY, {"BGR888_BLUESCREEN", PIXEL_RGBA8, STORED_BLUE_SCREEN, 3, {B2, B1, B0}}},
    // Not what the name says, but what VTFEdit writes, and that is where such files come from.
    {11, ANY, {"ARGB8888", PIXEL_RGBA8, STORED_BITS, 4, {B3, B0, B1, B2}}},
    {12, ANY, {"BGRA8888", PIXEL_RGBA8, STORED_BITS, 4, {B2, B1, B0, B3}}},
    {13, ANY, {"DXT1", PIXEL_BC1}},
    {14, ANY, {"DXT3", PIXEL_BC2}},
    {15, ANY, {"DXT5", PIXEL_BC3}},
    {16, ANY, {"BGRX8888", PIXEL_RGBA8, STORED_BITS, 4, {B2, B1, B0}}},
    {17, ANY, {"BGR565", PIXEL_RGBA8, STORED_BITS, 2, {0xF800, 0x07E0, 0x001F}}},
    {18, ANY, {"BGRX5551", PIXEL_RGBA8, STORED_BITS, 2, {0x7C00, 0x03E0, 0x001F}}},
    {19, ANY, {"BGRA4444", PIXEL_RGBA8, STORED_BITS, 2, {0x0F00, 0x00F0, 0x000F, 0xF000}}},
    {20, ANY, {"DXT1_ONEBITALPHA", PIXEL_BC1}},
    {21, ANY, {"BGRA5551", PIXEL_RGBA8, STORED_BITS, 2, {0x7C00, 0x03E0, 0x001F, 0x8000}}},
    {22, ANY, {"UV88", PIXEL_RGBA8, STORED_BITS, 2, {B0, B1}}},
    {23, ANY, {"UVWQ8888", PIXEL_RGBA8}},
    {24, ANY, {"RGBA16161616F", PIXEL_RGBA16F}},
    {25, ANY, {"RGBA16161616", PIXEL_RGBA16F, STORED_SHORTS, 8}},
    {26, ANY, {"UVLX8888", PIXEL_RGBA8}},
    {27, ANY, {"R32F", PIXEL_RGBA16F, STORED_FLOATS, 4}},
    {28, ANY, {"RGB323232F", PIXEL_RGBA16F, STORED_FLOATS, 12}},
    {29, ANY, {"RGBA32323232F", PIXEL_RGBA16F, STORED_FLOATS, 16}},
    {37, SDK_2013, {"ATI2N", PIXEL_BC5}},
    {38, SDK_2013, {"ATI1N", PIXEL_BC4}},
    {30, ALIEN_SWARM, {"RG1616F", PIXEL_RGBA16F, STORED_HALVES, 4}},
    {31, ALIEN_SWARM, {"RG3232F", PIXEL_RGBA16F, STORED_FLOATS, 8}},
    {32, ALIEN_SWARM, {"RGBX8888", PIXEL_RGBA8, STORED_BITS, 4, {B0, B1, B2}}},
    {34, ALIEN_SWARM, {"ATI2N", PIXEL_BC5}},
    {35, ALIEN_SWARM, {"ATI1N", PIXEL_BC4}},
    {36,
     ALIEN_SWARM,
     {"RGBA1010102", PIXEL_RGBA8, STORED_BITS, 4, {0x3FF, 0xFFC00, 0x3FF00000, 0xC0000000}}},
    {37,
     ALIEN_SWARM,
     {"BGRA1010102", PIXEL_RGBA8, STORED_BITS, 4, {0x3FF00000, 0xFFC00, 0x3FF, 0xC0000000}}},
    {38, ALIEN_SWARM, {"R16F", PIXEL_RGBA16F, STORED_HALVES, 2}},
    {69, STRATA, {"R8", PIXEL_RGBA8, STORED_BITS, 1, {B0}}},
    {70, STRATA, {"BC7", PIXEL_BC7}},
    {71, STRATA, {"BC6H", PIXEL_BC6H}},
};

// Strata's numbers clash with no others, so they are read in a file of any version.
static bool is_readable(Branch branch, uint32_t minor)
{
    return branch == SDK_2013 ? minor < 5 : branch != ALIEN_SWARM || minor >= 5;
}

const Layout *vtf_layout(uint32_t id, uint32_t minor)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (formats[i].id == id && is_readable(formats[i].branch, minor))
            return &formats[i].layout;
    }
    return NULL;
}

uint32_t vtf_format_id(PixelFormat format, uint32_t minor)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const Layout *layout = &formats[i].layout;
        if (layout->format == format && layout->storage == STORED_AS_IS &&
            is_readable(formats[i].branch, minor) && (formats[i].branch != STRATA || minor >= 6))
            return formats[i].id;
    }
    return VTF_NO_FORMAT;
}

// By bit. Bit 6 has meant "do not compress", "sRGB" and "console gamma"; no shader heeds it.
static const char *const flag_names[32] = {
    [0] = "point-sampled",
    [1] = "trilinear",
    [2] = "clamp-u",
    [3] = "clamp-v",
    [4] = "anisotropic",
    [5] = "dxt5-hint",
    [6] = "srgb-or-no-compress",
    [7] = "normal-map",
    [8] = "no-mips",
    [9] = "no-lod",
    [10] = "all-mips",
    [11] = "procedural",
    [12] = "one-bit-alpha",
    [13] = "eight-bit-alpha",
    [14] = "cubemap",
    [15] = "render-target",
    [16] = "depth-target",
    [25] = "clamp-w",
    [26] = "vertex-texture",
    [27] = "ssbump",
    [29] = "clamp-to-border",
};

const char *image_flag_name(uint32_t flag)
{
    return flag ? flag_names[__builtin_ctz(flag)] : NULL;
}
