#include "texture/recipe.h"

#include "base/path.h"

enum { STEM_MAX = 40 };

static bool has_alpha(ChannelSource source)
{
    if (!source.picture)
        return source.constant != 255;
    const ImageInfo *info = &source.picture->info;
    return !info->is_authored || source.channel != CHANNEL_ALPHA || source.inverted ||
           (info->flags & IMAGE_ALPHA_FLAGS);
}

Recipe recipe_from_use(const TextureUse *use)
{
    Recipe recipe = {
        .channel_count = has_alpha(use->channels[CHANNEL_ALPHA]) ? 4 : 3,
        .content = use->content,
        .is_cube = use->is_cube,
        .clamp_u = use->state.clamp_u || use->is_cube,
        .clamp_v = use->state.clamp_v || use->is_cube,
    };
    for (int c = 0; c < 4; c++)
        recipe.channels[c] = use->channels[c];
    recipe.is_srgb = use->is_srgb && !recipe_is_float(&recipe);
    recipe.filter = (MipFilter){.is_srgb = recipe.is_srgb,
                                .is_normal_map = use->content == CONTENT_NORMALS,
                                .alpha_is_opacity = use->alpha_is_opacity,
                                .alpha_test = use->alpha_test};
    recipe_measure(&recipe);
    return recipe;
}

static bool is_full_size(const Recipe *recipe, const Picture *picture)
{
    return picture->info.width == recipe->width && picture->info.height == recipe->height;
}

void recipe_measure(Recipe *recipe)
{
    recipe->width = recipe->height = recipe->frames = 1;
    for (int c = 0; c < 4; c++) {
        const Picture *picture = recipe->channels[c].picture;
        if (picture) {
            recipe->width = MAX(recipe->width, picture->info.width);
            recipe->height = MAX(recipe->height, picture->info.height);
            recipe->frames = MAX(recipe->frames, picture->info.frames);
        }
    }
    if (recipe->is_cube)
        recipe->width = recipe->height = MAX(recipe->width, recipe->height);

    // The first picture of full size decides the length of the chain, so a mask with no mips takes
    // none from the colour. Tables are read at the top mip only.
    const Picture *first = NULL;
    for (int c = 3; c >= 0; c--)
        if (recipe->channels[c].picture && is_full_size(recipe, recipe->channels[c].picture))
            first = recipe->channels[c].picture;
    if (first && !first->info.is_authored)
        recipe->mips = first->info.mips;
    else
        recipe->mips =
            recipe->content == CONTENT_TABLE ? 1 : mip_count(recipe->width, recipe->height);
}

bool recipe_keeps_mips_of(const Recipe *recipe, const Picture *picture)
{
    return is_full_size(recipe, picture) && picture->info.mips >= recipe->mips;
}

const Picture *plain_picture(const ChannelSource *channels, int count)
{
    for (int c = 0; c < count; c++)
        if (channels[c].picture != channels[0].picture || channels[c].channel != c ||
            channels[c].inverted)
            return NULL;
    return channels[0].picture;
}

bool recipe_makes_mips(const Recipe *recipe)
{
    for (int c = 0; c < 4; c++)
        if (recipe->channels[c].picture &&
            !recipe_keeps_mips_of(recipe, recipe->channels[c].picture))
            return true;
    return false;
}

bool recipe_is_float(const Recipe *recipe)
{
    const Picture *picture = recipe->channels[0].picture;
    return picture && pixel_formats[picture->info.format].is_float;
}

static Str safe_stem(Arena *arena, Str name)
{
    name = str_slice(path_name(name), 0, STEM_MAX);
    Buf stem = {.arena = arena};
    for (size_t i = 0; i < name.len; i++) {
        char c = ascii_lower(name.ptr[i]);
        if ((c >= 'a' && c <= 'z') || ascii_is_digit(c) || (c == '-' && stem.len > 0))
            buf_char(&stem, c);
        else if (stem.len > 0 && stem.ptr[stem.len - 1] != '_')
            buf_char(&stem, '_');
    }
    return stem.len ? buf_str(&stem) : STR("texture");
}

Hash recipe_hash_channel(Hash hash, const Recipe *recipe, int channel)
{
    ChannelSource source = recipe->channels[channel];
    if (!source.picture)
        return hash_more_int(hash, source.constant);
    hash = hash_more_int(hash, (int64_t)recipe->contents[channel].low);
    hash = hash_more_int(hash, (int64_t)recipe->contents[channel].high);
    return hash_more_int(hash, source.channel + 4 * source.inverted);
}

void recipe_finish(Arena *arena, Recipe *recipe)
{
    const Picture *first = NULL;
    bool enlarges = false;
    for (int c = 0; c < 4; c++) {
        const Picture *picture = recipe->channels[c].picture;
        first = first ? first : picture;
        enlarges |= picture && !is_full_size(recipe, picture);
    }
    recipe->stem = first ? safe_stem(arena, first->name) : STR("constant");
    recipe->clamp_u &= enlarges;
    recipe->clamp_v &= enlarges;
    if (!recipe_makes_mips(recipe) || recipe->channel_count < 4)
        mip_filter_ignore_alpha(&recipe->filter);

    const int64_t fields[] = {
        recipe->channel_count,
        recipe->content,
        recipe->is_srgb,
        recipe->is_cube,
        recipe->width,
        recipe->height,
        recipe->mips,
        recipe->frames,
        recipe->filter.alpha_is_opacity,
        (int64_t)(MIN(recipe->filter.alpha_test, 2) * 65535),
        recipe->clamp_u,
        recipe->clamp_v,
    };
    recipe->key = (Hash){0};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        recipe->key = hash_more_int(recipe->key, fields[i]);
    for (int c = 0; c < 4; c++)
        recipe->key = recipe_hash_channel(recipe->key, recipe, c);
}
