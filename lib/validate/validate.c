// Checks each program and texture once, then charges what was found to the materials that use it.
#include "base/path.h"
#include "validate/checker.h"

// By item, and then by target.
typedef struct {
    Faults *programs, *textures;
} Ledger;

static void report_progress(const Checker *checker, const char *step, size_t done, size_t total)
{
    if (checker->options->progress)
        checker->options->progress(checker->options->progress_context, step, done, total);
}

static Faults *new_faults(const Checker *checker, size_t items)
{
    size_t count = items * checker->pack->targets.count;
    Faults *faults = arena_array(checker->keep, Faults, count);
    for (size_t i = 0; i < count; i++)
        faults[i].diags.arena = checker->keep;
    return faults;
}

static Ledger check_parts(Checker *checker)
{
    const Pack *pack = checker->pack;
    size_t targets = pack->targets.count;
    Ledger ledger = {new_faults(checker, pack->programs.count),
                     new_faults(checker, pack->textures.count)};
    for (size_t i = 0, count = pack->programs.count * targets; i < count; i++) {
        ArenaMark mark = arena_mark(checker->scratch);
        check_program(checker, &ledger.programs[i].diags, &pack->programs.items[i / targets],
                      &pack->targets.items[i % targets]);
        arena_rewind(checker->scratch, mark);
        report_progress(checker, "programs", i + 1, count);
    }
    for (size_t i = 0, count = pack->textures.count * targets; i < count; i++) {
        check_texture(checker, &ledger.textures[i].diags, &pack->textures.items[i / targets],
                      &pack->targets.items[i % targets]);
        report_progress(checker, "textures", i + 1, count);
    }
    return ledger;
}

void charge(const Checker *checker, Verdict *verdict, const Diags *findings)
{
    for (size_t i = 0; i < findings->list.count; i++) {
        Diag diag = findings->list.items[i];
        diag.path = str_copy(checker->keep, diag.path);
        diag.message = str_format(checker->keep, "%s: %.*s", verdict->material->name.ptr,
                                  STR_ARG(diag.message));
        bool is_new = true;
        for (size_t j = 0; j < verdict->findings.list.count; j++) {
            const Diag *known = &verdict->findings.list.items[j];
            is_new &=
                !str_equal(known->path, diag.path) || !str_equal(known->message, diag.message);
        }
        if (is_new)
            diags_add(&verdict->findings, &diag);
    }
}

static void charge_faults(const Checker *checker, Verdict *verdict, Faults *faults)
{
    faults->is_charged = true;
    charge(checker, verdict, &faults->diags);
}

static void charge_parts(const Checker *checker, const Ledger *ledger, Verdict *verdict, size_t t)
{
    const Pack *pack = checker->pack;
    const PackMaterial *body =
        pack_material(pack, verdict->material->name, &pack->targets.items[t]);
    for (size_t i = 0; i < body->variants.count; i++) {
        size_t program = (size_t)(body->variants.items[i].program - pack->programs.items);
        charge_faults(checker, verdict, &ledger->programs[program * pack->targets.count + t]);
    }
    Diags own = {.arena = checker->keep};
    for (size_t i = 0; i < body->bindings.count; i++) {
        const PackBinding *binding = &body->bindings.items[i];
        if (!binding->texture)
            continue;
        size_t texture = (size_t)(binding->texture - pack->textures.items);
        charge_faults(checker, verdict, &ledger->textures[texture * pack->targets.count + t]);
    }
    check_material(checker, &own, body, &pack->targets.items[t]);
    charge(checker, verdict, &own);
}

static void note_if_uncompared(const Checker *checker, Verdict *verdict, Versus versus,
                               const Pack *other)
{
    if (!other || verdict->comparisons[versus].was_made || verdict->findings.error_count)
        return;
    Diags note = {.arena = checker->keep};
    bool is_there = pack_material(other, verdict->material->name, NULL) != NULL;
    diag_file(&note, DIAG_NOT_COMPARED, checker->manifest_path, "it %s the %s",
              is_there ? "cannot be drawn from" : "is not in",
              versus == VERSUS_BASELINE ? "baseline" : "build of the sources");
    charge(checker, verdict, &note);
}

static void judge_material(Checker *checker, const Ledger *ledger, Verdict *verdict)
{
    for (size_t t = 0; t < checker->pack->targets.count; t++)
        charge_parts(checker, ledger, verdict, t);
    Diags own = {.arena = checker->keep};
    check_shader_hash(checker, &own, verdict->material);
    charge(checker, verdict, &own);
    check_pictures(checker, verdict);
    note_if_uncompared(checker, verdict, VERSUS_REFERENCE, checker->options->reference);
    note_if_uncompared(checker, verdict, VERSUS_BASELINE, checker->options->baseline);
    verdict->has_changed = diags_have(&verdict->findings, DIAG_BASELINE_DIFFERS);
}

static void report_uncharged(const Checker *checker, const Faults *faults, size_t items)
{
    for (size_t i = 0; i < items * checker->pack->targets.count; i++)
        if (!faults[i].is_charged)
            diags_append(&checker->result->findings, &faults[i].diags);
}

// What no material answers for: a pack of permutations has nothing else.
static void check_the_rest(Checker *checker, const Ledger *ledger)
{
    const Pack *pack = checker->pack;
    Diags *findings = &checker->result->findings;
    report_uncharged(checker, ledger->programs, pack->programs.count);
    report_uncharged(checker, ledger->textures, pack->textures.count);
    for (size_t i = 0; i < pack->files.count; i++) {
        ArenaMark mark = arena_mark(checker->scratch);
        Str content;
        if (!checker->was_read[i])
            check_file(checker, findings, &pack->files.items[i], &content);
        arena_rewind(checker->scratch, mark);
    }
}

// Gives the number of the other pack's materials that this one has too.
static size_t note_absent(const Checker *checker, const Pack *other, const char *remark)
{
    size_t present = 0;
    for (size_t i = 0; other && i < other->materials.count; i++) {
        Str name = other->materials.items[i].name;
        if (pack_material(checker->pack, name, NULL))
            present++;
        else
            diag_file(&checker->result->findings, DIAG_NOT_COMPARED, checker->manifest_path,
                      "%s: %s", name.ptr, remark);
    }
    return present;
}

static void check_rosters(const Checker *checker)
{
    const Pack *reference = checker->options->reference;
    note_absent(checker, checker->options->baseline, "it was in the baseline, and is gone");
    if (reference &&
        !note_absent(checker, reference, "it is in the sources, but not in the pack")) {
        diag_file(&checker->result->findings, DIAG_SOURCES_DIFFER, checker->manifest_path,
                  "the sources give none of the pack's materials");
        diag_hint(&checker->result->findings, "give --against the inputs of the build");
    }
}

Validation validate_pack(Worker *worker, Renderer *renderer, const Pack *pack,
                         const ValidateOptions *options)
{
    Arena *keep = worker->keep;
    Validation result = {.pack = pack, .findings = {.arena = keep}};
    Checker checker = {.keep = keep,
                       .scratch = worker->scratch,
                       .pack = pack,
                       .options = options,
                       .renderer = renderer,
                       .result = &result,
                       .manifest_path = path_join(keep, pack->folder, STR(PACK_MANIFEST))};
    if (pack->targets.count == 0)
        diag_file(&result.findings, DIAG_BAD_PACK, checker.manifest_path,
                  "the pack has no targets");
    index_files(&checker);
    Ledger ledger = check_parts(&checker);
    for (size_t i = 0; i < pack->materials.count; i++) {
        Verdict *verdict = list_push(keep, &result.verdicts);
        *verdict = (Verdict){&pack->materials.items[i], {.arena = keep}};
        judge_material(&checker, &ledger, verdict);
        report_progress(&checker, "drawing", i + 1, pack->materials.count);
    }
    check_the_rest(&checker, &ledger);
    check_rosters(&checker);
    result.driver = renderer_driver(renderer);
    result.programs_compiled = renderer_programs_compiled(renderer);
    return result;
}

bool finding_fails(const Validation *validation, const Diag *finding)
{
    return validation->warnings_fail || diag_specs[finding->id].severity == SEVERITY_ERROR;
}

bool findings_fail(const Validation *validation, const Diags *findings)
{
    return (validation->warnings_fail ? findings->list.count : findings->error_count) > 0;
}

size_t count_failed(const Validation *validation)
{
    size_t count = 0;
    for (size_t i = 0; i < validation->verdicts.count; i++)
        count += findings_fail(validation, &validation->verdicts.items[i].findings);
    return count;
}

size_t count_changed(const Validation *validation)
{
    size_t count = 0;
    for (size_t i = 0; i < validation->verdicts.count; i++)
        count += validation->verdicts.items[i].has_changed;
    return count;
}

bool validation_passed(const Validation *validation)
{
    return count_failed(validation) == 0 && !findings_fail(validation, &validation->findings);
}
