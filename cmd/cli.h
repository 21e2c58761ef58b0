// The command line's frame: how a command is described, and how it reads its arguments.
#pragma once

#include "base/diag.h"
#include "base/worker.h"

enum { EXIT_DONE = 0, EXIT_INPUT_FAILED = 1, EXIT_WRONG_CALL = 2 };

// Parsing, --help, the man page and shell completion all read these rows.
typedef struct {
    const char *name;  // without the dashes; NULL ends a table
    char letter;       // or 0
    const char *value; // NULL for a switch; "FILE"; or the choices, default first: "fast|reference"
    const char *help;
} Option;

bool option_has_choices(const Option *option);

typedef struct Cli Cli;

typedef struct {
    const char *name;
    const char *arguments; // "INPUT... -o DIR"
    const char *summary;
    const char *examples;     // one a line
    const Option *options[6]; // its tables; common_options apply as well
    int (*run)(Cli *cli);
} Command;

extern const Option common_options[];
extern const Command *const commands[]; // ends with NULL

typedef struct {
    const Option *option;
    Str value;
} GivenOption;

struct Cli {
    const Command *command;
    Worker *worker;
    Arena *arena;
    StrList inputs;
    LIST(GivenOption) given;
    Diags diags; // main prints what is left here when the command returns
    bool has_reported, has_failed;
};

// Fills `inputs` and `given`, or exits with a message.
void cli_parse(Cli *cli, int count, char **arguments);

// Options are asked for by name. Of a repeated one, the last counts.
bool cli_has(const Cli *cli, const char *name);
Str cli_value(const Cli *cli, const char *name); // empty if it was not given
Str cli_required(const Cli *cli, const char *name);
StrList cli_values(const Cli *cli, const char *name);
int cli_choice(const Cli *cli, const char *name); // its place among the choices
int cli_int(const Cli *cli, const char *name, int least, int most, int fallback);
float cli_float(const Cli *cli, const char *name, float fallback);

// Checks that there are at least `least` inputs and at most `most`.
void cli_expect_inputs(const Cli *cli, size_t least, size_t most);

_Noreturn void cli_wrong_call(const Cli *cli, const char *format, ...) PRINTF_LIKE(2, 3);
