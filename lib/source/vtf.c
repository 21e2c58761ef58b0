// Makes a texture's VTF: by copying a finished one, or from its pictures.
#include "image/decode.h"
#include "image/read.h"
#include "image/write.h"
#include "source/textures.h"
#include "texture/blocks.h"
#include "texture/convert.h"
#include "texture/picture.h"

static bool hash_content(Worker *worker, Diags *diags, const Picture *picture, Hash *content)
{
    ArenaMark mark = arena_mark(worker->scratch);
    Str bytes;
    bool is_read = picture_read_bytes(worker, diags, picture, content, &bytes);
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
        else if (picture && !hash_content(worker, diags, picture, &recipe->contents[c]))
            return false;
    }
    const int64_t settings[] = {options->textures.mode, options->textures.quality,
                                options->vtf_version};
    *key = hash_more(source_texture_hash(texture), settings, sizeof settings);
    *key = hash_more(*key, recipe->contents, sizeof recipe->contents);
    return true;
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

// A mask that is added to a compressed texture should cost its colours nothing.
static void restore_color_blocks(const Image *from, const Image *to)
{
    for (uint32_t frame = 0; frame < to->info.frames; frame++)
        for (uint32_t mip = 0; mip < to->info.mips; mip++)
            restore_color_halves(ingredient_surface(from, frame, 0, mip),
                                 image_surface(to, frame, 0, mip));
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
    const Picture *colors = plain_picture(recipe->channels, 3);
    if (colors && !recipe->is_cube && recipe_keeps_mips_of(recipe, colors))
        restore_color_blocks(&ingredients.images[0], &image);
    return texture_make_vtf(worker, diags, recipe_path(recipe), &image, options->vtf_version,
                            bytes);
}

// A game refuses a VTF of a later version than its own. Such a one is relabelled if that is all it
// needs, which keeps its resources, and otherwise written anew around the same blocks.
static bool copy_vtf(Worker *worker, Diags *diags, const SourceTexture *texture,
                     const SourceOptions *options, Str *bytes)
{
    Str path = picture_path(texture->whole);
    Hash content = texture->recipe.contents[0];
    Image image;
    if (!picture_read_bytes(worker, diags, texture->whole, &content, bytes) ||
        !image_read(worker->scratch, diags, path, *bytes, &image))
        return false;
    if (vtf_fit_version(worker->scratch, bytes, options->vtf_version))
        return true;
    texture_scale_fixed_point(&image);
    if (!vtf_can_hold(image.info.format, options->vtf_version) &&
        !convert(worker, diags, texture, options, &image))
        return false;
    return texture_make_vtf(worker, diags, path, &image, options->vtf_version, bytes);
}

bool source_make_vtf(Worker *worker, Diags *diags, const SourceTexture *texture,
                     const SourceOptions *options, Str *bytes)
{
    return (source_texture_is_finished(texture) ? copy_vtf : compose_vtf)(worker, diags, texture,
                                                                          options, bytes);
}
