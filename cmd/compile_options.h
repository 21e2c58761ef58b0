// The options of every command that reads or compiles materials.
#pragma once

#include "build/build.h"
#include "cli.h"

extern const Option content_options[]; // -I, --game, --dialect and -t
extern const Option compile_options[]; // --textures, --pipeline, --vary and the like

// Reads the inputs and whichever of the two tables the command has, or exits with a message.
// `default_targets` is comma-separated.
BuildOptions read_build_options(Cli *cli, const char *default_targets);
