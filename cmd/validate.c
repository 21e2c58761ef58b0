#include "cli.h"

static int run(Cli *cli)
{
    cli_wrong_call(cli, "this command is not written yet");
}

const Command validate_command = {.name = "validate", .arguments = "", .summary = "", .run = run};
