// Which [conditions], key prefixes and fallback blocks fit a machine.
#pragma once

#include "base/str.h"
#include "vmt/dialect.h"

typedef struct {
    const char *name;
    bool holds;
} Platform;

// The engine searches a [condition] for the first name that it knows, and evaluates nothing else.
// `condition` is in lower case. NULL if it has none.
const Platform *condition_platform(Str condition);

typedef enum {
    FIT_UNKNOWN, // the name means nothing to the engine
    FIT_NEVER,   // a console's, for example
    FIT_NO,      // not this machine
    FIT_YES,
} Fit;

// `test` is what comes before the ?, with no !.
Fit prefix_fit(const Machine *machine, Str test);

// Only one block is applied: of those that fit, the one of lowest `rank`.
Fit block_fit(const Machine *machine, Str shader, Str block, int *rank);
