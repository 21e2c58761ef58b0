// UnlitTwoTexture: the product of two textures. See lib/material/families/two_texture.c.
#version 450
#extension GL_GOOGLE_include_directive : require

#include "include/engine.glsl"

#ifndef ADDITIVE
layout(constant_id = 10) const int ADDITIVE = 0;
#endif

MATERIAL_BLOCK TwoTextureMaterial {
    vec3 tint;
    vec4 base_transform[2];
    vec4 second_transform[2];
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;
VARYING(2) vec2 v_second_uv;

#ifdef GL_VERTEX_SHADER

void main()
{
    emit_position(world_vertex().position);
    v_uv = TRANSFORM_UV(material.base_transform, in_uv);
    v_second_uv = TRANSFORM_UV(material.second_transform, in_uv);
}

#else

SAMPLER(0) sampler2D base_texture;
SAMPLER(1) sampler2D second_texture;

void main()
{
    vec3 color = texture(base_texture, v_uv).rgb * texture(second_texture, v_second_uv).rgb;
    out_color = vec4(tone_and_fog(color * material.tint, has(ADDITIVE)), 1.0);
}

#endif
