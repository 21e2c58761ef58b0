#include "build/permute.h"

#include "build/shaders.h"

#include <inttypes.h>
#include <string.h>

enum { COMBINATIONS_PER_JOB = 4096 };

static Features unnormalised(const Permutations *request, uint32_t combination)
{
    Features features = features_default(request->family);
    axes_apply(&request->axes, combination, &features);
    return features;
}

Features permutation_features(const Permutations *request, uint32_t combination)
{
    Features features = unnormalised(request, combination);
    features_normalise(&features);
    return features;
}

// An axis of the engine's that a variant ignores, such as the lights of an unlit one, is no fault:
// one value stands for all. That is its normal value if that was asked for, or else the first.
static bool stands_for_all(uint32_t values, int asked, int normal)
{
    return !(normal >= 0 && values >> normal & 1) && asked == __builtin_ctz(values);
}

// Gives a feature that was asked for and means nothing beside the others, or -1. One that was not
// asked for may change, as an alpha test brings alpha with it.
static int find_impossible(const Permutations *request, Features asked)
{
    Features normal = asked;
    features_normalise(&normal);
    if (memcmp(asked.values, normal.values, sizeof asked.values) == 0)
        return -1;
    for (int i = 0; i < FEATURE_MAX; i++) {
        uint32_t values = request->axes.values[i];
        if (!values || asked.values[i] == normal.values[i])
            continue;
        if (i > FEATURE_AMBIENT_SH || !stands_for_all(values, asked.values[i], normal.values[i]))
            return i;
    }
    return -1;
}

typedef struct {
    const Permutations *request;
    size_t count;
    bool *is_possible;
} Sieve;

static void sift(Worker *worker, void *context, size_t job)
{
    (void)worker;
    const Sieve *sieve = context;
    size_t end = MIN((job + 1) * COMBINATIONS_PER_JOB, sieve->count);
    Features asked = unnormalised(sieve->request, (uint32_t)(job * COMBINATIONS_PER_JOB));
    for (size_t i = job * COMBINATIONS_PER_JOB; i < end; i++) {
        sieve->is_possible[i] = find_impossible(sieve->request, asked) < 0;
        axes_advance(&sieve->request->axes, &asked);
    }
}

bool permutations_list(Worker *worker, Diags *diags, const Permutations *request,
                       Combinations *list)
{
    *list = (Combinations){0};
    uint64_t count = axes_combinations(&request->axes);
    if (count > MAX_COMBINATIONS)
        return diag_file(diags, DIAG_TOO_MANY_VARIANTS, STR(""),
                         "the axes have %s%" PRIu64 " combinations, and the limit is %d",
                         count == UINT64_MAX ? "over " : "", count, MAX_COMBINATIONS);
    Sieve sieve = {request, count, arena_array(worker->scratch, bool, count)};
    parallel_for(worker, (count + COMBINATIONS_PER_JOB - 1) / COMBINATIONS_PER_JOB, sift, &sieve);
    for (uint32_t i = 0; i < count; i++)
        if (sieve.is_possible[i])
            *list_push(worker->keep, list) = i;
    if (list->count)
        return true;
    const Family *family = request->family;
    return diag_file(
        diags, DIAG_NO_VARIANTS, STR(""),
        "%s has no such variant: %s means nothing beside the other features", family_name(family),
        feature_spec(family, find_impossible(request, unnormalised(request, 0)))->name);
}

typedef struct {
    EmittedProgram emitted;
    Diags diags;
} Permutation;

typedef struct {
    const Permutations *request;
    Combinations combinations;
    Shaders shaders;
    Permutation *results;
} Permuting;

static void build_permutation(Worker *worker, void *context, size_t index)
{
    Permuting *work = context;
    const Session *session = work->shaders.session;
    Permutation *result = &work->results[index];
    Features features = permutation_features(work->request, work->combinations.items[index]);
    Program program;
    result->diags.arena = worker->keep;
    if (session->output.has_failed ||
        !program_build(worker->scratch, worker->scratch, &result->diags, session->templates,
                       &features, session->options->pipeline, &program))
        return;
    result->emitted =
        shaders_emit(worker, &work->shaders, &features, &program, session_all_targets(session));
}

// Thousands of variants may be left out for one reason, so each reason is reported once.
static void keep_permutations(Session *session, const Permuting *work)
{
    TargetSet targets = session_all_targets(session);
    Map reasons = {0};
    for (size_t i = 0; i < work->combinations.count; i++) {
        const EmittedProgram *emitted = &work->results[i].emitted;
        report_once(session, &reasons, &work->results[i].diags);
        Refusal why;
        if (emitted_is_complete(emitted, targets, &why)) {
            shaders_keep(session, emitted, targets);
            session->journal.summary.variants++;
        } else if (why.text && !map_get(&reasons, str_from(why.text))) {
            map_put(session->arena, &reasons, str_from(why.text), session);
            diag_file(session->diags, why.id, STR(""), "%s and any like it are left out: %s",
                      emitted->entry.key.ptr, why.text);
        }
    }
}

static bool permute(Session *session, const void *context)
{
    Permuting work = {.request = context};
    if (session->source)
        return diag_file(session->diags, DIAG_BAD_PROFILE, STR(""),
                         "the target %s has materials, and no shaders to permute",
                         session->source->name.ptr);
    if (!permutations_list(session->worker, session->diags, work.request, &work.combinations))
        return false;
    size_t count = work.combinations.count;
    if (count > MAX_PERMUTATIONS)
        return diag_file(session->diags, DIAG_TOO_MANY_VARIANTS, STR(""),
                         "the request has %zu variants, from %" PRIu64
                         " combinations, and the limit is %d",
                         count, axes_combinations(&work.request->axes), MAX_PERMUTATIONS);
    work.shaders = shaders_begin(session, count);
    work.results = arena_array(session->arena, Permutation, count);
    session_step(session, "shaders", count, build_permutation, &work);
    keep_permutations(session, &work);
    return true;
}

bool permute_run(Worker *worker, Diags *diags, const BuildOptions *options,
                 const Permutations *request, BuildResult *result)
{
    Hash hash = hash_str(str_from(family_name(request->family)));
    hash = hash_more(hash, &request->axes, sizeof request->axes);
    return session_run(worker, diags, options, hash, permute, request, result);
}
