// A Program's SPIR-V names the values that had names in the template. They are there for the text.
#pragma once

#include "base/str.h"

// For a driver, which has no use for them.
Str without_value_names(Arena *arena, Str spirv);

// For SPIRV-Cross: makes it give each named value a line of its own.
Str with_values_pinned(Arena *arena, Str spirv);
