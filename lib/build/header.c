#include "build/header.h"

#include "build/side_file.h"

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
    if (pack && pack_c_header(scratch, diags, pack, session->options->header, &text))
        side_file_write(session, path, text);
}
