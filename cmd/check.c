#include "cli.h"

static int run(Cli *cli)
{
    cli_wrong_call(cli, "this command is not written yet");
}

const Command check_command = {.name = "check", .arguments = "", .summary = "", .run = run};
