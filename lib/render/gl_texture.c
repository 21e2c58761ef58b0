#include "render/gl_texture.h"

#include "image/color.h"
#include "image/decode.h"
#include "image/read.h"
#include "render/engine_pictures.h"

// A material is drawn many times over, so its textures stay unless they are huge. The next one
// seldom wants them. A texel takes up to 11 bytes, with its mips.
enum { TEXELS_KEPT_BETWEEN_DRAWS = 48 << 20, TEXELS_KEPT_BETWEEN_MATERIALS = 4 << 20 };

typedef struct {
    GLenum plain, srgb;
    GLenum layout, type; // 0 for blocks
} GlFormat;

static const GlFormat gl_formats[PIXEL_FORMAT_COUNT] = {
    [PIXEL_RGBA8] = {GL_RGBA8, 0, GL_RGBA, GL_UNSIGNED_BYTE},
    [PIXEL_RG8] = {GL_RG8, 0, GL_RG, GL_UNSIGNED_BYTE},
    [PIXEL_R8] = {GL_R8, 0, GL_RED, GL_UNSIGNED_BYTE},
    [PIXEL_RGBA16F] = {GL_RGBA16F, GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT},
    [PIXEL_BC1] = {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT},
    [PIXEL_BC2] = {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT},
    [PIXEL_BC3] = {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT},
    [PIXEL_BC4] = {GL_COMPRESSED_RED_RGTC1},
    [PIXEL_BC5] = {GL_COMPRESSED_RG_RGTC2},
    [PIXEL_BC6H] = {GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT, GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT},
    [PIXEL_BC7] = {GL_COMPRESSED_RGBA_BPTC_UNORM, GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM},
    [PIXEL_ASTC_4X4] = {GL_COMPRESSED_RGBA_ASTC_4x4_KHR, GL_COMPRESSED_SRGB8_ALPHA8_ASTC_4x4_KHR},
};

// Returns false if there is no such format, or the driver lacks it.
static bool upload_as_stored(GLenum face, GLint mip, const Surface *surface, bool is_srgb)
{
    GlFormat format = gl_formats[surface->format];
    GLenum internal = is_srgb ? format.srgb : format.plain;
    GLsizei width = (GLsizei)surface->width, height = (GLsizei)surface->height;
    if (!internal)
        return false;
    if (format.layout)
        glTexImage2D(face, mip, (GLint)internal, width, height, 0, format.layout, format.type,
                     surface->data);
    else
        glCompressedTexImage2D(face, mip, internal, width, height, 0,
                               (GLsizei)surface_size(surface), surface->data);
    return glGetError() == GL_NO_ERROR;
}

// Drivers only approximate the sRGB curve, so plain texels are decoded here, to 16 bits. Blocks
// that the driver does not know come this way too.
static bool upload_decoded(Arena *arena, GLenum face, GLint mip, const Surface *surface,
                           bool is_srgb)
{
    size_t count = (size_t)surface->width * surface->height * 4;
    uint16_t *wide = arena_try_alloc(arena, count * sizeof *wide);
    Surface bytes;
    if (!wide || !surface_as_rgba8(arena, surface, &bytes))
        return false;
    uint16_t plain[UINT8_MAX + 1], decoded[UINT8_MAX + 1];
    for (int byte = 0; byte <= UINT8_MAX; byte++) {
        plain[byte] = (uint16_t)(byte * (UINT16_MAX / UINT8_MAX));
        decoded[byte] = (uint16_t)lrintf(srgb_byte_to_linear[byte] * UINT16_MAX);
    }
    for (size_t i = 0; i < count; i++)
        wide[i] = (is_srgb && i % 4 != 3 ? decoded : plain)[bytes.data[i]];
    glTexImage2D(face, mip, GL_RGBA16, (GLsizei)surface->width, (GLsizei)surface->height, 0,
                 GL_RGBA, GL_UNSIGNED_SHORT, wide);
    return glGetError() == GL_NO_ERROR;
}

static GLenum texture_kind(const ImageInfo *info)
{
    return info->faces == 6 ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D;
}

// From the image's first frame, and left bound. Returns 0 after reporting an error.
static GLuint create_texture(Arena *arena, Diags *diags, Str path, const Image *image, bool is_srgb,
                             bool decode)
{
    const ImageInfo *info = &image->info;
    GLuint name;
    glGenTextures(1, &name);
    glBindTexture(texture_kind(info), name);
    glTexParameteri(texture_kind(info), GL_TEXTURE_MAX_LEVEL, (GLint)info->mips - 1);
    bool ok = true;
    for (uint32_t i = 0; ok && i < info->faces * info->mips; i++) {
        uint32_t face = i / info->mips, mip = i % info->mips;
        GLenum place = info->faces == 6 ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + face : GL_TEXTURE_2D;
        const Surface *surface = image_surface(image, 0, face, mip);
        ArenaMark mark = arena_mark(arena);
        bool is_float = pixel_formats[info->format].is_float;
        ok = ((is_float || !decode) && upload_as_stored(place, (GLint)mip, surface, is_srgb)) ||
             (!is_float && upload_decoded(arena, place, (GLint)mip, surface, is_srgb));
        arena_rewind(arena, mark);
    }
    if (ok)
        return name;
    glDeleteTextures(1, &name);
    return diag_file(diags, DIAG_DRAW_FAILED, path, "the GL driver cannot take this %ux%u texture",
                     info->width, info->height);
}

static bool read_image(Arena *arena, Diags *diags, const Pack *pack, const PackFile *file,
                       Image *image)
{
    Str bytes;
    return pack_read(pack, arena, diags, file, &bytes) &&
           image_read(arena, diags, pack_file_path(arena, pack, file), bytes, image);
}

typedef struct {
    Hash key;
    GLuint name;
    ImageInfo info;
} CachedTexture;

static const CachedTexture *bind_cached(const Renderer *renderer, Hash key)
{
    const CachedTexture *cached = map_get(&renderer->current->textures, hash_as_key(&key));
    if (cached)
        glBindTexture(texture_kind(&cached->info), cached->name);
    return cached;
}

static const CachedTexture *bind_new(Renderer *renderer, Arena *arena, Diags *diags, Hash key,
                                     Str path, const Image *image, bool is_srgb)
{
    GLuint name =
        create_texture(arena, diags, path, image, is_srgb, renderer->workload == SMALL_PICTURES);
    if (!name)
        return NULL;
    GlContext *context = renderer->current;
    CachedTexture *cached = arena_new(renderer->arena, CachedTexture);
    *cached = (CachedTexture){key, name, image->info};
    map_put(renderer->arena, &context->textures, hash_as_key(&cached->key), cached);
    *list_push(renderer->arena, &context->texture_names) = name;
    context->texels += (size_t)image->info.width * image->info.height * image->info.faces;
    return cached;
}

bool gl_bind_pack_texture(Renderer *renderer, Arena *arena, Diags *diags, PackView view,
                          const PackFile *file, bool is_srgb, ImageInfo *info)
{
    Hash key = hash_more_int(hash_str(file->hash), is_srgb);
    const CachedTexture *cached = bind_cached(renderer, key);
    Image image;
    if (!cached && read_image(arena, diags, view.pack, file, &image))
        cached = bind_new(renderer, arena, diags, key, pack_file_path(arena, view.pack, file),
                          &image, is_srgb);
    if (cached)
        *info = cached->info;
    return cached != NULL;
}

bool gl_bind_stand_in(Renderer *renderer, Arena *arena, Diags *diags, const Scene *scene,
                      const PackBinding *binding, bool is_cube)
{
    Hash key = hash_more_int(engine_picture_key(scene, binding, is_cube), binding->is_srgb);
    if (bind_cached(renderer, key))
        return true;
    Image image = engine_picture(arena, scene, binding, is_cube);
    return bind_new(renderer, arena, diags, key, binding->name, &image, binding->is_srgb) != NULL;
}

void gl_trim_textures(GlContext *context, Str next_material)
{
    Hash next = hash_str(next_material);
    bool is_same = hash_equal(next, context->material);
    context->material = next;
    if (context->texels < (is_same ? TEXELS_KEPT_BETWEEN_DRAWS : TEXELS_KEPT_BETWEEN_MATERIALS))
        return;
    glDeleteTextures((GLsizei)context->texture_names.count, context->texture_names.items);
    context->textures = (Map){0};
    context->texture_names.count = context->texels = 0;
}

bool renderer_upload(Renderer *renderer, Arena *arena, Diags *diags, PackView view,
                     const PackFile *file, bool is_srgb, ImageInfo *info)
{
    Image image;
    if (!gl_use_context(renderer, diags, view.target) ||
        !read_image(arena, diags, view.pack, file, &image))
        return false;
    GLuint name = create_texture(arena, diags, pack_file_path(arena, view.pack, file), &image,
                                 is_srgb, false);
    glDeleteTextures(1, &name);
    *info = image.info;
    return name != 0;
}

GLuint gl_sampler(const GlContext *context, SamplerState state)
{
    return context->samplers[state.clamp_u | state.clamp_v << 1 | state.nearest << 2];
}
