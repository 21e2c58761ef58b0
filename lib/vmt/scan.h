// Finds the VMT files among a command's inputs, and the content root of each.
#pragma once

#include "base/map.h"
#include "vfs/vfs.h"

typedef struct {
    Str path, real; // as shown, and with links resolved
    bool is_vpk;
    RootLayout layout;
    const VfsRoot *mounted;
} InputRoot;

typedef struct {
    Str path, real;
    Str name; // "materials/A.vmt"
    InputRoot *root;
} InputFile;

// Start with the first three. Nothing is mounted here.
typedef struct {
    Arena *arena;
    Diags *diags;
    Vfs *vfs;
    LIST(InputRoot *) roots;
    LIST(InputFile) files;
    Map roots_by_path, places_by_path;
} Scan;

// Adds a VMT, a VPK, or all the VMTs under a folder. `info` is that of `path`.
void scan_input(Scan *scan, Str path, const FileInfo *info);
