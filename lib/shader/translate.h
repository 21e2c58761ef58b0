// SPIR-V to text, through SPIRV-Cross.
//
// Names are kept, and GLSL varyings link by name. Attributes have their locations in every GLSL,
// but only 450 can state bindings: elsewhere the engine binds blocks and samplers by name. In HLSL
// a register's number is the binding, and the pixel input is declared just as the vertex output is.
// Positions are written as the template computes them, with no change of clip space.
#pragma once

#include "base/diag.h"
#include "shader/stage.h"

typedef enum {
    SHADER_GLSL_330,
    SHADER_GLSL_450,
    SHADER_GLSL_ES_300,
    SHADER_HLSL_50,
    SHADER_SPIRV,
    SHADER_LANGUAGE_COUNT
} ShaderLanguage;

// Translates one stage of a Program. `languages` has the bit 1u << language for each one wanted,
// and those entries of `code` are filled; one call for several is cheaper than a call for each.
// The results are in `arena`, text with a terminator. SHADER_SPIRV drops the names of temporaries.
// `name` is for diagnostics. Returns false after reporting an error. Thread-safe.
bool shader_translate(Arena *arena, Diags *diags, Str name, Stage stage, Str spirv,
                      unsigned languages, Str code[SHADER_LANGUAGE_COUNT]);
