// Opens lib/image to the Python tests. Errors go to standard error as "ID: message", with status 1.
//
//   image_tool bytes|floats FILE OUT   prints the file's facts, and writes every surface as RGBA
//   image_tool cuts FILE               prints each shorter length at which the file still reads
//   image_tool make FORMAT linear|srgb WIDTH HEIGHT MIPS FRAMES FACES VTF_VERSION DATA OUT
#include "base/json_writer.h"
#include "base/os.h"
#include "base/path.h"
#include "image/decode.h"
#include "image/read.h"
#include "image/write.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static Str load(Arena *arena, const char *path)
{
    Str bytes;
    if (os_read_file(arena, str_from(path), IMAGE_MAX_BYTES, &bytes))
        exit(2);
    return bytes;
}

static void print_facts(Arena *arena, const ImageDetails *details, ProbeResult probe)
{
    const ImageInfo *info = &details->info;
    Json json = {.buf = {.arena = arena}};
    json_begin_object(&json, NULL, JSON_LINE);
    json_text(&json, "container", details->container);
    json_text(&json, "version", details->version);
    json_text(&json, "stored", details->stored_format);
    json_text(&json, "format", pixel_formats[info->format].name);
    json_int(&json, "width", info->width);
    json_int(&json, "height", info->height);
    json_int(&json, "depth", details->depth);
    json_int(&json, "mips", info->mips);
    json_int(&json, "frames", info->frames);
    json_int(&json, "faces", info->faces);
    json_int(&json, "flags", info->flags);
    json_bool(&json, "srgb", info->is_srgb);
    json_bool(&json, "fixed_point", info->is_fixed_point_hdr);
    json_bool(&json, "sphere_map", details->has_sphere_map);
    json_bool(&json, "probe_needs_more", probe == PROBE_NEEDS_MORE);
    json_floats(&json, "reflectivity", details->reflectivity, 3);
    json_begin_array(&json, "resources", JSON_LINE);
    for (uint32_t i = 0; i < details->resource_count; i++)
        json_int(&json, NULL, details->resources[i].tag);
    json_end_array(&json);
    json_end_object(&json);
    fputs(json_finish(&json).ptr, stdout);
}

static bool probe_agrees(const ImageInfo *a, const ImageInfo *b)
{
    return a->format == b->format && a->width == b->width && a->height == b->height &&
           a->mips == b->mips && a->frames == b->frames && a->faces == b->faces &&
           a->flags == b->flags;
}

static bool dump(Arena *arena, Diags *diags, bool as_floats, const char *path, const char *out)
{
    Str bytes = load(arena, path);
    Image image;
    ImageDetails details;
    if (!image_read(arena, diags, str_from(path), bytes, &image) ||
        !image_describe(diags, str_from(path), bytes, &details))
        return false;
    ImageInfo probed;
    Str head = str_copy(arena, str_slice(bytes, 0, IMAGE_PROBE_SIZE));
    ProbeResult probe = image_probe(diags, str_from(path), head, bytes.len, &probed);
    if (probe == PROBE_FAILED || (probe == PROBE_OK && !probe_agrees(&probed, &image.info)))
        abort();
    print_facts(arena, &details, probe);

    Buf pixels = {.arena = arena};
    for (size_t i = 0; i < image_surface_count(&image.info); i++) {
        const Surface *surface = &image.surfaces[i];
        void *room =
            buf_extend(&pixels, (size_t)surface->width * surface->height * (as_floats ? 16 : 4));
        if (!(as_floats ? surface_to_float(surface, room) : surface_to_rgba8(surface, room)))
            return false;
    }
    return os_write_file(str_from(out), buf_str(&pixels)) == OS_OK;
}

static bool try_cuts(Arena *arena, const char *path)
{
    Str bytes = load(arena, path);
    for (size_t length = 0; length <= bytes.len; length++) {
        ArenaMark mark = arena_mark(arena);
        Diags diags = {.arena = arena};
        Image image;
        bool is_read = image_read(arena, &diags, str_from(path),
                                  (Str){arena_copy(arena, bytes.ptr, length), length}, &image);
        if (is_read == (diags.error_count > 0) || (length == bytes.len && !is_read))
            abort();
        if (is_read && length < bytes.len)
            printf("%zu\n", length);
        arena_rewind(arena, mark);
    }
    return true;
}

static uint32_t whole(const char *text)
{
    return (uint32_t)strtoul(text, NULL, 10);
}

static bool make(Arena *arena, Diags *diags, char **args)
{
    ImageInfo info = {0,
                      whole(args[2]),
                      whole(args[3]),
                      whole(args[4]),
                      whole(args[5]),
                      whole(args[6]),
                      .is_srgb = strcmp(args[1], "srgb") == 0};
    Str data = load(arena, args[8]), path = str_from(args[9]), kind = path_extension(path), file;
    Image image;
    if (!pixel_format_find(str_from(args[0]), &info.format) || data.len != image_size(&info) ||
        !image_alloc(arena, &info, &image))
        exit(2);
    memcpy(image.surfaces[0].data, data.ptr, data.len);
    VtfOptions options = {whole(args[7]), {PIXEL_BC1, 4, 4, (uint8_t[8]){0}}};
    bool is_made = str_is(kind, ".ktx2")  ? ktx2_write(arena, diags, path, &image, &file)
                   : str_is(kind, ".dds") ? dds_write(arena, diags, path, &image, &file)
                   : str_is(kind, ".vtf") ? vtf_write(arena, diags, path, &image, options, &file)
                                          : png_write(arena, diags, path, image.surfaces, &file);
    return is_made && os_write_file(path, file) == OS_OK;
}

int main(int count, char **args)
{
    Arena arena = {0};
    Diags diags = {.arena = &arena};
    bool ok = count == 3    ? try_cuts(&arena, args[2])
              : count == 4  ? dump(&arena, &diags, strcmp(args[1], "floats") == 0, args[2], args[3])
              : count == 12 ? make(&arena, &diags, args + 2)
                            : false;
    for (size_t i = 0; i < diags.list.count; i++)
        fprintf(stderr, "%s: %s\n", diag_specs[diags.list.items[i].id].id,
                diags.list.items[i].message.ptr);
    arena_free(&arena);
    return !ok;
}
