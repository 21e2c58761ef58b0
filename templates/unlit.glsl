// UnlitGeneric. lib/material/families/unlit.c chooses the features and says what each means.
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_control_flow_attributes : require

#include "include/engine.glsl"

#include "include/detail.glsl"
#include "include/distance_alpha.glsl"
#include "include/lighting.glsl"
#include "include/reflection.glsl"
#include "include/surface.glsl"

#ifndef VERTEXCOLOR
layout(constant_id = 10) const int VERTEXCOLOR = 0;
#endif
#ifndef VERTEXALPHA
layout(constant_id = 11) const int VERTEXALPHA = 0;
#endif
#ifndef ENVMAP
layout(constant_id = 12) const int ENVMAP = 0;
#endif
#ifndef ENVMAPMASK
layout(constant_id = 13) const int ENVMAPMASK = 0;
#endif
#ifndef ENVMAPGRADE
layout(constant_id = 14) const int ENVMAPGRADE = 0;
#endif
#ifndef DETAIL
layout(constant_id = 15) const int DETAIL = 0;
#endif
#ifndef DETAILMODE
layout(constant_id = 16) const int DETAILMODE = 0;
#endif
#ifndef DISTANCEALPHA
layout(constant_id = 17) const int DISTANCEALPHA = 0;
#endif
#ifndef SOFTEDGES
layout(constant_id = 18) const int SOFTEDGES = 0;
#endif
#ifndef OUTLINE
layout(constant_id = 19) const int OUTLINE = 0;
#endif
#ifndef GLOW
layout(constant_id = 20) const int GLOW = 0;
#endif

const int VERTEXCOLOR_GAMMA = 1;
const int DISTANCE_IN_DETAIL = 2;
const int SCALED_FOR_TARGET = 2; // of SOFTEDGES and OUTLINE

MATERIAL_BLOCK UnlitMaterial {
    vec3 tint;
    float alpha;
    vec3 envmap_tint;
    float alpha_reference;
    float envmap_contrast;
    float envmap_saturation;
    vec2 detail_threshold; // see add_detail_glow
    vec4 outline_color;
    vec4 glow_color;
    vec2 outline_start; // each range runs from where its ramp is 0 to where it is 1
    vec2 outline_end;
    vec2 edge_range;
    vec2 glow_range;
    vec2 glow_offset;
    float detail_blend;
    vec4 base_transform[2];
    vec4 detail_transform[2];
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;
VARYING(2) vec2 v_detail_uv;
VARYING(3) vec3 v_to_eye;
VARYING(4) vec3 v_normal;
VARYING(5) vec3 v_color;
VARYING(6) float v_alpha;

#ifdef GL_VERTEX_SHADER

void main()
{
    Vertex vertex = world_vertex();
    emit_position(vertex.position);
    v_uv = TRANSFORM_UV(material.base_transform, in_uv);
    v_detail_uv = TRANSFORM_UV(material.detail_transform, in_uv);
    v_to_eye = frame.eye_position - vertex.position;
    v_normal = vertex.normal;
    v_color = VERTEXCOLOR == VERTEXCOLOR_GAMMA ? gamma_to_linear(in_color.rgb) : in_color.rgb;
    v_alpha = in_color.a;
}

#else

SAMPLER(0) sampler2D base_texture;
SAMPLER(5) sampler2D detail_texture;
SAMPLER(6) samplerCube envmap_texture;
SAMPLER(7) sampler2D envmap_mask_texture;

vec4 read_base(vec2 uv)
{
    return has(BASETEXTURE) ? texture(base_texture, uv) : vec4(vec3(has(ENVMAP) ? 0.0 : 1.0), 1.0);
}

float read_distance(vec2 offset)
{
    return DISTANCEALPHA == DISTANCE_IN_DETAIL ? texture(detail_texture, v_detail_uv + offset).a
                                               : read_base(v_uv + offset).a;
}

vec4 draw_outline(vec4 base, float distance)
{
    vec2 start = material.outline_start, end = material.outline_end;
    if (OUTLINE == SCALED_FOR_TARGET) {
        start.y = spread_for_target(start).y;
        end.x = spread_for_target(end).x;
    }
    return mix(base, material.outline_color, ramp(start, distance) * ramp(end, distance));
}

vec4 draw_distance_shape(vec4 base, float distance)
{
    if (has(OUTLINE))
        base = draw_outline(base, distance);

    float inside = step(0.5, distance);
    if (has(SOFTEDGES)) {
        vec2 edge = material.edge_range;
        inside = ramp(SOFTEDGES == SCALED_FOR_TARGET ? spread_for_target(edge) : edge, distance);
    }
    base.a = has(SOFTEDGES) || has(DETAIL) ? base.a * inside : inside;

    if (has(GLOW)) {
        float strength = ramp(material.glow_range, read_distance(material.glow_offset));
        base = mix(material.glow_color * strength, base, inside);
    }
    return base;
}

vec3 reflection(float base_alpha)
{
    vec3 mirror = mirror_direction(normalize(v_normal), normalize(v_to_eye));
    vec3 color = environment(envmap_texture, mirror, material.envmap_tint);
    if (ENVMAPMASK == MASK_TEXTURE)
        color *= texture(envmap_mask_texture, v_uv).rgb;
    if (ENVMAPMASK == MASK_BASE_ALPHA)
        color *= 1.0 - base_alpha;
    if (has(ENVMAPGRADE))
        color = grade_reflection(color, material.envmap_contrast, material.envmap_saturation);
    return color;
}

void main()
{
    vec4 base = read_base(v_uv);
    vec4 detail = texture(detail_texture, v_detail_uv);
    float distance = DISTANCEALPHA == DISTANCE_IN_DETAIL ? detail.a : base.a;
    if (DISTANCEALPHA == DISTANCE_IN_DETAIL)
        detail.a = 1.0;
    if (has(DETAIL))
        base = blend_detail(DETAILMODE, base, detail, material.detail_blend);
    if (has(DISTANCEALPHA))
        base = draw_distance_shape(base, distance);

    vec3 color = base.rgb * material.tint;
    if (has(VERTEXCOLOR))
        color *= v_color;
    if (has(DETAIL))
        color = add_detail_glow(DETAILMODE, color, detail.rgb, material.detail_blend,
                                material.detail_threshold);
    if (has(ENVMAP))
        color += reflection(base.a);

    float opacity = has(VERTEXALPHA) ? material.alpha * v_alpha : material.alpha;
    float alpha = tested_alpha(opacity, base.a, material.alpha_reference);
    out_color = vec4(tone_and_fog(color, has(ADDITIVE)), alpha);
}

#endif
