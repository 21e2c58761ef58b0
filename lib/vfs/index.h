// The inside of a Vfs.
//
// Each root is a tree of Folders. A View merges the Folders of one name from every root, so a
// look-up costs one hash per path component however many roots there are. A Folder's Listing and a
// View's Index are made on first use and published by compare-and-swap: two threads may both make
// one, but all use the winner's, and none waits.
#pragma once

#include "base/map.h"
#include "vfs/vfs.h"
#include "vfs/vpk.h"

#include <stdatomic.h>

typedef struct Folder Folder;
typedef LIST(Folder *) Folders;

typedef struct {
    FileInfo info;
    OsError error;
    LIST(VfsFile) files;
    Folders folders;
} Listing;

struct Folder {
    const VfsRoot *root;
    Str path, name;   // as in VfsFile
    Folder *stand_in; // of a loose root's top: the same folder again, named "materials"
    LIST(const VpkEntry *) packed_files;
    Folders packed_folders;
    _Atomic(Listing *) listing;
};

typedef enum { ROOT_FOLDER, ROOT_VPK, ROOT_MEMORY } RootKind;

struct VfsRoot {
    const Vfs *vfs;
    size_t place; // among its roots
    RootKind kind;
    Str path;
    Folder top;
    Vpk vpk;   // files in memory are entries that are all preload
    Map parts; // vpk_part_key to the part's VfsFile
};

typedef struct Match {
    const VfsFile *file;
    const struct Match *next; // the same name in a later root
} Match;

// A file or folder of an Index, for suggestions.
typedef struct {
    Str name;
    uint64_t letters; // str_letter_set of the name without its extension
    bool is_folder;
} IndexName;

typedef struct {
    Map files;             // to Match
    Map views;             // to View
    LIST(IndexName) names; // sorted
    const Folder *unreadable;
} Index;

typedef struct {
    Folders folders; // the last one wins
    _Atomic(Index *) index;
    atomic_bool has_other_look_ups; // of the top: some name did not start with materials/
} View;

typedef struct {
    FileInfo info;
    OsError error;
    DirEntries entries;
} DiskFolder;

// It counts as used, since it can become a folder while the one that holds it keeps its stamp.
static inline bool is_broken_link(const DirEntry *entry)
{
    return entry->is_link && entry->kind == FILE_OTHER;
}

struct Vfs {
    Worker *worker; // that mounts
    LIST(VfsRoot *) roots;
    Map roots_by_identity;
    View *top;
    LIST(VfsFile *) added_files;
    VfsUses probes;
    Map listed; // while mounting: a path to its DiskFolder
};

const Listing *folder_listing(Worker *worker, Folder *folder);
const Index *view_index(Worker *worker, View *view);

// Remembers the last folder, since the names tried for one texture share theirs. Start with the
// first two.
typedef struct {
    Worker *worker;
    const Vfs *vfs;
    bool has_folder;
    Str folder;
    View *view;
} Finder;

const Match *find_matches(Finder *finder, Str name); // of a clean name

// vfs_clean_name, with no copy if `name` is plainly clean already.
Str as_clean_name(Arena *arena, Str name);
