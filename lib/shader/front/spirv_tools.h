// SPIRV-Tools, whose optimiser has only a C++ interface. Modules are aligned, and for Vulkan 1.0.
#pragma once

#include "base/str.h"

// `spirv` is empty on failure, and then `message` says why. Both are in the caller's arena.
typedef struct {
    Str spirv, message;
} ToolResult;

typedef enum {
    OPTIMISE_TEMPLATE, // keeps specialisation constants, and resources that nothing uses
    OPTIMISE_VARIANT,  // fixes specialisation constants at their defaults
} Optimisation;

// Validates, then runs the passes of `spirv-opt -O`.
ToolResult spirv_optimise(Arena *arena, Str spirv, Optimisation optimisation);

// Gives `spirv` back if it is valid.
ToolResult spirv_validate(Arena *arena, Str spirv);
