#include "base/map.h"

#include <xxhash.h>

static MapSlot *find_slot(const Map *map, Str key, uint64_t hash)
{
    for (size_t i = hash;; i++) {
        MapSlot *slot = &map->slots[i & (map->capacity - 1)];
        if (!slot->value || (slot->hash == hash && str_equal(slot->key, key)))
            return slot;
    }
}

void *map_get(const Map *map, Str key)
{
    return map->count ? find_slot(map, key, XXH3_64bits(key.ptr, key.len))->value : NULL;
}

static void grow(Arena *arena, Map *map)
{
    Map grown = {.count = map->count, .capacity = MAX(map->capacity * 2, 16)};
    grown.slots = arena_array(arena, MapSlot, grown.capacity);
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].value)
            *find_slot(&grown, map->slots[i].key, map->slots[i].hash) = map->slots[i];
    *map = grown;
}

void map_put(Arena *arena, Map *map, Str key, void *value)
{
    if (map->count * 3 >= map->capacity * 2)
        grow(arena, map);
    uint64_t hash = XXH3_64bits(key.ptr, key.len);
    MapSlot *slot = find_slot(map, key, hash);
    map->count += !slot->value;
    *slot = (MapSlot){key, value, hash};
}
