// Teeth: a lit model that darkens towards the back of the mouth, and as the mouth closes.
// lib/material/families/teeth.c chooses the features and says what each means.
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_control_flow_attributes : require

#include "include/engine.glsl"

#include "include/lighting.glsl"

#ifndef BASETEXTURE
layout(constant_id = 10) const int BASETEXTURE = 1;
#endif
#ifndef BUMPMAP
layout(constant_id = 11) const int BUMPMAP = 0;
#endif
#ifndef EXPONENTINALPHA
layout(constant_id = 12) const int EXPONENTINALPHA = 0;
#endif

MATERIAL_BLOCK TeethMaterial {
    vec3 mouth_forward;
    float mouth_light;
    float phong_exponent; // 0 takes it from the bump map's alpha
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;
VARYING(2) vec3 v_position;
VARYING(3) vec3 v_normal;
VARYING(4) vec3 v_tangent;
VARYING(5) vec3 v_bitangent;
VARYING(6) vec3 v_light;
VARYING(7) vec4 v_attenuation;
VARYING(8) float v_exposure;

#ifdef GL_VERTEX_SHADER

void main()
{
    Vertex vertex = world_vertex();
    emit_position(vertex.position);
    float exposure = material.mouth_light * saturate(dot(vertex.normal, material.mouth_forward));
    v_uv = in_uv;
    v_position = vertex.position;
    v_normal = vertex.normal;
    v_tangent = vertex.tangent;
    v_bitangent = vertex.bitangent;
    v_light = exposure * vertex_lighting(vertex.position, vertex.normal, false);
    v_attenuation = light_attenuations(vertex.position);
    v_exposure = exposure;
}

#else

SAMPLER(0) sampler2D base_texture;
SAMPLER(1) sampler2D bump_texture;

// Half-Lambert diffuse light, and highlights that base alpha masks.
vec3 shade_bumped(vec4 base)
{
    vec4 texel = texture(bump_texture, v_uv);
    vec3 normal = bumped_normal(texel.rgb, v_tangent, v_bitangent, v_normal);
    vec3 mirror = mirror_direction(normal, normalize(frame.eye_position - v_position));
    float exponent = material.phong_exponent;
    if (has(EXPONENTINALPHA))
        exponent = exponent == 0.0 ? 1.0 + 149.0 * texel.a : exponent;

    vec3 color = base.rgb * ambient_light(normal);
    [[unroll]] for (int i = 0; i < MAX_LIGHTS; i++) {
        if (light_is_on(i)) {
            vec3 to_light = light_direction(i, v_position);
            float n_dot_l = dot(normal, to_light);
            float highlight = saturate(n_dot_l) * pow(saturate(dot(mirror, to_light)), exponent);
            color += object.light_color[i].rgb * v_attenuation[i] *
                     (base.rgb * diffuse_response(n_dot_l, true) + base.a * highlight);
        }
    }
    return color;
}

void main()
{
    vec4 base = has(BASETEXTURE) ? texture(base_texture, v_uv) : vec4(1.0);
    vec3 color = has(BUMPMAP) ? shade_bumped(base) * v_exposure : base.rgb * v_light;
    out_color = vec4(tone_and_fog(color, false), 1.0);
}

#endif
