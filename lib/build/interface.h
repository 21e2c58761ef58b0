// A program's attributes, blocks and samplers, as the pack lists them.
#pragma once

#include "pack/pack.h"
#include "shader/reflect.h"

typedef struct {
    Hash hash;
    PackProgram lists; // nothing else is filled in
    Str misfit;        // what a pack cannot describe, which only a user's template can have
} Interface;

// Tells apart the interfaces of one template's variants.
Hash interface_hash(Arena *scratch, const Reflection *reflection);

// Copies all that it needs. The hash is left for the caller.
Interface *interface_new(Arena *arena, const Reflection *reflection);

bool blocks_are_equal(const PackBlock *a, const PackBlock *b);
