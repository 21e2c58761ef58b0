#include "cli.h"

static int run(Cli *cli)
{
    cli_wrong_call(cli, "this command is not written yet");
}

const Command permute_command = {.name = "permute", .arguments = "", .summary = "", .run = run};
