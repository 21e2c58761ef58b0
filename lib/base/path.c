#include "base/path.h"

#include <string.h>

Str path_join(Arena *arena, Str folder, Str name)
{
    if (folder.len == 0 || str_starts_with(name, STR("/")))
        return str_copy(arena, name);
    if (name.len == 0)
        return str_copy(arena, folder);
    size_t start = folder.len + (folder.ptr[folder.len - 1] != '/');
    char *joined = arena_array(arena, char, start + name.len + 1);
    memcpy(joined, folder.ptr, folder.len);
    joined[start - 1] = '/';
    memcpy(joined + start, name.ptr, name.len);
    return (Str){joined, start + name.len};
}

Str path_folder(Str path)
{
    size_t slash = str_find_last_char(path, '/');
    return str_slice(path, 0, slash == STR_NONE ? 0 : MAX(slash, 1));
}

Str path_parent(Arena *arena, Str folder)
{
    while (folder.len > 1 && (folder.ptr[folder.len - 1] == '/' || str_is(path_name(folder), ".")))
        folder.len--;
    if (folder.len == 0 || str_is(folder, "."))
        return STR("..");
    return str_is(path_name(folder), "..") ? path_join(arena, folder, STR(".."))
                                           : path_folder(folder);
}

Str path_name(Str path)
{
    size_t slash = str_find_last_char(path, '/');
    return slash == STR_NONE ? path : str_skip(path, slash + 1);
}

Str path_extension(Str path)
{
    Str name = path_name(path);
    return str_skip(name, str_find_last_char(name, '.'));
}

Str path_without_extension(Str path)
{
    return str_slice(path, 0, path.len - path_extension(path).len);
}
