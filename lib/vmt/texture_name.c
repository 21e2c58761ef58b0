// From a texture's name in a VMT to the files that it may mean.
#include "base/path.h"
#include "vmt/value.h"

static const char *const picture_extensions[] = {".png", ".tga", ".jpg", ".jpeg",
                                                 ".bmp", ".psd", ".hdr"};

static bool is_picture_extension(Str extension)
{
    for (size_t i = 0; i < COUNT_OF(picture_extensions); i++)
        if (str_is(extension, picture_extensions[i]))
            return true;
    return false;
}

static Str add_candidate(Arena *arena, StrList *candidates, Str name, const char *extension)
{
    return *list_push(arena, candidates) =
               str_join(arena, STR("materials/"), name, str_from(extension));
}

// The engine drops any extension but ".hdr", so "a.tga" means a.vtf if there is one.
static void list_candidates(Arena *arena, bool prefer_hdr, TextureName *texture)
{
    Str extension = path_extension(texture->name);
    const Str stems[] = {texture->name, path_without_extension(texture->name)};
    size_t stem_count = extension.len && !str_is(extension, ".hdr") ? 2 : 1;
    for (size_t i = 0; i < stem_count; i++) {
        if (prefer_hdr)
            add_candidate(arena, &texture->vtfs, stems[i], ".hdr.vtf");
        Str path = add_candidate(arena, &texture->vtfs, stems[i], ".vtf");
        if (i == 0 || is_picture_extension(extension) || str_is(extension, ".vmt"))
            texture->usual = path;
    }
    if (is_picture_extension(extension))
        add_candidate(arena, &texture->pictures, texture->name, "");
    for (size_t i = 0; i < stem_count; i++)
        for (size_t j = 0; j < COUNT_OF(picture_extensions); j++)
            add_candidate(arena, &texture->pictures, stems[i], picture_extensions[j]);
}

bool value_texture(const ValueReader *reader, const VmtParam *param, bool prefer_hdr,
                   TextureName *result)
{
    Str text = str_trim(param->value);
    if (text.len && text.len < param->value.len && str_find_char(param->value, '\n') == STR_NONE) {
        bool mends = reader->dialect == DIALECT_COMMON;
        diag_report(reader->diags, DIAG_SPACE_IN_NAME, param->value_span,
                    "the space at the edge of this name %s",
                    mends ? "is dropped; the game keeps it, and misses the texture"
                          : "is part of it");
        text = mends ? text : param->value;
    }
    Str name = str_without_suffix_nocase(vfs_clean_name(reader->arena, text), STR(".vtf"));
    if (name.len == 0) {
        bool leaves = str_find(text, STR("..")) != STR_NONE || str_find_char(text, ':') != STR_NONE;
        diag_report(reader->diags, leaves ? DIAG_UNSAFE_NAME : DIAG_BAD_VALUE, param->value_span,
                    "\"%.*s\" names no texture below materials/, so %.*s counts as missing",
                    STR_ARG(text.len ? text : STR(" ")), STR_ARG(param->key));
        diag_hint(reader->diags, "%s", diag_specs[DIAG_UNSAFE_NAME].hint);
        return false;
    }
    *result = (TextureName){.name = name};
    result->is_engine = str_is(name, "env_cubemap") || str_starts_with(name, STR("_rt_"));
    if (!result->is_engine)
        list_candidates(reader->arena, prefer_hdr, result);
    return true;
}
