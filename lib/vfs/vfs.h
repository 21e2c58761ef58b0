// Content roots (folders, VPKs, files in memory) behind one index that ignores case.
//
// One thread mounts the roots; after that any thread may look up and read. Folders are listed when
// a look-up first reaches them, into the asking worker's `keep` arena, so a Vfs and its files live
// as long as the pool and need no closing.
#pragma once

#include "base/diag.h"
#include "base/hash.h"
#include "base/os.h"
#include "base/worker.h"

typedef struct Vfs Vfs;
typedef struct VfsRoot VfsRoot;
typedef struct VfsFile VfsFile;
typedef struct VpkEntry VpkEntry;

struct VfsFile {
    Str path; // as shown to the user: "mod/materials/A.vtf", "pak_dir.vpk/materials/a.vtf"
    Str name; // within its root, as vfs_clean_name gives it: "materials/a.vtf"
    const VfsRoot *root;
    bool is_loose; // outside any materials/, so its own folder is searched first

    const VpkEntry *entry;          // private: NULL for a file on disk
    _Atomic(const FileInfo *) seen; // private: how it was when first used
};

typedef LIST(const VfsFile *) VfsFiles;

typedef struct {
    Str name; // "materials/a.vmt"
    Str content;
} MemoryFile;

// Mounting. Roots are searched in the order of mounting, and mounting one again gives the same
// root. The path of a failed mount has been reported, and the result is NULL.

Vfs *vfs_create(Worker *worker);

typedef enum {
    LAYOUT_GAME,   // content is under materials/
    LAYOUT_LOOSE,  // the root also stands in for materials/ itself
    LAYOUT_DETECT, // loose if it has no materials/
} RootLayout;

const VfsRoot *vfs_mount_folder(Vfs *vfs, Diags *diags, Str path, RootLayout layout);
const VfsRoot *vfs_mount_vpk(Vfs *vfs, Diags *diags, Str path, RootLayout layout);

// The contents are not copied.
const VfsRoot *vfs_mount_memory(Vfs *vfs, Diags *diags, const MemoryFile *files, size_t count);

size_t vfs_root_count(const Vfs *vfs);
size_t vfs_root_place(const VfsRoot *root); // in the order of searching, from 0

// A file on disk that is known by its path, not found by name. `root` is its home, or NULL.
VfsFile *vfs_add_file(Vfs *vfs, const VfsRoot *root, Str path, Str name);

// Every file under materials/ in a VPK or memory root.
VfsFiles vfs_packed_files(Vfs *vfs, const VfsRoot *root);

// os_stat and os_list_folder, noted for vfs_uses. Only while mounting. A folder is listed once,
// and look-ups reuse the entries, so leave them as they are.
OsError vfs_probe(Vfs *vfs, Str path, FileInfo *info);
OsError vfs_list_folder(Vfs *vfs, Str path, DirEntries *entries, FileInfo *info);

// Looking up.

// A name as the index holds it: UTF-8, lower case, single forward slashes, with "." and ".."
// worked out. Empty if it climbs above its start or names a drive.
Str vfs_clean_name(Arena *arena, Str name);

// With ".vmt", each of "a/b", "materials/a/b" and "A\b.vmt" gives "materials/a/b.vmt". Empty as
// above.
Str vfs_full_name(Arena *arena, Str name, const char *extension);

// Finds "materials/a.vtf", however it is spelt, or gives NULL. The root of `asker` (which may be
// NULL) is searched first. Asking again gives the same pointer.
const VfsFile *vfs_find(Worker *worker, const Vfs *vfs, const VfsFile *asker, Str name);

// The first of `names` that any root has, unless a root that is searched earlier has one of
// `stand_ins`. All are clean.
const VfsFile *vfs_find_any(Worker *worker, const Vfs *vfs, const VfsFile *asker, StrList names,
                            StrList stand_ins);

// A hint for a failed look-up: `looked for materials/a.vtf in mod, hl2; did you mean ...?`
Str vfs_explain_missing(Worker *worker, Arena *arena, const Vfs *vfs, const VfsFile *asker,
                        Str name);

// Reading. Both return false after reporting an error.

// The content is NUL-terminated, and a VPK's CRC has been checked.
bool vfs_read(Worker *worker, Arena *arena, Diags *diags, const VfsFile *file, size_t limit,
              Str *content);

// The first `count` bytes, or all of a shorter file, and the size of the whole.
bool vfs_read_prefix(Worker *worker, Arena *arena, Diags *diags, const VfsFile *file, size_t count,
                     Str *prefix, uint64_t *size);

// For incremental builds.

// Changes when the content may have: size, times and inode as first seen, or a VPK entry's CRC.
// Costs one stat at most, and counts as a use.
Hash vfs_stamp(Worker *worker, const VfsFile *file);

typedef struct {
    Str path;
    FileInfo info;     // from just before the first use; zeroed if nothing was there
    bool is_bare_root; // a folder of which nothing matters but that it has one materials/
} VfsUse;

// Whether a fresh look finds it changed.
bool vfs_use_has_changed(Arena *scratch, const VfsUse *use);

typedef LIST(VfsUse) VfsUses;

// Every disk file read and folder listed or probed so far, sorted by path. If none has changed,
// the same calls give the same results. No other thread may be using the Vfs.
VfsUses vfs_uses(Arena *arena, const Vfs *vfs);
