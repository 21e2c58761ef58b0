// Listing folders on demand, and finding names in them.
#include "vfs/index.h"

#include "base/path.h"

#include <stdlib.h>

// Empty if no look-up could reach it.
static Str child_name(Worker *worker, const Folder *folder, Str entry_name)
{
    Str clean = as_clean_name(worker->scratch, entry_name);
    if (clean.len == 0 || str_find_char(entry_name, '\\') != STR_NONE)
        return STR("");
    return path_join(worker->keep, folder->name, clean);
}

static DiskFolder read_disk_folder(Arena *arena, const Folder *folder)
{
    const DiskFolder *listed = map_get(&folder->root->vfs->listed, folder->path);
    if (listed)
        return *listed;
    DiskFolder disk;
    os_stat(folder->path, &disk.info);
    disk.error = os_list_folder(arena, folder->path, &disk.entries);
    return disk;
}

static void list_disk(Worker *worker, const Folder *folder, Listing *listing)
{
    Arena *keep = worker->keep;
    DiskFolder disk = read_disk_folder(worker->scratch, folder);
    const DirEntries entries = disk.entries;
    listing->info = disk.info;
    listing->error = disk.error;
    listing->files.items = arena_array(keep, VfsFile, entries.count);
    for (size_t i = 0; i < entries.count; i++) {
        Str name = child_name(worker, folder, entries.items[i].name);
        Str path = path_join(keep, folder->path, entries.items[i].name);
        if (name.len == 0)
            continue;
        if (entries.items[i].kind == FILE_FOLDER) {
            Folder *child = arena_new(keep, Folder);
            *child = (Folder){.root = folder->root, .path = path, .name = name};
            *list_push(keep, &listing->folders) = child;
        } else {
            VfsFile *file = &listing->files.items[listing->files.count++];
            *file = (VfsFile){path, name, folder->root};
            if (is_broken_link(&entries.items[i]))
                vfs_stamp(worker, file);
        }
    }
}

static void list_packed(Worker *worker, const Folder *folder, Listing *listing)
{
    Arena *keep = worker->keep;
    listing->folders = folder->packed_folders;
    listing->files.items = arena_array(keep, VfsFile, folder->packed_files.count);
    for (size_t i = 0; i < folder->packed_files.count; i++) {
        const VpkEntry *entry = folder->packed_files.items[i];
        Str inner = vpk_entry_path(worker->scratch, entry);
        Str name = child_name(worker, folder, path_name(inner));
        Str path = folder->root->kind == ROOT_MEMORY
                       ? str_copy(keep, inner)
                       : str_join(keep, folder->root->path, STR("/"), inner);
        if (name.len)
            listing->files.items[listing->files.count++] =
                (VfsFile){path, name, folder->root, .entry = entry};
    }
}

const Listing *folder_listing(Worker *worker, Folder *folder)
{
    Listing *published = atomic_load(&folder->listing);
    if (published)
        return published;
    Listing *listing = arena_new(worker->keep, Listing);
    ArenaMark mark = arena_mark(worker->scratch);
    (folder->root->kind == ROOT_FOLDER ? list_disk : list_packed)(worker, folder, listing);
    arena_rewind(worker->scratch, mark);
    return atomic_compare_exchange_strong(&folder->listing, &published, listing) ? listing
                                                                                 : published;
}

static void index_file(Arena *arena, Index *index, const VfsFile *file)
{
    Str name = path_name(file->name);
    Match *match = arena_new(arena, Match);
    *match = (Match){file, map_get(&index->files, name)};
    map_put(arena, &index->files, name, match);
    if (!match->next)
        *list_push(arena, &index->names) =
            (IndexName){name, str_letter_set(path_without_extension(name)), false};
}

static void index_folder(Arena *arena, Index *index, Folder *folder)
{
    Str name = path_name(folder->name);
    View *view = map_get(&index->views, name);
    if (!view) {
        view = arena_new(arena, View);
        map_put(arena, &index->views, name, view);
        *list_push(arena, &index->names) = (IndexName){name, str_letter_set(name), true};
    }
    *list_push(arena, &view->folders) = folder;
}

static int compare_names(const void *a, const void *b)
{
    return str_compare(((const IndexName *)a)->name, ((const IndexName *)b)->name);
}

// Later entries win. On disk they are sorted, so "a.vtf" beats "A.vtf", as in a game on Linux.
const Index *view_index(Worker *worker, View *view)
{
    Index *published = atomic_load(&view->index);
    if (published)
        return published;
    Index *index = arena_new(worker->keep, Index);
    for (size_t i = 0; i < view->folders.count; i++) {
        Folder *folder = view->folders.items[i];
        const Listing *listing = folder_listing(worker, folder);
        if (listing->error)
            index->unreadable = folder;
        if (folder->stand_in)
            index_folder(worker->keep, index, folder->stand_in);
        for (size_t j = 0; j < listing->folders.count; j++)
            index_folder(worker->keep, index, listing->folders.items[j]);
        for (size_t j = 0; j < listing->files.count; j++)
            index_file(worker->keep, index, &listing->files.items[j]);
    }
    if (index->names.count)
        qsort(index->names.items, index->names.count, sizeof(IndexName), compare_names);
    return atomic_compare_exchange_strong(&view->index, &published, index) ? index : published;
}

const Match *find_matches(Finder *finder, Str name)
{
    Str last = path_name(name), folder = str_slice(name, 0, name.len - last.len);
    if (!finder->has_folder || !str_equal(folder, finder->folder)) {
        finder->has_folder = true;
        finder->folder = folder;
        finder->view = finder->vfs->top;
        if (name.len && !str_starts_with(folder, STR("materials/")))
            finder->view->has_other_look_ups = true;
        while (finder->view && folder.len)
            finder->view =
                map_get(&view_index(finder->worker, finder->view)->views, str_next(&folder, '/'));
    }
    if (!finder->view || last.len == 0)
        return NULL;
    return map_get(&view_index(finder->worker, finder->view)->files, last);
}

static const VfsFile *match_in_root(const Match *match, const VfsRoot *root)
{
    while (match && match->file->root != root)
        match = match->next;
    return match ? match->file : NULL;
}

// A loose material's own folder stands in for materials/.
static const VfsFile *find_beside(Finder *finder, const VfsFile *asker, Str name)
{
    const Str materials = STR("materials/");
    if (!asker->is_loose || !str_starts_with(name, materials))
        return NULL;
    Str beside =
        path_join(finder->worker->scratch, path_folder(asker->name), str_skip(name, materials.len));
    return match_in_root(find_matches(finder, beside), asker->root);
}

static const VfsFile *find_clean(Finder *finder, const VfsFile *asker, Str name)
{
    const VfsFile *file = asker ? find_beside(finder, asker, name) : NULL;
    const Match *matches = file ? NULL : find_matches(finder, name);
    if (matches && asker)
        file = match_in_root(matches, asker->root);
    return matches && !file ? matches->file : file;
}

// Lower for a file whose root is searched sooner.
static size_t search_rank(const VfsFile *asker, const VfsFile *file)
{
    return !file ? SIZE_MAX : asker && file->root == asker->root ? 0 : 1 + file->root->place;
}

const VfsFile *vfs_find_any(Worker *worker, const Vfs *vfs, const VfsFile *asker, StrList names,
                            StrList stand_ins)
{
    ArenaMark mark = arena_mark(worker->scratch);
    Finder finder = {worker, vfs};
    const VfsFile *file = NULL;
    for (size_t i = 0; i < names.count && !file; i++)
        file = find_clean(&finder, asker, names.items[i]);
    for (size_t i = 0; i < stand_ins.count && search_rank(asker, file) > 0; i++) {
        const VfsFile *other = find_clean(&finder, asker, stand_ins.items[i]);
        if (search_rank(asker, other) < search_rank(asker, file))
            file = other;
    }
    arena_rewind(worker->scratch, mark);
    return file;
}

const VfsFile *vfs_find(Worker *worker, const Vfs *vfs, const VfsFile *asker, Str name)
{
    ArenaMark mark = arena_mark(worker->scratch);
    Str clean = as_clean_name(worker->scratch, name);
    const VfsFile *file = vfs_find_any(worker, vfs, asker, (StrList){&clean, 1}, (StrList){0});
    arena_rewind(worker->scratch, mark);
    return file;
}
