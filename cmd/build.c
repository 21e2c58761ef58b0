#include "cli.h"

static int run(Cli *cli)
{
    cli_wrong_call(cli, "this command is not written yet");
}

const Command build_command = {.name = "build", .arguments = "", .summary = "", .run = run};
