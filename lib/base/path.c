#include "base/path.h"

Str path_join(Arena *arena, Str folder, Str name)
{
    if (folder.len == 0 || str_starts_with(name, STR("/")))
        return str_copy(arena, name);
    bool needs_slash = name.len && folder.ptr[folder.len - 1] != '/';
    return str_join(arena, folder, needs_slash ? STR("/") : STR(""), name);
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
