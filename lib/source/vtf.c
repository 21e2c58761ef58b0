// Makes a texture's VTF: by copying a finished one, or from its pictures.
#include "base/bytes.h"
#include "image/decode.h"
#include "image/read.h"
#include "image/write.h"
#include "source/textures.h"
#include "texture/convert.h"
#include "texture/picture.h"

#include <string.h>

static bool hash_content(Worker *worker, Diags *diags, const VfsFile *file, Hash *content)
{
    ArenaMark mark = arena_mark(worker->scratch);
    Str bytes;
    bool is_read = vfs_read(worker, worker->scratch, diags, file, IMAGE_MAX_BYTES, &bytes);
    if (is_read)
        *content = hash_str(bytes);
    arena_rewind(worker->scratch, mark);
    return is_read;
}

bool source_vtf_key(Worker *worker, Diags *diags, SourceTexture *texture,
                    const SourceOptions *options, Hash *key)
{
    Recipe *recipe = &texture->recipe;
    for (int c = 0; c < 4; c++) {
        const Picture *picture = recipe->channels[c].picture;
        if (c > 0 && picture == recipe->channels[c - 1].picture)
            recipe->contents[c] = recipe->contents[c - 1];
        else if (picture && picture->file &&
                 !hash_content(worker, diags, picture->file, &recipe->contents[c]))
            return false;
    }
    const int64_t settings[] = {options->textures.mode, options->textures.quality,
                                options->vtf_version};
    *key = hash_more(source_texture_hash(texture), settings, sizeof settings);
    *key = hash_more(*key, recipe->contents, sizeof recipe->contents);
    return true;
}

static bool write_with_thumbnail(Worker *worker, Diags *diags, Str path, const Image *image,
                                 const SourceOptions *options, Str *bytes)
{
    VtfOptions vtf = {.version = options->vtf_version};
    if (!texture_thumbnail(worker, image, VTF_THUMBNAIL_SIDE, &vtf.thumbnail))
        return report_no_memory(diags, path);
    return vtf_write(worker->scratch, diags, path, image, vtf, bytes);
}

// Direct3D 9 takes blocks only if they fill the largest mip. They would band a table.
static PixelFormat choose_format(const SourceTexture *texture, const Image *image,
                                 const SourceOptions *options)
{
    const ImageInfo *info = &image->info;
    if (pixel_formats[info->format].is_float)
        return PIXEL_RGBA16F;
    if (options->textures.mode == TEXTURES_RAW || texture->recipe.content == CONTENT_TABLE ||
        info->width % 4 || info->height % 4)
        return PIXEL_RGBA8;
    bool has_alpha = texture->flags & IMAGE_ALPHA_FLAGS;
    for (size_t i = 0; i < image_surface_count(info) && !has_alpha; i++)
        has_alpha = info->format != PIXEL_RGBA8 || !surface_is_opaque(&image->surfaces[i]);
    return has_alpha ? PIXEL_BC3 : PIXEL_BC1;
}

static bool convert(Worker *worker, Diags *diags, const SourceTexture *texture,
                    const SourceOptions *options, Image *image)
{
    EncodeOptions encoding = {.quality = options->textures.quality};
    if (!texture_convert(worker, image, choose_format(texture, image, options), encoding, image))
        return report_no_memory(diags, recipe_path(&texture->recipe));
    image->info.flags = texture->flags;
    return true;
}

static bool has_colors_of_one_picture(const Recipe *recipe)
{
    for (int c = 0; c < 3; c++) {
        ChannelSource source = recipe->channels[c];
        if (source.picture != recipe->channels[0].picture || source.channel != c || source.inverted)
            return false;
    }
    return recipe->channels[0].picture && recipe_keeps_mips_of(recipe, recipe->channels[0].picture);
}

// A mask that is added to a compressed texture should cost its colours nothing, so their blocks
// are put back: all but BC1's three-colour ones, which BC3 would read differently.
static void restore_color_blocks(const Image *from, const Image *to)
{
    PixelFormat format = from->info.format;
    if (to->info.format != PIXEL_BC3 ||
        (format != PIXEL_BC1 && format != PIXEL_BC2 && format != PIXEL_BC3))
        return;
    size_t step = pixel_formats[format].block_bytes;
    for (size_t i = 0; i < image_surface_count(&to->info); i++) {
        uint32_t mip = (uint32_t)(i % to->info.mips), frame = (uint32_t)(i / to->info.mips);
        const uint8_t *colors = ingredient_surface(from, frame, 0, mip)->data + step - 8;
        for (size_t at = 0; at < surface_size(&to->surfaces[i]); at += 16, colors += step) {
            if (format != PIXEL_BC1 || load_u16(colors) > load_u16(colors + 2))
                memcpy(to->surfaces[i].data + at + 8, colors, 8);
        }
    }
}

static bool compose_vtf(Worker *worker, Diags *diags, const SourceTexture *texture,
                        const SourceOptions *options, Str *bytes)
{
    const Recipe *recipe = &texture->recipe;
    Ingredients ingredients;
    Image image;
    if (!ingredients_read(worker, diags, recipe, &ingredients) ||
        !ingredients_compose(worker, diags, recipe, &ingredients, &image) ||
        !convert(worker, diags, texture, options, &image))
        return false;
    if (!recipe->is_cube && has_colors_of_one_picture(recipe))
        restore_color_blocks(&ingredients.images[0], &image);
    return write_with_thumbnail(worker, diags, recipe_path(recipe), &image, options, bytes);
}

// A game refuses a VTF of a later version than its own. Such a one is relabelled if that is all it
// needs, which keeps its resources, and otherwise written anew around the same blocks.
static bool copy_vtf(Worker *worker, Diags *diags, const SourceTexture *texture,
                     const SourceOptions *options, Str *bytes)
{
    const VfsFile *file = texture->whole->file;
    Image image;
    if (!vfs_read(worker, worker->scratch, diags, file, IMAGE_MAX_BYTES, bytes) ||
        !image_read(worker->scratch, diags, file->path, *bytes, &image))
        return false;
    if (!hash_equal(hash_str(*bytes), texture->recipe.contents[0]))
        return diag_file(diags, DIAG_PICTURE_CHANGED, file->path,
                         "the file changed during the build");
    if (vtf_fit_version(worker->scratch, bytes, options->vtf_version))
        return true;
    texture_scale_fixed_point(&image);
    if (!vtf_can_hold(image.info.format, options->vtf_version) &&
        !convert(worker, diags, texture, options, &image))
        return false;
    return write_with_thumbnail(worker, diags, file->path, &image, options, bytes);
}

bool source_make_vtf(Worker *worker, Diags *diags, const SourceTexture *texture,
                     const SourceOptions *options, Str *bytes)
{
    return (source_texture_is_finished(texture) ? copy_vtf : compose_vtf)(worker, diags, texture,
                                                                          options, bytes);
}
