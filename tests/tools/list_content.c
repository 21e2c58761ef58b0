// Shows what lib/vfs and content_open make of their arguments, as JSON, for cli/test_content.py.
//
//   list_content [INPUT | -I ROOT | --game DIR | --read NAME | --entries VPK]...
//
// --read looks NAME up for the first material, and gives its path, size and CRC.
#include "base/json_writer.h"
#include "vfs/vpk.h"
#include "vmt/content.h"

#include <libdeflate.h>
#include <stdio.h>

static void write_reads(Worker *worker, Diags *diags, Json *json, const Content *content,
                        StrList names)
{
    const VfsFile *asker = content->materials.count ? content->materials.items[0].file : NULL;
    json_begin_object(json, "read", JSON_BLOCK);
    for (size_t i = 0; i < names.count; i++) {
        const VfsFile *file = vfs_find(worker, content->vfs, asker, names.items[i]);
        Str bytes;
        if (!file || !vfs_read(worker, worker->scratch, diags, file, 1 << 26, &bytes))
            continue;
        json_key(json, names.items[i]);
        json_begin_object(json, NULL, JSON_LINE);
        json_str(json, "path", file->path);
        json_int(json, "size", (int64_t)bytes.len);
        json_int(json, "crc", libdeflate_crc32(0, bytes.ptr, bytes.len));
        json_end_object(json);
    }
    json_end_object(json);
}

static void write_entries(Arena *arena, Diags *diags, Json *json, Str path)
{
    Vpk vpk;
    vpk_open(arena, diags, path, &vpk);
    json_begin_object(json, "entries", JSON_BLOCK);
    for (size_t i = 0; i < vpk.entries.count; i++) {
        const VpkEntry *entry = &vpk.entries.items[i];
        json_key(json, vpk_entry_path(arena, entry));
        json_begin_array(json, NULL, JSON_LINE);
        json_int(json, NULL, (int64_t)vpk_entry_size(entry));
        json_int(json, NULL, entry->crc);
        json_int(json, NULL, (int64_t)entry->preload.len);
        json_int(json, NULL, entry->part);
        json_end_array(json);
    }
    json_end_object(json);
}

static void write_diagnostics(Json *json, const Diags *diags)
{
    json_begin_array(json, "diagnostics", JSON_BLOCK);
    for (size_t i = 0; i < diags->list.count; i++) {
        const Diag *diag = &diags->list.items[i];
        json_begin_array(json, NULL, JSON_LINE);
        json_text(json, NULL, diag_specs[diag->id].id);
        json_str(json, NULL, diag->path);
        json_str(json, NULL, diag->message);
        json_end_array(json);
    }
    json_end_array(json);
}

int main(int count, char **arguments)
{
    Worker *worker = pool_create(1);
    Arena *arena = worker->keep;
    ContentOptions options = {0};
    StrList reads = {0}, archives = {0};
    for (int i = 1; i < count; i++) {
        Str word = str_from(arguments[i]);
        StrList *list = str_is(word, "-I")          ? &options.includes
                        : str_is(word, "--game")    ? &options.games
                        : str_is(word, "--read")    ? &reads
                        : str_is(word, "--entries") ? &archives
                                                    : &options.inputs;
        *list_push(arena, list) = list == &options.inputs ? word : str_from(arguments[++i]);
    }
    Diags diags = {.arena = arena};
    Content content = content_open(worker, &diags, &options);

    Json json = {.buf = {.arena = arena}};
    json_begin_object(&json, NULL, JSON_BLOCK);
    json_begin_object(&json, "materials", JSON_BLOCK);
    for (size_t i = 0; i < content.materials.count; i++) {
        json_key(&json, content.materials.items[i].name);
        json_str(&json, NULL, content.materials.items[i].file->path);
    }
    json_end_object(&json);
    write_reads(worker, &diags, &json, &content, reads);
    if (archives.count)
        write_entries(arena, &diags, &json, archives.items[0]);
    write_diagnostics(&json, &diags);
    json_end_object(&json);
    fputs(json_finish(&json).ptr, stdout);
    pool_destroy(worker);
    return 0;
}
