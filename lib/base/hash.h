// Content hashes (XXH3), the same on every machine.
#pragma once

#include "base/str.h"

typedef struct {
    uint64_t low, high;
} Hash;

Hash hash_bytes(const void *data, size_t size);
Hash hash_str(Str s);
Hash hash_joined(Arena *arena, StrList parts); // as if they were one; may take arena's escape

// Chains more data onto a hash. Boundaries count: "ab" then "c" differs from "a" then "bc".
Hash hash_more(Hash hash, const void *data, size_t size);
Hash hash_more_str(Hash hash, Str s);
Hash hash_more_int(Hash hash, int64_t value);

static inline bool hash_equal(Hash a, Hash b)
{
    return a.low == b.low && a.high == b.high;
}

static inline int hash_compare(Hash a, Hash b)
{
    return a.high != b.high ? (a.high > b.high) - (a.high < b.high)
                            : (a.low > b.low) - (a.low < b.low);
}

// A view of the hash's bytes, for a Map.
static inline Str hash_as_key(const Hash *hash)
{
    return (Str){(const char *)hash, sizeof *hash};
}

// The first `digits` (at most 32) of the hash as `xxhsum -H2` prints it.
Str hash_hex(Arena *arena, Hash hash, int digits);
