// Illustrative: the equations of Mitchell, Francke and Eng, "Illustrative Rendering in Team
// Fortress 2" (NPAR 2007), as published. See lib/material/families/illustrative.c.
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_control_flow_attributes : require

#include "include/engine.glsl"

#include "include/lighting.glsl"
#include "include/phong.glsl"
#include "include/reflection.glsl"
#include "include/surface.glsl"
#include "include/tint.glsl"

#ifndef BUMPMAP
layout(constant_id = 10) const int BUMPMAP = 0;
#endif
#ifndef LIGHTWARP
layout(constant_id = 11) const int LIGHTWARP = 0;
#endif
#ifndef BLINN
layout(constant_id = 12) const int BLINN = 0;
#endif
#ifndef PHONGMASK
layout(constant_id = 13) const int PHONGMASK = 0;
#endif
#ifndef PHONGEXPONENT
layout(constant_id = 14) const int PHONGEXPONENT = 0;
#endif
#ifndef RIMMASK
layout(constant_id = 15) const int RIMMASK = 0;
#endif
#ifndef BLENDTINT
layout(constant_id = 16) const int BLENDTINT = 0;
#endif

MATERIAL_BLOCK IllustrativeMaterial {
    vec3 tint;
    float alpha;
    vec3 lambert; // the paper's alpha, beta and gamma
    float alpha_reference;
    vec3 phong_tint;
    float phong_boost;
    vec3 phong_fresnel; // see fresnel_curve
    float phong_exponent;
    vec3 rim_color;
    float rim_exponent;
    float rim_boost;
    float reflectance;
    float tint_over_base;
    vec4 base_transform[2];
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;
VARYING(2) vec3 v_position;
VARYING(3) vec3 v_normal;
VARYING(4) vec3 v_tangent;
VARYING(5) vec3 v_bitangent;
VARYING(6) vec4 v_attenuation;

#ifdef GL_VERTEX_SHADER

void main()
{
    Vertex vertex = world_vertex();
    emit_position(vertex.position);
    v_uv = TRANSFORM_UV(material.base_transform, in_uv);
    v_position = vertex.position;
    v_normal = vertex.normal;
    v_tangent = vertex.tangent;
    v_bitangent = vertex.bitangent;
    v_attenuation = light_attenuations(vertex.position);
}

#else

SAMPLER(0) sampler2D base_texture;
SAMPLER(1) sampler2D bump_texture;
SAMPLER(2) sampler2D exponent_texture;
SAMPLER(3) sampler2D lightwarp_texture;
SAMPLER(9) sampler2D tint_mask_texture;

// A GPU leaves 0^0 undefined, and the equations take it as 1.
float power(float x, float exponent)
{
    return exponent == 0.0 ? 1.0 : pow(x, exponent);
}

// Equation 1's w((alpha N.L + beta)^gamma). The ramp holds half of the light, so it can brighten.
vec3 warped_diffuse(float n_dot_l)
{
    float wrapped = saturate(material.lambert.x * n_dot_l + material.lambert.y);
    float along = power(wrapped, material.lambert.z);
    return has(LIGHTWARP) ? 2.0 * textureLod(lightwarp_texture, vec2(along), 0.0).rgb : vec3(along);
}

// Equation 2's two lobes: a tight one under the artist's Fresnel curve, and a broad one at the rim.
float phong_lobes(Terms terms, float alignment, float rim_weight)
{
    return terms.mask * max(terms.fresnel * power(alignment, terms.exponent),
                            rim_weight * power(alignment, material.rim_exponent));
}

// The form that ports to other engines use: Blinn's lobe, Schlick's Fresnel term and a plain rim.
vec3 blinn_lobes(Terms terms, vec3 to_eye, vec3 to_light, float grazing)
{
    vec3 halfway = normalize(to_eye + to_light);
    float highlight = power(saturate(dot(terms.normal, halfway)), terms.exponent) *
                      schlick(material.reflectance, 1.0 - saturate(dot(to_eye, halfway)));
    return max(vec3(highlight), material.rim_color * power(grazing, material.rim_exponent));
}

Terms shade(vec4 base)
{
    vec4 bump = texture(bump_texture, v_uv), exponent_texel = texture(exponent_texture, v_uv);
    float tint_mask = BLENDTINT == BLENDTINT_TEXTURE ? texture(tint_mask_texture, v_uv).r : base.a;

    Terms terms;
    terms.albedo = tinted_albedo(BLENDTINT, base.rgb, material.tint, tint_mask, material.tint_over_base);
    terms.normal = has(BUMPMAP) ? bumped_normal(bump.rgb, v_tangent, v_bitangent, v_normal) : normalize(v_normal);
    vec3 to_eye = normalize(frame.eye_position - v_position);
    vec3 mirror = mirror_direction(terms.normal, to_eye);
    float grazing = saturate(1.0 - dot(terms.normal, to_eye));
    terms.fresnel = fresnel_curve(grazing, material.phong_fresnel);
    terms.exponent = has(PHONGEXPONENT) ? 1.0 + 149.0 * exponent_texel.r : material.phong_exponent;
    terms.mask = material.phong_boost * (has(PHONGMASK) ? bump.a : 1.0);
    float rim_weight = rim_fresnel(grazing) * material.rim_boost * (has(RIMMASK) ? exponent_texel.a : 1.0);

    vec3 diffuse = vec3(0.0), specular = vec3(0.0);
    [[unroll]] for (int i = 0; i < MAX_LIGHTS; i++) {
        if (light_is_on(i)) {
            vec3 to_light = light_direction(i, v_position);
            vec3 light = object.light_color[i].rgb * v_attenuation[i];
            diffuse += light * warped_diffuse(dot(terms.normal, to_light));
            if (has(BLINN))
                specular += light * blinn_lobes(terms, to_eye, to_light, grazing);
            else
                specular += light * phong_lobes(terms, saturate(dot(mirror, to_light)), rim_weight);
        }
    }
    terms.diffuse = diffuse;
    terms.ambient = ambient_light(terms.normal);
    terms.view_independent = terms.albedo * (terms.ambient + diffuse);

    // The ambient rim is what lies behind the model, caught on the edges that face up.
    vec3 rim = ambient_light(-to_eye) * (saturate(terms.normal.z) * rim_weight);
    terms.specular = specular * (has(BLINN) ? terms.albedo : material.phong_tint);
    terms.rim = has(BLINN) ? vec3(0.0) : rim * material.phong_tint;
    terms.view_dependent = terms.specular + terms.rim;
    return terms;
}

void main()
{
    vec4 base = has(BASETEXTURE) ? texture(base_texture, v_uv) : vec4(1.0);
    Terms terms = shade(base);
    float alpha = tested_alpha(material.alpha, base.a, material.alpha_reference);
    out_color = vec4(final_color(terms, has(ADDITIVE)), alpha);
}

#endif
