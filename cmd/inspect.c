#include "cli.h"

static int run(Cli *cli)
{
    cli_wrong_call(cli, "this command is not written yet");
}

const Command inspect_command = {.name = "inspect", .arguments = "", .summary = "", .run = run};
