// Careful writing and removing of single files.
#pragma once

#include "base/hash.h"
#include "base/os.h"
#include "vfs/vfs.h"

#define MAX_OUTPUT_SIZE ((size_t)UINT32_MAX)

// os_replace_file, which also makes the folders that are missing.
OsError replace_with_folders(Str path, StrList parts);

// Whether the file is there with this size and hash. `info` is from before it was read.
bool file_holds(Arena *scratch, Str path, uint64_t size, Hash hash, FileInfo *info);

// Removes `folder`/`path`, and then each folder between the two that this leaves empty.
bool remove_with_folders(Arena *scratch, Str folder, Str path);

// Removes the files in a folder that os_replace_file had not finished.
void remove_temporaries(Arena *scratch, Str folder);

// Whether `path` is one of the names of this regular file.
bool leads_to_file(Str path, const FileInfo *file);

// For a file that is about to be written. Returns false after reporting that it is an input.
bool check_not_input(Diags *diags, const VfsUses *inputs, Str path);
