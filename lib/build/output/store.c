// Puts single files into the output, or finds that they need not be made.
#include "base/path.h"
#include "build/output/cache.h"
#include "build/output/files.h"
#include "build/output/output.h"

#include <string.h>

static bool is_zero(Hash hash)
{
    return hash_equal(hash, (Hash){0});
}

static Hash with_tool(const Output *output, Hash key)
{
    return is_zero(key) ? key : hash_more_str(output->tool, hash_as_key(&key));
}

// The cache is by content alone. A file's key also has its name, so that keys and files pair up.
static Hash file_key(const Output *output, const Product *product)
{
    Hash key = with_tool(output, product->key);
    return is_zero(key) ? key : hash_more_str(key, product->stem);
}

bool output_fail(Worker *worker, Output *output, Str path, OsError error)
{
    Str copy = str_copy(worker->keep, path);
    if (!atomic_exchange(&output->has_failed, true)) {
        output->failed_path = copy;
        output->error = error;
    }
    return false;
}

bool output_is_intact(Arena *scratch, Output *output, OutputFile *file)
{
    Str path = path_join(scratch, output->folder, file->path);
    FileInfo info;
    if (os_stat(path, &info) != OS_OK)
        return false;
    if (hash_equal(stamp_of(&info), file->stamp) && info.changed_ns < output->trusted_before_ns)
        return true;
    if (!file_holds(scratch, path, file->size, file->hash, &info))
        return false;
    file->stamp = stamp_of(&info);
    output->has_new_stamps = true;
    return true;
}

bool output_path_has_hash(Str path)
{
    Str name = path_name(path), stem = str_next(&name, '.');
    if (stem.len <= PACK_NAME_DIGITS ||
        !(str_starts_with(path, STR("shaders/")) || str_starts_with(path, STR("textures/"))))
        return false;
    Str digits = str_skip(stem, stem.len - PACK_NAME_DIGITS);
    for (size_t i = 0; i < digits.len; i++)
        if (str_find_char(STR("0123456789abcdef"), digits.ptr[i]) == STR_NONE)
            return false;
    return digits.ptr[-1] == '-';
}

bool output_log(Worker *worker, Output *output, const OutputFile *file)
{
    OsError error = os_append(&output->log, log_entry(worker->scratch, file));
    return !error || output_fail(worker, output, output->folder, error);
}

// A file whose name has no hash would replace a part of the old output, so it waits aside.
bool output_write(Worker *worker, Output *output, OutputFile *file, StrList parts)
{
    Str path = path_join(worker->scratch, output->folder, file->path);
    FileInfo info;
    if (!file_holds(worker->scratch, path, file->size, file->hash, &info)) {
        if (!output_path_has_hash(file->path)) {
            Str name = hash_hex(worker->scratch, hash_str(file->path), 32);
            name = str_format(worker->scratch, "%s" OS_TEMPORARY_SUFFIX, name.ptr);
            file->staged = output_state_path(worker->keep, output, name.ptr);
        } else if (!output_log(worker, output, file)) {
            return false;
        }
        OsError error = replace_with_folders(file->staged.len ? file->staged : path, parts);
        if (error)
            return output_fail(worker, output, path, error);
        output->written++;
        os_stat(path, &info);
    }
    file->stamp = stamp_of(&info);
    return true;
}

static const OutputFile *put(Worker *worker, Output *output, const Product *product, Str bytes)
{
    OutputFile *file = arena_new(worker->keep, OutputFile);
    *file =
        (OutputFile){.key = file_key(output, product), .hash = hash_str(bytes), .size = bytes.len};
    if (product->suffix)
        file->path = str_format(worker->keep, "%.*s-%s%s", STR_ARG(product->stem),
                                hash_hex(worker->scratch, file->hash, PACK_NAME_DIGITS).ptr,
                                product->suffix);
    else
        file->path = str_copy(worker->keep, product->stem);
    if (!output->folder.len)
        file->content = str_copy(worker->keep, bytes);
    else if (output->has_failed || !output_write(worker, output, file, (StrList){&bytes, 1}))
        return NULL;
    return file;
}

const OutputFile *output_reuse(Worker *worker, Output *output, const Product *product)
{
    if (is_zero(product->key))
        return NULL;
    ArenaMark mark = arena_mark(worker->scratch);
    Hash key = file_key(output, product);
    const OutputFile *known = map_get(&output->by_key, hash_as_key(&key)), *found = NULL;
    OutputFile checked = known ? *known : (OutputFile){0};
    Str bytes;
    if (known && output_is_intact(worker->scratch, output, &checked))
        found = arena_copy(worker->keep, &checked, sizeof checked);
    else if (output->cache.len &&
             cache_get(worker->scratch, output->cache, with_tool(output, product->key), &bytes))
        found = put(worker, output, product, bytes);
    arena_rewind(worker->scratch, mark);
    return found;
}

static void put_in_cache(Worker *worker, Output *output, Hash key, Str bytes)
{
    if (!output->cache.len || output->cache_error || is_zero(key))
        return;
    OsError error = cache_put(worker->scratch, output->cache, with_tool(output, key), bytes);
    if (error)
        output->cache_error = error;
}

const OutputFile *output_store(Worker *worker, Output *output, const Product *product, Str bytes)
{
    ArenaMark mark = arena_mark(worker->scratch);
    output->made++;
    const OutputFile *file = put(worker, output, product, bytes);
    put_in_cache(worker, output, product->key, bytes);
    arena_rewind(worker->scratch, mark);
    return file;
}

static Hash picture_key(Worker *worker, const Output *output, const Picture *picture)
{
    return with_tool(output, hash_more_str(vfs_stamp(worker, picture->file), picture->file->path));
}

// Reading and hashing a picture is far quicker than decoding it.
static bool recall_from_cache(Worker *worker, const Output *output, const Picture *picture,
                              PictureFacts *facts)
{
    ArenaMark mark = arena_mark(worker->scratch);
    Str content, entry;
    bool found =
        vfs_read(worker, worker->scratch, NULL, picture->file, IMAGE_MAX_BYTES, &content) &&
        cache_get(worker->scratch, output->cache, with_tool(output, hash_str(content)), &entry) &&
        entry.len == sizeof *facts;
    if (found)
        memcpy(facts, entry.ptr, sizeof *facts);
    arena_rewind(worker->scratch, mark);
    return found;
}

static const KnownPicture *find_known(const Output *output, Hash key)
{
    return map_get(&output->pictures_by_key, hash_as_key(&key));
}

bool output_recall_facts(Worker *worker, void *context, const Picture *picture, PictureFacts *facts)
{
    const Output *output = context;
    if (!picture->file)
        return false;
    const KnownPicture *known = find_known(output, picture_key(worker, output, picture));
    if (known)
        *facts = known->facts;
    return known || (output->cache.len && recall_from_cache(worker, output, picture, facts));
}

KnownPicture output_remember_facts(Worker *worker, Output *output, const StudiedPicture *studied)
{
    KnownPicture known = {picture_key(worker, output, studied->picture), studied->facts};
    if (!find_known(output, known.key))
        put_in_cache(worker, output, known.facts.content,
                     (Str){(const char *)&known.facts, sizeof known.facts});
    return known;
}
