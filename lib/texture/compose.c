#include "texture/compose.h"

#include "base/bytes.h"
#include "image/color.h"
#include "texture/convert.h"
#include "texture/picture.h"

enum { RUN = 1024 }; // texels that are gathered at a time, so that the output may be an input

// Where one channel of one surface comes from.
typedef struct {
    const uint8_t *texels; // in the output's format and size, or NULL for the constant
    ChannelSource source;
} Feed;

Str recipe_path(const Recipe *recipe)
{
    for (int c = 0; c < 4; c++)
        if (recipe->channels[c].picture)
            return picture_path(recipe->channels[c].picture);
    return recipe->stem;
}

// The lowest channel that has the same picture as `channel`.
static int first_of_picture(const Recipe *recipe, int channel)
{
    int first = 0;
    while (recipe->channels[first].picture != recipe->channels[channel].picture)
        first++;
    return first;
}

bool ingredients_read(Worker *worker, Diags *diags, const Recipe *recipe, Ingredients *ingredients)
{
    *ingredients = (Ingredients){0};
    for (int c = 0; c < 4; c++) {
        const Picture *picture = recipe->channels[c].picture;
        Hash content = recipe->contents[c];
        if (first_of_picture(recipe, c) < c)
            ingredients->images[c] = ingredients->images[first_of_picture(recipe, c)];
        else if (picture &&
                 !picture_read(worker, diags, picture, &content, &ingredients->images[c]))
            return false;
    }
    return true;
}

const Surface *ingredient_surface(const Image *image, uint32_t frame, uint32_t face, uint32_t mip)
{
    return image_surface(image, frame % image->info.frames, face % image->info.faces, mip);
}

static void gather_bytes(const Feed feeds[4], const Surface *to)
{
    size_t count = (size_t)to->width * to->height;
    uint32_t fixed = 0; // the constants, and the bits to invert
    for (int c = 0; c < 4; c++) {
        ChannelSource source = feeds[c].source;
        fixed |= (feeds[c].texels ? 255u * source.inverted : source.constant) << 8 * c;
    }
    for (size_t start = 0; start < count; start += RUN) {
        size_t length = MIN(count - start, RUN);
        uint32_t run[RUN];
        for (size_t i = 0; i < length; i++)
            run[i] = fixed;
        for (int c = 0; c < 4; c++) {
            if (!feeds[c].texels)
                continue;
            const uint8_t *in = feeds[c].texels + 4 * start;
            int from_shift = 8 * feeds[c].source.channel, to_shift = 8 * c;
            for (size_t i = 0; i < length; i++)
                run[i] ^= (load_u32(in + 4 * i) >> from_shift & 0xFF) << to_shift;
        }
        uint8_t *out = to->data + 4 * start;
        for (size_t i = 0; i < length; i++)
            store_u32(out + 4 * i, run[i]);
    }
}

static uint16_t feed_half(const Feed *feed, size_t texel)
{
    if (!feed->texels)
        return half_from_float(feed->source.constant / 255.0f);
    uint16_t half = load_u16(feed->texels + 8 * texel + 2 * feed->source.channel);
    return feed->source.inverted ? half_from_float(1 - half_to_float(half)) : half;
}

static void gather_halves(const Feed feeds[4], const Surface *to)
{
    for (size_t i = 0; i < (size_t)to->width * to->height; i++) {
        uint16_t texel[4];
        for (int c = 0; c < 4; c++)
            texel[c] = feed_half(&feeds[c], i);
        for (int c = 0; c < 4; c++)
            store_u16(to->data + 8 * i + 2 * c, texel[c]);
    }
}

static void gather(const Feed feeds[4], const Surface *to)
{
    bool is_in_place = true;
    for (int c = 0; c < 4; c++)
        is_in_place &= feeds[c].texels == to->data && feeds[c].source.channel == c &&
                       !feeds[c].source.inverted;
    if (!is_in_place)
        (to->format == PIXEL_RGBA8 ? gather_bytes : gather_halves)(feeds, to);
}

// Brings the picture of `channel` to the recipe's format and size.
static bool prepare(Worker *worker, const Recipe *recipe, int channel, PixelFormat format,
                    Image *image)
{
    if (!texture_convert(worker, image, format, (EncodeOptions){0}, image))
        return false;
    if (image->info.width == recipe->width && image->info.height == recipe->height)
        return true;
    Image small = *image;
    ImageInfo info = small.info;
    info.width = recipe->width;
    info.height = recipe->height;
    info.mips = 1;
    if (!image_alloc(worker->scratch, &info, image))
        return false;
    for (size_t i = 0; i < image_surface_count(&info); i++)
        surface_enlarge(worker->scratch, &small.surfaces[i * small.info.mips], &image->surfaces[i],
                        recipe->is_srgb && channel != CHANNEL_ALPHA, recipe->clamp_u,
                        recipe->clamp_v);
    return true;
}

static void compose_chain(Arena *scratch, const Recipe *recipe, const Image prepared[4],
                          uint32_t frame, uint32_t face, const Surface *chain)
{
    bool makes_mips = recipe_makes_mips(recipe);
    for (uint32_t mip = 0; mip < recipe->mips; mip++) {
        Feed feeds[4];
        for (int c = 0; c < 4; c++) {
            ChannelSource source = recipe->channels[c];
            if (mip > 0 && makes_mips &&
                !(source.picture && recipe_keeps_mips_of(recipe, source.picture)))
                feeds[c] = (Feed){chain[mip].data, {.channel = (uint8_t)c}};
            else if (source.picture)
                feeds[c] = (Feed){ingredient_surface(&prepared[c], frame, face, mip)->data, source};
            else
                feeds[c] = (Feed){NULL, source};
        }
        gather(feeds, &chain[mip]);
        if (mip == 0 && makes_mips)
            mips_generate(scratch, chain, recipe->mips, recipe->filter);
    }
}

// The top mip of a lone painter's picture is reused, which saves faulting in as much again.
static bool allocate(Arena *scratch, const ImageInfo *info, const Image *first, Image *image)
{
    if (info->frames > 1 || info->faces > 1 || !first->info.is_authored)
        return image_alloc(scratch, info, image);
    *image = image_outline(scratch, info);
    image->surfaces[0].data = first->surfaces[0].data;
    for (uint32_t mip = 1; mip < info->mips; mip++) {
        Surface *surface = &image->surfaces[mip];
        surface->data = arena_try_alloc(scratch, surface_size(surface));
        if (!surface->data)
            return false;
    }
    return true;
}

bool ingredients_compose(Worker *worker, Diags *diags, const Recipe *recipe,
                         const Ingredients *ingredients, Image *image)
{
    ImageInfo info = {
        .format = recipe_is_float(recipe) ? PIXEL_RGBA16F : PIXEL_RGBA8,
        .width = recipe->width,
        .height = recipe->height,
        .mips = recipe->mips,
        .frames = recipe->frames,
        .faces = recipe->is_cube ? 6 : 1,
        .is_srgb = recipe->is_srgb,
    };
    if (image_size(&info) > IMAGE_MAX_BYTES)
        return diag_file(diags, DIAG_OVER_LIMIT, recipe_path(recipe),
                         "uncompressed, this texture would take more than %u GB",
                         (unsigned)(IMAGE_MAX_BYTES >> 30));

    Image prepared[4];
    for (int c = 0; c < 4; c++) {
        int first = first_of_picture(recipe, c);
        prepared[c] = first < c ? prepared[first] : ingredients->images[c];
        if (first == c && recipe->channels[c].picture &&
            !prepare(worker, recipe, c, info.format, &prepared[c]))
            return report_no_memory(diags, recipe_path(recipe));
    }
    if (!allocate(worker->scratch, &info, &prepared[0], image))
        return report_no_memory(diags, recipe_path(recipe));
    for (uint32_t frame = 0; frame < info.frames; frame++)
        for (uint32_t face = 0; face < info.faces; face++)
            compose_chain(worker->scratch, recipe, prepared, frame, face,
                          image_surface(image, frame, face, 0));
    return true;
}
