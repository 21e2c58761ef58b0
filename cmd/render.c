#include "cli.h"

static int run(Cli *cli)
{
    cli_wrong_call(cli, "this command is not written yet");
}

const Command render_command = {.name = "render", .arguments = "", .summary = "", .run = run};
