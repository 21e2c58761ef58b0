// Checks on shaders that come from a pack, and so cannot be trusted.
#pragma once

#include "base/diag.h"

// Runs SPIRV-Tools' validator for Vulkan 1.0, as `spirv-val` does. `bytes` may be at any alignment;
// `words`, unless it is NULL, gets an aligned copy. Returns false after reporting an error.
bool shader_validate_spirv(Arena *arena, Diags *diags, Str path, Str bytes, Str *words);
