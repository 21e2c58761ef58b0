// Carries a pack's SPIR-V or HLSL back to GLSL, so that OpenGL can draw another API's output.
#pragma once

#include "shader/translate.h"

typedef struct {
    ShaderLanguage from;    // SHADER_SPIRV or SHADER_HLSL_50
    ShaderLanguage to;      // SHADER_GLSL_330 or SHADER_GLSL_450
    Str code[STAGE_COUNT];  // the files' bytes, untrusted and at any alignment
    Str paths[STAGE_COUNT]; // for diagnostics
    bool depth_zero_to_one; // the target's clip space, which the vertex stage turns into OpenGL's
    bool y_down;            //
} CarryRequest;

// The result is bound by the numbers in the code, as the target's API would bind it, never by the
// original names. The block at binding or register N is called "block_N", and the sampler
// "sampler_N". Attributes have locations; from HLSL, these follow from the semantics. Varyings are
// renamed after their locations, so they link. Returns false after reporting an error.
bool shader_carry_to_gl(Arena *arena, Diags *diags, const CarryRequest *request,
                        Str glsl[STAGE_COUNT]);
