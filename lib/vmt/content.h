// Turns a command's inputs into content roots and a list of materials.
#pragma once

#include "vfs/vfs.h"

typedef struct {
    StrList inputs;           // VMT files, folders, VPKs, or names of materials in the other roots
    StrList includes;         // -I: folders and VPKs
    StrList games;            // --game: folders that hold a gameinfo.txt
    const MemoryFile *memory; // a root ahead of the others; its VMTs are inputs
    size_t memory_count;
} ContentOptions;

typedef struct {
    Str name; // lower case, UTF-8, relative to materials/, with no extension
    const VfsFile *file;
} ContentMaterial;

typedef struct {
    Vfs *vfs;
    LIST(ContentMaterial) materials; // sorted by name, each name once
} Content;

// What can be opened is, and the rest is reported. The result lives in the worker's `keep` arena,
// and does not depend on the order of the inputs.
Content content_open(Worker *worker, Diags *diags, const ContentOptions *options);

// "materials/a/b.vmt" gives "a/b". For textures too.
Str content_name(const VfsFile *file);
