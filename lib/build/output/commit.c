// Switches the output folder from the old pack to the new one, or gives up and leaves the old.
#include "base/path.h"
#include "build/output/files.h"
#include "build/output/output.h"

typedef struct {
    Worker *worker;
    Arena *arena;
    Output *output;
    Map wanted; // paths that must stay
    Map inputs; // by identity_of
} Commit;

static Str identity_of(Arena *arena, const FileInfo *info)
{
    return str_copy(
        arena, (Str){(const char *)(uint64_t[]){info->device, info->inode}, 2 * sizeof(uint64_t)});
}

static bool is_input(Commit *commit, const FileInfo *info)
{
    return map_get(&commit->inputs, identity_of(commit->arena, info)) != NULL;
}

static void want(Commit *commit, const OutputFiles *files)
{
    for (size_t i = 0; i < files->count; i++)
        map_put(commit->arena, &commit->wanted, files->items[i].path, commit);
}

static Str full_path(const Commit *commit, const OutputFile *file)
{
    return path_join(commit->arena, commit->output->folder, file->path);
}

// A name with a hash in it is proof enough. Any other file must still be as vmtc wrote it.
static bool may_remove(Commit *commit, const OutputFile *file)
{
    FileInfo info;
    if (output_path_has_hash(file->path))
        return os_stat(full_path(commit, file), &info) != OS_OK || !is_input(commit, &info);
    return (str_is(file->path, PACK_MANIFEST) || str_starts_with(file->path, STR("materials/"))) &&
           file_holds(commit->arena, full_path(commit, file), file->size, file->hash, &info) &&
           !is_input(commit, &info);
}

static void remove_unwanted(Commit *commit, const OutputFiles *files)
{
    // Backwards, since a manifest comes last and has to go before its files.
    for (size_t i = files->count; i-- > 0;) {
        const OutputFile *file = &files->items[i];
        if (!map_get(&commit->wanted, file->path) && may_remove(commit, file))
            commit->output->removed +=
                remove_with_folders(commit->arena, commit->output->folder, file->path);
    }
}

// What this build has written, and any unfinished one before it.
static OutputFiles read_log(const Commit *commit)
{
    OutputFiles logged = {0};
    Str log;
    os_read_file(commit->arena, output_state_path(commit->arena, commit->output, "log"),
                 MAX_OUTPUT_SIZE, &log);
    log_decode(commit->arena, log, &logged);
    return logged;
}

static void remove_unfinished_files(Commit *commit)
{
    const Output *output = commit->output;
    Map swept = {0};
    for (size_t i = 0; i < output->logged.count; i++) {
        const OutputFile *file = &output->logged.items[i];
        Str folder = path_folder(full_path(commit, file));
        if (output_path_has_hash(file->path) && !map_get(&swept, folder)) {
            map_put(commit->arena, &swept, folder, commit);
            remove_temporaries(commit->arena, folder);
        }
    }
    remove_temporaries(commit->arena, output_state_path(commit->arena, output, ""));
}

static bool check_replaceable(Commit *commit, Diags *diags, const OutputFile *file)
{
    Str path = full_path(commit, file);
    FileInfo info;
    if (!file->staged.len || os_stat(path, &info) != OS_OK)
        return true;
    if (is_input(commit, &info))
        return diag_file(diags, DIAG_OUTPUT_IS_INPUT, path,
                         "this file is an input of the build, which would replace it");
    return map_get(&commit->output->by_path, file->path) || str_is(file->path, PACK_MANIFEST) ||
           diag_file(diags, DIAG_FOREIGN_OUTPUT, path,
                     "vmtc did not write this file, and will not replace it");
}

// All that needs room on the disk is done before the first file moves.
static bool prepare_staged(Commit *commit, const OutputFile *file)
{
    if (!file->staged.len)
        return true;
    Str path = full_path(commit, file);
    if (!output_log(commit->worker, commit->output, file))
        return false;
    OsError error = os_make_folders(path_folder(path));
    return !error || output_fail(commit->worker, commit->output, path, error);
}

static bool move_staged(Commit *commit, OutputFile *file)
{
    if (!file->staged.len)
        return true;
    Str path = full_path(commit, file);
    FileInfo info;
    OsError error = os_rename(file->staged, path);
    if (error)
        return output_fail(commit->worker, commit->output, path, error);
    os_stat(path, &info);
    file->stamp = stamp_of(&info);
    return true;
}

static bool install(Commit *commit, Diags *diags, const OutputFiles *files)
{
    bool ok = true;
    for (size_t i = 0; i < files->count; i++)
        ok &= check_replaceable(commit, diags, &files->items[i]);
    for (size_t i = 0; ok && i < files->count; i++)
        ok = prepare_staged(commit, &files->items[i]);
    for (size_t i = 0; ok && i < files->count; i++)
        ok = move_staged(commit, &files->items[i]);
    return ok;
}

// An input that already has the bytes of an output stays its author's. Were it in the journal, a
// later build that no longer reads it would remove it.
static void disown_inputs(Commit *commit, OutputFiles *files)
{
    size_t kept = 0;
    for (size_t i = 0; i < files->count; i++) {
        const OutputFile *file = &files->items[i];
        FileInfo info;
        if (output_path_has_hash(file->path) || map_get(&commit->output->by_path, file->path) ||
            os_stat(full_path(commit, file), &info) != OS_OK || !is_input(commit, &info))
            files->items[kept++] = *file;
    }
    files->count = kept;
}

// The pack is complete by now. If this fails, the log lets the next build carry on.
static void tidy(Commit *commit, Journal *journal)
{
    Output *output = commit->output;
    os_close(&output->log);
    want(commit, &journal->files);
    disown_inputs(commit, &journal->files);
    OutputFiles logged = read_log(commit);
    remove_unfinished_files(commit);
    remove_unwanted(commit, &output->listed);
    remove_unwanted(commit, &logged);
    remove_unwanted(commit, &output->last.files);
    if (output_save_journal(commit->arena, output, journal))
        os_remove(output_state_path(commit->arena, output, "log"));
}

bool output_save_journal(Arena *scratch, const Output *output, Journal *journal)
{
    journal->tool = output->tool;
    journal->boot = output->boot;
    Str path = output_state_path(scratch, output, "journal"),
        bytes = journal_encode(scratch, journal);
    return os_replace_file(path, (StrList){&bytes, 1}) == OS_OK;
}

bool output_commit(Worker *worker, Diags *diags, Output *output, Journal *journal, StrList manifest)
{
    Commit commit = {worker, worker->scratch, output};
    for (size_t i = 0; i < journal->inputs.count; i++)
        map_put(commit.arena, &commit.inputs,
                identity_of(commit.arena, &journal->inputs.items[i].info), &commit);
    if (manifest.count && !output->has_failed) {
        OutputFile *file = list_push(worker->keep, &journal->files);
        *file = (OutputFile){STR(PACK_MANIFEST), .hash = hash_joined(commit.arena, manifest),
                             .size = str_total_length(manifest)};
        output_write(worker, output, file, manifest);
    }

    bool installed = !output->has_failed && install(&commit, diags, &journal->files);
    if (installed)
        tidy(&commit, journal);
    if (output->has_failed)
        diag_file(diags, DIAG_CANNOT_WRITE, output->failed_path, "cannot write: %s",
                  os_error_text(commit.arena, output->error).ptr);
    return installed;
}

static void remove_state(const Commit *commit)
{
    const Output *output = commit->output;
    if (os_stat(output_state_path(commit->arena, output, "journal"), &(FileInfo){0}) == OS_OK)
        return;
    remove_with_folders(commit->arena, output->folder, STR(STATE_FOLDER "/lock"));
    if (output->made_folder)
        os_remove(output->folder);
}

void output_roll_back(Worker *worker, Output *output)
{
    if (output->lock.handle < 0)
        return;
    os_close(&output->log);
    Commit commit = {worker, worker->scratch, output};
    want(&commit, &output->last.files);
    want(&commit, &output->listed);
    want(&commit, &output->logged);

    // A file with no hash in its name has replaced an old one, if it is there. The log keeps it.
    OutputFiles logged = read_log(&commit);
    bool needs_log = output->logged.count > 0;
    for (size_t i = 0; i < logged.count; i++) {
        if (!output_path_has_hash(logged.items[i].path)) {
            map_put(commit.arena, &commit.wanted, logged.items[i].path, &commit);
            needs_log = true;
        }
    }
    remove_unfinished_files(&commit);
    remove_unwanted(&commit, &logged);
    if (needs_log)
        return;
    os_remove(output_state_path(commit.arena, output, "log"));
    remove_state(&commit);
}
