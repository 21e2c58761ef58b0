#include "build/output/files.h"

#include "base/path.h"

OsError replace_with_folders(Str path, StrList parts)
{
    OsError error = os_replace_file(path, parts);
    if (error != OS_NOT_FOUND)
        return error;
    error = os_make_folders(path_folder(path));
    return error ? error : os_replace_file(path, parts);
}

bool file_holds(Arena *scratch, Str path, uint64_t size, Hash hash, FileInfo *info)
{
    if (os_stat(path, info) != OS_OK || info->size != size)
        return false;
    ArenaMark mark = arena_mark(scratch);
    Str content;
    bool holds =
        os_read_file(scratch, path, size, &content) == OS_OK && hash_equal(hash_str(content), hash);
    arena_rewind(scratch, mark);
    return holds;
}

static bool remove_if(FileKind kind, Str path)
{
    return os_kind_unfollowed(path) == kind && os_remove(path) == OS_OK;
}

bool remove_with_folders(Arena *scratch, Str folder, Str path)
{
    ArenaMark mark = arena_mark(scratch);
    bool removed = remove_if(FILE_REGULAR, path_join(scratch, folder, path));
    do
        path = path_folder(path);
    while (path.len && remove_if(FILE_FOLDER, path_join(scratch, folder, path)));
    arena_rewind(scratch, mark);
    return removed;
}

void remove_temporaries(Arena *scratch, Str folder)
{
    ArenaMark mark = arena_mark(scratch);
    DirEntries entries;
    os_list_folder(scratch, folder, &entries);
    for (size_t i = 0; i < entries.count; i++)
        if (str_ends_with_nocase(entries.items[i].name, STR(OS_TEMPORARY_SUFFIX)))
            os_remove(path_join(scratch, folder, entries.items[i].name));
    arena_rewind(scratch, mark);
}

bool leads_to_file(Str path, const FileInfo *file)
{
    FileInfo info;
    return file->kind == FILE_REGULAR && os_stat(path, &info) == OS_OK &&
           info.device == file->device && info.inode == file->inode;
}

bool check_not_input(Diags *diags, const VfsUses *inputs, Str path)
{
    FileInfo file;
    if (os_stat(path, &file) != OS_OK)
        return true;
    for (size_t i = 0; i < inputs->count; i++) {
        if (!leads_to_file(inputs->items[i].path, &file))
            continue;
        diag_file(diags, DIAG_OUTPUT_IS_INPUT, path,
                  "this file is an input, so it is not replaced");
        diag_hint(diags, "choose another name");
        return false;
    }
    return true;
}
