// SPIR-V from a pack, through SPIRV-Tools. A module is aligned as pack_read gives it.
#pragma once

#include "pack/pack.h"

// Validates it for Vulkan 1.0, and checks its sets and bindings against the program's.
bool spirv_check(Arena *scratch, Diags *diags, Str path, Str module, const PackProgram *program);

// Its assembly language; empty if it is too damaged for that.
Str spirv_disassemble(Arena *arena, Str module);
