// Carries the names of a template's local variables through the optimiser.
//
// SPIRV-Tools drops a variable's name with the variable, but it keeps each instruction's source
// position. So an instruction whose result is assigned to a variable, or returned from a function,
// is put on a line of its own in a "file" with that name. module_parse reads the names back.
#pragma once

#include "base/str.h"

// `spirv` is as glslang wrote it.
Str label_values(Arena *arena, Str spirv);
