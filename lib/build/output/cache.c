#include "build/output/cache.h"

#include "build/output/files.h"
#include "build/output/record.h"

static Str entry_path(Arena *arena, Str folder, Hash key)
{
    Str name = hash_hex(arena, key, 32);
    return str_format(arena, "%.*s/%.2s/%s", STR_ARG(folder), name.ptr, name.ptr + 2);
}

bool cache_get(Arena *arena, Str folder, Hash key, Str *bytes)
{
    Str entry;
    RecordReader payload;
    if (os_read_file(arena, entry_path(arena, folder, key), MAX_OUTPUT_SIZE, &entry) != OS_OK ||
        !record_unseal(&entry, key, &payload))
        return false;
    *bytes = payload.whole;
    return true;
}

OsError cache_put(Arena *scratch, Str folder, Hash key, Str bytes)
{
    ArenaMark mark = arena_mark(scratch);
    Str entry = record_seal(scratch, key, bytes);
    OsError error = replace_with_folders(entry_path(scratch, folder, key), (StrList){&entry, 1});
    arena_rewind(scratch, mark);
    return error;
}
