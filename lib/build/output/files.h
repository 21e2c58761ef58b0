// Careful writing and removing of single files.
#pragma once

#include "base/hash.h"
#include "base/os.h"

#define MAX_OUTPUT_SIZE ((size_t)UINT32_MAX)

// os_write_file, which also makes the folders that are missing.
OsError write_with_folders(Str path, Str content);

// Whether the file is there with this size and hash. `info` is from before it was read.
bool file_holds(Arena *scratch, Str path, uint64_t size, Hash hash, FileInfo *info);

// Removes `folder`/`path`, and then each folder between the two that this leaves empty.
bool remove_with_folders(Arena *scratch, Str folder, Str path);

// Removes the files in a folder that os_write_file had not finished.
void remove_temporaries(Arena *scratch, Str folder);
