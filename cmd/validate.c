// vmtc validate: proves a pack on the GL driver.
#include "validate/validate.h"
#include "base/number.h"
#include "base/os.h"
#include "base/path.h"
#include "build/output/files.h"
#include "compile_options.h"
#include "driver.h"
#include "report.h"
#include "scene_options.h"
#include "validate/gallery.h"
#include "validate/results.h"

#include <stdio.h>

enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_JUNIT };
enum { PICTURE_SIDE = 128, DEFAULT_TOLERANCE = 2 };

static const Option validate_options[] = {
    {"against", 0, "INPUT", "Also compare with these sources, built by the reference route"},
    {"baseline", 0, "OLD", "Report the materials that look different in this earlier pack"},
    {"report", 0, "DIR", "Write a gallery there, as a static web page"},
    {"format", 0, "text|json|junit", "How the results are written to standard output"},
    {"output", 'o', "FILE", "Write the JSON or JUnit results there instead"},
    {"tolerance", 0, "N", "How far, of 255, equal pictures may differ (default: 2)"},
    TEMPLATES_OPTION,
    {0},
};

// The first of the pack's targets that can be built by its name alone.
static const char *reference_target(Arena *arena, const Pack *pack)
{
    Str complaint;
    for (size_t i = 0; i < pack->targets.count; i++)
        if (profile_is_plausible(arena, pack->targets.items[i].name, &complaint))
            return pack->targets.items[i].name.ptr;
    return "gl330";
}

static bool has_skinning(const Pack *pack)
{
    const PackAxes skinned = {PACK_ANY, PACK_ANY, 1};
    return pack->materials.count && pack_program(&pack->materials.items[0], skinned);
}

// The sources are the value of each --against, and every argument after the pack.
static const Pack *build_reference(Cli *cli, const Pack *pack, const Scene *scene,
                                   Diags *build_diags)
{
    BuildOptions options = read_build_options(cli, reference_target(cli->arena, pack));
    Str complaint;
    options.content.inputs = cli_values(cli, "against");
    for (size_t i = 1; i < cli->inputs.count; i++)
        *list_push(cli->arena, &options.content.inputs) = cli->inputs.items[i];
    if (!cli_has(cli, "dialect"))
        options.dialect = str_is(pack->dialect, "sdk2013") ? DIALECT_SDK2013 : DIALECT_COMMON;
    options.ambient_sh = str_is(pack->ambient, "sh9");
    options.pipeline = PIPELINE_REFERENCE;
    options.textures.mode = str_is(pack->texture_mode, "none") ? TEXTURES_NONE : TEXTURES_RAW;
    if (scene->env_cubemap.len)
        *list_push(cli->arena, &options.cube_maps) = scene->env_cubemap;
    if (has_skinning(pack))
        axes_parse(cli->arena, NULL, STR("skinning"), &options.vary, &complaint);
    return build_in_memory(cli->worker, build_diags, &options, NULL);
}

static bool read_options(Cli *cli, ValidateOptions *options)
{
    Staging staging;
    if (!read_staging(cli, &staging))
        return false;
    if (!staging.has_size)
        staging.scene.width = staging.scene.height = PICTURE_SIDE;
    if (!cli_has(cli, "samples"))
        staging.scene.samples = 1;
    *options = (ValidateOptions){
        .scene = cli_has(cli, "scene") ? staging.scene : validation_scene(staging.scene),
        .tolerance = cli_int(cli, "tolerance", 0, 255, DEFAULT_TOLERANCE),
        .inputs = staging.inputs.items,
        .input_count = staging.inputs.count,
        .keep_pictures = cli_has(cli, "report"),
        .progress = report_progress,
        .progress_context = cli,
    };
    return true;
}

// Whatever stops it from starting becomes a finding, so that the results still say why.
static Validation validate(Cli *cli, ValidateOptions *options, Diags *build_diags)
{
    Diags early = {.arena = cli->arena};
    const Pack *pack = pack_open(cli->arena, &early, cli->inputs.items[0]);
    if (cli_has(cli, "baseline"))
        options->baseline = pack_open(cli->arena, &early, cli_value(cli, "baseline"));
    Renderer *renderer =
        early.error_count ? NULL : start_renderer(cli->arena, &early, SMALL_PICTURES);
    if (!renderer)
        return (Validation){.findings = early};

    if (!pack_cube_map(pack, options->scene.env_cubemap))
        options->scene.env_cubemap = STR(""); // the studio stands in for it
    if (cli_has(cli, "against"))
        options->reference = build_reference(cli, pack, &options->scene, build_diags);
    else if (cli_has(cli, "report"))
        build_last_diagnostics(cli->worker, pack->folder, build_diags);
    Validation validation = validate_pack(cli->worker, renderer, pack, options);
    renderer_destroy(renderer);
    // Sources that fail matter only if that leaves nothing to compare with.
    if (cli_has(cli, "against") && (!options->reference || !options->reference->materials.count))
        diags_append(&validation.findings, build_diags);
    return validation;
}

static void take_list(Cli *cli, const WarningRules *rules, Diags *findings)
{
    size_t kept = 0;
    for (size_t i = 0; i < findings->list.count; i++)
        if (!rules->hidden[findings->list.items[i].id])
            findings->list.items[kept++] = findings->list.items[i];
    findings->list.count = kept;
    diags_append(&cli->diags, findings);
}

// Makes diagnostics of the findings, and lets -W change the results as it changes those.
static void take_findings(Cli *cli, Validation *validation)
{
    WarningRules rules = read_warning_rules(cli);
    validation->warnings_fail = rules.as_errors;
    take_list(cli, &rules, &validation->findings);
    for (size_t i = 0; i < validation->verdicts.count; i++)
        take_list(cli, &rules, &validation->verdicts.items[i].findings);
}

static void write_results(Cli *cli, const Validation *validation)
{
    Str text = cli_choice(cli, "format") == FORMAT_JSON ? results_json(cli->arena, validation)
                                                        : results_junit(cli->arena, validation);
    Str path = cli_value(cli, "output");
    if (!path.len) {
        fwrite(text.ptr, 1, text.len, stdout);
        return;
    }
    os_make_folders(path_folder(path)); // if it fails, the write says why
    OsError error = os_write_file(path, text);
    if (error)
        diag_file(&cli->diags, DIAG_CANNOT_WRITE, path, "cannot write the results: %s",
                  os_error_text(cli->arena, error).ptr);
}

// The results must not replace a manifest or the scene, nor the gallery another page.
static bool check_outputs(Cli *cli)
{
    Str manifest = STR(PACK_MANIFEST), pack = cli->inputs.items[0];
    Str baseline = cli_has(cli, "baseline") ? cli_value(cli, "baseline") : pack;
    VfsUse read[] = {{pack},
                     {path_join(cli->arena, pack, manifest)},
                     {baseline},
                     {path_join(cli->arena, baseline, manifest)},
                     {cli_value(cli, "scene")}};
    return check_not_input(&cli->diags, &(VfsUses){read, COUNT_OF(read)},
                           cli_value(cli, "output")) &&
           (!cli_has(cli, "report") ||
            gallery_check_folder(cli->arena, &cli->diags, cli_value(cli, "report")));
}

static void print_cost(const Cli *cli, const Validation *validation)
{
    const Verdict *worst = NULL;
    float furthest = 0, mean = 0;
    size_t count = 0;
    for (size_t i = 0; i < validation->verdicts.count; i++) {
        const Comparison *comparison = &validation->verdicts.items[i].comparisons[VERSUS_REFERENCE];
        if (!comparison->was_made)
            continue;
        mean += (comparison->difference.rms - mean) / (float)++count;
        if (!worst || comparison->difference.rms > furthest) {
            worst = &validation->verdicts.items[i];
            furthest = comparison->difference.rms;
        }
    }
    if (worst)
        report_summary(cli, "Against the sources: PSNR %s dB over %s; lowest %s dB, for %s",
                       str_from_float(cli->arena, difference_psnr(mean)).ptr,
                       counted(cli->arena, count, "material"),
                       str_from_float(cli->arena, difference_psnr(furthest)).ptr,
                       worst->material->name.ptr);
}

static void print_summary(const Cli *cli, const Validation *validation, bool has_gallery)
{
    Arena *arena = cli->arena;
    if (!validation->driver.len)
        return;
    report_summary(cli, "Compiled %s, uploaded %s and drew %s on %s",
                   counted(arena, validation->programs_compiled, "program"),
                   counted(arena, validation->textures_uploaded, "texture"),
                   counted(arena, validation->pictures_drawn, "picture"), validation->driver.ptr);
    print_cost(cli, validation);
    if (cli_has(cli, "baseline"))
        report_summary(cli, "Against the baseline: %s changed",
                       counted(arena, count_changed(validation), "picture"));
    if (has_gallery)
        report_summary(cli, "Gallery: %.*s/index.html", STR_ARG(cli_value(cli, "report")));
    report_summary(cli, "%s: %zu of %s good on %s", cli->has_failed ? "Not valid" : "Valid",
                   validation->verdicts.count - count_failed(validation),
                   counted(arena, validation->verdicts.count, "material"),
                   counted(arena, validation->pack->targets.count, "target"));
}

static int run(Cli *cli)
{
    cli_expect_inputs(cli, 1, cli_has(cli, "against") ? SIZE_MAX : 1);
    bool is_text = cli_choice(cli, "format") == FORMAT_TEXT;
    if (is_text && cli_has(cli, "output"))
        cli_wrong_call(cli, "-o needs --format json or --format junit; --report writes a gallery");
    ValidateOptions options;
    if (!read_options(cli, &options) || !check_outputs(cli))
        return EXIT_INPUT_FAILED;

    Diags build_diags = {.arena = cli->arena};
    Validation validation = validate(cli, &options, &build_diags);
    take_findings(cli, &validation);
    bool has_gallery =
        cli_has(cli, "report") && gallery_write(cli->worker, &cli->diags, &validation, &build_diags,
                                                cli_value(cli, "report"));
    if (!is_text)
        write_results(cli, &validation);
    report_diagnostics(cli, (ReportStyle){0});
    if (is_text || cli_has(cli, "output"))
        print_summary(cli, &validation, has_gallery);
    return validation_passed(&validation) ? EXIT_DONE : EXIT_INPUT_FAILED;
}

const Command validate_command = {
    .name = "validate",
    .arguments = "DIR [--against INPUT...]",
    .summary = "Prove a pack on a real GL driver, and write a gallery",
    .examples = "vmtc validate out\n"
                "vmtc validate out --against materials --report gallery\n"
                "vmtc validate out --baseline old --format junit -o results.xml",
    .options = {validate_options, scene_options, content_options, idle_options},
    .run = run,
};
