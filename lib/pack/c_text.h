// Any bytes as C source that also compiles as C++: identifiers and string literals.
#pragma once

#include "base/str.h"

// For each name, the end of an identifier: "models/Heavy-Red" gives "MODELS_HEAVY_RED". Names that
// would come out alike all get their hash added, so that a new name never takes over an old one's
// identifier. The results differ from each other, whatever their case.
Str *c_identifiers(Arena *arena, StrList names);

// Whether a name is made of ASCII letters, digits and underscores, and starts with a letter.
bool c_is_identifier(Str name);

// Whether C, C++ or their usual headers give the name a meaning.
bool c_is_reserved(Str name);

Str c_upper_case(Arena *arena, Str name);

// With its quotes. It holds only C's basic characters, and so no `$` or `@`.
Str c_string_literal(Arena *arena, Str text);
