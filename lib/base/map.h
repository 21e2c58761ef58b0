// A hash table from byte strings to pointers. Zeroed is empty. Keys are not copied.
#pragma once

#include "base/str.h"

typedef struct {
    Str key;
    void *value; // NULL in an empty slot
    uint64_t hash;
} MapSlot;

typedef struct {
    MapSlot *slots;
    size_t count, capacity;
} Map;

void *map_get(const Map *map, Str key);

// Adds or replaces. `value` must not be NULL.
void map_put(Arena *arena, Map *map, Str key, void *value);
