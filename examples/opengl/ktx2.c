// As much of KTX2 as a pack uses: one picture or cube map with its mips, not supercompressed.
#include "example.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

// The start of the file, which is little-endian. A Level for each mip follows, the largest first.
typedef struct {
    char identifier[12];
    uint32_t vk_format, type_size, width, height, depth, layers, faces, levels, supercompression;
    uint32_t metadata_index[8];
} Header;

typedef struct {
    uint64_t offset, size, uncompressed_size;
} Level;

typedef struct {
    const char *name;
    GLenum linear, srgb;
    GLenum channels, type; // these three are 0 for a compressed format
    size_t texel_size;
} Format;

static const Format formats[] = {
    {"rgba8", GL_RGBA8, GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE, 4},
    {"rg8", GL_RG8, 0, GL_RG, GL_UNSIGNED_BYTE, 2},
    {"r8", GL_R8, 0, GL_RED, GL_UNSIGNED_BYTE, 1},
    {"rgba16f", GL_RGBA16F, 0, GL_RGBA, GL_HALF_FLOAT, 8},
    {"bc1", GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT},
    {"bc2", GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT},
    {"bc3", GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT},
    {"bc4", GL_COMPRESSED_RED_RGTC1},
    {"bc5", GL_COMPRESSED_RG_RGTC2},
    {"bc6h", GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT},
    {"bc7", GL_COMPRESSED_RGBA_BPTC_UNORM, GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM},
};

static const Format *find_format(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (strcmp(formats[i].name, name) == 0)
            return &formats[i];
    fail("the texture format %s is not supported", name);
}

static int mip_side(uint32_t side, int mip)
{
    return side >> mip ? (int)(side >> mip) : 1;
}

void upload_ktx2(GLenum kind, const char *folder, const char *path, const char *format_name,
                 bool is_srgb)
{
    size_t size;
    char *file = read_file(folder, path, &size);
    const Header *header = (const Header *)file;
    const Level *levels = (const Level *)(header + 1);
    const uint32_t faces = kind == GL_TEXTURE_CUBE_MAP ? 6 : 1;
    if (size < sizeof *header || memcmp(header->identifier, "\xABKTX 20\xBB\r\n\x1A\n", 12) != 0 ||
        header->supercompression || header->faces != faces || header->levels > 16 ||
        size < sizeof *header + header->levels * sizeof *levels)
        fail("%s is not the KTX2 file that the manifest describes", path);

    const Format *format = find_format(format_name);
    GLenum internal = is_srgb && format->srgb ? format->srgb : format->linear;
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexParameteri(kind, GL_TEXTURE_MAX_LEVEL, (int)header->levels - 1);
    for (int mip = 0; mip < (int)header->levels; mip++) {
        int width = mip_side(header->width, mip), height = mip_side(header->height, mip);
        size_t face_size = levels[mip].size / faces;
        if (levels[mip].offset > size || levels[mip].size > size - levels[mip].offset ||
            face_size < format->texel_size * width * height)
            fail("%s is cut short", path);
        for (uint32_t face = 0; face < faces; face++) {
            GLenum place = faces == 6 ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + face : GL_TEXTURE_2D;
            const char *texels = file + levels[mip].offset + face * face_size;
            if (format->channels)
                glTexImage2D(place, mip, internal, width, height, 0, format->channels, format->type,
                             texels);
            else
                glCompressedTexImage2D(place, mip, internal, width, height, 0, face_size, texels);
        }
    }
    if (glGetError() != GL_NO_ERROR)
        fail("the driver cannot take %s, which is %s", path, format_name);
    free(file);
}
