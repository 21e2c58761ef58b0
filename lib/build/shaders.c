#include "build/shaders.h"

#include "build/interface.h"

struct StageFiles {
    Hash hash;
    _Atomic TargetSet claimed;
    const OutputFile *files[]; // by target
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
    Stage stage;
    Str spirv;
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

static void make_files(Worker *worker, Diags *diags, const StageWork *work, TargetSet targets)
{
    Session *session = work->session;
    const OutputFile **files = work->result->files;
    Product products[MAX_TARGETS];
    unsigned languages = 0;
    for (size_t i = 0; i < session->targets.count; i++) {
        if (!has_target(targets, i))
            continue;
        products[i] = stage_product(worker->scratch, work, i);
        files[i] = output_reuse(worker, &session->output, &products[i]);
        languages |= files[i] ? 0 : 1u << session->targets.items[i].language;
    }
    Str code[SHADER_LANGUAGE_COUNT];
    if (!languages || !shader_translate(worker->scratch, diags, str_from(work->stem), work->stage,
                                        work->spirv, languages, code))
        return;
    for (size_t i = 0; i < session->targets.count; i++)
        if (has_target(targets, i) && !files[i])
            files[i] = output_store(worker, &session->output, &products[i],
                                    code[session->targets.items[i].language]);
}

static const StageFiles *emit_stage(Worker *worker, Shaders *shaders, Diags *diags, StageWork work,
                                    Hash hash, TargetSet targets)
{
    hash = hash_more_str(hash, str_from(work.stem));
    work.result = find_or_add(&shaders->stages, hash, NULL);
    if (!work.result) {
        size_t size = sizeof(StageFiles) + work.session->targets.count * sizeof(OutputFile *);
        StageFiles *fresh = arena_alloc(worker->keep, 1, size);
        fresh->hash = hash;
        work.result = find_or_add(&shaders->stages, hash, &fresh->hash);
    }
    TargetSet unclaimed = targets & ~atomic_fetch_or(&work.result->claimed, targets);
    if (unclaimed && !work.session->output.has_failed)
        make_files(worker, diags, &work, unclaimed);
    return work.result;
}

static Str past_limit(Arena *arena, const Profile *profile, const char *need, const char *limit,
                      int value)
{
    return str_format(arena, "%s, and target %s allows %d (%s)", need, profile->name.ptr, value,
                      limit);
}

static Str find_misfit(Arena *arena, const Profile *profile, const Features *features,
                       const Reflection *reflection)
{
    int lights = (int)features->values[FEATURE_LIGHTS];
    if (lights > profile->max_lights)
        return past_limit(arena, profile,
                          str_format(arena, "the program is for %d lights", lights).ptr,
                          "max_lights", profile->max_lights);
    if (reflection->samplers.count > (size_t)profile->max_samplers)
        return past_limit(
            arena, profile,
            str_format(arena, "the program needs %zu samplers", reflection->samplers.count).ptr,
            "max_samplers", profile->max_samplers);
    for (size_t i = 0; i < reflection->blocks.count; i++) {
        const ReflectedBlock *block = &reflection->blocks.items[i];
        if (block->size > (uint32_t)profile->max_uniform_bytes)
            return past_limit(
                arena, profile,
                str_format(arena, "the uniform block %s has %u bytes", block->name, block->size)
                    .ptr,
                "max_uniform_bytes", profile->max_uniform_bytes);
    }
    return STR("");
}

// Few programs differ in their attributes, blocks and samplers, so those lists are shared.
static const Interface *share_interface(Worker *worker, Shaders *shaders, const char *stem,
                                        const Reflection *reflection)
{
    Hash hash = hash_more_str(interface_hash(worker->scratch, reflection), str_from(stem));
    const Interface *shared = find_or_add(&shaders->interfaces, hash, NULL);
    if (shared)
        return shared;
    Interface *fresh = interface_new(worker->keep, reflection);
    fresh->hash = hash;
    return find_or_add(&shaders->interfaces, hash, &fresh->hash);
}

EmittedProgram shaders_emit(Worker *worker, Shaders *shaders, Diags *diags,
                            const Features *features, const Program *program,
                            const Reflection *reflection, TargetSet targets)
{
    Session *session = shaders->session;
    const char *stem = family_template(features->family);
    const Interface *interface = share_interface(worker, shaders, stem, reflection);
    EmittedProgram emitted = {.entry = interface->lists, .misfit = interface->misfit};
    emitted.entry.key = str_copy(worker->keep, features_key(worker->scratch, features));
    for (size_t i = 0; i < session->targets.count && !emitted.misfit.len; i++)
        if (has_target(targets, i))
            emitted.misfit =
                find_misfit(worker->keep, &session->targets.items[i], features, reflection);
    if (emitted.misfit.len)
        return emitted;

    Str digits = hash_hex(worker->scratch, hash_bytes(program->hashes, sizeof program->hashes),
                          PACK_NAME_DIGITS);
    emitted.entry.name = str_format(worker->keep, "%s-%s", stem, digits.ptr);
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        emitted.stages[stage] = emit_stage(worker, shaders, diags,
                                           (StageWork){session, stem, stage, program->spirv[stage]},
                                           program->hashes[stage], targets);
    return emitted;
}

bool emitted_is_complete(const EmittedProgram *program, TargetSet targets)
{
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        for (size_t i = 0; i < MAX_TARGETS; i++)
            if (has_target(targets, i) &&
                !(program->stages[stage] && program->stages[stage]->files[i]))
                return false;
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

static void add_alias(Arena *arena, PackProgram *program, Str key)
{
    bool is_known = str_equal(program->key, key);
    for (size_t i = 0; i < program->aliases.count && !is_known; i++)
        is_known = str_equal(program->aliases.items[i], key);
    if (!is_known)
        *list_push(arena, &program->aliases) = key;
}

void shaders_keep(Session *session, const EmittedProgram *program, TargetSet targets)
{
    PackProgram *kept = find_or_add_program(session, &program->entry);
    add_alias(session->arena, kept, program->entry.key);
    for (size_t i = 0; i < session->targets.count; i++) {
        if (!has_target(targets, i) || kept->stages[i].vertex)
            continue;
        kept->stages[i].vertex =
            session_keep_file(session, program->stages[STAGE_VERTEX]->files[i]);
        kept->stages[i].fragment =
            session_keep_file(session, program->stages[STAGE_FRAGMENT]->files[i]);
    }
}
