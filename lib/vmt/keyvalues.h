// KeyValues text, read with the engine's recovery from faults, and written.
#pragma once

#include "vfs/vfs.h"
#include "vmt/dialect.h"

enum { KV_MAX_TOKEN = 4095 }; // the engine cuts a key or value to this

typedef struct KvNode KvNode;

struct KvNode {
    Str key, value; // without quotes; a block has no value
    Span key_span, value_span;
    bool is_block;
    const char *origin; // NULL, or what merged it into this tree: "patch insert", "#base"...
    KvNode *children, *next;
};

typedef struct {
    KvNode *root;  // the first top-level block, or NULL
    KvNode *bases; // the #base lines, in order
} KvFile;

// `bytes` may be in any encoding, and must outlive the result. Pairs whose [$CONDITION] fails are
// left out. Every fault is reported; only one past a limit, or a file with no root, is an error.
KvFile kv_parse(Arena *arena, Diags *diags, Str path, Str bytes, Dialect dialect);

// The first child with this key, ignoring case, or NULL. `block` may be NULL.
KvNode *kv_find(const KvNode *block, const char *key);

// Appends a node and its children as the game reads them. KeyValues has no escapes, so a `"` in
// the text is written as `'`.
void kv_write(Buf *buf, const KvNode *node);
