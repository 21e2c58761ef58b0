#include "base/number.h"
#include "compile_options.h"
#include "report.h"

#include <inttypes.h>

static const double WATCH_INTERVAL = 0.2, WATCH_SETTLING = 0.05; // seconds

static const Option own_options[] = {
    {"cube-map", 0, "NAME", "Add a cube map that no material names, such as a scene's"},
    {"watch", 0, NULL, "Keep running, and build again whenever an input changes"},
    VTF_VERSION_OPTION,
    {0},
};

static void print_summary(const Cli *cli, const BuildResult *result)
{
    Arena *arena = cli->arena;
    const BuildSummary *s = &result->summary;
    Buf line = {.arena = arena};
    buf_format(&line, "%s", counted(arena, s->materials, "material"));
    if (s->failed_materials)
        buf_format(&line, " (and %" PRIu64 " failed)", s->failed_materials);
    if (s->programs || !s->source_files)
        buf_format(&line, ", %s, %s", counted(arena, s->programs, "program"),
                   counted(arena, s->textures, "texture"));
    if (s->source_files)
        buf_format(&line, ", %s for Source", counted(arena, s->source_files, "file"));
    report_summary(cli, "%s, %s, %s", buf_str(&line).ptr, str_from_size(arena, s->bytes).ptr,
                   time_taken(arena, result));
    if (s->texture_bytes_before && cli_choice(cli, "textures") != TEXTURES_NONE)
        report_summary(cli, "packing: %s to %" PRIu64 ", %s of textures to %s",
                       counted(arena, s->samplers_before, "sampler"), s->samplers_after,
                       str_from_size(arena, s->texture_bytes_before).ptr,
                       str_from_size(arena, s->texture_bytes_after).ptr);
    report_work_done(cli, result);
}

static BuildResult build_once(Cli *cli)
{
    BuildOptions options = read_build_options(cli, DEFAULT_TARGETS);
    options.output = cli_required(cli, "output");
    options.vtf_version = read_vtf_version(cli);
    options.cube_maps = cli_values(cli, "cube-map");
    BuildResult result;
    bool has_pack = build_run(cli->worker, &cli->diags, &options, &result);
    report_diagnostics(cli, (ReportStyle){.fold = true});
    if (has_pack)
        print_summary(cli, &result);
    return result;
}

typedef struct {
    const Cli *cli;
    bool has_inputs; // false if the build was refused before it came to them
} Watch;

static void build_and_wait(Worker *worker, void *context, size_t index)
{
    (void)index;
    Watch *watch = context;
    Cli cli = *watch->cli;
    cli.worker = worker;
    cli.arena = worker->keep;
    cli.diags = (Diags){.arena = cli.arena};
    BuildResult result = build_once(&cli);
    watch->has_inputs = result.inputs.count > 0;
    if (!watch->has_inputs)
        return;
    do
        os_sleep(WATCH_INTERVAL);
    while (!result.has_unsettled_inputs && !build_inputs_changed(worker, &result));
    os_sleep(WATCH_SETTLING); // editors save in several steps
}

// Each build has a pool of its own, and so gives back all its memory.
static int keep_building(Cli *cli)
{
    Watch watch = {cli, .has_inputs = true};
    bool had_memory = true;
    while (had_memory && watch.has_inputs) {
        Worker *worker = pool_create(pool_size(cli->worker));
        had_memory = worker && worker_run(worker, build_and_wait, &watch, 0);
        pool_destroy(worker);
    }
    if (!had_memory)
        diag_file(&cli->diags, DIAG_OUT_OF_MEMORY, STR(""), "out of memory");
    cli->has_reported = true;
    return EXIT_INPUT_FAILED;
}

static int run(Cli *cli)
{
    cli_expect_inputs(cli, 1, SIZE_MAX);
    if (cli_has(cli, "watch"))
        return keep_building(cli);
    build_once(cli);
    return EXIT_DONE;
}

const Command build_command = {
    .name = "build",
    .arguments = "INPUT... -o DIR",
    .summary = "Compile materials (files, folders, VPKs) into a pack",
    .examples =
        "vmtc build addon/materials -o out\n"
        "vmtc build tf2_misc_dir.vpk --game tf -t vulkan --vary lights=0..4,skinning -o out\n"
        "vmtc build art/materials -t source -o mod",
    .options = {output_options, content_options, compile_options, own_options},
    .run = run,
};
