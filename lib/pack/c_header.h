// Describes a pack as a header for C and C++. docs/library.md lists what it declares.
#pragma once

#include "pack/pack.h"

// Zeroed is the default.
typedef struct {
    Str prefix; // of every name; must pass c_is_identifier; the default is "pack"
    bool embed_shaders;
} HeaderOptions;

// The text depends on the pack and the options alone. Returns false after reporting a shader that
// cannot be read.
bool pack_c_header(Arena *arena, Diags *diags, const Pack *pack, HeaderOptions options, Str *text);
