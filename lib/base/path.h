// Paths as text, with forward slashes. Nothing here touches the disk.
#pragma once

#include "base/str.h"

Str path_join(Arena *arena, Str folder, Str name); // an empty folder or an absolute name gives name
Str path_folder(Str path);                         // "a/b.c" gives "a"; "b.c" gives ""
Str path_parent(Arena *arena, Str folder);         // "a/b/" gives "a"; "a", ""; and "", ".."
Str path_name(Str path);                           // "a/b.c" gives "b.c"
Str path_extension(Str path);                      // "a/b.c" gives ".c"; "a/b" gives ""
Str path_without_extension(Str path);
