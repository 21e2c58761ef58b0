#include "build/depfile.h"

#include "base/map.h"
#include "base/path.h"
#include "build/side_file.h"

// Make or Ninja would take these for syntax, and they share no way to escape them.
static bool can_be_named(Str path)
{
    for (size_t i = 0; i < path.len; i++)
        if ((uint8_t)path.ptr[i] < ' ' ||
            str_find_char(STR("\\;=|%*?<>^`\"'&"), path.ptr[i]) != STR_NONE)
            return false;
    return !str_ends_with_nocase(path, STR(")")) && !str_ends_with_nocase(path, STR(":"));
}

static void write_path(Buf *text, Str path)
{
    if (!path.len || path.ptr[0] == '~')
        buf_append(text, path.len ? STR("./") : STR("."));
    for (size_t i = 0; i < path.len; i++) {
        char c = path.ptr[i];
        if (c == ' ' || c == '#' || c == ':' || c == '$')
            buf_char(text, c == '$' ? '$' : '\\');
        buf_char(text, c);
    }
}

static bool is_within(Arena *arena, Str path, Str real_folder)
{
    Str real;
    return os_real_path(arena, path, &real) == OS_OK &&
           str_starts_with(str_format(arena, "%s/", real.ptr), real_folder);
}

// What is absent, or has a name that cannot be written, is stood in for by a folder above it.
static StrList choose_paths(Arena *arena, Diags *diags, const VfsUses *inputs, Str output)
{
    Str real = output;
    os_real_path(arena, output, &real);
    real = str_format(arena, "%.*s/", STR_ARG(real));
    StrList paths = {0};
    Map seen = {0};
    for (size_t i = 0; i < inputs->count; i++) {
        if (inputs->items[i].is_bare_root)
            continue;
        Str path = inputs->items[i].path;
        FileInfo info = inputs->items[i].info;
        if (info.kind == FILE_REGULAR && !can_be_named(path))
            diag_file(diags, DIAG_DEPFILE_NAME, path,
                      "a dependency file cannot name this file, so edits to it may go unnoticed");
        while (path.len > 1 && (info.kind == FILE_OTHER || !can_be_named(path))) {
            path = path_folder(path);
            os_stat(path, &info);
        }
        if (info.kind == FILE_OTHER || !can_be_named(path) || map_get(&seen, path) ||
            (info.kind == FILE_FOLDER && is_within(arena, path, real)))
            continue;
        map_put(arena, &seen, path, &seen);
        *list_push(arena, &paths) = path;
    }
    return paths;
}

void write_depfile(Session *session)
{
    const Output *output = &session->output;
    Arena *scratch = session->worker->scratch;
    Str path = session->options->depfile;
    // With no manifest, the journal is the one file that every build leaves.
    Str target = session->targets.count ? path_join(scratch, output->folder, STR(PACK_MANIFEST))
                                        : output_state_path(scratch, output, "journal");
    if (!can_be_named(target)) {
        diag_file(session->diags, DIAG_CANNOT_WRITE, path,
                  "a dependency file cannot name the target %.*s", STR_ARG(target));
        return;
    }
    StrList paths = choose_paths(scratch, session->diags, &session->journal.inputs, output->folder);
    Buf text = {.arena = scratch};
    write_path(&text, target);
    buf_char(&text, ':');
    for (size_t i = 0; i < paths.count; i++) {
        buf_append(&text, STR(" \\\n  "));
        write_path(&text, paths.items[i]);
    }
    buf_char(&text, '\n');
    for (size_t i = 0; i < paths.count; i++) {
        write_path(&text, paths.items[i]);
        buf_append(&text, STR(":\n"));
    }
    side_file_write(session, path, buf_str(&text));
}
