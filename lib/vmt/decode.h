// From a file's bytes to the text that is parsed.
#pragma once

#include "base/diag.h"
#include "vmt/dialect.h"

// Gives UTF-8 with LF line ends, up to the first NUL, and reports what the game would misread.
// NULL if the dialect loses the file. `is_legacy` tells whether a code page had to be guessed.
const Source *decode_source(Arena *arena, Diags *diags, Str path, Str bytes, Dialect dialect,
                            bool *is_legacy);
