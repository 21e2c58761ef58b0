#include "compile_options.h"
#include "report.h"

#include "build/load.h"

static int run(Cli *cli)
{
    cli_expect_inputs(cli, 1, SIZE_MAX);
    BuildOptions options = read_build_options(cli, "gl330");
    Profiles profiles;
    if (!profiles_open(cli->arena, &cli->diags, options.targets, &profiles))
        return EXIT_INPUT_FAILED;

    Content content = content_open(cli->worker, &cli->diags, &options.content);
    Loading loading = {
        .content = &content,
        .pictures = pictures_new(cli->arena, content.vfs),
        .views = views_of_targets(cli->arena, &options, profiles.list.items, profiles.list.count),
        .progress = options.progress,
    };
    load_materials(cli->worker, &cli->diags, &loading);

    Reported reported = report_diagnostics(cli, (ReportStyle){.lints = true});
    report_summary(cli, "%s checked: %s, %s",
                   counted(cli->arena, content.materials.count, "material"),
                   counted(cli->arena, reported.errors, "error"),
                   counted(cli->arena, reported.warnings, "warning"));
    return EXIT_DONE;
}

const Command check_command = {
    .name = "check",
    .arguments = "INPUT...",
    .summary = "Report what is wrong or ignored in materials, and write nothing",
    .examples = "vmtc check addon/materials\n"
                "vmtc check addon/materials --game tf -Werror -Wno-unimplemented-parameter",
    .options = {content_options, idle_options},
    .run = run,
};
