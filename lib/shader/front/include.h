// A template with its #include lines replaced, and the way back to each line's own file.
#pragma once

#include "base/diag.h"

typedef struct {
    Str path; // of the template's own file
    Str text; // NUL-terminated
    LIST(Span) lines;
} Expansion;

// Gives the file of this name, which is relative to the folder of templates, and must give the
// same Source each time. NULL if there is none.
typedef const Source *FindSource(void *context, Str name);

// An #include is followed whatever conditions are round it, and one of a file that is still being
// included is dropped, as its guard would have it. Returns false after reporting an error.
bool expand_includes(Arena *arena, Diags *diags, FindSource *find, void *context, Str name,
                     Expansion *expansion);

// The word after the # of a preprocessor line, or an empty string. `rest` gets what follows it.
Str line_directive(Str line, Str *rest);
