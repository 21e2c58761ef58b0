// Textures and archives.
#include "inspect/describe.h"

#include "base/os.h"
#include "image/read.h"
#include "vfs/vpk.h"
#include "vmt/content.h"

static void describe_vtf_fields(Json *json, const ImageDetails *details)
{
    json_bool(json, "has_sphere_map", details->has_sphere_map);
    json_floats(json, "reflectivity", details->reflectivity, 3);
    json_float(json, "bump_scale", details->bump_scale);
    json_floats(json, "thumbnail",
                (float[]){(float)details->thumbnail_width, (float)details->thumbnail_height},
                details->thumbnail_width ? 2 : 0);
    json_begin_array(json, "resources", JSON_LINE);
    for (uint32_t i = 0; i < details->resource_count; i++)
        json_text(json, NULL, details->resources[i].name);
    json_end_array(json);
}

// A texture that is not on disk may be in the content roots, and so inside a VPK.
static bool read_texture(Cli *cli, Str *path, Str *bytes)
{
    ContentOptions roots = {.includes = cli_values(cli, "include"),
                            .games = cli_values(cli, "game")};
    OsError error = os_read_file(cli->arena, *path, IMAGE_MAX_BYTES, bytes);
    if (error != OS_NOT_FOUND || roots.includes.count + roots.games.count == 0)
        return !error || diag_cannot_read(&cli->diags, *path, error);

    const Vfs *vfs = content_open(cli->worker, &cli->diags, &roots).vfs;
    Str name = vfs_full_name(cli->arena, *path, ".vtf");
    const VfsFile *file = vfs_find(cli->worker, vfs, NULL, name);
    if (!file) {
        diag_cannot_read(&cli->diags, *path, error);
        diag_hint(&cli->diags, "also %s",
                  vfs_explain_missing(cli->worker, cli->arena, vfs, NULL, name).ptr);
        return false;
    }
    *path = file->path;
    return vfs_read(cli->worker, cli->arena, &cli->diags, file, IMAGE_MAX_BYTES, bytes);
}

bool describe_texture(Cli *cli, Json *json, Str path)
{
    Str bytes;
    ImageDetails details;
    if (!read_texture(cli, &path, &bytes) || !image_describe(&cli->diags, path, bytes, &details))
        return false;

    const ImageInfo *info = &details.info;
    json_text(json, "kind", "texture");
    json_str(json, "file", path);
    json_text(json, "container", details.container);
    if (details.version[0])
        json_text(json, "version", details.version);
    json_text(json, "format", details.stored_format);
    if (details.compression)
        json_text(json, "compression", details.compression);
    json_int(json, "width", info->width);
    json_int(json, "height", info->height);
    json_int(json, "depth", details.depth);
    json_int(json, "mips", info->mips);
    json_int(json, "frames", info->frames);
    json_int(json, "faces", info->faces);
    json_int(json, "bytes", (int64_t)bytes.len);
    json_bool(json, "has_alpha", info->flags & IMAGE_ALPHA_FLAGS);
    json_begin_array(json, "flags", JSON_LINE);
    for (uint32_t bit = 1; bit; bit <<= 1)
        if (info->flags & bit && image_flag_name(bit))
            json_text(json, NULL, image_flag_name(bit));
    json_end_array(json);
    if (str_is(str_from(details.container), "VTF"))
        describe_vtf_fields(json, &details);
    return true;
}

bool describe_vpk(Cli *cli, Json *json, Str path)
{
    Vpk vpk;
    FileInfo info;
    Str directory = vpk_directory_path(cli->arena, path);
    if (os_stat(path, &info) != OS_OK && os_stat(directory, &info) == OS_OK)
        path = directory;
    if (!vpk_open(cli->arena, &cli->diags, path, &vpk))
        return false;

    bool *is_used = arena_array(cli->arena, bool, UINT16_MAX + 1);
    uint64_t total = 0;
    for (size_t i = 0; i < vpk.entries.count; i++) {
        total += vpk_entry_size(&vpk.entries.items[i]);
        is_used[vpk.entries.items[i].part] |= vpk.entries.items[i].length > 0;
    }
    json_text(json, "kind", "vpk");
    json_str(json, "file", path);
    json_int(json, "version", vpk.version);
    json_int(json, "entry_count", (int64_t)vpk.entries.count);
    json_int(json, "bytes", (int64_t)total);

    json_begin_array(json, "parts", JSON_BLOCK);
    for (uint32_t part = 0; part <= UINT16_MAX; part++) {
        if (!is_used[part] || part == VPK_EMBEDDED)
            continue;
        Str part_path = vpk_part_path(cli->arena, &vpk, (uint16_t)part);
        json_begin_object(json, NULL, JSON_LINE);
        json_str(json, "file", part_path);
        json_bool(json, "present", os_stat(part_path, &info) == OS_OK);
        json_end_object(json);
    }
    json_end_array(json);

    json_begin_array(json, "entries", JSON_BLOCK);
    for (size_t i = 0; i < vpk.entries.count; i++) {
        const VpkEntry *entry = &vpk.entries.items[i];
        json_begin_object(json, NULL, JSON_LINE);
        json_int(json, "size", (int64_t)vpk_entry_size(entry));
        json_str(json, "crc32", str_format(cli->arena, "%08x", entry->crc));
        json_int(json, "preload", (int64_t)entry->preload.len);
        json_int(json, "part", entry->part);
        json_str(json, "path", vpk_entry_path(cli->arena, entry));
        json_end_object(json);
    }
    json_end_array(json);
    return true;
}
