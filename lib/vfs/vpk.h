// The directory of a VPK archive, version 1 or 2.
#pragma once

#include "base/diag.h"

enum {
    VPK_EMBEDDED = 0x7FFF, // the part number of data that follows the tree
    VPK_MAX_PATH = 512,
};

// The content is `preload`, then `length` bytes of a part.
typedef struct VpkEntry {
    Str folder, stem, extension; // as stored; any may be empty
    Str preload;
    uint32_t crc;
    uint32_t offset, length;
    uint16_t part;
} VpkEntry;

typedef struct {
    Str path;
    uint32_t version;
    uint64_t data_start;    // of the embedded data
    LIST(VpkEntry) entries; // in the order of the tree
} Vpk;

// Reads the header and tree, and no content. Returns false after reporting an error.
bool vpk_open(Arena *arena, Diags *diags, Str path, Vpk *vpk);

Str vpk_entry_path(Arena *arena, const VpkEntry *entry); // "materials/A.vmt"

// The file that holds a part: the archive itself for VPK_EMBEDDED, else "name_012.vpk".
Str vpk_part_path(Arena *arena, const Vpk *vpk, uint16_t part);

// These three go by the name alone.
bool is_vpk_path(Str path);
Str vpk_directory_path(Arena *arena, Str path);  // "pak.vpk" gives "pak_dir.vpk"
Str vpk_archive_of_part(Arena *arena, Str path); // so does "pak_012.vpk"; any other form gives ""

static inline uint64_t vpk_entry_size(const VpkEntry *entry)
{
    return entry->preload.len + (uint64_t)entry->length;
}

// Where the bytes after the preload start, in the file that vpk_part_path names.
static inline uint64_t vpk_entry_offset(const Vpk *vpk, const VpkEntry *entry)
{
    return entry->offset + (entry->part == VPK_EMBEDDED ? vpk->data_start : 0);
}

// A view of the entry's part number, for a Map.
static inline Str vpk_part_key(const VpkEntry *entry)
{
    return (Str){(const char *)&entry->part, sizeof entry->part};
}
