// Cable: a rope, whose vertex colours carry its lighting. See lib/material/families/cable.c.
#version 450
#extension GL_GOOGLE_include_directive : require

#include "include/engine.glsl"

#ifndef BUMPMAP
layout(constant_id = 10) const int BUMPMAP = 0;
#endif
#ifndef ALPHA
layout(constant_id = 11) const int ALPHA = 0;
#endif
#ifndef ALPHATEST
layout(constant_id = 12) const int ALPHATEST = 0;
#endif

MATERIAL_BLOCK CableMaterial {
    float alpha_reference;
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;
VARYING(2) vec2 v_bump_uv;
VARYING(3) vec4 v_color;

#ifdef GL_VERTEX_SHADER

void main()
{
    emit_position(world_vertex().position);
    v_uv = in_uv2;
    v_bump_uv = in_uv;
    v_color = in_color;
}

#else

SAMPLER(0) sampler2D base_texture;
SAMPLER(1) sampler2D bump_texture;

void main()
{
    vec4 color = texture(base_texture, v_uv) * v_color;
    // Half-Lambert for a light straight ahead, which is just the stored blue, squared.
    float facing = has(BUMPMAP) ? texture(bump_texture, v_bump_uv).b : 1.0;
    if (has(ALPHATEST))
        alpha_test(color.a, material.alpha_reference);
    out_color = vec4(tone_and_fog(color.rgb * facing * facing, false), has(ALPHA) ? color.a : 1.0);
}

#endif
