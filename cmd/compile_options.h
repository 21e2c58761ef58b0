// The options of every command that reads or compiles materials.
#pragma once

#include "build/build.h"
#include "cli.h"

extern const Option content_options[]; // -I, --game, --dialect and -t
extern const Option compile_options[]; // --textures, --pipeline, --vary and the like
extern const Option output_options[];  // -o DIR, --cache, --depfile and --c-header
extern const Option idle_options[];    // for a command that --textures and the like cannot affect

// Of the options that have a row in more than one table.
#define TEXTURES_CHOICES "auto|raw|none"
#define DIALECT_CHOICES  "common|sdk2013"
#define AMBIENT_CHOICES  "cube|sh9"
#define PIPELINE_CHOICES "fast|reference"

// The rows that `permute` or `texture` has too.
// clang-format off
#define AMBIENT_OPTION   {"ambient", 0, AMBIENT_CHOICES, "Ambient light as six colours, or as spherical harmonics"}
#define PIPELINE_OPTION  {"pipeline", 0, PIPELINE_CHOICES, "Our specialiser, or glslang and spirv-opt per variant"}
#define TEMPLATES_OPTION {"templates", 0, "DIR", "Use the templates in DIR before the built-in ones"}
#define VTF_VERSION_OPTION {"vtf-version", 0, "7.4|7.2|7.3|7.5|7.6", "The latest VTF that the game loads"}
// clang-format on

// So that one set of options serves `build` and the commands around it.
#define IDLE_HELP "Allowed as for build, and changes nothing here"

// Each of these reads whichever of the options the command has, or exits with a message. None
// reads -o, which is not a pack for every command. `default_targets` is comma-separated.
BuildOptions read_build_options(Cli *cli, const char *default_targets);
BuildOptions read_target_options(Cli *cli, const char *default_targets); // nothing of materials
void read_axes(const Cli *cli, const Family *family, Axes *axes);        // see axes_parse
uint32_t read_vtf_version(const Cli *cli); // 72 to 76, or 0 if it is not given

// For the closing summary of `build` and `permute`.
const char *time_taken(Arena *arena, const BuildResult *result);
void report_work_done(const Cli *cli, const BuildResult *result);
