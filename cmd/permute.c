#include "build/permute.h"
#include "base/number.h"
#include "compile_options.h"
#include "material/family.h"
#include "report.h"

#include <inttypes.h>
#include <stdio.h>

static const Option own_options[] = {
    {"set", 0, "FEATURES", "Fix features: phong=1,bumpmap=1"},
    {"vary", 0, "AXES", "Vary features over all their values, or a range: envmap,lights=0..4"},
    {"list", 0, NULL, "Show the shader's axes, and build nothing"},
    {"count", 0, NULL, "Print the number of variants (with -v, their keys too), and build nothing"},
    {"target", 't', "LIST", "gl330, gl450, gles300, vulkan, d3d11, or profile files"},
    AMBIENT_OPTION,
    PIPELINE_OPTION,
    TEMPLATES_OPTION,
    {"textures", 0, TEXTURES_CHOICES, IDLE_HELP},
    {"dialect", 0, DIALECT_CHOICES, IDLE_HELP},
    {0},
};

static const Family *read_family(const Cli *cli)
{
    Str name = cli->inputs.items[0];
    const Family *found = family_find(name);
    if (found)
        return found;
    Buf known = {.arena = cli->arena};
    for (const Family *const *family = families; *family; family++)
        buf_format(&known, "%s%s", known.len ? ", " : "", family_name(*family));
    cli_wrong_call(cli, "vmtc has no shader '%.*s'; it has %s", STR_ARG(name), buf_str(&known).ptr);
}

// Of an axis that is both set and varied, the varying holds.
static Permutations read_request(const Cli *cli)
{
    Permutations request = {read_family(cli)};
    Axes fixed = {0};
    if (cli_has(cli, "ambient"))
        fixed.values[FEATURE_AMBIENT_SH] = 1u << cli_choice(cli, "ambient");
    StrList settings = cli_values(cli, "set");
    Str complaint;
    for (size_t i = 0; i < settings.count; i++)
        if (!axes_parse_settings(cli->arena, request.family, settings.items[i], &fixed, &complaint))
            cli_wrong_call(cli, "--set: %s", complaint.ptr);
    read_axes(cli, request.family, &request.axes);
    for (size_t i = 0; i < FEATURE_MAX; i++)
        if (!request.axes.values[i])
            request.axes.values[i] = fixed.values[i];
    return request;
}

static void list_axes(const Family *family)
{
    for (size_t i = 0; i < features_count(family); i++) {
        const FeatureSpec *spec = feature_spec(family, i);
        printf("%-24s 0..%-3d %s\n", spec->name, spec->most, spec->doc);
    }
}

static void count_variants(Cli *cli, const Permutations *request)
{
    uint64_t most = axes_combinations(&request->axes);
    if (most > MAX_COMBINATIONS) {
        printf("%" PRIu64 "\n", most);
        diag_file(
            &cli->diags, DIAG_ROUGH_COUNT, STR(""),
            "the count includes impossible combinations, since there are more than %d to look at",
            MAX_COMBINATIONS);
        return;
    }
    Combinations possible;
    if (!permutations_list(cli->worker, &cli->diags, request, &possible))
        return;
    printf("%zu\n", possible.count);
    for (size_t i = 0; i < possible.count && cli_has(cli, "verbose"); i++) {
        ArenaMark mark = arena_mark(cli->worker->scratch);
        Features features = permutation_features(request, possible.items[i]);
        puts(features_key(cli->worker->scratch, &features).ptr);
        arena_rewind(cli->worker->scratch, mark);
    }
}

static void build_variants(Cli *cli, const Permutations *request)
{
    BuildOptions options = read_target_options(cli, DEFAULT_TARGETS);
    options.output = cli_required(cli, "output");
    options.ambient_sh = request->axes.values[FEATURE_AMBIENT_SH] == 1u << 1; // for the manifest
    BuildResult result;
    bool has_pack = permute_run(cli->worker, &cli->diags, &options, request, &result);
    report_diagnostics(cli, (ReportStyle){.fold = true});
    if (!has_pack)
        return;
    const BuildSummary *s = &result.summary;
    report_summary(cli, "%s of %" PRIu64 " asked for, %s, %s, %s, %s",
                   counted(cli->arena, s->variants, "variant"), axes_combinations(&request->axes),
                   counted(cli->arena, s->programs, "program"),
                   counted(cli->arena, s->shader_files, "shader file"),
                   str_from_size(cli->arena, s->bytes).ptr, time_taken(cli->arena, &result));
    report_work_done(cli, &result);
}

static int run(Cli *cli)
{
    cli_expect_inputs(cli, 1, 1);
    Permutations request = read_request(cli);
    if (cli_has(cli, "list"))
        list_axes(request.family);
    else if (cli_has(cli, "count"))
        count_variants(cli, &request);
    else
        build_variants(cli, &request);
    return EXIT_DONE;
}

const Command permute_command = {
    .name = "permute",
    .arguments = "SHADER -o DIR",
    .summary = "Generate a shader's permutations, with no material",
    .examples = "vmtc permute VertexLitGeneric --list\n"
                "vmtc permute VertexLitGeneric --set phong=1,bumpmap=1 "
                "--vary lightwarp,rimlight,envmap,selfillum,lights=0..4 -o out",
    .options = {output_options, own_options},
    .run = run,
};
