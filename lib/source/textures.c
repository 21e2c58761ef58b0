#include "source/textures.h"

#include "base/map.h"
#include "base/path.h"

enum { NAME_DIGITS = 8 };

// The shaders go by these flags and not by the pixels, so they must say what they said to vmtc.
static uint32_t alpha_flags(ChannelSource alpha)
{
    if (!alpha.picture)
        return 0;
    return alpha.channel == CHANNEL_ALPHA ? alpha.picture->info.flags & IMAGE_ALPHA_FLAGS
                                          : IMAGE_EIGHT_BIT_ALPHA;
}

static uint32_t texture_flags(const TextureUse *use)
{
    const Picture *first = use->channels[0].picture;
    uint32_t flags = first ? first->info.flags &
                                 (IMAGE_TRILINEAR | IMAGE_ANISOTROPIC | IMAGE_NO_LOD | IMAGE_SSBUMP)
                           : 0;
    return flags | alpha_flags(use->channels[CHANNEL_ALPHA]) |
           (use->state.clamp_u ? IMAGE_CLAMP_U : 0) | (use->state.clamp_v ? IMAGE_CLAMP_V : 0) |
           (use->state.nearest ? IMAGE_POINT_SAMPLED : 0) |
           (use->content == CONTENT_NORMALS ? IMAGE_NORMAL_MAP : 0);
}

SourceTexture source_texture_from_use(const TextureUse *use)
{
    SourceTexture texture = {use->name, .whole = plain_picture(use->channels, 4)};
    if (source_texture_is_finished(&texture)) { // how it is used makes no difference
        TextureUse plain = {.is_cube = use->is_cube};
        picture_use_whole(&plain, texture.whole);
        texture.recipe = recipe_from_use(&plain);
        texture.flags = texture.whole->info.flags;
    } else {
        texture.recipe = recipe_from_use(use);
        texture.flags = texture_flags(use);
    }
    if (texture.recipe.channel_count < 4)
        mip_filter_ignore_alpha(&texture.recipe.filter);
    return texture;
}

Hash source_texture_hash(const SourceTexture *texture)
{
    const Recipe *recipe = &texture->recipe;
    const int64_t fields[] = {texture->flags, recipe->content, recipe->is_srgb,
                              recipe->filter.alpha_is_opacity};
    Hash hash =
        hash_more(hash_bytes(fields, sizeof fields), &recipe->filter.alpha_test, sizeof(float));
    for (int c = 0; c < 4; c++) {
        ChannelSource source = recipe->channels[c];
        const Picture *picture = source.picture;
        const uint8_t route[] = {source.channel, source.inverted, source.constant};
        hash = hash_more(hash, route, sizeof route);
        hash = hash_more_str(hash, !picture        ? STR("")
                                   : picture->file ? picture->file->name
                                                   : picture->name);
    }
    return hash;
}

// Two content roots may each have a file of one name, so the files themselves count too.
static Str identity(Arena *arena, const SourceTexture *texture)
{
    Hash hash = source_texture_hash(texture);
    for (int c = 0; c < 4; c++) {
        const Picture *picture = texture->recipe.channels[c].picture;
        hash = hash_more_int(hash, picture ? (intptr_t)picture->file : 0);
    }
    return (Str){arena_copy(arena, &hash, sizeof hash), sizeof hash};
}

static bool claim_name(Arena *arena, Map *names, SourceTexture *texture, Str name)
{
    if (map_get(names, name))
        return false;
    texture->name = name;
    map_put(arena, names, name, texture);
    return true;
}

// The suffix comes from what the texture is made of, so that trees from separate builds can be
// copied into one game.
static void claim_new_name(Arena *arena, Map *names, SourceTexture *texture)
{
    Str stem = texture->name;
    Hash hash = source_texture_hash(texture);
    while (!claim_name(
        arena, names, texture,
        str_format(arena, "%.*s_%s", STR_ARG(stem), hash_hex(arena, hash, NAME_DIGITS).ptr)))
        hash = hash_more_int(hash, 1);
}

static void name_textures(Arena *arena, SourceTextures textures)
{
    Map names = {0};
    // A finished VTF has the first claim on its name, and a painted picture the second.
    for (int finished = 1; finished >= 0; finished--) {
        for (size_t i = 0; i < textures.count; i++) {
            SourceTexture *texture = textures.items[i];
            if (texture->whole && source_texture_is_finished(texture) == finished)
                claim_name(arena, &names, texture, texture->name);
        }
    }
    for (size_t i = 0; i < textures.count; i++) {
        if (map_get(&names, textures.items[i]->name) != textures.items[i])
            claim_new_name(arena, &names, textures.items[i]);
    }
}

// Keeps the author's spelling where the game takes it for this name. The game drops whatever looks
// like an extension, but for ".hdr", which it also adds by itself.
static Str spell_name(Arena *arena, Str written, Str name)
{
    Str meant = str_without_suffix_nocase(vfs_clean_name(arena, written), STR(".vtf"));
    Str extension = path_extension(name);
    if (extension.len && !str_is(extension, ".hdr"))
        return str_format(arena, "%.*s.vtf", STR_ARG(name));
    return str_equal(meant, name) || str_equal(meant, path_without_extension(name)) ? written
                                                                                    : name;
}

SourceTextures source_merge_textures(Arena *arena, SourceMaterial *const *materials, size_t count)
{
    SourceTextures textures = {0};
    LIST(SourceReference *) references = {0};
    Map by_identity = {0};
    for (size_t m = 0; m < count; m++) {
        for (size_t i = 0; materials[m] && i < materials[m]->references.count; i++) {
            SourceReference *reference = &materials[m]->references.items[i];
            Str key = identity(arena, reference->texture);
            if (!map_get(&by_identity, key)) {
                map_put(arena, &by_identity, key, reference->texture);
                reference->texture->index = textures.count;
                *list_push(arena, &textures) = reference->texture;
            }
            reference->texture = map_get(&by_identity, key);
            *list_push(arena, &references) = reference;
        }
    }
    name_textures(arena, textures);
    for (size_t i = 0; i < references.count; i++) {
        KvNode *node = references.items[i]->node;
        if (node)
            node->value = spell_name(arena, node->value, references.items[i]->texture->name);
    }
    return textures;
}
