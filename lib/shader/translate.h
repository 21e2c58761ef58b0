// SPIR-V to text, through SPIRV-Cross.
//
// Names are kept, and GLSL varyings link by name. Attributes have their locations in every GLSL,
// but only 450 can state bindings: elsewhere the engine binds blocks and samplers by name. In HLSL
// a register's number is the binding, and the pixel input is declared just as the vertex output is.
// Positions are written as the template computes them, with no change of clip space.
#pragma once

#include "shader/program.h"

typedef enum {
    SHADER_GLSL_330,
    SHADER_GLSL_450,
    SHADER_GLSL_ES_300,
    SHADER_HLSL_50,
    SHADER_SPIRV,
    SHADER_LANGUAGE_COUNT
} ShaderLanguage;

// One of the two is empty. Text has a terminator.
typedef struct {
    Str code;
    Str fault; // why the language cannot express the stage
} Translation;

// Translates one stage. `languages` has the bit 1u << language for each one wanted, and those
// entries of `results` are filled; one call for several is cheaper than a call for each.
// SHADER_SPIRV drops the names of temporaries. Text from a user's template is also compiled, as a
// check. The results are in `arena`. Thread-safe.
void shader_translate(Arena *arena, const Program *program, Stage stage, unsigned languages,
                      Translation results[SHADER_LANGUAGE_COUNT]);
