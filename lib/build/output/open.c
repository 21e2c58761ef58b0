// Takes charge of an output folder, and finds out what vmtc has put there before.
#include "base/json_reader.h"
#include "base/path.h"
#include "build/output/files.h"
#include "build/output/output.h"

enum { MAX_LOCK_TRIES = 1000 };

Str output_state_path(Arena *arena, const Output *output, const char *name)
{
    return path_join(arena, output->folder, str_format(arena, STATE_FOLDER "/%s", name));
}

static Hash tool_hash(void)
{
    return hash_more_str(hash_str(STR(VMTC_VERSION_TEXT)), os_build_id());
}

static void read_journal(Arena *arena, Output *output)
{
    Str path = output_state_path(arena, output, "journal"), bytes;
    FileInfo info;
    if (os_stat(path, &info) == OS_OK &&
        os_read_file(arena, path, MAX_OUTPUT_SIZE, &bytes) == OS_OK)
        output->has_unsound_journal = !journal_decode(arena, bytes, &output->last);
    // A change within the clock tick of the last one leaves a stamp as it was.
    output->boot = hash_str(os_boot_id(arena));
    output->trusted_before_ns =
        hash_equal(output->last.boot, output->boot) ? info.modified_ns : INT64_MIN;
}

// A full disk can leave half an entry, which would hide those that follow it.
static OsError read_log(Arena *arena, Output *output)
{
    Str path = output_state_path(arena, output, "log"), log;
    os_read_file(arena, path, MAX_OUTPUT_SIZE, &log);
    size_t sound = log_decode(arena, log, &output->logged);
    return sound < log.len ? os_write_file(path, str_slice(log, 0, sound)) : OS_OK;
}

static OutputFile *find_manifest(const OutputFiles *files)
{
    for (size_t i = files->count; i-- > 0;)
        if (str_is(files->items[i].path, PACK_MANIFEST))
            return &files->items[i];
    return NULL;
}

static void note_listed_files(Arena *arena, Output *output, const cJSON *root, Str manifest)
{
    const cJSON *files = cJSON_GetObjectItemCaseSensitive(root, "files");
    for (const cJSON *file = files ? files->child : NULL; file; file = file->next)
        if (pack_path_is_inside(str_from(file->string)))
            list_push(arena, &output->listed)->path = str_copy(arena, str_from(file->string));
    *list_push(arena, &output->listed) =
        (OutputFile){.path = STR(PACK_MANIFEST), .hash = hash_str(manifest), .size = manifest.len};
}

// False if there is a manifest.json, and it is someone else's.
static bool read_manifest(Worker *worker, Output *output)
{
    OutputFile *known = find_manifest(&output->last.files);
    OutputFile checked = known ? *known : (OutputFile){0};
    if (known && output_is_intact(worker->scratch, output, &checked))
        return true;

    ArenaMark mark = arena_mark(worker->scratch);
    Str path = path_join(worker->scratch, output->folder, STR(PACK_MANIFEST)), bytes;
    OsError error = os_read_file(worker->scratch, path, MAX_OUTPUT_SIZE, &bytes);
    cJSON *root = json_parse(worker->scratch, NULL, path, bytes, &(Source){0});
    Str generator = str_from(cJSON_GetStringValue(cJSON_GetObjectItem(root, "generator")));
    bool is_signed = str_starts_with(generator, STR("vmtc "));
    if (is_signed)
        note_listed_files(worker->keep, output, root, bytes);
    bool is_other_json = root && root->child && !cJSON_HasObjectItem(root, "materials");
    bool was_ours = known || find_manifest(&output->logged) || output->has_unsound_journal ||
                    str_find(str_slice(bytes, 0, 64), STR("\"generator\": \"vmtc ")) != STR_NONE;
    // As a power cut leaves it.
    bool is_blank = !error && (!bytes.len || str_starts_with(bytes, STR("\0\0\0\0")));
    bool is_damaged = (was_ours && !is_other_json) || is_blank;
    cJSON_Delete(root);
    arena_rewind(worker->scratch, mark);
    return error == OS_NOT_FOUND || is_signed || is_damaged;
}

static void index_files(Arena *arena, Output *output, const OutputFiles *files)
{
    for (size_t i = 0; i < files->count; i++) {
        OutputFile *file = &files->items[i];
        map_put(arena, &output->by_key, hash_as_key(&file->key), file);
        map_put(arena, &output->by_path, file->path, file);
    }
}

static void index_all(Arena *arena, Output *output)
{
    index_files(arena, output, &output->listed);
    index_files(arena, output, &output->logged);
    index_files(arena, output, &output->last.files);
    for (size_t i = 0; i < output->last.pictures.count; i++) {
        KnownPicture *known = &output->last.pictures.items[i];
        map_put(arena, &output->pictures_by_key, hash_as_key(&known->key), known);
    }
}

static bool refuse_manifest(Worker *worker, Diags *diags, const Output *output)
{
    return diag_file(diags, DIAG_FOREIGN_OUTPUT,
                     path_join(worker->scratch, output->folder, STR(PACK_MANIFEST)),
                     "vmtc did not write this file, and will not replace it");
}

static bool cannot_write(Worker *worker, Diags *diags, const Output *output, OsError error)
{
    return diag_file(diags, DIAG_CANNOT_WRITE, output->folder,
                     "cannot write to the output folder: %s",
                     os_error_text(worker->scratch, error).ptr);
}

// A build that leaves nothing takes its lock file with it, and then the next one starts again.
static OsError take_lock(Arena *scratch, Output *output)
{
    Str path = output_state_path(scratch, output, "lock");
    OsError error = OS_NOT_FOUND;
    for (int tries = 0; error == OS_NOT_FOUND && tries < MAX_LOCK_TRIES; tries++) {
        error = os_make_folders(path_folder(path));
        error = error ? error : os_lock(path, &output->lock);
    }
    return error;
}

bool output_open(Worker *worker, Diags *diags, const BuildOptions *options, bool has_manifest,
                 Output *output)
{
    *output = OUTPUT_CLOSED;
    output->folder = options->output;
    output->cache = options->cache;
    output->tool = tool_hash();
    if (!output->folder.len)
        return true;

    // Someone else's folder is refused before anything is put in it.
    Str state = path_join(worker->scratch, output->folder, STR(STATE_FOLDER));
    if (has_manifest && os_stat(state, &(FileInfo){0}) == OS_NOT_FOUND &&
        !read_manifest(worker, &(Output){.folder = output->folder}))
        return refuse_manifest(worker, diags, output);

    output->made_folder = os_stat(output->folder, &(FileInfo){0}) == OS_NOT_FOUND;
    OsError error = take_lock(worker->scratch, output);
    if (!error)
        error = read_log(worker->keep, output);
    if (error)
        return cannot_write(worker, diags, output, error);
    read_journal(worker->keep, output);
    if (!read_manifest(worker, output) && has_manifest)
        return refuse_manifest(worker, diags, output);
    index_all(worker->keep, output);
    return true;
}

bool output_begin(Worker *worker, Diags *diags, Output *output)
{
    if (!output->folder.len)
        return true;
    OsError error =
        os_open_to_append(output_state_path(worker->scratch, output, "log"), &output->log);
    return !error || cannot_write(worker, diags, output, error);
}

void output_close(Output *output)
{
    os_close(&output->log);
    os_close(&output->lock);
}

bool build_last_diagnostics(Worker *worker, Str folder, Diags *diags)
{
    Output output = {.folder = folder};
    read_journal(worker->keep, &output);
    OutputFile *manifest = find_manifest(&output.last.files);
    if (!manifest || !hash_equal(output.last.tool, tool_hash()) ||
        !output_is_intact(worker->scratch, &output, manifest))
        return false;
    diags_append(diags, &output.last.diags);
    return true;
}
