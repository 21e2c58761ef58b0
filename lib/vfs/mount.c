// Adding roots to a Vfs.
#include "base/path.h"
#include "vfs/index.h"

#include <string.h>

enum { MAX_PACKED_FOLDERS = 100000 };

#define MATERIALS STR("materials")

Vfs *vfs_create(Worker *worker)
{
    Vfs *vfs = arena_new(worker->keep, Vfs);
    vfs->worker = worker;
    vfs->top = arena_new(worker->keep, View);
    return vfs;
}

OsError vfs_probe(Vfs *vfs, Str path, FileInfo *info)
{
    Arena *arena = vfs->worker->keep;
    OsError error = os_stat(path, info);
    *list_push(arena, &vfs->probes) = (VfsUse){str_copy(arena, path), *info};
    return error;
}

OsError vfs_list_folder(Vfs *vfs, Str path, DirEntries *entries, FileInfo *info)
{
    Arena *arena = vfs->worker->keep;
    DiskFolder *disk = map_get(&vfs->listed, path);
    if (!disk) {
        disk = arena_new(arena, DiskFolder);
        vfs_probe(vfs, path, &disk->info);
        disk->error = os_list_folder(arena, path, &disk->entries);
        map_put(arena, &vfs->listed, str_copy(arena, path), disk);
        for (size_t i = 0; i < disk->entries.count; i++)
            if (is_broken_link(&disk->entries.items[i]))
                vfs_probe(vfs, path_join(arena, path, disk->entries.items[i].name), &(FileInfo){0});
    }
    *entries = disk->entries;
    *info = disk->info;
    return disk->error;
}

VfsFile *vfs_add_file(Vfs *vfs, const VfsRoot *root, Str path, Str name)
{
    Arena *arena = vfs->worker->keep;
    VfsFile *file = arena_new(arena, VfsFile);
    *file = (VfsFile){str_copy(arena, path), vfs_clean_name(arena, name), root};
    *list_push(arena, &vfs->added_files) = file;
    return file;
}

// Two paths to one folder or archive are one root.
typedef struct {
    uint64_t device, inode;
} Identity;

static VfsRoot *find_root(const Vfs *vfs, const FileInfo *info)
{
    Identity identity = {info->device, info->inode};
    return map_get(&vfs->roots_by_identity, (Str){(const char *)&identity, sizeof identity});
}

static VfsRoot *new_root(Vfs *vfs, RootKind kind, Str path)
{
    VfsRoot *root = arena_new(vfs->worker->keep, VfsRoot);
    root->vfs = vfs;
    root->kind = kind;
    root->path = str_copy(vfs->worker->keep, path);
    root->top = (Folder){.root = root, .path = root->path};
    return root;
}

static void add_root(Vfs *vfs, VfsRoot *root, const FileInfo *info)
{
    Arena *arena = vfs->worker->keep;
    root->place = vfs->roots.count;
    *list_push(arena, &vfs->roots) = root;
    if (info) {
        Identity identity = {info->device, info->inode};
        Str key = {arena_copy(arena, &identity, sizeof identity), sizeof identity};
        map_put(arena, &vfs->roots_by_identity, key, root);
    }
    Folders *tops = &vfs->top->folders;
    list_push(arena, tops);
    memmove(tops->items + 1, tops->items, (tops->count - 1) * sizeof *tops->items);
    tops->items[0] = &root->top;
    atomic_store(&vfs->top->index, NULL);
}

size_t vfs_root_count(const Vfs *vfs)
{
    return vfs->roots.count;
}

size_t vfs_root_place(const VfsRoot *root)
{
    return root->place;
}

static Folder *make_loose(Vfs *vfs, VfsRoot *root)
{
    root->top.stand_in = arena_new(vfs->worker->keep, Folder);
    *root->top.stand_in = (Folder){.root = root, .path = root->path, .name = MATERIALS};
    atomic_store(&vfs->top->index, NULL);
    return root->top.stand_in;
}

static bool lists_materials(const Listing *listing)
{
    for (size_t i = 0; i < listing->folders.count; i++)
        if (str_equal(listing->folders.items[i]->name, MATERIALS))
            return true;
    return false;
}

const VfsRoot *vfs_mount_folder(Vfs *vfs, Diags *diags, Str path, RootLayout layout)
{
    FileInfo info;
    OsError error = vfs_probe(vfs, path, &info);
    if (error || info.kind != FILE_FOLDER) {
        Str cause = error ? os_error_text(vfs->worker->scratch, error) : STR("not a folder");
        diag_file(diags, DIAG_CANNOT_READ, path, "cannot search it: %.*s", STR_ARG(cause));
        return NULL;
    }
    VfsRoot *root = find_root(vfs, &info);
    if (!root) {
        root = new_root(vfs, ROOT_FOLDER, path);
        add_root(vfs, root, &info);
    }
    bool is_loose = layout == LAYOUT_DETECT
                        ? !lists_materials(folder_listing(vfs->worker, &root->top))
                        : layout == LAYOUT_LOOSE;
    if (is_loose && !root->top.stand_in)
        make_loose(vfs, root);
    return root;
}

// Sorts the entries of a VPK or memory root into Folders.
typedef struct {
    Arena *keep, *scratch;
    Folder *top;
    Str top_name;
    Map folders; // by clean name below `top`
} Packer;

static Folder *packed_folder(Packer *packer, Str name)
{
    if (name.len == 0)
        return packer->top;
    Folder *folder = map_get(&packer->folders, name);
    if (folder)
        return folder;
    Folder *parent = packed_folder(packer, path_folder(name));
    folder = arena_new(packer->keep, Folder);
    folder->root = parent->root;
    folder->name = path_join(packer->keep, packer->top_name, name);
    *list_push(packer->keep, &parent->packed_folders) = folder;
    map_put(packer->scratch, &packer->folders, name, folder);
    return folder;
}

static bool has_slash(Str s)
{
    return str_find_char(s, '/') != STR_NONE || str_find_char(s, '\\') != STR_NONE;
}

// NULL if the folder is outside the root.
static Folder *entry_folder(Packer *packer, const VpkEntry *entry)
{
    Str probe = str_format(packer->scratch, "%.*s/x", STR_ARG(entry->folder));
    Str clean = vfs_clean_name(packer->scratch, probe);
    return clean.len ? packed_folder(packer, path_folder(clean)) : NULL;
}

static bool packs_materials(const Vpk *vpk)
{
    for (size_t i = 0; i < vpk->entries.count; i++) {
        Str folder = vpk->entries.items[i].folder;
        while (folder.len && (folder.ptr[0] == '.' || has_slash(str_slice(folder, 0, 1))))
            folder = str_skip(folder, 1);
        Str after = str_slice(folder, MATERIALS.len, MATERIALS.len + 1);
        if (str_starts_with_nocase(folder, MATERIALS) && (after.len == 0 || has_slash(after)))
            return true;
    }
    return false;
}

static bool pack_entries(Vfs *vfs, Diags *diags, VfsRoot *root, RootLayout layout)
{
    bool is_loose = layout == LAYOUT_DETECT ? !packs_materials(&root->vpk) : layout == LAYOUT_LOOSE;
    Folder *top = is_loose ? make_loose(vfs, root) : &root->top;
    Packer packer = {vfs->worker->keep, vfs->worker->scratch, top, top->name};
    const VpkEntry *unsafe = NULL;
    size_t unsafe_count = 0;
    Folder *folder = NULL;
    for (size_t i = 0; i < root->vpk.entries.count; i++) {
        const VpkEntry *entry = &root->vpk.entries.items[i];
        if (i == 0 || !str_equal(entry->folder, entry[-1].folder))
            folder = entry_folder(&packer, entry);
        if (packer.folders.count > MAX_PACKED_FOLDERS)
            return diag_file(diags, DIAG_OVER_LIMIT, root->path, "it has more than %d folders",
                             MAX_PACKED_FOLDERS);
        if (folder && !has_slash(entry->stem) && !has_slash(entry->extension))
            *list_push(packer.keep, &folder->packed_files) = entry;
        else if (unsafe_count++ == 0)
            unsafe = entry;
    }
    if (unsafe)
        diag_file(diags, DIAG_UNSAFE_NAME, root->path,
                  "entries that could lead outside it are left out (%zu), such as \"%.*s\"",
                  unsafe_count, STR_ARG(vpk_entry_path(packer.scratch, unsafe)));
    return true;
}

static void add_parts(Vfs *vfs, VfsRoot *root)
{
    for (size_t i = 0; i < root->vpk.entries.count; i++) {
        const VpkEntry *entry = &root->vpk.entries.items[i];
        Str key = vpk_part_key(entry);
        if (map_get(&root->parts, key))
            continue;
        Str path = vpk_part_path(vfs->worker->scratch, &root->vpk, entry->part);
        map_put(vfs->worker->keep, &root->parts, key, vfs_add_file(vfs, root, path, STR("")));
    }
}

const VfsRoot *vfs_mount_vpk(Vfs *vfs, Diags *diags, Str path, RootLayout layout)
{
    FileInfo info;
    VfsRoot *root = vfs_probe(vfs, path, &info) == OS_OK ? find_root(vfs, &info) : NULL;
    if (root)
        return root;
    root = new_root(vfs, ROOT_VPK, path);
    if (!vpk_open(vfs->worker->keep, diags, root->path, &root->vpk) ||
        !pack_entries(vfs, diags, root, layout))
        return NULL;
    add_parts(vfs, root);
    add_root(vfs, root, &info);
    return root;
}

const VfsRoot *vfs_mount_memory(Vfs *vfs, Diags *diags, const MemoryFile *files, size_t count)
{
    Arena *arena = vfs->worker->keep;
    VfsRoot *root = new_root(vfs, ROOT_MEMORY, STR("(memory)"));
    for (size_t i = 0; i < count; i++) {
        Str name = str_copy(arena, files[i].name);
        if (name.len > VPK_MAX_PATH) {
            diag_file(diags, DIAG_OVER_LIMIT, root->path, "a name is longer than %d bytes",
                      VPK_MAX_PATH);
            continue;
        }
        size_t start = name.len;
        while (start > 0 && !has_slash(str_slice(name, start - 1, start)))
            start--;
        *list_push(arena, &root->vpk.entries) = (VpkEntry){
            .folder = str_slice(name, 0, start ? start - 1 : 0),
            .stem = str_skip(name, start),
            .preload = files[i].content,
        };
    }
    if (!pack_entries(vfs, diags, root, LAYOUT_DETECT))
        return NULL;
    add_root(vfs, root, NULL);
    return root;
}

static void collect_files(Worker *worker, Folder *folder, VfsFiles *files)
{
    const Listing *listing = folder_listing(worker, folder);
    for (size_t i = 0; i < listing->files.count; i++)
        *list_push(worker->keep, files) = &listing->files.items[i];
    for (size_t i = 0; i < listing->folders.count; i++)
        collect_files(worker, listing->folders.items[i], files);
}

VfsFiles vfs_packed_files(Vfs *vfs, const VfsRoot *root)
{
    VfsFiles files = {0};
    if (root->top.stand_in)
        collect_files(vfs->worker, root->top.stand_in, &files);
    for (size_t i = 0; i < root->top.packed_folders.count; i++)
        if (str_equal(root->top.packed_folders.items[i]->name, MATERIALS))
            collect_files(vfs->worker, root->top.packed_folders.items[i], &files);
    return files;
}
