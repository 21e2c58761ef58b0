// Source text to SPIR-V 1.0 for Vulkan, through glslang. Thread-safe. The first call in a process
// takes long, since glslang builds its tables of built-in functions.
#pragma once

#include "shader/front/include.h"
#include "shader/front/spirv_tools.h"
#include "shader/stage.h"

// Compiles one stage with the #define lines in `defines`, then optimises it. Errors are reported
// at their own file and line, or as DIAG_BAD_SHADER if glslang accepts the source but writes
// SPIR-V that is not valid. The result is in `arena`.
bool compile_glsl(Arena *arena, Diags *diags, const Expansion *source, Stage stage,
                  const char *defines, Optimisation optimisation, Str *spirv);

// The entry point is main. Semantics become decorations, registers bindings, and inputs and outputs
// get locations in order. The result is not optimised. `text` is NUL-terminated.
bool compile_hlsl(Arena *arena, Diags *diags, Str path, Str text, Stage stage, Str *spirv);

// Why `text`, which is NUL-terminated, does not compile, or an empty string if it does. GLSL is
// read as an OpenGL driver would: by its own #version, and with none of Vulkan's rules.
Str glsl_fault(Arena *arena, Str text, Stage stage);
Str hlsl_fault(Arena *arena, Str text, Stage stage);
