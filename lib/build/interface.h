// A program's attributes, blocks and samplers, as the pack lists them.
#pragma once

#include "base/hash.h"
#include "pack/pack.h"
#include "shader/reflect.h"

// Why a program is left out of the pack. It is reported once for each material that needs it.
typedef struct {
    DiagId id;
    const char *text; // NULL if it is not left out
} Refusal;

Refusal refusal(Arena *arena, DiagId id, const char *format, ...) PRINTF_LIKE(3, 4);

typedef struct {
    Hash hash;
    PackProgram lists; // nothing else is filled in
    Refusal misfit;    // what a pack cannot describe, which only a user's template can have
} Interface;

// Of all that interface_new takes.
Hash interface_hash(Arena *scratch, const Reflection *reflection);

// Copies all that it needs. The hash is left for the caller.
Interface *interface_new(Arena *arena, const Reflection *reflection);

bool blocks_are_equal(const PackBlock *a, const PackBlock *b);
