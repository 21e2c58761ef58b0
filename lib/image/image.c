#include "image/image.h"

// BC1 is always the form with alpha, and BC6H the signed one, as they are in a VTF.
const PixelFormatSpec pixel_formats[PIXEL_FORMAT_COUNT] = {
    [PIXEL_RGBA8] = {"rgba8", 1, 4, 4, .vulkan = 37, .vulkan_srgb = 43, .dxgi = 28,
                     .dxgi_srgb = 29},
    [PIXEL_RG8] = {"rg8", 1, 2, 2, .vulkan = 16, .dxgi = 49},
    [PIXEL_R8] = {"r8", 1, 1, 1, .vulkan = 9, .dxgi = 61},
    [PIXEL_RGBA16F] = {"rgba16f", 1, 8, 4, .is_float = true, .vulkan = 97, .dxgi = 10},
    [PIXEL_BC1] = {"bc1", 4, 8, 4, .vulkan = 133, .vulkan_srgb = 134, .dxgi = 71, .dxgi_srgb = 72},
    [PIXEL_BC2] = {"bc2", 4, 16, 4, .vulkan = 135, .vulkan_srgb = 136, .dxgi = 74, .dxgi_srgb = 75},
    [PIXEL_BC3] = {"bc3", 4, 16, 4, .vulkan = 137, .vulkan_srgb = 138, .dxgi = 77, .dxgi_srgb = 78},
    [PIXEL_BC4] = {"bc4", 4, 8, 1, .vulkan = 139, .dxgi = 80},
    [PIXEL_BC5] = {"bc5", 4, 16, 2, .vulkan = 141, .dxgi = 83},
    [PIXEL_BC6H] = {"bc6h", 4, 16, 3, .is_float = true, .vulkan = 144, .dxgi = 96},
    [PIXEL_BC7] = {"bc7", 4, 16, 4, .vulkan = 145, .vulkan_srgb = 146, .dxgi = 98, .dxgi_srgb = 99},
    [PIXEL_ASTC_4X4] = {"astc4x4", 4, 16, 4, .vulkan = 157, .vulkan_srgb = 158},
};

bool pixel_format_find(Str name, PixelFormat *format)
{
    for (PixelFormat f = 0; f < PIXEL_FORMAT_COUNT; f++) {
        if (str_is_nocase(name, pixel_formats[f].name)) {
            *format = f;
            return true;
        }
    }
    return false;
}

uint32_t mip_count(uint32_t width, uint32_t height)
{
    return 32 - (uint32_t)__builtin_clz(width | height | 1);
}

size_t pixels_size(PixelFormat format, uint32_t width, uint32_t height)
{
    size_t side = pixel_formats[format].block_side;
    return (width + side - 1) / side * ((height + side - 1) / side) *
           pixel_formats[format].block_bytes;
}

size_t surface_size(const Surface *surface)
{
    return pixels_size(surface->format, surface->width, surface->height);
}

uint64_t image_size(const ImageInfo *info)
{
    uint64_t chain = 0;
    for (uint32_t mip = 0; mip < info->mips; mip++)
        chain += pixels_size(info->format, mip_side(info->width, mip), mip_side(info->height, mip));
    return chain * info->frames * info->faces;
}

size_t image_surface_count(const ImageInfo *info)
{
    return (size_t)info->frames * info->faces * info->mips;
}

Surface surface_rows(const Surface *surface, uint32_t first, uint32_t count)
{
    Surface band = *surface;
    band.data += pixels_size(band.format, band.width, first);
    band.height = MIN(count, surface->height - first);
    return band;
}

Surface *image_surface(const Image *image, uint32_t frame, uint32_t face, uint32_t mip)
{
    return &image->surfaces[((size_t)frame * image->info.faces + face) * image->info.mips + mip];
}

Image image_outline(Arena *arena, const ImageInfo *info)
{
    size_t count = image_surface_count(info);
    Image image = {.info = *info, .surfaces = arena_array(arena, Surface, count)};
    for (size_t i = 0; i < count; i++) {
        uint32_t mip = (uint32_t)(i % info->mips);
        image.surfaces[i] =
            (Surface){info->format, mip_side(info->width, mip), mip_side(info->height, mip)};
    }
    return image;
}

bool image_alloc(Arena *arena, const ImageInfo *info, Image *image)
{
    *image = image_outline(arena, info);
    uint8_t *data = arena_try_alloc(arena, image_size(info));
    if (!data)
        return false;
    for (size_t i = 0; i < image_surface_count(info); i++) {
        image->surfaces[i].data = data;
        data += surface_size(&image->surfaces[i]);
    }
    return true;
}
