// What the two halves of the manifest's reader share.
#pragma once

#include "pack/fields.h"
#include "pack/pack.h"

// Things of one kind, by name.
typedef struct {
    const char *kind; // "program"
    Map by_name;
} Index;

typedef struct {
    Fields fields;
    Pack *pack;
    Index targets, files, blocks, programs, textures;
} Reader;

// Enters `thing` under the member's key, and gives the key. A second one is a fault.
Str index_add(Reader *reader, Index *index, const cJSON *member, void *thing);

// What a name stands for, or NULL after a fault that is reported at `item`.
void *index_find(Reader *reader, const Index *index, const cJSON *item, Str name);

// The place among the pack's targets of the one that the member's key names. False after a fault.
bool read_target_key(Reader *reader, const cJSON *member, size_t *place);

void read_materials(Reader *reader, const cJSON *materials);
