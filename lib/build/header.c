#include "build/header.h"

#include "base/path.h"
#include "build/output/files.h"

static bool is_same_file(const FileInfo *a, const FileInfo *b)
{
    return a->kind == FILE_REGULAR && a->device == b->device && a->inode == b->inode;
}

static bool is_input_or_manifest(const Session *session, Str path)
{
    FileInfo file, manifest = {0};
    if (os_stat(path, &file) != OS_OK)
        return false;
    const VfsUses *inputs = &session->journal.inputs;
    for (size_t i = 0; i < inputs->count; i++) {
        FileInfo input;
        if (os_stat(inputs->items[i].path, &input) == OS_OK && is_same_file(&input, &file))
            return true;
    }
    os_stat(path_join(session->worker->scratch, session->output.folder, STR(PACK_MANIFEST)),
            &manifest);
    return is_same_file(&manifest, &file);
}

void write_c_header(Session *session)
{
    Arena *scratch = session->worker->scratch;
    Diags *diags = session->diags;
    Str path = session->options->c_header, text;
    if (!session->targets.count) {
        diag_file(diags, DIAG_NO_HEADER, path, "the target source has no shaders to describe");
        return;
    }
    const Pack *pack = pack_open(scratch, diags, session->output.folder);
    if (!pack || !pack_c_header(scratch, diags, pack, session->options->header, &text) ||
        file_holds(scratch, path, text.len, hash_str(text), &(FileInfo){0}))
        return;
    if (is_input_or_manifest(session, path)) {
        diag_file(diags, DIAG_NO_HEADER, path, "the header would replace an input or the manifest");
        return;
    }
    OsError error = write_with_folders(path, text);
    if (error)
        diag_file(diags, DIAG_CANNOT_WRITE, path, "cannot write: %s",
                  os_error_text(scratch, error).ptr);
}
