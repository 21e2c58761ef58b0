// Files against the manifest, and textures on the driver.
#include "base/hash.h"
#include "base/os.h"
#include "pack/names.h"
#include "validate/checker.h"

// "shaders/gl330/model-91c0a2d7e3f1b804.vert.glsl" gives "91c0a2d7e3f1b804".
static Str digits_in_name(Str path)
{
    size_t dash = str_find_last_char(path, '-');
    return dash == STR_NONE ? STR("") : str_slice(path, dash + 1, dash + 1 + PACK_NAME_DIGITS);
}

void index_files(Checker *checker)
{
    const Pack *pack = checker->pack;
    checker->was_read = arena_array(checker->keep, bool, pack->files.count);
    for (PackFile *file = pack->files.items; file < pack->files.items + pack->files.count; file++) {
        map_put(checker->keep, &checker->files_by_digits, digits_in_name(file->path), file);
        checker->largest_file = MAX(checker->largest_file, file->size);
    }
}

// Names have the start of their content's hash, so they tell where `hash` belongs.
static void check_owner(const Checker *checker, Diags *diags, const PackFile *file, Str hash)
{
    Str digits = str_slice(hash, 0, PACK_NAME_DIGITS);
    const PackFile *owner = map_get(&checker->files_by_digits, digits);
    if (owner && !str_equal(digits, digits_in_name(file->path)))
        diag_file(diags, DIAG_SWAPPED_FILE, pack_file_path(checker->scratch, checker->pack, file),
                  "this file holds what belongs in %s", owner->path.ptr);
}

// For a file that is not as listed: says so if it was swapped with another.
static void explain_damage(const Checker *checker, Diags *diags, const PackFile *file)
{
    Arena *scratch = checker->scratch;
    Str content, path = pack_file_path(scratch, checker->pack, file);
    if (os_read_file(scratch, path, checker->largest_file, &content) == OS_OK)
        check_owner(checker, diags, file, hash_hex(scratch, hash_str(content), PACK_NAME_DIGITS));
}

bool check_file(Checker *checker, Diags *diags, const PackFile *file, Str *content)
{
    checker->was_read[file - checker->pack->files.items] = true;
    if (!pack_read(checker->pack, checker->scratch, diags, file, content)) {
        explain_damage(checker, diags, file);
        return false;
    }
    check_owner(checker, diags, file, file->hash);
    return true;
}

static Str describe(Arena *arena, Str format, uint32_t width, uint32_t height, uint32_t mips,
                    bool is_cube)
{
    return str_format(arena, "%.*s %s %ux%u with %u mips", STR_ARG(format),
                      pack_texture_type_names[is_cube], width, height, mips);
}

static void check_frame(Checker *checker, Diags *diags, const PackTexture *texture,
                        const PackTarget *target, const PackFile *file)
{
    Arena *scratch = checker->scratch;
    Str content, path = pack_file_path(scratch, checker->pack, file);
    ImageInfo info;
    if (!check_file(checker, diags, file, &content) ||
        !renderer_upload(checker->renderer, scratch, diags, (PackView){checker->pack, target}, file,
                         texture->is_srgb, &info))
        return;
    checker->result->textures_uploaded++;

    const PackImage *image = pack_image(checker->pack, texture, target);
    const PixelFormatSpec *format = &pixel_formats[info.format];
    Str stated = describe(scratch, image->format, image->width, image->height, image->mips,
                          texture->is_cube);
    Str found = describe(scratch, str_from(format->name), info.width, info.height, info.mips,
                         info.faces == 6);
    if (!str_equal(stated, found))
        diag_file(diags, DIAG_TEXTURE_MISMATCH, path, "the texture is %s, and the manifest says %s",
                  found.ptr, stated.ptr);
    else if (format->vulkan_srgb && info.is_srgb != texture->is_srgb)
        diag_file(diags, DIAG_TEXTURE_MISMATCH, path, "the texture is %s, and the manifest says %s",
                  pack_color_space_names[info.is_srgb], pack_color_space_names[texture->is_srgb]);
}

void check_texture(Checker *checker, Diags *diags, const PackTexture *texture,
                   const PackTarget *target)
{
    const PackImage *image = pack_image(checker->pack, texture, target);
    for (size_t frame = 0; frame < image->files.count; frame++) {
        ArenaMark mark = arena_mark(checker->scratch);
        check_frame(checker, diags, texture, target, image->files.items[frame]);
        arena_rewind(checker->scratch, mark);
    }
}
