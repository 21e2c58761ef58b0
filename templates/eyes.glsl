// Eyes: an iris and a glint, projected on to the white.
// lib/material/families/eyes.c chooses the features and says what each means.
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_control_flow_attributes : require

#include "include/engine.glsl"

#include "include/eyeball.glsl"
#include "include/lighting.glsl"

#ifndef BASETEXTURE
layout(constant_id = 10) const int BASETEXTURE = 1;
#endif
#ifndef IRIS
layout(constant_id = 11) const int IRIS = 1;
#endif
#ifndef HALFLAMBERT
layout(constant_id = 12) const int HALFLAMBERT = 0;
#endif

MATERIAL_BLOCK EyesMaterial {
    vec3 eye_origin;
    vec3 eye_up;
    vec4 iris_u;
    vec4 iris_v;
    vec4 glint_u;
    vec4 glint_v;
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;
VARYING(2) vec2 v_iris_uv;
VARYING(3) vec2 v_glint_uv;
VARYING(4) vec3 v_light;
VARYING(5) float v_glint_strength;

#ifdef GL_VERTEX_SHADER

// Eyes must not shine in the dark. The step at DARK is Source's.
float glint_strength(float ambient)
{
    const float DARK = 0.01;
    return ambient > DARK ? 1.0 : ambient * smoothstep(0.0, DARK, ambient);
}

void main()
{
    vec3 position = world_vertex().position;
    emit_position(position);
    vec3 normal = flattened_normal(position - material.eye_origin, material.eye_up);
    v_uv = in_uv;
    v_iris_uv = project_on_planes(material.iris_u, material.iris_v, position);
    v_glint_uv = project_on_planes(material.glint_u, material.glint_v, position);
    v_light = vertex_lighting(position, normal, has(HALFLAMBERT));
    v_glint_strength = glint_strength(ambient_luminance());
}

#else

SAMPLER(0) sampler2D base_texture;
SAMPLER(1) sampler2D iris_texture;
SAMPLER(2) sampler2D glint_texture;

void main()
{
    vec3 albedo = has(BASETEXTURE) ? texture(base_texture, v_uv).rgb : vec3(1.0);
    if (has(IRIS)) {
        vec4 iris = texture(iris_texture, v_iris_uv);
        albedo = mix(albedo, iris.rgb, iris.a);
    }
    vec3 glint = texture(glint_texture, v_glint_uv).rgb * v_glint_strength;
    out_color = vec4(tone_and_fog(albedo * v_light + glint, false), 1.0);
}

#endif
