// Sky: one face of the sky box. See lib/material/families/sky.c.
#version 450
#extension GL_GOOGLE_include_directive : require

#include "include/engine.glsl"

#ifndef COMPRESSED
layout(constant_id = 10) const int COMPRESSED = 0;
#endif

const int SCALE_IN_ALPHA = 1, UNFINISHED = 2;

MATERIAL_BLOCK SkyMaterial {
    vec3 tint;
    vec2 texture_size;
    vec2 tap_offset; // a shade under half a texel
    vec4 base_transform[2];
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;

#ifdef GL_VERTEX_SHADER

void main()
{
    emit_position(world_vertex().position);
    v_uv = TRANSFORM_UV(material.base_transform, in_uv);
}

#else

SAMPLER(0) sampler2D base_texture;

vec3 scaled_texel(vec2 side)
{
    vec4 texel = texture(base_texture, v_uv + side * material.tap_offset);
    return texel.rgb * texel.a;
}

// Alpha holds each texel's scale, so filtering has to come after the product.
vec3 compressed_sky()
{
    vec2 along = fract((v_uv - material.tap_offset) * material.texture_size);
    return mix(mix(scaled_texel(vec2(-1.0, -1.0)), scaled_texel(vec2(1.0, -1.0)), along.x),
               mix(scaled_texel(vec2(-1.0, 1.0)), scaled_texel(vec2(1.0, 1.0)), along.x), along.y);
}

void main()
{
    vec3 texel = COMPRESSED == SCALE_IN_ALPHA ? compressed_sky() : texture(base_texture, v_uv).rgb;
    vec3 color = COMPRESSED == UNFINISHED ? vec3(1.0, 0.0, 0.0) : texel * material.tint;
    out_color = vec4(color * frame.tone_scale, 1.0);
}

#endif
