#include "base/os.h"
#include "cli.h"
#include "help.h"
#include "manual.h"
#include "report.h"

#include <stdio.h>

extern const Command build_command, render_command, check_command, inspect_command, permute_command,
    texture_command, validate_command;

const Command *const commands[] = {
    &build_command,   &render_command,  &check_command,    &inspect_command,
    &permute_command, &texture_command, &validate_command, NULL,
};

static const Command *find_command(const Cli *cli, Str name)
{
    Suggestion nearest = {.wanted = name};
    for (const Command *const *command = commands; *command; command++) {
        if (str_is(name, (*command)->name))
            return *command;
        suggestion_offer(&nearest, str_from((*command)->name));
    }
    if (str_starts_with(name, STR("-")))
        cli_wrong_call(cli, "a command must come before %.*s; usage: vmtc COMMAND [OPTION...]",
                       STR_ARG(name));
    if (nearest.best.len)
        cli_wrong_call(cli, "unknown command '%.*s'; did you mean '%.*s'?", STR_ARG(name),
                       STR_ARG(nearest.best));
    cli_wrong_call(cli, "unknown command '%.*s'", STR_ARG(name));
}

static void run_job(Worker *worker, void *context, size_t index)
{
    (void)index;
    Cli *cli = context;
    cli->worker = worker;
    cli->arena->escape = worker->keep->escape;
    cli->has_failed |= cli->command->run(cli) != EXIT_DONE;
}

static bool has_written_output(void)
{
    return fflush(stdout) == 0 && !ferror(stdout);
}

static int run_command(Cli *cli)
{
    report_check_options(cli);
    Worker *worker = pool_create(cli_int(cli, "jobs", 0, 4096, 0));
    bool had_memory = worker && worker_run(worker, run_job, cli, 0);
    cli->arena->escape = NULL;
    if (!had_memory)
        diag_file(&cli->diags, DIAG_OUT_OF_MEMORY, STR(""), "out of memory");
    if (!has_written_output())
        diag_file(&cli->diags, DIAG_CANNOT_WRITE, STR(""), "cannot write to standard output");
    if (!cli->has_reported || cli->diags.list.count)
        report_diagnostics(cli, (ReportStyle){.fold = true});
    pool_destroy(worker);
    return cli->has_failed ? EXIT_INPUT_FAILED : EXIT_DONE;
}

static int dispatch(Cli *cli, int argc, char **argv)
{
    if (argc < 2)
        cli_wrong_call(cli, "no command given; usage: vmtc COMMAND [OPTION...]");
    Str first = str_from(argv[1]);
    if (str_is(first, "--version") || str_is(first, "-V")) {
        puts("vmtc " VMTC_VERSION_TEXT);
    } else if (str_is(first, "--man-page")) {
        print_man_page();
    } else if (str_is(first, "--bash-completion")) {
        print_bash_completion();
    } else if (str_is(first, "--help") || str_is(first, "-h") || str_is(first, "help")) {
        if (argc > 2)
            print_command_help(cli->arena, find_command(cli, str_from(argv[2])));
        else
            print_overview();
    } else {
        cli->command = find_command(cli, first);
        cli_parse(cli, argc - 2, argv + 2);
        if (!cli_has(cli, "help"))
            return run_command(cli);
        print_command_help(cli->arena, cli->command);
    }
    return has_written_output() ? EXIT_DONE : EXIT_INPUT_FAILED;
}

int main(int argc, char **argv)
{
    Arena arena = {0};
    Cli cli = {.arena = &arena, .diags = {.arena = &arena}};
    os_ignore_file_size_signal();
    int status = dispatch(&cli, argc, argv);
    arena_free(&arena);
    return status;
}
