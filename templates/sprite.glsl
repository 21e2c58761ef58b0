// Sprite. See lib/material/families/sprite.c.
#version 450
#extension GL_GOOGLE_include_directive : require

#include "include/engine.glsl"

#ifndef SRGB
layout(constant_id = 10) const int SRGB = 0;
#endif
#ifndef VERTEXCOLOR
layout(constant_id = 11) const int VERTEXCOLOR = 0;
#endif
#ifndef PASSES
layout(constant_id = 12) const int PASSES = 0;
#endif
#ifndef ADDITIVE
layout(constant_id = 13) const int ADDITIVE = 0;
#endif

// Source draws two of its modes twice. Here both draws are summed in one, already weighted.
const int ONE_PASS = 0, FRAME_BLEND = 1, ALPHA_AND_ADD = 2;

MATERIAL_BLOCK SpriteMaterial {
    vec4 tint;
    float next_frame_tint;
    float added_from_behind; // 0 where Source culls the second draw of ALPHA_AND_ADD
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;
VARYING(2) vec4 v_color;

#ifdef GL_VERTEX_SHADER

void main()
{
    emit_position(world_vertex().position);
    v_uv = in_uv;
    v_color = vec4(has(SRGB) ? gamma_to_linear(in_color.rgb) : in_color.rgb, in_color.a);
}

#else

SAMPLER(0) sampler2D base_texture;
SAMPLER(1) sampler2D next_frame_texture;

// Without SRGB everything stays in gamma space, the engine's values included.
vec3 to_output_space(vec3 color)
{
    return has(SRGB) ? color : pow(color, vec3(1.0 / 2.2));
}

vec4 draw_pass(vec4 texel, bool additive)
{
    if (has(VERTEXCOLOR))
        texel *= v_color;
    vec3 color = texel.rgb * to_output_space(vec3(frame.tone_scale));
    vec3 fog = additive ? vec3(0.0) : to_output_space(frame.fog_color);
    return saturate(vec4(apply_fog(color, fog), texel.a));
}

void main()
{
    vec4 base = texture(base_texture, v_uv) * material.tint;
    vec4 color = draw_pass(base, has(ADDITIVE));
    if (PASSES == FRAME_BLEND) {
        vec4 next = texture(next_frame_texture, v_uv) * vec4(vec3(material.next_frame_tint), 1.0);
        next = draw_pass(next, true);
        color.rgb = color.rgb * color.a + next.rgb * next.a;
    }
    if (PASSES == ALPHA_AND_ADD) {
        vec3 added = draw_pass(base, true).rgb * (gl_FrontFacing ? 1.0 : material.added_from_behind);
        color.rgb = mix(added, color.rgb, color.a);
    }
    out_color = color;
}

#endif
