// A content-addressed cache in a folder. Entries appear whole and are checksummed, so builds may
// share it with no lock, and any part of it may be deleted or damaged at any time.
#pragma once

#include "base/hash.h"
#include "base/os.h"

// False if there is no sound entry.
bool cache_get(Arena *arena, Str folder, Hash key, Str *bytes);

OsError cache_put(Arena *scratch, Str folder, Hash key, Str bytes);
