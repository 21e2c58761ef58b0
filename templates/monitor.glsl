// MonitorScreen: a camera's picture, which is tone-mapped already, behind scan lines or static.
// lib/material/families/monitor.c chooses the features and says what each means.
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_control_flow_attributes : require

#include "include/engine.glsl"

#ifndef TEXTURE2
layout(constant_id = 10) const int TEXTURE2 = 0;
#endif
#ifndef ALPHA
layout(constant_id = 11) const int ALPHA = 0;
#endif
#ifndef ADDITIVE
layout(constant_id = 12) const int ADDITIVE = 0;
#endif

MATERIAL_BLOCK MonitorMaterial {
    vec3 tint;
    float alpha;
    vec3 screen_tint; // applied after contrast and saturation
    float contrast;
    float saturation;
    vec4 base_transform[2];
    vec4 texture2_transform[2];
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;
VARYING(2) vec2 v_uv2;

#ifdef GL_VERTEX_SHADER

void main()
{
    emit_position(world_vertex().position);
    v_uv = TRANSFORM_UV(material.base_transform, in_uv);
    v_uv2 = TRANSFORM_UV(material.texture2_transform, in_uv);
}

#else

SAMPLER(0) sampler2D base_texture;
SAMPLER(1) sampler2D second_texture;

// Unlike a reflection's, this grey weighs the channels equally.
vec3 grade(vec3 color)
{
    color = mix(color, color * color, material.contrast);
    return mix(vec3(dot(color, vec3(1.0 / 3.0))), color, material.saturation);
}

void main()
{
    vec4 picture = texture(base_texture, v_uv);
    if (has(TEXTURE2))
        picture *= texture(second_texture, v_uv2);
    vec3 color = grade(picture.rgb * material.tint) * material.screen_tint;
    out_color = vec4(apply_fog(color, default_fog_color(has(ADDITIVE))),
                     has(ALPHA) ? material.alpha * picture.a : 1.0);
}

#endif
