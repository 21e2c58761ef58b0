// Dependency files, as compilers write them for Make and Ninja.
#pragma once

#include "vfs/vfs.h"

// Writes a rule that makes `target` depend on `inputs`, and an empty rule for each of them, so that
// deleting one is not an error. Folders are among them, so a new file is noticed. Whatever lies in
// the folder `output` is left out, unless it is a file. Returns false after reporting an error.
bool depfile_write(Arena *scratch, Diags *diags, Str path, Str target, const VfsUses *inputs,
                   Str output);
