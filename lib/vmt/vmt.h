// A VMT as one machine sees it: patches, conditions and fallbacks resolved into a flat list.
#pragma once

#include "vmt/keyvalues.h"

typedef struct {
    Str key;   // lower case, with its $ or %, and no test? prefix
    Str value; // never empty
    Span key_span, value_span;
    Str origin; // empty if written plainly; else "patch insert", ">=DX90", "srgb?"...
} VmtParam;

typedef struct {
    Str shader; // as written
    Span shader_span;
    LIST(VmtParam) params; // one for each key, in the order of first mention
    const KvNode *proxies; // the block that applies, or NULL
    const KvNode *tree;    // after #base and patches, before prefixes and fallback blocks
    bool is_conditional;   // another Machine might see something else
} Vmt;

typedef struct {
    const Vfs *vfs;
    Dialect dialect;
    Machine machine;
} VmtOptions;

// The result and its spans live in `arena`, which may be the worker's scratch. Returns false after
// reporting an error.
bool vmt_load(Worker *worker, Arena *arena, Diags *diags, const VmtOptions *options,
              const VfsFile *file, Vmt *vmt);

const VmtParam *vmt_find(const Vmt *vmt, const char *key); // a linear search

// For those who walk `Vmt.tree`.
bool vmt_is_proxies(const KvNode *node);
size_t vmt_prefix_length(Str key); // of "test?" at its start, or 0
