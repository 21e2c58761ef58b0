#include "build/session.h"

#include "base/path.h"
#include "build/depfile.h"
#include "build/header.h"
#include "build/output/replay.h"
#include "pack/write.h"

TargetSet session_all_targets(const Session *session)
{
    return (1u << session->targets.count) - 1;
}

void session_step(Session *session, const char *name, size_t count, Job *job, void *context)
{
    parallel_step(session->worker, session->options->progress, name, count, job, context);
}

void session_note_inputs(Session *session, const VfsUses *inputs)
{
    for (size_t i = 0; i < inputs->count; i++)
        *list_push(session->arena, &session->journal.inputs) = inputs->items[i];
}

// Two products can come out as one file. The journal has both, so that neither is made again.
typedef struct KeptFile {
    PackFile entry;
    Hash key;
    struct KeptFile *twin;
} KeptFile;

const PackFile *session_keep_file(Session *session, const OutputFile *file)
{
    KeptFile *known = map_get(&session->files, file->path);
    for (const KeptFile *kept = known; kept; kept = kept->twin)
        if (hash_equal(kept->key, file->key))
            return &kept->entry;

    KeptFile *kept = arena_new(session->arena, KeptFile);
    *kept = (KeptFile){
        {file->path, file->size, hash_hex(session->arena, file->hash, 32)}, file->key, known};
    map_put(session->arena, &session->files, file->path, kept);
    *list_push(session->arena, &session->journal.files) = *file;
    if (!known)
        session->journal.summary.bytes += file->size;
    if (!known && output_path_has_hash(file->path))
        *list_push(session->arena, &session->pack.files) = kept->entry;
    return &kept->entry;
}

static bool open_targets(Session *session)
{
    StrList names = session->options->targets;
    for (Str usual = names.count ? STR("") : STR(DEFAULT_TARGETS); usual.len;)
        *list_push(session->arena, &names) = str_next(&usual, ',');
    Profiles profiles;
    bool opened = profiles_open(session->arena, session->diags, names, &profiles);
    session_note_inputs(session, &profiles.files);
    for (size_t i = 0; opened && i < profiles.list.count; i++) {
        const Profile *profile = &profiles.list.items[i];
        if (profile->is_source) {
            session->source = profile;
            continue;
        }
        const LanguageSpec *spec = &language_specs[profile->language];
        *list_push(session->arena, &session->targets) = *profile;
        *list_push(session->arena, &session->pack.targets) =
            (PackTarget){profile->name, spec->language, spec->version, profile->clip_zero_to_one,
                         profile->clip_y_down};
    }
    return opened;
}

static Hash hash_list(Hash hash, StrList list)
{
    hash = hash_more_int(hash, (int64_t)list.count);
    for (size_t i = 0; i < list.count; i++)
        hash = hash_more_str(hash, list.items[i]);
    return hash;
}

static Hash hash_request(const Session *session, Hash request)
{
    const BuildOptions *o = session->options;
    int64_t switches[] = {
        o->dialect,  o->textures.mode, o->textures.quality, o->textures.reencode,
        o->unpacked, o->pipeline,      o->ambient_sh,       o->term,
        o->bake,     o->vtf_version,
    };
    Hash hash = hash_more(session->output.tool, &request, sizeof request);
    hash = hash_more(hash, switches, sizeof switches);
    hash = hash_more(hash, &o->vary, sizeof o->vary);
    hash = hash_more_str(hash_more_str(hash, o->templates), o->cache);
    StrList lists[] = {o->content.inputs, o->content.includes, o->content.games, o->targets,
                       o->cube_maps};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        hash = hash_list(hash, lists[i]);
    for (size_t i = 0; i < o->content.memory_count; i++)
        hash = hash_more_str(hash_more_str(hash, o->content.memory[i].name),
                             o->content.memory[i].content);
    return hash;
}

static void note_path(Session *session, Str path)
{
    VfsUse *use = list_push(session->arena, &session->journal.inputs);
    use->path = path;
    os_stat(path, &use->info);
}

// A new file in any of the folders could stand in for a built-in one.
static void note_template_folder(Session *session, Str folder, int depth)
{
    enum { MAX_DEPTH = 4 };
    note_path(session, folder);
    DirEntries entries;
    os_list_folder(session->arena, folder, &entries);
    for (size_t i = 0; i < entries.count && depth < MAX_DEPTH; i++) {
        const DirEntry *entry = &entries.items[i];
        Str path = path_join(session->arena, folder, entry->name);
        if (entry->kind == FILE_FOLDER && entry->name.ptr[0] != '.')
            note_template_folder(session, path, depth + 1);
        else if (str_ends_with_nocase(path, STR(".glsl")))
            note_path(session, path);
    }
}

static bool open_templates(Session *session)
{
    Str folder = session->options->templates;
    if (folder.len)
        note_template_folder(session, folder, 0);
    session->templates = templates_open(session->worker, session->diags, folder);
    StrList read = session->templates ? templates_files(session->templates) : (StrList){0};
    for (size_t i = 0; i < read.count; i++)
        note_path(session, read.items[i]);
    return session->templates != NULL;
}

static StrList write_manifest(Session *session)
{
    static const char *const dialects[] = {
        [DIALECT_COMMON] = "common", [DIALECT_SDK2013] = "sdk2013"};
    static const char *const modes[] = {
        [TEXTURES_AUTO] = "auto", [TEXTURES_RAW] = "raw", [TEXTURES_NONE] = "none"};
    const BuildOptions *options = session->options;
    Pack *pack = &session->pack;
    if (!pack->targets.count || session->output.has_failed)
        return (StrList){0};
    pack->generator = STR("vmtc " VMTC_VERSION_TEXT);
    pack->dialect = str_from(dialects[options->dialect]);
    pack->ambient = options->ambient_sh ? STR("sh9") : STR("cube");
    pack->texture_mode = str_from(modes[options->textures.mode]);
    StrList manifest = pack_write_manifest(session->worker, pack);

    BuildSummary *summary = &session->journal.summary;
    summary->programs = pack->programs.count;
    summary->textures = pack->textures.count;
    summary->bytes += str_total_length(manifest);
    for (size_t i = 0; i < pack->files.count; i++)
        summary->shader_files += str_starts_with(pack->files.items[i].path, STR("shaders/"));
    return manifest;
}

static void keep_in_memory(Session *session, StrList manifest, Map *files)
{
    for (size_t i = 0; i < session->journal.files.count; i++) {
        OutputFile *file = &session->journal.files.items[i];
        map_put(session->arena, files, file->path, &file->content);
    }
    Str text = str_join_all(session->arena, manifest);
    if (text.len)
        map_put(session->arena, files, STR(PACK_MANIFEST),
                arena_copy(session->arena, &text, sizeof text));
}

// Gives their paths.
static Map find_unsettled_inputs(Session *session, int64_t began_ns)
{
    Map unsettled = {0};
    int64_t now_ns = os_now_ns();
    for (size_t i = 0; i < session->journal.inputs.count; i++) {
        VfsUse *input = &session->journal.inputs.items[i];
        if (input_is_unsettled(input, began_ns, now_ns))
            map_put(session->arena, &unsettled, input->path, input);
    }
    return unsettled;
}

static void remember(Session *session, Hash request, const Map *unsettled)
{
    Journal *journal = &session->journal;
    for (size_t i = 0; i < session->studied.count; i++) {
        const StudiedPicture *studied = &session->studied.items[i];
        KnownPicture known = output_remember_facts(session->worker, &session->output, studied);
        if (!map_get(unsettled, studied->picture->file->path))
            *list_push(session->arena, &journal->pictures) = known;
    }

    // These faults may pass with no change to any input.
    const Diags *diags = session->diags;
    if (!unsettled->count && !diags_have(diags, DIAG_OUT_OF_MEMORY) &&
        !diags_have(diags, DIAG_CANNOT_READ))
        journal->request = request;
    journal->diags = *diags;
}

typedef struct {
    Session session;
    Hash request;
    SessionWork *work;
    const void *context;
    int64_t began_ns;
    BuildResult *result;
    bool has_pack;
} Run;

static bool finish(Run *run)
{
    Session *session = &run->session;
    Output *output = &session->output;
    StrList manifest = write_manifest(session);
    Map unsettled = find_unsettled_inputs(session, run->began_ns);
    remember(session, run->request, &unsettled);
    if (output->cache_error)
        diag_file(session->diags, DIAG_CACHE_UNWRITABLE, output->cache,
                  "cannot write to the cache: %s",
                  os_error_text(session->arena, output->cache_error).ptr);
    if (output->folder.len)
        return output_commit(session->worker, session->diags, output, &session->journal, manifest);
    keep_in_memory(session, manifest, &run->result->files);
    return true;
}

// diags_append, but with no copy if it can be helped: a replay has little else to do.
static void hand_over(Diags *diags, const Diags *more)
{
    if (diags && !diags->list.count)
        *diags = (Diags){diags->arena, more->list, more->error_count};
    else
        diags_append(diags, more);
}

// Making the output folder has changed the folder above it, which may be an input. Starting a tick
// later lets that settle, but is only right if the profiles, which have been read, had settled.
static void wait_for_next_tick(Run *run)
{
    if (find_unsettled_inputs(&run->session, run->began_ns).count)
        return;
    enum { LONGEST_TICK_MS = 20 };
    int64_t made_ns = os_now_ns();
    for (int tries = 0; tries < LONGEST_TICK_MS && run->began_ns <= made_ns; tries++) {
        os_sleep(0.001);
        run->began_ns = os_file_clock_ns();
    }
}

static bool make_or_replay(Run *run)
{
    Session *session = &run->session;
    if (!open_targets(session) || !output_open(session->worker, session->diags, session->options,
                                               session->targets.count > 0, &session->output))
        return false;
    if (session->output.made_folder)
        wait_for_next_tick(run);
    run->request = hash_request(session, run->request);
    if (!last_build_holds(session->worker, &session->output, run->request))
        return output_begin(session->worker, session->diags, &session->output) &&
               open_templates(session) && run->work(session, run->context) && !session->is_void &&
               finish(run);
    session->journal = session->output.last;
    hand_over(session->diags, &session->journal.diags);
    run->result->was_up_to_date = true;
    return true;
}

static void run_job(Worker *worker, void *context, size_t index)
{
    (void)index;
    Run *run = context;
    run->has_pack = make_or_replay(run);
    if (!run->has_pack)
        output_roll_back(worker, &run->session.output);
    else if (run->session.options->depfile.len)
        write_depfile(&run->session);
    if (run->has_pack && run->session.options->c_header.len)
        write_c_header(&run->session);
}

bool session_run(Worker *worker, Diags *diags, const BuildOptions *options, Hash request,
                 SessionWork *work, const void *context, BuildResult *result)
{
    double start = os_seconds();
    Diags own = {.arena = worker->keep};
    Run run = {
        .session = {worker, worker->keep, &own, options, .output = OUTPUT_CLOSED},
        .request = request,
        .work = work,
        .context = context,
        .began_ns = os_file_clock_ns(),
        .result = result,
    };
    *result = (BuildResult){0};
    // As a job of its own, so that the lock is released even if memory runs out.
    bool had_memory = worker_run(worker, run_job, &run, 0);
    Output *output = &run.session.output;
    output_close(output);
    hand_over(diags, &own);
    if (!had_memory)
        diag_file(diags, DIAG_OUT_OF_MEMORY, STR(""), "out of memory");

    result->summary = run.session.journal.summary;
    result->has_manifest = run.session.targets.count > 0;
    result->inputs = run.session.journal.inputs;
    result->has_unsettled_inputs =
        had_memory && find_unsettled_inputs(&run.session, run.began_ns).count;
    result->files_made = output->made;
    result->files_written = output->written;
    result->files_removed = output->removed;
    result->seconds = os_seconds() - start;
    return run.has_pack;
}
