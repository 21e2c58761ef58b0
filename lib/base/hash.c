#include "base/hash.h"

#include <xxhash.h>

Hash hash_bytes(const void *data, size_t size)
{
    XXH128_hash_t hash = XXH3_128bits(data, size);
    return (Hash){hash.low64, hash.high64};
}

Hash hash_str(Str s)
{
    return hash_bytes(s.ptr, s.len);
}

Hash hash_joined(Arena *arena, StrList parts)
{
    XXH3_state_t *state = XXH3_createState();
    if (!state)
        arena_fail(arena);
    XXH3_128bits_reset(state);
    for (size_t i = 0; i < parts.count; i++)
        XXH3_128bits_update(state, parts.items[i].ptr, parts.items[i].len);
    XXH128_hash_t hash = XXH3_128bits_digest(state);
    XXH3_freeState(state);
    return (Hash){hash.low64, hash.high64};
}

Hash hash_more(Hash hash, const void *data, size_t size)
{
    Hash pair[2] = {hash, hash_bytes(data, size)};
    return hash_bytes(pair, sizeof pair);
}

Hash hash_more_str(Hash hash, Str s)
{
    return hash_more(hash, s.ptr, s.len);
}

Hash hash_more_int(Hash hash, int64_t value)
{
    uint64_t words[3] = {hash.low, hash.high, (uint64_t)value};
    return hash_bytes(words, sizeof words);
}

Str hash_hex(Arena *arena, Hash hash, int digits)
{
    char *text = arena_array(arena, char, (size_t)digits + 1);
    for (int i = 0; i < digits; i++) {
        uint64_t half = i < 16 ? hash.high : hash.low;
        text[i] = "0123456789abcdef"[half >> (60 - 4 * (i % 16)) & 15];
    }
    return (Str){text, (size_t)digits};
}
