// Reading files, and remembering what was read.
#include "base/number.h"
#include "vfs/index.h"

#include <libdeflate.h>
#include <stdlib.h>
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

static void add_file_use(Arena *arena, VfsUses *uses, VfsFile *file)
{
    const FileInfo *seen = atomic_load(&file->seen);
    if (seen)
        *list_push(arena, uses) = (VfsUse){file->path, *seen};
}

static void add_folder_uses(Arena *arena, VfsUses *uses, Folder *folder)
{
    const Listing *listing = atomic_load(&folder->listing);
    if (folder->stand_in)
        add_folder_uses(arena, uses, folder->stand_in);
    if (!listing)
        return;
    *list_push(arena, uses) = (VfsUse){folder->path, listing->info};
    for (size_t i = 0; i < listing->files.count; i++)
        add_file_use(arena, uses, &listing->files.items[i]);
    for (size_t i = 0; i < listing->folders.count; i++)
        add_folder_uses(arena, uses, listing->folders.items[i]);
}

// Of one path seen twice the older comes first, so that a change between the two is noticed later.
static int compare_uses(const void *a, const void *b)
{
    const VfsUse *first = a, *second = b;
    int order = str_compare(first->path, second->path);
    int64_t one = first->info.changed_ns, other = second->info.changed_ns;
    return order ? order : (one > other) - (one < other);
}

static bool has_one_materials_folder(Arena *scratch, Str path)
{
    ArenaMark mark = arena_mark(scratch);
    DirEntries entries;
    os_list_folder(scratch, path, &entries);
    size_t count = 0;
    for (size_t i = 0; i < entries.count; i++)
        count += entries.items[i].kind == FILE_FOLDER &&
                 str_is_nocase(entries.items[i].name, "materials");
    arena_rewind(scratch, mark);
    return count == 1;
}

// A root is often a project's folder, where outputs and logs come and go.
static bool is_bare_root(const Vfs *vfs, const VfsRoot *root)
{
    const Listing *listing = atomic_load(&root->top.listing);
    if (root->kind != ROOT_FOLDER || root->top.stand_in || !listing || vfs->top->has_other_look_ups)
        return false;
    size_t count = 0;
    for (size_t i = 0; i < listing->folders.count; i++)
        count += str_is(listing->folders.items[i]->name, "materials") &&
                 listing->folders.items[i]->listing;
    return count == 1;
}

static Str shown_path(Str path)
{
    return path.len ? path : STR(".");
}

static void mark_bare_roots(const Vfs *vfs, VfsUses *uses)
{
    for (size_t r = 0; r < vfs->roots.count; r++) {
        const VfsRoot *root = vfs->roots.items[r];
        Str path = shown_path(root->path);
        bool was_scanned = map_get(&vfs->listed, root->path) || map_get(&vfs->listed, path);
        if (was_scanned || !is_bare_root(vfs, root))
            continue;
        for (size_t i = 0; i < uses->count; i++)
            uses->items[i].is_bare_root |= str_equal(uses->items[i].path, path);
    }
}

bool vfs_use_has_changed(Arena *scratch, const VfsUse *use)
{
    if (use->is_bare_root)
        return !has_one_materials_folder(scratch, use->path);
    FileInfo now;
    os_stat(use->path, &now);
    const FileInfo *then = &use->info;
    return now.kind != then->kind || now.size != then->size ||
           now.modified_ns != then->modified_ns || now.changed_ns != then->changed_ns ||
           now.device != then->device || now.inode != then->inode;
}

VfsUses vfs_uses(Arena *arena, const Vfs *vfs)
{
    VfsUses uses = {0};
    for (size_t i = 0; i < vfs->probes.count; i++)
        *list_push(arena, &uses) = vfs->probes.items[i];
    for (size_t i = 0; i < vfs->added_files.count; i++)
        add_file_use(arena, &uses, vfs->added_files.items[i]);
    for (size_t i = 0; i < vfs->roots.count; i++)
        if (vfs->roots.items[i]->kind == ROOT_FOLDER)
            add_folder_uses(arena, &uses, &vfs->roots.items[i]->top);
    if (uses.count == 0)
        return uses;
    for (size_t i = 0; i < uses.count; i++)
        uses.items[i].path = shown_path(uses.items[i].path);
    qsort(uses.items, uses.count, sizeof *uses.items, compare_uses);
    size_t kept = 1;
    for (size_t i = 1; i < uses.count; i++)
        if (!str_equal(uses.items[i].path, uses.items[kept - 1].path))
            uses.items[kept++] = uses.items[i];
    uses.count = kept;
    mark_bare_roots(vfs, &uses);
    return uses;
}
