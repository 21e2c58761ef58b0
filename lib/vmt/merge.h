// Merging one KeyValues tree into another, for #base and patches.
#pragma once

#include "vmt/keyvalues.h"

typedef enum {
    MERGE_BASE,    // adds the keys that are lacking
    MERGE_INSERT,  // sets each key
    MERGE_REPLACE, // sets the keys that exist
} MergeMode;

// Moves the children of `from` into `into`, block by block, in linear time. Both come from
// kv_parse.
void kv_merge(Arena *arena, Diags *diags, KvNode *into, KvNode *from, MergeMode mode);
