#include "texture/cook.h"

#include "image/write.h"
#include "texture/blocks.h"
#include "texture/convert.h"
#include "texture/layout.h"
#include "texture/picture.h"

typedef struct {
    Worker *worker;
    Diags *diags;
    const Recipe *recipe;
    const TextureSettings *settings;
    Ingredients ingredients;
    BlockCopy copy;
    Image composed; // empty if every layout only copies
} Kitchen;

static uint32_t mips_dropped(const Recipe *recipe, const TextureLayout *layout)
{
    return halvings_to_fit(recipe->width, recipe->height, MAX(layout->width, layout->height));
}

static bool encode_layout(const Kitchen *kitchen, const TextureLayout *layout, Image *image)
{
    const Recipe *recipe = kitchen->recipe;
    uint32_t dropped = mips_dropped(recipe, layout);
    *image = texture_mip_range(kitchen->worker->scratch, &kitchen->composed,
                               MIN(dropped, recipe->mips - 1), layout->mips);
    if (dropped >= recipe->mips && !texture_resample(kitchen->worker, image, layout->width,
                                                     layout->height, 1, recipe->filter, image))
        return false;
    EncodeOptions options = {.quality = kitchen->settings->quality, .is_srgb = layout->is_srgb};
    return texture_convert(kitchen->worker, image, layout->format, options, image);
}

static void copy_surface(const Kitchen *kitchen, uint32_t frame, uint32_t face, uint32_t mip,
                         Surface *to)
{
    const Image *images = kitchen->ingredients.images;
    if (kitchen->copy.is_whole) {
        *to = *ingredient_surface(&images[0], frame, face, mip);
        return;
    }
    for (int c = 0; c < 4; c++) {
        if (!(kitchen->copy.copied & 1 << c))
            continue;
        const Surface *from = ingredient_surface(&images[c], frame, face, mip);
        if (channel_half(to->format, c) != NO_HALF)
            copy_channel_halves(from, kitchen->recipe->channels[c].channel, to, c);
        else if (c == 0)
            copy_color_halves(from, to);
    }
}

// Where only one half of each block is copied, both are encoded first.
static bool copy_layout(const Kitchen *kitchen, const TextureLayout *layout, Image *image)
{
    ImageInfo info = texture_layout_info(layout);
    if (kitchen->copy.is_whole)
        *image = image_outline(kitchen->worker->scratch, &info);
    else if (kitchen->copy.has_encoded ? !encode_layout(kitchen, layout, image)
                                       : !image_alloc(kitchen->worker->scratch, &info, image))
        return false;

    uint32_t dropped = mips_dropped(kitchen->recipe, layout);
    for (uint32_t frame = 0; frame < info.frames; frame++)
        for (uint32_t face = 0; face < info.faces; face++)
            for (uint32_t mip = 0; mip < info.mips; mip++)
                copy_surface(kitchen, frame, face, dropped + mip,
                             image_surface(image, frame, face, mip));
    return true;
}

static bool write_frames(const Kitchen *kitchen, const Image *image, const TextureLayout *layouts,
                         size_t index, TextureSink *sink, void *context)
{
    Arena *scratch = kitchen->worker->scratch;
    bool ok = true;
    for (uint32_t frame = 0; ok && frame < image->info.frames; frame++) {
        Image one = {image->info, image_surface(image, frame, 0, 0)};
        one.info.frames = 1;
        ArenaMark mark = arena_mark(scratch);
        Str file;
        ok = (layouts[index].container == CONTAINER_DDS ? dds_write : ktx2_write)(
                 scratch, kitchen->diags, recipe_path(kitchen->recipe), &one, &file) &&
             sink(kitchen->worker, context, index, frame, file);
        arena_rewind(scratch, mark);
    }
    return ok;
}

static bool same_texels(const TextureLayout *a, const TextureLayout *b)
{
    return a->format == b->format && a->width == b->width && a->height == b->height &&
           a->copies_blocks == b->copies_blocks;
}

bool texture_cook(Worker *worker, Diags *diags, const Recipe *recipe,
                  const TextureSettings *settings, const TextureLayout *layouts, size_t count,
                  TextureSink *sink, void *context)
{
    Kitchen kitchen = {.worker = worker, .diags = diags, .recipe = recipe, .settings = settings};
    block_copy_plan(recipe, settings->mode, &kitchen.copy);
    bool needs_texels = false;
    for (size_t i = 0; i < count; i++)
        needs_texels |= !layouts[i].copies_blocks || kitchen.copy.has_encoded;

    ArenaMark start = arena_mark(worker->scratch);
    bool *is_done = arena_array(worker->scratch, bool, count);
    bool ok = ingredients_read(worker, diags, recipe, &kitchen.ingredients);
    if (ok && needs_texels)
        ok = ingredients_compose(worker, diags, recipe, &kitchen.ingredients, &kitchen.composed);

    for (size_t i = 0; ok && i < count; i++) {
        if (is_done[i])
            continue;
        ArenaMark mark = arena_mark(worker->scratch);
        Image image;
        ok = (layouts[i].copies_blocks ? copy_layout : encode_layout)(&kitchen, &layouts[i],
                                                                      &image) ||
             report_no_memory(diags, recipe_path(recipe));
        for (size_t j = i; ok && j < count; j++) {
            if (same_texels(&layouts[i], &layouts[j]))
                is_done[j] = ok = write_frames(&kitchen, &image, layouts, j, sink, context);
        }
        arena_rewind(worker->scratch, mark);
    }
    arena_rewind(worker->scratch, start);
    return ok;
}
