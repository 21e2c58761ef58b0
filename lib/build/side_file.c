#include "build/side_file.h"

#include "base/path.h"
#include "build/output/files.h"

static bool is_in_pack(const Session *session, Str path)
{
    FileInfo file;
    if (os_stat(path, &file) != OS_OK)
        return false;
    const OutputFiles *files = &session->journal.files;
    Arena *scratch = session->worker->scratch;
    for (size_t i = 0; i < files->count; i++)
        if (leads_to_file(path_join(scratch, session->output.folder, files->items[i].path), &file))
            return true;
    return false;
}

void side_file_write(Session *session, Str path, Str content)
{
    Arena *scratch = session->worker->scratch;
    if (file_holds(scratch, path, content.len, hash_str(content), &(FileInfo){0}) ||
        !check_not_input(session->diags, &session->journal.inputs, path))
        return;
    if (is_in_pack(session, path)) {
        diag_file(session->diags, DIAG_CANNOT_WRITE, path, "this file is a part of the pack");
        diag_hint(session->diags, "choose another name");
        return;
    }
    OsError error = os_make_folders(path_folder(path));
    if (error || (error = os_write_file(path, content)))
        diag_file(session->diags, DIAG_CANNOT_WRITE, path, "cannot write: %s",
                  os_error_text(scratch, error).ptr);
}
