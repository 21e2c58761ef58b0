// Reads and writes DirectDraw Surface files (Microsoft, "Programming Guide for DDS").
// The data is in the order of Image.surfaces.
#include "base/bytes.h"
#include "image/layout.h"
#include "image/write.h"

#include <string.h>

// Offsets in the file.
enum {
    AT_HEADER_SIZE = 4,
    AT_FLAGS = 8,
    AT_HEIGHT = 12,
    AT_WIDTH = 16,
    AT_PITCH = 20,
    AT_DEPTH = 24,
    AT_MIPS = 28,
    AT_PIXEL_SIZE = 76,
    AT_PIXEL_FLAGS = 80,
    AT_FOUR_CC = 84,
    AT_BIT_COUNT = 88,
    AT_MASKS = 92,
    AT_CAPS = 108,
    AT_SHAPE = 112,
    OLD_HEADER_END = 128,
    AT_DXGI_FORMAT = 128,
    AT_DIMENSION = 132,
    AT_MISC_FLAGS = 136,
    AT_LAYERS = 140,
    DX10_HEADER_END = 148,
};

enum { FLAGS_REQUIRED = 0x1007, FLAG_PITCH = 0x8, FLAG_MIPS = 0x20000, FLAG_LINEAR_SIZE = 0x80000 };
enum {
    PIXELS_ALPHA = 0x1,
    PIXELS_ONLY_ALPHA = 0x2,
    PIXELS_FOUR_CC = 0x4,
    PIXELS_RGB = 0x40,
    PIXELS_LUMINANCE = 0x20000
};
enum { CAPS_COMPLEX = 0x8, CAPS_TEXTURE = 0x1000, CAPS_MIPS = 0x400000 };
enum { SHAPE_CUBE = 0x200, SHAPE_ALL_FACES = 0xFC00, SHAPE_VOLUME = 0x200000 };
enum { DIMENSION_2D = 3, MISC_CUBE = 0x4 };

// The old header's names for formats; the floats' are numbers. Of each, the first is written.
static const struct {
    char code[5];
    uint32_t dxgi;
} four_ccs[] = {
    {"DXT1", 71}, {"DXT3", 74}, {"DXT5", 77}, {"ATI1", 80}, {"ATI2", 83},
    {"DXT2", 74}, {"DXT4", 77}, {"BC4U", 80}, {"BC5U", 83}, {{111}, 54},
    {{113}, 10},  {{114}, 41},  {{116}, 2},
};

static const uint32_t rgba8_masks[4] = {0xFF, 0xFF00, 0xFF0000, 0xFF000000};

static bool is_one_run(uint32_t mask)
{
    return ((mask + (mask & -mask)) & mask) == 0;
}

static bool read_masks(ImageFile *file, Layout *layout)
{
    uint32_t flags = load_u32(file->bytes + AT_PIXEL_FLAGS),
             bits = load_u32(file->bytes + AT_BIT_COUNT);
    if (!(flags & (PIXELS_RGB | PIXELS_LUMINANCE | PIXELS_ONLY_ALPHA)) || bits == 0 || bits > 32 ||
        bits % 8)
        return file_error(file, DIAG_UNSUPPORTED_IMAGE,
                          "vmtc does not read DDS pixels of %u bits with flags 0x%X", bits, flags);
    *layout = (Layout){"uncompressed", PIXEL_RGBA8, STORED_BITS, (uint8_t)(bits / 8)};
    uint32_t *masks = layout->masks;
    memcpy(masks, file->bytes + AT_MASKS, sizeof layout->masks);
    if (flags & PIXELS_LUMINANCE)
        masks[1] = masks[2] = masks[0];
    if (!(flags & (PIXELS_ALPHA | PIXELS_ONLY_ALPHA)))
        masks[3] = 0;
    for (int c = 0; c < 4; c++) {
        if (!is_one_run(masks[c]))
            return file_error(file, DIAG_BAD_IMAGE, "channel mask 0x%X has gaps", masks[c]);
    }
    if (bits == 32 && memcmp(masks, rgba8_masks, sizeof rgba8_masks) == 0)
        *layout = (Layout){pixel_formats[PIXEL_RGBA8].name, PIXEL_RGBA8};
    return true;
}

static bool read_layout(ImageFile *file, bool is_dx10, Layout *layout, bool *is_srgb)
{
    if (!(load_u32(file->bytes + AT_PIXEL_FLAGS) & PIXELS_FOUR_CC))
        return read_masks(file, layout);
    if (is_dx10) {
        uint32_t number = load_u32(file->bytes + AT_DXGI_FORMAT);
        return layout_from_dxgi(number, layout, is_srgb) ||
               file_error(file, DIAG_UNSUPPORTED_IMAGE, "vmtc does not read DXGI format %u",
                          number);
    }
    for (size_t i = 0; i < COUNT_OF(four_ccs); i++) {
        if (memcmp(file->bytes + AT_FOUR_CC, four_ccs[i].code, 4) == 0)
            return layout_from_dxgi(four_ccs[i].dxgi, layout, is_srgb);
    }
    return file_error(file, DIAG_UNSUPPORTED_IMAGE, "vmtc does not read DDS format code 0x%08X",
                      load_u32(file->bytes + AT_FOUR_CC));
}

static bool read_header(ImageFile *file, bool is_dx10, Layout *layout)
{
    const uint8_t *header = file->bytes;
    bool is_srgb = false;
    if (!read_layout(file, is_dx10, layout, &is_srgb))
        return false;
    uint32_t shape = load_u32(header + AT_SHAPE);
    bool is_cube = is_dx10 ? load_u32(header + AT_MISC_FLAGS) & MISC_CUBE : shape & SHAPE_CUBE;
    if (is_cube && !is_dx10 && (shape & SHAPE_ALL_FACES) != SHAPE_ALL_FACES)
        return file_error(file, DIAG_UNSUPPORTED_IMAGE, "the cubemap lacks some of its faces");
    file->details.info = (ImageInfo){
        .format = layout->format,
        .width = load_u32(header + AT_WIDTH),
        .height = load_u32(header + AT_HEIGHT),
        .mips = MAX(load_u32(header + AT_MIPS), 1),
        .frames = is_dx10 ? MAX(load_u32(header + AT_LAYERS), 1) : 1,
        .faces = is_cube ? 6 : 1,
        .flags = layout_alpha_flag(layout) | (is_cube ? IMAGE_CUBE : 0),
        .is_srgb = is_srgb,
        .states_space = is_dx10,
    };
    file->details.depth = shape & SHAPE_VOLUME ? MAX(load_u32(header + AT_DEPTH), 1) : 1;
    file->details.stored_format = layout->name;
    strcpy(file->details.version, is_dx10 ? "DX10" : "");
    return file_check_info(file);
}

static uint64_t mip_size(const ImageDetails *details, const Layout *layout, uint32_t mip)
{
    return layout_size(layout, mip_side(details->info.width, mip),
                       mip_side(details->info.height, mip)) *
           mip_side(details->depth, mip);
}

bool dds_read(ImageFile *file, Arena *arena, Image *image)
{
    if (!file_shows(file, 0, OLD_HEADER_END, "header"))
        return false;
    bool is_dx10 = memcmp(file->bytes + AT_FOUR_CC, "DX10", 4) == 0;
    size_t at = is_dx10 ? DX10_HEADER_END : OLD_HEADER_END;
    Layout layout = {0};
    if (!file_shows(file, 0, at, "header") || !read_header(file, is_dx10, &layout))
        return false;

    const ImageInfo *info = &file->details.info;
    uint64_t chain_size = 0;
    for (uint32_t mip = 0; mip < info->mips; mip++)
        chain_size += mip_size(&file->details, &layout, mip);
    if (!file_spans(file, at, chain_size * info->frames * info->faces, "image data"))
        return false;
    if (!image)
        return true;

    *image = image_outline(arena, info);
    for (size_t i = 0; i < image_surface_count(info); i++) {
        if (!layout_read(file, arena, &layout, file->bytes + at, &image->surfaces[i]))
            return false;
        at += mip_size(&file->details, &layout, (uint32_t)(i % info->mips));
    }
    return true;
}

// Returns false if the old header has no name for the format.
static bool store_old_format(uint8_t *header, uint32_t dxgi)
{
    if (dxgi == pixel_formats[PIXEL_RGBA8].dxgi) {
        store_u32(header + AT_PIXEL_FLAGS, PIXELS_RGB | PIXELS_ALPHA);
        store_u32(header + AT_BIT_COUNT, 32);
        memcpy(header + AT_MASKS, rgba8_masks, sizeof rgba8_masks);
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(four_ccs); i++) {
        if (four_ccs[i].dxgi == dxgi) {
            memcpy(header + AT_FOUR_CC, four_ccs[i].code, 4);
            return true;
        }
    }
    return false;
}

// Gives its size.
static size_t store_header(uint8_t *header, const ImageInfo *info)
{
    const PixelFormatSpec *spec = &pixel_formats[info->format];
    bool has_blocks = spec->block_side > 1, has_mips = info->mips > 1, is_cube = info->faces == 6;
    memset(header, 0, DX10_HEADER_END);
    memcpy(header, "DDS ", sizeof "DDS ");
    store_u32(header + AT_HEADER_SIZE, OLD_HEADER_END - AT_HEADER_SIZE);
    store_u32(header + AT_FLAGS, FLAGS_REQUIRED | (has_blocks ? FLAG_LINEAR_SIZE : FLAG_PITCH) |
                                     (has_mips ? FLAG_MIPS : 0));
    store_u32(header + AT_HEIGHT, info->height);
    store_u32(header + AT_WIDTH, info->width);
    store_u32(header + AT_PITCH,
              (uint32_t)pixels_size(info->format, info->width, has_blocks ? info->height : 1));
    store_u32(header + AT_MIPS, info->mips);
    store_u32(header + AT_PIXEL_SIZE, AT_CAPS - AT_PIXEL_SIZE);
    store_u32(header + AT_PIXEL_FLAGS, PIXELS_FOUR_CC);
    store_u32(header + AT_CAPS,
              CAPS_TEXTURE | (has_mips ? CAPS_MIPS : 0) | (has_mips || is_cube ? CAPS_COMPLEX : 0));
    store_u32(header + AT_SHAPE, is_cube ? SHAPE_CUBE | SHAPE_ALL_FACES : 0);

    uint32_t dxgi = info->is_srgb && spec->dxgi_srgb ? spec->dxgi_srgb : spec->dxgi;
    if (info->frames == 1 && store_old_format(header, dxgi))
        return OLD_HEADER_END;
    store_u32(header + AT_FOUR_CC, load_u32("DX10"));
    store_u32(header + AT_DXGI_FORMAT, dxgi);
    store_u32(header + AT_DIMENSION, DIMENSION_2D);
    store_u32(header + AT_MISC_FLAGS, is_cube ? MISC_CUBE : 0);
    store_u32(header + AT_LAYERS, info->frames);
    return DX10_HEADER_END;
}

bool dds_write(Arena *arena, Diags *diags, Str path, const Image *image, Str *file)
{
    const ImageInfo *info = &image->info;
    if (!pixel_formats[info->format].dxgi)
        return diag_file(diags, DIAG_UNSTORABLE_IMAGE, path, "a DDS file cannot hold %s",
                         pixel_formats[info->format].name);
    uint8_t *bytes = pixels_alloc(arena, diags, path, DX10_HEADER_END + image_size(info));
    if (!bytes)
        return false;
    size_t size = store_header(bytes, info);
    for (size_t i = 0; i < image_surface_count(info); i++) {
        memcpy(bytes + size, image->surfaces[i].data, surface_size(&image->surfaces[i]));
        size += surface_size(&image->surfaces[i]);
    }
    *file = (Str){(const char *)bytes, size};
    return true;
}
