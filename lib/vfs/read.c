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

typedef enum {
    READ_DONE,
    READ_FAILED, // see `error`
    READ_PAST_END,
    READ_OVER_LIMIT,
    READ_NO_MEMORY,
} ReadResult;

// A file's bytes are its VPK entry's preload, if any, and then a run of some file on disk.
typedef struct {
    const VfsFile *file;
    uint64_t limit; // on the size of the whole
    size_t wanted;

    const VfsFile *disk; // the file itself, a part of its VPK, or NULL if the preload is all
    OsError error;
    uint64_t size;
    Str bytes;
} Read;

static const VfsFile *disk_file_of(const VfsFile *file)
{
    const VpkEntry *entry = file->entry;
    if (!entry)
        return file;
    return entry->length ? map_get(&file->root->parts, vpk_part_key(entry)) : NULL;
}

// Allocates nothing that could escape, since the caller has `opened` to close.
static ReadResult read_opened(Arena *arena, const OsFile *opened, Read *read)
{
    const VpkEntry *entry = read->file->entry;
    Str preload = entry ? entry->preload : STR("");
    uint64_t offset = entry ? vpk_entry_offset(&read->file->root->vpk, entry) : 0;
    read->size = entry ? vpk_entry_size(entry) : opened->info.size;
    if (entry && entry->length && offset + entry->length > opened->info.size)
        return READ_PAST_END;
    if (read->size > read->limit)
        return READ_OVER_LIMIT;

    size_t count = MIN(read->wanted, read->size), preloaded = MIN(count, preload.len);
    char *bytes = arena_try_alloc(arena, count + 1);
    if (!bytes)
        return READ_NO_MEMORY;
    if (preloaded)
        memcpy(bytes, preload.ptr, preloaded);
    if ((read->error = os_read_at(opened, offset, bytes + preloaded, count - preloaded)))
        return READ_FAILED;
    bytes[count] = '\0';
    read->bytes = (Str){bytes, count};
    return READ_DONE;
}

static ReadResult read_and_note(Worker *worker, Arena *arena, Read *read)
{
    OsFile opened = {.handle = -1};
    read->disk = disk_file_of(read->file);
    if (read->disk && (read->error = os_open(read->disk->path, &opened))) {
        first_seen(worker, read->disk);
        return READ_FAILED;
    }
    ReadResult result = read_opened(arena, &opened, read);
    os_close(&opened);
    if (read->disk && !atomic_load(&((VfsFile *)read->disk)->seen))
        note_seen(worker, read->disk, &opened.info);
    return result;
}

static bool check_crc(Diags *diags, const VfsFile *file, Str content)
{
    if (!file->entry || file->root->kind != ROOT_VPK)
        return true;
    uint32_t crc = libdeflate_crc32(0, content.ptr, content.len);
    return crc == file->entry->crc ||
           diag_file(diags, DIAG_BAD_CRC, file->path,
                     "its CRC is %08x, but the archive's directory says %08x", crc,
                     file->entry->crc);
}

static bool read_and_report(Worker *worker, Arena *arena, Diags *diags, Read *read)
{
    Str path = read->file->path;
    switch (read_and_note(worker, arena, read)) {
    case READ_DONE:
        return read->bytes.len < read->size || check_crc(diags, read->file, read->bytes);
    case READ_PAST_END:
        return diag_file(diags, DIAG_BAD_VPK, path, "it lies past the end of %.*s",
                         STR_ARG(read->disk->path));
    case READ_OVER_LIMIT:
        return diag_file(diags, DIAG_OVER_LIMIT, path, "it is %s, and the limit is %s",
                         str_from_size(arena, read->size).ptr,
                         str_from_size(arena, read->limit).ptr);
    case READ_NO_MEMORY:
        return diag_file(diags, DIAG_OUT_OF_MEMORY, path, "there is no memory to read it");
    default:
        if (!read->file->entry)
            return diag_cannot_read(diags, path, read->error);
        return diag_file(diags, read->error == OS_NOT_FOUND ? DIAG_VPK_PART : DIAG_CANNOT_READ,
                         path, "it is stored in %.*s: %s", STR_ARG(read->disk->path),
                         os_error_text(arena, read->error).ptr);
    }
}

bool vfs_read(Worker *worker, Arena *arena, Diags *diags, const VfsFile *file, size_t limit,
              Str *content)
{
    Read read = {file, .limit = limit, .wanted = limit, .bytes = STR("")};
    bool is_read = read_and_report(worker, arena, diags, &read);
    *content = read.bytes;
    return is_read;
}

bool vfs_read_prefix(Worker *worker, Arena *arena, Diags *diags, const VfsFile *file, size_t count,
                     Str *prefix, uint64_t *size)
{
    Read read = {file, .limit = UINT64_MAX, .wanted = count, .bytes = STR("")};
    bool is_read = read_and_report(worker, arena, diags, &read);
    *prefix = read.bytes;
    *size = read.size;
    return is_read;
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
