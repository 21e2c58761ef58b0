// A page that is opened from disk may load scripts but not fetch data, so each piece of data is a
// script that passes JSON to the page. Only the index is loaded at the start. Files are named by
// number, so that no name from a material reaches a path or a URL.
#include "validate/gallery.h"

#include "base/number.h"
#include "base/os.h"
#include "base/path.h"
#include "build/output/files.h"
#include "pack/names.h"
#include "pack/write.h"
#include "validate/channels.h"
#include "validate/results.h"
#include "validate/spirv.h"

#include <gallery_assets.h>

typedef struct {
    Arena *keep, *scratch;
    Diags *diags;
    const Validation *validation;
    const Pack *pack;
    Str folder;
    Map written;        // the files' paths from the folder
    Map build_diags;    // by material name, a Diags each
    bool *has_channels; // for each texture
    bool failed;
} Gallery;

static void write_file(Gallery *gallery, Str name, Str content)
{
    if (gallery->failed)
        return;
    map_put(gallery->keep, &gallery->written, str_copy(gallery->keep, name), gallery);
    Str path = path_join(gallery->scratch, gallery->folder, name);
    OsError error = replace_with_folders(path, (StrList){&content, 1});
    if (error)
        diag_file(gallery->diags, DIAG_CANNOT_WRITE, path, "cannot write the gallery: %s",
                  os_error_text(gallery->scratch, error).ptr);
    gallery->failed = error != OS_OK;
}

static Json begin_data(const Gallery *gallery, JsonLayout layout)
{
    Json json = {.buf = {.arena = gallery->scratch}};
    json_begin_object(&json, NULL, layout);
    return json;
}

static void write_data(Gallery *gallery, Str name, Json *json)
{
    json_end_object(json);
    Buf script = {.arena = gallery->scratch};
    buf_format(&script, "receive(\"%s\", ", name.ptr);
    buf_append(&script, json_finish(json));
    buf_append(&script, STR(");\n"));
    write_file(gallery, str_format(gallery->scratch, "data/%s.js", name.ptr), buf_str(&script));
}

static void json_code(const Gallery *gallery, Json *json, const PackTarget *target,
                      const PackFile *file)
{
    Str code;
    if (!file || !pack_read(gallery->pack, gallery->scratch, NULL, file, &code))
        return;
    json_key(json, file->path);
    json_str(json, NULL,
             target->language == PACK_SPIRV ? spirv_disassemble(gallery->scratch, code) : code);
}

static void write_program(Gallery *gallery, size_t index)
{
    const Pack *pack = gallery->pack;
    Json json = begin_data(gallery, JSON_BLOCK);
    for (size_t t = 0; t < pack->targets.count; t++) {
        const PackStages *stages = &pack->programs.items[index].stages[t];
        json_code(gallery, &json, &pack->targets.items[t], stages->fragment);
        json_code(gallery, &json, &pack->targets.items[t], stages->vertex);
    }
    write_data(gallery, str_format(gallery->scratch, "program-%zu", index), &json);
}

// That of the first target that has any.
static const PackImage *shown_image(const Pack *pack, const PackTexture *texture)
{
    for (size_t t = 0; t < pack->targets.count; t++)
        if (texture->images[t].files.count)
            return &texture->images[t];
    return NULL;
}

static void write_texture(Gallery *gallery, size_t index)
{
    const PackImage *image = shown_image(gallery->pack, &gallery->pack->textures.items[index]);
    Str file, png;
    gallery->has_channels[index] =
        image && pack_read(gallery->pack, gallery->scratch, NULL, image->files.items[0], &file) &&
        channels_png(gallery->scratch, file, &png);
    if (gallery->has_channels[index])
        write_file(gallery, str_format(gallery->scratch, "pictures/texture-%zu.png", index), png);
}

static void json_binding(const Gallery *gallery, Json *json, const PackBinding *binding)
{
    json_begin_object(json, NULL, JSON_LINE);
    json_str(json, "sampler", binding->sampler);
    json_text(json, "origin", pack_origin_names[binding->origin]);
    json_str(json, "name", binding->name);
    json_text(json, "color_space", pack_color_space_names[binding->is_srgb]);
    const PackImage *image = binding->texture ? shown_image(gallery->pack, binding->texture) : NULL;
    if (image) {
        ptrdiff_t index = binding->texture - gallery->pack->textures.items;
        json_str(json, "format", image->format);
        json_int(json, "width", image->width);
        json_int(json, "height", image->height);
        json_int(json, "frames", binding->texture->frames);
        if (gallery->has_channels[index])
            json_int(json, "picture", index);
    }
    json_end_object(json);
}

static void json_parameters(Json *json, const PackMaterial *material)
{
    const RenderState *state = &material->state;
    pack_write_uniforms(json, material, JSON_BLOCK);
    pack_write_inputs(json, material, JSON_LINE);
    json_begin_object(json, "state", JSON_LINE);
    json_text(json, "source factor", pack_blend_names[state->source]);
    json_text(json, "destination factor", pack_blend_names[state->destination]);
    json_text(json, "depth test", pack_depth_test_names[state->depth_test]);
    json_bool(json, "depth write", state->depth_write);
    json_text(json, "cull", pack_cull_names[state->cull_back]);
    json_text(json, "output", pack_output_names[state->stored_output]);
    json_bool(json, "visible", !state->hidden);
    json_end_object(json);
}

static void write_picture(Gallery *gallery, Json *json, const char *kind, size_t index, Str png)
{
    if (!png.len)
        return;
    write_file(gallery, str_format(gallery->scratch, "pictures/%s-%zu.png", kind, index), png);
    json_text(json, NULL, kind);
}

static void write_material(Gallery *gallery, const Verdict *verdict, size_t index)
{
    const PackMaterial *material = verdict->material;
    const Diags *build_diags = map_get(&gallery->build_diags, material->name);
    Json json = begin_data(gallery, JSON_BLOCK);
    json_verdict(&json, gallery->validation, verdict);
    json_findings(&json, "build", &(Validation){0}, build_diags ? build_diags : &(Diags){0});
    json_parameters(&json, material);
    json_begin_array(&json, "pictures", JSON_LINE);
    write_picture(gallery, &json, "material", index, verdict->picture);
    for (int versus = 0; versus < VERSUS_COUNT; versus++)
        write_picture(gallery, &json, versus_names[versus], index,
                      verdict->comparisons[versus].picture);
    json_end_array(&json);
    json_begin_array(&json, "textures", JSON_BLOCK);
    for (size_t i = 0; i < material->bindings.count; i++)
        json_binding(gallery, &json, &material->bindings.items[i]);
    json_end_array(&json);
    json_begin_array(&json, "programs", JSON_BLOCK);
    for (size_t i = 0; i < material->variants.count; i++) {
        const PackProgram *program = material->variants.items[i].program;
        json_begin_object(&json, NULL, JSON_LINE);
        json_str(&json, "key", program->key);
        json_int(&json, "index", program - gallery->pack->programs.items);
        json_end_object(&json);
    }
    json_end_array(&json);
    write_data(gallery, str_format(gallery->scratch, "material-%zu", index), &json);
}

static bool has_warnings(const Gallery *gallery, const Verdict *verdict)
{
    const PackMaterial *material = verdict->material;
    for (size_t i = 0; i < material->bindings.count; i++)
        if (material->bindings.items[i].origin == ORIGIN_MISSING)
            return true;
    return verdict->findings.list.count || map_get(&gallery->build_diags, material->name);
}

static void write_index(Gallery *gallery)
{
    const Validation *validation = gallery->validation;
    Json json = begin_data(gallery, JSON_BLOCK);
    json_totals(&json, validation);
    json_begin_array(&json, "materials", JSON_BLOCK);
    for (size_t i = 0; i < validation->verdicts.count; i++) {
        const Verdict *verdict = &validation->verdicts.items[i];
        json_begin_object(&json, NULL, JSON_LINE);
        json_str(&json, "name", verdict->material->name);
        json_str(&json, "shader", verdict->material->shader);
        json_bool(&json, "failed", findings_fail(validation, &verdict->findings));
        json_bool(&json, "changed", verdict->has_changed);
        json_bool(&json, "warned", has_warnings(gallery, verdict));
        json_bool(&json, "drawn", verdict->picture.len > 0);
        json_end_object(&json);
    }
    json_end_array(&json);
    write_data(gallery, STR("index"), &json);
    for (size_t i = 0; i < COUNT_OF(gallery_assets); i++)
        write_file(gallery, str_from(gallery_assets[i].name),
                   (Str){(const char *)gallery_assets[i].bytes, gallery_assets[i].size});
}

// A material's name is the longest ending of its file's path that the pack knows.
static const PackMaterial *material_of_file(const Gallery *gallery, Str path)
{
    Str rest = str_without_suffix_nocase(str_lower(gallery->scratch, path), STR(".vmt"));
    for (; rest.len && rest.len < path.len; str_next(&rest, '/')) {
        const PackMaterial *material = pack_material(gallery->pack, rest, NULL);
        if (material)
            return material;
    }
    return NULL;
}

static void sort_build_diags(Gallery *gallery, const Diags *all)
{
    for (size_t i = 0; i < all->list.count; i++) {
        const PackMaterial *material = material_of_file(gallery, all->list.items[i].path);
        if (!material)
            continue;
        Diags *own = map_get(&gallery->build_diags, material->name);
        if (!own) {
            own = arena_copy(gallery->keep, &(Diags){.arena = gallery->keep}, sizeof *own);
            map_put(gallery->keep, &gallery->build_diags, material->name, own);
        }
        diags_add(own, &all->list.items[i]);
    }
}

// Whether it is named as the gallery names its files: "material-12" and the extension.
static bool is_numbered_file(Str name, const char *extension)
{
    Str number = path_without_extension(name), kind = str_next(&number, '-');
    bool is_known = str_is(kind, "material") || str_is(kind, "program") || str_is(kind, "texture");
    for (int versus = 0; versus < VERSUS_COUNT; versus++)
        is_known |= str_is(kind, versus_names[versus]);
    return is_known && number_parse_int(number, &(int64_t){0}) &&
           str_is(path_extension(name), extension);
}

// Removes what an earlier gallery had and this one has not.
static void remove_stale(const Gallery *gallery, const char *subfolder, const char *extension)
{
    Arena *scratch = gallery->scratch;
    DirEntries entries = {0};
    os_list_folder(scratch, path_join(scratch, gallery->folder, str_from(subfolder)), &entries);
    for (size_t i = 0; i < entries.count; i++) {
        Str path = path_join(scratch, str_from(subfolder), entries.items[i].name);
        if (is_numbered_file(entries.items[i].name, extension) && !map_get(&gallery->written, path))
            os_remove(path_join(scratch, gallery->folder, path));
    }
}

bool gallery_check_folder(Arena *scratch, Diags *diags, Str folder)
{
    enum { MAX_PAGE_SIZE = 1 << 20 };
    Str path = path_join(scratch, folder, STR("index.html")), page;
    OsError error = os_read_file(scratch, path, MAX_PAGE_SIZE, &page);
    bool is_foreign = error ? error == OS_TOO_LARGE
                            : str_find(page, STR("<title>vmtc gallery</title>")) == STR_NONE;
    return !is_foreign || diag_file(diags, DIAG_FOREIGN_OUTPUT, path,
                                    "vmtc did not write this file, and will not replace it");
}

bool gallery_write(Worker *worker, Diags *diags, const Validation *validation,
                   const Diags *build_diags, Str folder)
{
    static const Pack unopened;
    const Pack *pack = validation->pack ? validation->pack : &unopened;
    Gallery gallery = {.keep = worker->keep,
                       .scratch = worker->scratch,
                       .diags = diags,
                       .validation = validation,
                       .pack = pack,
                       .folder = folder,
                       .has_channels = arena_array(worker->keep, bool, pack->textures.count)};
    FileInfo page;
    bool replaces_a_gallery =
        os_stat(path_join(worker->scratch, folder, STR("index.html")), &page) == OS_OK;
    if (build_diags)
        sort_build_diags(&gallery, build_diags);
    ArenaMark mark = arena_mark(gallery.scratch);
    for (size_t i = 0; i < pack->textures.count; i++) {
        write_texture(&gallery, i);
        arena_rewind(gallery.scratch, mark);
    }
    for (size_t i = 0; validation->verdicts.count && i < pack->programs.count; i++) {
        write_program(&gallery, i);
        arena_rewind(gallery.scratch, mark);
    }
    for (size_t i = 0; i < validation->verdicts.count; i++) {
        write_material(&gallery, &validation->verdicts.items[i], i);
        arena_rewind(gallery.scratch, mark);
    }
    write_index(&gallery);
    if (replaces_a_gallery && !gallery.failed) {
        remove_stale(&gallery, "data", ".js");
        remove_stale(&gallery, "pictures", ".png");
    }
    return !gallery.failed;
}
