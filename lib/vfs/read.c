// Reading files, and noting how each was when first used.
#include "base/number.h"
#include "vfs/index.h"

#include <libdeflate.h>
#include <string.h>

static const FileInfo *note_seen(Worker *worker, const VfsFile *file, const FileInfo *info)
{
    const FileInfo *first = NULL, *copy = arena_copy(worker->keep, info, sizeof *info);
    return atomic_compare_exchange_strong(&((VfsFile *)file)->seen, &first, copy) ? copy : first;
}

static const FileInfo *first_seen(Worker *worker, const VfsFile *file)
{
    const FileInfo *seen = atomic_load(&((VfsFile *)file)->seen);
    if (seen)
        return seen;
    FileInfo info;
    os_stat(file->path, &info);
    return note_seen(worker, file, &info);
}

static OsError open_noted(Worker *worker, const VfsFile *file, OsFile *opened)
{
    OsError error = os_open(file->path, opened);
    if (error)
        first_seen(worker, file);
    else if (!atomic_load(&((VfsFile *)file)->seen))
        note_seen(worker, file, &opened->info);
    return error;
}

// Where a file's bytes are: some in memory, and the rest at an offset of an open file.
typedef struct {
    Str preload;
    OsFile disk;
    uint64_t offset, size;
} Location;

typedef struct {
    Worker *worker;
    Arena *arena;
    Diags *diags;
    const VfsFile *file;
} Reader;

static bool cannot_read(const Reader *reader, OsError error)
{
    return diag_file(reader->diags, DIAG_CANNOT_READ, reader->file->path, "cannot read it: %.*s",
                     STR_ARG(os_error_text(reader->arena, error)));
}

static bool locate_entry(const Reader *reader, Location *location)
{
    const VpkEntry *entry = reader->file->entry;
    const VfsRoot *root = reader->file->root;
    location->preload = entry->preload;
    location->size = vpk_entry_size(entry);
    if (entry->length == 0)
        return true;
    const VfsFile *part = map_get(&root->parts, (Str){(const char *)&entry->part, 2});
    OsError error = open_noted(reader->worker, part, &location->disk);
    if (error)
        return diag_file(reader->diags, error == OS_NOT_FOUND ? DIAG_VPK_PART : DIAG_CANNOT_READ,
                         reader->file->path, "it is stored in %.*s: %.*s", STR_ARG(part->path),
                         STR_ARG(os_error_text(reader->arena, error)));
    location->offset = entry->offset + (entry->part == VPK_EMBEDDED ? root->vpk.data_start : 0);
    if (location->offset + entry->length > location->disk.info.size)
        return diag_file(reader->diags, DIAG_BAD_VPK, reader->file->path,
                         "it lies past the end of %.*s", STR_ARG(part->path));
    return true;
}

// The caller closes `location->disk`, whatever the result.
static bool locate(const Reader *reader, Location *location)
{
    *location = (Location){.disk.handle = -1};
    if (reader->file->entry)
        return locate_entry(reader, location);
    OsError error = open_noted(reader->worker, reader->file, &location->disk);
    location->size = location->disk.info.size;
    return !error || cannot_read(reader, error);
}

static bool check_crc(const Reader *reader, Str content)
{
    const VfsFile *file = reader->file;
    if (!file->entry || file->root->kind != ROOT_VPK)
        return true;
    uint32_t crc = libdeflate_crc32(0, content.ptr, content.len);
    return crc == file->entry->crc ||
           diag_file(reader->diags, DIAG_BAD_CRC, file->path,
                     "its CRC is %08x, but the archive's directory says %08x", crc,
                     file->entry->crc);
}

static bool read_start(const Reader *reader, const Location *location, size_t count, Str *content)
{
    char *bytes = arena_try_alloc(reader->arena, count + 1);
    if (!bytes)
        return diag_file(reader->diags, DIAG_OUT_OF_MEMORY, reader->file->path,
                         "there is no memory to read it");
    size_t preloaded = MIN(count, location->preload.len);
    if (preloaded)
        memcpy(bytes, location->preload.ptr, preloaded);
    OsError error =
        os_read_at(&location->disk, location->offset, bytes + preloaded, count - preloaded);
    if (error)
        return cannot_read(reader, error);
    bytes[count] = '\0';
    *content = (Str){bytes, count};
    return count < location->size || check_crc(reader, *content);
}

bool vfs_read(Worker *worker, Arena *arena, Diags *diags, const VfsFile *file, size_t limit,
              Str *content)
{
    Reader reader = {worker, arena, diags, file};
    Location location;
    *content = STR("");
    bool ok = locate(&reader, &location);
    if (ok && location.size > limit)
        ok = diag_file(diags, DIAG_OVER_LIMIT, file->path, "it is %s, and the limit is %s",
                       str_from_size(arena, location.size).ptr, str_from_size(arena, limit).ptr);
    ok = ok && read_start(&reader, &location, location.size, content);
    os_close(&location.disk);
    return ok;
}

bool vfs_read_prefix(Worker *worker, Arena *arena, Diags *diags, const VfsFile *file, size_t count,
                     Str *prefix, uint64_t *size)
{
    Reader reader = {worker, arena, diags, file};
    Location location;
    *prefix = STR("");
    bool ok = locate(&reader, &location) &&
              read_start(&reader, &location, MIN(count, location.size), prefix);
    os_close(&location.disk);
    *size = location.size;
    return ok;
}

Hash vfs_stamp(Worker *worker, const VfsFile *file)
{
    if (file->entry && file->root->kind == ROOT_MEMORY)
        return hash_str(file->entry->preload);
    if (file->entry)
        return hash_more_int(hash_more_int((Hash){0}, file->entry->crc),
                             (int64_t)vpk_entry_size(file->entry));
    const FileInfo *info = first_seen(worker, file);
    int64_t fields[] = {(int64_t)info->size, info->modified_ns, info->changed_ns,
                        (int64_t)info->inode};
    return hash_bytes(fields, sizeof fields);
}
