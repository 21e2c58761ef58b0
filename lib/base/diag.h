// Errors and warnings as data. Stages add them to a list; only the command line prints them.
#pragma once

#include "base/os.h"

typedef enum {
    SEVERITY_LINT,    // a warning that only `check` shows: the output is not affected
    SEVERITY_WARNING, // the output may not be what was meant
    SEVERITY_ERROR,   // an input failed
} Severity;

typedef enum {
#define DIAG(name, id, severity, meaning, hint) DIAG_##name,
#include "base/diagnostics/all.def"
#undef DIAG
    DIAG_COUNT
} DiagId;

typedef struct {
    const char *id; // stable: users write it after -Wno-
    Severity severity;
    const char *meaning; // for the reference page
    const char *hint;    // the usual fix
} DiagSpec;

extern const DiagSpec diag_specs[DIAG_COUNT];

// A text file as it was parsed.
typedef struct {
    Str path; // as shown to the user
    Str text;
} Source;

typedef struct {
    const Source *source; // may be NULL
    uint32_t offset, length;
} Span;

// Holds copies of its strings, so it outlives the Source.
typedef struct {
    DiagId id;
    Str path;
    uint32_t line, column; // from 1, in characters; 0 for a file with no lines
    Str message, hint;
    Str excerpt;                      // the source line, or the part of a long one around the span
    uint32_t mark_start, mark_length; // the span's bytes within the excerpt
} Diag;

// Start with (Diags){.arena = arena}. A list belongs to one thread at a time.
typedef struct {
    Arena *arena;
    LIST(Diag) list;
    size_t error_count;
    size_t reports; // warnings given to diag_report, which keeps 200: use a list for each input
    bool dropped;   // the last report was over that limit
} Diags;

// A message starts in lower case and has no full stop. All of these accept NULL for `diags`.
void diag_report(Diags *diags, DiagId id, Span span, const char *format, ...) PRINTF_LIKE(4, 5);

// For a whole file, or a binary one. Returns false, so that a reader can `return diag_file(...)`.
bool diag_file(Diags *diags, DiagId id, Str path, const char *format, ...) PRINTF_LIKE(4, 5);

// The same, for what the system said of a file. OS_TOO_LARGE is DIAG_OVER_LIMIT.
bool diag_cannot_read(Diags *diags, Str path, OsError error);

// Replaces the last diagnostic's usual hint with a more exact one.
void diag_hint(Diags *diags, const char *format, ...) PRINTF_LIKE(2, 3);

// Adds a diagnostic as it is; its strings are shared, not copied.
void diags_add(Diags *diags, const Diag *diag);
void diags_append(Diags *diags, const Diags *more);

bool diags_have(const Diags *diags, DiagId id);

// Where a span starts, counted from 1.
void span_position(Span span, uint32_t *line, uint32_t *column);
