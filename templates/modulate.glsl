// Modulate: multiplies the target's stored values. See lib/material/families/modulate.c.
#version 450
#extension GL_GOOGLE_include_directive : require

#include "include/engine.glsl"

#ifndef BASETEXTURE
layout(constant_id = 10) const int BASETEXTURE = 1;
#endif
#ifndef VERTEXCOLOR
layout(constant_id = 11) const int VERTEXCOLOR = 0;
#endif

MATERIAL_BLOCK ModulateMaterial {
    vec4 tint;
    vec4 base_transform[2];
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;
VARYING(2) vec4 v_color;

#ifdef GL_VERTEX_SHADER

void main()
{
    emit_position(world_vertex().position);
    v_uv = TRANSFORM_UV(material.base_transform, in_uv);
    v_color = saturate(has(VERTEXCOLOR) ? material.tint * in_color : material.tint);
}

#else

SAMPLER(0) sampler2D base_texture;

void main()
{
    vec4 color = has(BASETEXTURE) ? saturate(texture(base_texture, v_uv) * v_color) : v_color;
    out_color = vec4(apply_fog(mix(NEUTRAL_GREY, color.rgb, color.a), NEUTRAL_GREY), 1.0);
}

#endif
