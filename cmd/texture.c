#include "cli.h"

static int run(Cli *cli)
{
    cli_wrong_call(cli, "this command is not written yet");
}

const Command texture_command = {.name = "texture", .arguments = "", .summary = "", .run = run};
