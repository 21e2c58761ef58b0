// What the user sees: diagnostics, progress and summaries.
#pragma once

#include "cli.h"

typedef struct {
    bool lints; // also show what does not affect the output
    bool fold;  // show each kind in full for the first few files only
} ReportStyle;

typedef struct {
    size_t errors, warnings;
} Reported;

// Prints and empties cli->diags, obeying -q, -v, -W and --diagnostics. A command that does not
// call this has it done for it. An error that is printed makes the exit status 1.
Reported report_diagnostics(Cli *cli, ReportStyle style);

typedef struct {
    bool as_errors;
    bool hidden[DIAG_COUNT];
} WarningRules;

WarningRules read_warning_rules(const Cli *cli); // from -Werror and -Wno-ID

// Checks -W before any work is done.
void report_check_options(const Cli *cli);

// A line on standard output, unless -q or JSON diagnostics were asked for.
void report_summary(const Cli *cli, const char *format, ...) PRINTF_LIKE(2, 3);

// Draws a bar if standard error is a terminal, and wipes it when `done` reaches `total`. Takes the
// Cli as `context`, and may be called from any thread.
void report_progress(void *context, const char *step, size_t done, size_t total);

// Text from an input, as valid UTF-8 with no control character that a terminal would obey.
const char *printable(Arena *arena, Str text);

// "1 material", "2 materials".
const char *counted(Arena *arena, size_t count, const char *noun);
