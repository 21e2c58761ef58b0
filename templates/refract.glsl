// Refract: the frame so far, seen through a normal map. The frame is tone-mapped already.
// lib/material/families/refract.c chooses the features and says what each means.
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_control_flow_attributes : require

#include "include/engine.glsl"

#include "include/reflection.glsl"
#include "include/screen.glsl"

#ifndef NORMALMAP
layout(constant_id = 10) const int NORMALMAP = 1;
#endif
#ifndef NORMALMAP2
layout(constant_id = 11) const int NORMALMAP2 = 0;
#endif
#ifndef TINTTEXTURE
layout(constant_id = 12) const int TINTTEXTURE = 0;
#endif
#ifndef BLUR
layout(constant_id = 13) const int BLUR = 0;
#endif
#ifndef SILHOUETTEFADE
layout(constant_id = 14) const int SILHOUETTEFADE = 0;
#endif
#ifndef VERTEXCOLOR
layout(constant_id = 15) const int VERTEXCOLOR = 0;
#endif
#ifndef MASKED
layout(constant_id = 16) const int MASKED = 0;
#endif
#ifndef ENVMAP
layout(constant_id = 17) const int ENVMAP = 0;
#endif
#ifndef ENVMAPGRADE
layout(constant_id = 18) const int ENVMAPGRADE = 0;
#endif
#ifndef ALPHATEST
layout(constant_id = 19) const int ALPHATEST = 0;
#endif
#ifndef ADDITIVE
layout(constant_id = 20) const int ADDITIVE = 0;
#endif

MATERIAL_BLOCK RefractMaterial {
    vec3 refract_tint;
    float refract_amount;
    vec3 envmap_tint;
    float alpha_reference;
    float envmap_contrast;
    float envmap_saturation;
    vec4 bump_transform[2];
    vec4 bump_transform2[2];
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;
VARYING(2) vec2 v_uv2;
VARYING(3) vec3 v_clip;
VARYING(4) vec3 v_normal;
VARYING(5) vec3 v_tangent;
VARYING(6) vec3 v_bitangent;
VARYING(7) vec3 v_to_eye;
VARYING(8) vec3 v_local_to_eye;
VARYING(9) vec4 v_color;

#ifdef GL_VERTEX_SHADER

void main()
{
    Vertex vertex = world_vertex();
    vec3 to_eye = normalize(frame.eye_position - vertex.position);
    v_clip = emit_position(vertex.position).xyw;
    v_uv = TRANSFORM_UV(material.bump_transform, in_uv);
    v_uv2 = TRANSFORM_UV(material.bump_transform2, in_uv);
    v_normal = vertex.normal;
    v_tangent = vertex.tangent;
    v_bitangent = vertex.bitangent;
    v_to_eye = to_eye;
    v_local_to_eye = to_eye * mat3(vertex.tangent, vertex.bitangent, vertex.normal);
    v_color = in_color;
}

#else

SAMPLER(0) sampler2D frame_texture;
SAMPLER(1) sampler2D bump_texture;
SAMPLER(2) sampler2D bump_texture2;
SAMPLER(3) sampler2D tint_texture;
SAMPLER(6) samplerCube envmap_texture;

// The normal in tangent space, and the first map's alpha.
vec4 read_bump()
{
    vec4 texel = has(NORMALMAP) ? texture(bump_texture, v_uv) : vec4(0.5, 0.5, 1.0, 1.0);
    if (!has(NORMALMAP2))
        return vec4(2.0 * texel.rgb - 1.0, texel.a);
    vec3 mean = texel.rgb + texture(bump_texture2, v_uv2).rgb - 1.0;
    return vec4(mean / max(length(mean), 1e-10), texel.a);
}

// Four filtered taps that make a 3x3 box on a frame 512 texels across.
vec3 blurred_frame(vec2 uv)
{
    const vec2 reach = vec2(-0.5, 1.0) / 512.0;
    return (4.0 * texture(frame_texture, uv + reach.xx).rgb +
            2.0 * texture(frame_texture, uv + reach.xy).rgb +
            2.0 * texture(frame_texture, uv + reach.yx).rgb +
            texture(frame_texture, uv + reach.yy).rgb) / 9.0;
}

vec3 refraction(vec2 straight, vec2 bent)
{
    vec3 color = has(BLUR) ? blurred_frame(bent) : texture(frame_texture, bent).rgb;
    color *= material.refract_tint;
    if (has(TINTTEXTURE))
        color *= 2.0 * texture(tint_texture, v_uv).rgb;
    if (has(VERTEXCOLOR))
        color *= v_color.rgb;
    if (!has(SILHOUETTEFADE))
        return color;
    float facing = saturate(dot(v_to_eye, v_normal));
    return mix(texture(frame_texture, straight).rgb, color, facing * facing * facing);
}

// Source mirrors a tangent-space view about a world-space normal, and leaves out envmap_scale.
vec3 reflection(vec4 bump)
{
    vec3 normal = mat3(v_tangent, v_bitangent, v_normal) * bump.xyz;
    vec3 mirror = 2.0 * dot(normal, v_local_to_eye) * normal - dot(normal, normal) * v_local_to_eye;
    vec3 color = texture(envmap_texture, mirror).rgb * material.envmap_tint * bump.a;
    if (has(ENVMAPGRADE))
        color = grade_reflection(color, material.envmap_contrast, material.envmap_saturation);
    return color;
}

void main()
{
    vec4 bump = read_bump();
    float strength = has(VERTEXCOLOR) ? bump.a * v_color.a : bump.a;
    vec2 straight = frame_coordinates(v_clip);
    vec2 bent = straight + bump.xy * (strength * material.refract_amount);

    vec4 color = has(MASKED) ? texture(frame_texture, bent)
                             : vec4(refraction(straight, bent), strength);
    if (has(ENVMAP))
        color.rgb += reflection(bump);
    if (has(ALPHATEST))
        alpha_test(color.a, material.alpha_reference);
    out_color = vec4(apply_fog(color.rgb, default_fog_color(has(ADDITIVE))), color.a);
}

#endif
