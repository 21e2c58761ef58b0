// What a build has depended on, so that the next can tell whether anything has changed.
#include "vfs/index.h"

#include <stdlib.h>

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
