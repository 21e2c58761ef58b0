#include "build/shaders.h"

enum { D3D_SAMPLER_REGISTERS = 16 };

typedef struct {
    const OutputFile *file;
    const char *fault; // if the target's language cannot express the stage
} StageFile;

struct StageFiles {
    Hash hash;
    _Atomic TargetSet claimed;
    StageFile targets[];
};

static SharedSet shared_set(Arena *arena, size_t most_items)
{
    size_t capacity = 2 * most_items + 1;
    return (SharedSet){arena_alloc(arena, capacity, sizeof(_Atomic(Hash *))), capacity};
}

// Gives the item that has this hash. If there is none, adds and gives `item`, which may be NULL.
static void *find_or_add(const SharedSet *set, Hash hash, Hash *item)
{
    for (size_t at = hash.low % set->capacity;; at = (at + 1) % set->capacity) {
        Hash *found = set->slots[at];
        if (!found && (!item || atomic_compare_exchange_strong(&set->slots[at], &found, item)))
            return item;
        if (hash_equal(*found, hash))
            return found;
    }
}

Shaders shaders_begin(Session *session, size_t most_programs)
{
    return (Shaders){session, shared_set(session->arena, most_programs * STAGE_COUNT),
                     shared_set(session->arena, most_programs)};
}

// One stage of one program, on its way to files.
typedef struct {
    Session *session;
    const char *stem; // the template's name
    const Program *program;
    Stage stage;
    StageFiles *result;
} StageWork;

static Product stage_product(Arena *arena, const StageWork *work, size_t target)
{
    const Profile *profile = &work->session->targets.items[target];
    return (Product){
        .key = hash_more_int(work->result->hash, profile->language),
        .stem = str_format(arena, "shaders/%s/%s", profile->name.ptr, work->stem),
        .suffix = language_specs[profile->language].suffixes[work->stage],
    };
}

static void make_files(Worker *worker, const StageWork *work, TargetSet targets)
{
    Session *session = work->session;
    StageFile *files = work->result->targets;
    Product products[MAX_TARGETS];
    unsigned languages = 0;
    for (size_t i = 0; i < session->targets.count; i++) {
        if (!has_target(targets, i))
            continue;
        products[i] = stage_product(worker->scratch, work, i);
        files[i].file = output_reuse(worker, &session->output, &products[i]);
        languages |= files[i].file ? 0 : 1u << session->targets.items[i].language;
    }
    Translation translations[SHADER_LANGUAGE_COUNT];
    shader_translate(worker->scratch, work->program, work->stage, languages, translations);
    for (size_t i = 0; i < session->targets.count; i++) {
        if (!has_target(targets, i) || files[i].file)
            continue;
        const Translation *translation = &translations[session->targets.items[i].language];
        if (translation->fault.len)
            files[i].fault = str_copy(worker->keep, translation->fault).ptr;
        else
            files[i].file = output_store(worker, &session->output, &products[i], translation->code);
    }
}

static const StageFiles *emit_stage(Worker *worker, Shaders *shaders, StageWork work,
                                    TargetSet targets)
{
    Hash hash = hash_more_str(work.program->hashes[work.stage], str_from(work.stem));
    work.result = find_or_add(&shaders->stages, hash, NULL);
    if (!work.result) {
        size_t size = sizeof(StageFiles) + work.session->targets.count * sizeof(StageFile);
        StageFiles *fresh = arena_alloc(worker->keep, 1, size);
        fresh->hash = hash;
        work.result = find_or_add(&shaders->stages, hash, &fresh->hash);
    }
    TargetSet unclaimed = targets & ~atomic_fetch_or(&work.result->claimed, targets);
    if (unclaimed && !work.session->output.has_failed)
        make_files(worker, &work, unclaimed);
    return work.result;
}

static Refusal past_limit(Arena *arena, const Profile *profile, Str need, const char *limit,
                          int value)
{
    return refusal(arena, DIAG_TARGET_LIMIT, "%s, and target %s allows %d (%s)", need.ptr,
                   profile->name.ptr, value, limit);
}

static Refusal find_misfit(Arena *arena, const Profile *profile, const Features *features,
                           const Reflection *reflection)
{
    int lights = (int)features->values[FEATURE_LIGHTS];
    if (lights > profile->max_lights)
        return past_limit(arena, profile, str_format(arena, "the program is for %d lights", lights),
                          "max_lights", profile->max_lights);
    size_t samplers = reflection->samplers.count;
    if (samplers > (size_t)profile->max_samplers)
        return past_limit(arena, profile,
                          str_format(arena, "the program needs %zu samplers", samplers),
                          "max_samplers", profile->max_samplers);
    for (size_t i = 0; i < reflection->blocks.count; i++) {
        const ReflectedBlock *block = &reflection->blocks.items[i];
        if (block->size > (uint32_t)profile->max_uniform_bytes)
            return past_limit(
                arena, profile,
                str_format(arena, "the uniform block %s has %u bytes", block->name, block->size),
                "max_uniform_bytes", profile->max_uniform_bytes);
    }
    for (size_t i = 0; i < samplers && profile->language == SHADER_HLSL_50; i++) {
        const ReflectedSampler *sampler = &reflection->samplers.items[i];
        if (sampler->binding >= D3D_SAMPLER_REGISTERS)
            return refusal(
                arena, DIAG_CANNOT_TRANSLATE,
                "the sampler %s has binding %u, and HLSL has only the registers s0 to s%d",
                sampler->name, sampler->binding, D3D_SAMPLER_REGISTERS - 1);
    }
    return (Refusal){0};
}

// Few programs differ in their attributes, blocks and samplers, so those lists are shared.
static const Interface *share_interface(Worker *worker, Shaders *shaders,
                                        const Reflection *reflection)
{
    Hash hash = interface_hash(worker->scratch, reflection);
    const Interface *shared = find_or_add(&shaders->interfaces, hash, NULL);
    if (shared)
        return shared;
    Interface *fresh = interface_new(worker->keep, reflection);
    fresh->hash = hash;
    return find_or_add(&shaders->interfaces, hash, &fresh->hash);
}

EmittedProgram shaders_emit(Worker *worker, Shaders *shaders, const Features *features,
                            const Program *program, TargetSet targets)
{
    Session *session = shaders->session;
    const Interface *interface = share_interface(worker, shaders, &program->reflection);
    EmittedProgram emitted = {.entry = interface->lists, .misfit = interface->misfit};
    emitted.entry.key = str_copy(worker->keep, features_key(worker->scratch, features));
    for (size_t i = 0; i < session->targets.count && !emitted.misfit.text; i++)
        if (has_target(targets, i))
            emitted.misfit = find_misfit(worker->keep, &session->targets.items[i], features,
                                         &program->reflection);
    if (emitted.misfit.text)
        return emitted;

    const char *stem = family_template(features->family);
    Str digits = hash_hex(worker->scratch, hash_bytes(program->hashes, sizeof program->hashes),
                          PACK_NAME_DIGITS);
    emitted.entry.name = str_format(worker->keep, "%s-%s", stem, digits.ptr);
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        emitted.stages[stage] =
            emit_stage(worker, shaders, (StageWork){session, stem, program, stage}, targets);
    return emitted;
}

bool emitted_is_complete(const EmittedProgram *program, TargetSet targets, Refusal *why)
{
    *why = program->misfit;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        const StageFiles *files = program->stages[stage];
        if (!files)
            return false;
        for (size_t i = 0; targets >> i; i++) {
            if (has_target(targets, i) && !files->targets[i].file) {
                *why = (Refusal){DIAG_CANNOT_TRANSLATE, files->targets[i].fault};
                return false;
            }
        }
    }
    return true;
}

static void keep_block(Session *session, const PackBlock *block)
{
    const PackBlock *known = map_get(&session->blocks, block->name);
    if (known == block)
        return;
    if (!known)
        *list_push(session->arena, &session->pack.blocks) = *block;
    else if (!blocks_are_equal(known, block))
        session->is_void = !diag_file(
            session->diags, DIAG_BLOCK_CONFLICT, session->options->templates,
            "the templates declare two different uniform blocks named %s", block->name.ptr);
    map_put(session->arena, &session->blocks, block->name, (PackBlock *)block);
}

// The pack's list moves as it grows, so a program is remembered by its place there.
static PackProgram *find_or_add_program(Session *session, const PackProgram *entry)
{
    size_t *place = map_get(&session->programs, entry->name);
    if (place)
        return &session->pack.programs.items[*place];
    place = arena_copy(session->arena, &session->pack.programs.count, sizeof *place);
    map_put(session->arena, &session->programs, entry->name, place);
    for (size_t i = 0; i < entry->blocks.count; i++)
        keep_block(session, entry->blocks.items[i]);
    PackProgram *program = list_push(session->arena, &session->pack.programs);
    *program = *entry;
    program->stages = arena_array(session->arena, PackStages, session->targets.count);
    return program;
}

// One program may stand for most of a large request, so its keys are found by hash too.
static void add_alias(Session *session, PackProgram *program, Str key)
{
    if (str_equal(program->key, key))
        return;
    Hash pair = hash_more_str(hash_str(program->name), key);
    if (map_get(&session->programs, hash_as_key(&pair)))
        return;
    Hash *kept = arena_copy(session->arena, &pair, sizeof pair);
    map_put(session->arena, &session->programs, hash_as_key(kept), kept);
    *list_push(session->arena, &program->aliases) = key;
}

void shaders_keep(Session *session, const EmittedProgram *program, TargetSet targets)
{
    PackProgram *kept = find_or_add_program(session, &program->entry);
    add_alias(session, kept, program->entry.key);
    for (size_t i = 0; i < session->targets.count; i++) {
        if (!has_target(targets, i) || kept->stages[i].vertex)
            continue;
        kept->stages[i].vertex =
            session_keep_file(session, program->stages[STAGE_VERTEX]->targets[i].file);
        kept->stages[i].fragment =
            session_keep_file(session, program->stages[STAGE_FRAGMENT]->targets[i].file);
    }
}

void report_once(Session *session, Map *seen, const Diags *diags)
{
    for (size_t i = 0; i < diags->list.count; i++) {
        const Diag *diag = &diags->list.items[i];
        Str text = str_format(session->arena, "%.*s:%u: %.*s", STR_ARG(diag->path), diag->line,
                              STR_ARG(diag->message));
        if (!map_get(seen, text))
            diags_add(session->diags, diag);
        map_put(session->arena, seen, text, seen);
    }
}
