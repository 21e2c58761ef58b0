// VertexLitGeneric. lib/material/families/model.c chooses the features and says what each means.
//
// Source has three shaders under this name, which agree in most things and not in all:
//   per vertex   the plain one
//   bumped       lit per pixel, for a normal map or a light warp
//   Phong        as bumped, with highlights and a rim light
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_control_flow_attributes : require

#include "include/engine.glsl"

#include "include/detail.glsl"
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
#ifndef HALFLAMBERT
layout(constant_id = 12) const int HALFLAMBERT = 0;
#endif
#ifndef PHONG
layout(constant_id = 13) const int PHONG = 0;
#endif
#ifndef PHONGLAMBERT
layout(constant_id = 14) const int PHONGLAMBERT = 0;
#endif
#ifndef PHONGMASK
layout(constant_id = 15) const int PHONGMASK = 0;
#endif
#ifndef PHONGEXPONENT
layout(constant_id = 16) const int PHONGEXPONENT = 0;
#endif
#ifndef ALBEDOTINT
layout(constant_id = 17) const int ALBEDOTINT = 0;
#endif
#ifndef PHONGWARP
layout(constant_id = 18) const int PHONGWARP = 0;
#endif
#ifndef RIMLIGHT
layout(constant_id = 19) const int RIMLIGHT = 0;
#endif
#ifndef RIMMASK
layout(constant_id = 20) const int RIMMASK = 0;
#endif
#ifndef BLENDTINT
layout(constant_id = 21) const int BLENDTINT = 0;
#endif
#ifndef SELFILLUM
layout(constant_id = 22) const int SELFILLUM = 0;
#endif
#ifndef SELFILLUMMASK
layout(constant_id = 23) const int SELFILLUMMASK = 0;
#endif
#ifndef SELFILLUMFRESNEL
layout(constant_id = 24) const int SELFILLUMFRESNEL = 0;
#endif
#ifndef SELFILLUMENVMAPMASK
layout(constant_id = 25) const int SELFILLUMENVMAPMASK = 0;
#endif
#ifndef ENVMAP
layout(constant_id = 26) const int ENVMAP = 0;
#endif
#ifndef ENVMAPMASK
layout(constant_id = 27) const int ENVMAPMASK = 0;
#endif
#ifndef ENVMAPGRADE
layout(constant_id = 28) const int ENVMAPGRADE = 0;
#endif
#ifndef ENVMAPFRESNEL
layout(constant_id = 29) const int ENVMAPFRESNEL = 0;
#endif
#ifndef INVERTPHONGMASK
layout(constant_id = 30) const int INVERTPHONGMASK = 0;
#endif
#ifndef DETAIL
layout(constant_id = 31) const int DETAIL = 0;
#endif
#ifndef DETAILMODE
layout(constant_id = 32) const int DETAILMODE = 0;
#endif

const int PHONGMASK_NORMAL_ALPHA = 0, PHONGMASK_BASE_ALPHA = 1, PHONGMASK_LUMINANCE = 2;
const int EXPONENT_UNIFORM = 0, EXPONENT_TEXTURE = 1, EXPONENT_ZERO = 2;

const int PER_PIXEL = PHONG | BUMPMAP | LIGHTWARP | SELFILLUMFRESNEL;
const int BUMPED = PER_PIXEL & ~PHONG;
const int WRAPS = HALFLAMBERT | (PHONG & ~PHONGLAMBERT);

MATERIAL_BLOCK ModelMaterial {
    vec3 tint;
    float alpha;
    vec3 phong_tint;
    float phong_boost;
    vec3 phong_fresnel;   // see fresnel_curve
    float phong_exponent;
    float rim_exponent;
    float rim_boost;
    vec2 detail_threshold; // see add_detail_glow
    float phong_exponent_range; // what white in the exponent texture adds
    float albedo_boost;
    float albedo_share; // see specular_tint
    float tint_over_base;
    vec3 detail_tint;
    float detail_blend;
    vec3 envmap_tint;
    float envmap_fresnel;
    vec3 selfillum_tint;
    float alpha_reference;
    vec3 selfillum_fresnel; // the weight at grazing angles, what facing adds to it, the exponent
    float envmap_contrast;
    float envmap_saturation;
    vec4 base_transform[2];
    vec4 detail_transform[2];
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;
VARYING(2) vec2 v_detail_uv;
VARYING(3) vec3 v_position;
VARYING(4) vec3 v_normal;
VARYING(5) vec3 v_tangent;
VARYING(6) float v_tangent_sign;
VARYING(7) vec3 v_bitangent;
VARYING(8) vec3 v_to_eye;
VARYING(9) vec3 v_light;
VARYING(10) vec4 v_attenuation;

#ifdef GL_VERTEX_SHADER

// Everything that any variant needs: an output that the fragment stage does not read is removed.
void main()
{
    Vertex vertex = world_vertex();
    emit_position(vertex.position);
    v_uv = TRANSFORM_UV(material.base_transform, in_uv);
    v_detail_uv = TRANSFORM_UV(material.detail_transform, in_uv);
    v_position = vertex.position;
    v_normal = vertex.normal;
    v_tangent = vertex.tangent;
    v_tangent_sign = in_tangent.w;
    v_bitangent = vertex.bitangent;
    v_to_eye = normalize(frame.eye_position - vertex.position);
    if (has(PER_PIXEL))
        v_attenuation = light_attenuations(vertex.position);
    else
        v_light = vertex_lighting(vertex.position, vertex.normal, has(WRAPS));
}

#else

SAMPLER(0) sampler2D base_texture;
SAMPLER(1) sampler2D bump_texture;
SAMPLER(2) sampler2D exponent_texture;
SAMPLER(3) sampler2D lightwarp_texture;
SAMPLER(4) sampler2D phongwarp_texture;
SAMPLER(5) sampler2D detail_texture;
SAMPLER(6) samplerCube envmap_texture;
SAMPLER(7) sampler2D envmap_mask_texture;
SAMPLER(8) sampler2D selfillum_mask_texture;
SAMPLER(9) sampler2D tint_mask_texture;

struct Surface {
    vec4 base; // with the detail layer blended in
    vec3 detail;
    vec4 exponent_texel;
    float normal_alpha;
    float tint_mask;
    vec3 normal;
    vec3 to_eye;
    vec3 mirror;   // the view, reflected about the normal
    float grazing; // 1 - N.V
};

// The lights' sums, before any mask or tint.
struct Lobes {
    vec3 diffuse; // with the ambient light
    vec3 specular;
    vec3 rim;
};

Surface read_surface()
{
    Surface surface;
    float blank = has(ENVMAP) && !has(PHONG) ? 0.0 : 1.0;
    surface.base = has(BASETEXTURE) ? texture(base_texture, v_uv) : vec4(vec3(blank), 1.0);
    vec4 detail = texture(detail_texture, v_detail_uv);
    if (!has(PER_PIXEL))
        detail.rgb *= material.detail_tint;
    if (has(DETAIL))
        surface.base = blend_detail(DETAILMODE, surface.base, detail, material.detail_blend);
    surface.detail = detail.rgb;
    surface.tint_mask =
        BLENDTINT == BLENDTINT_TEXTURE ? texture(tint_mask_texture, v_uv).r : surface.base.a;
    surface.exponent_texel = texture(exponent_texture, v_uv);

    if (has(BUMPMAP)) {
        vec4 texel = texture(bump_texture, v_uv);
        vec3 local = bump_direction(texel.rgb), bitangent = v_bitangent;
        if (has(BUMPED)) {
            bitangent = cross(v_normal, v_tangent);
            local.y *= v_tangent_sign;
        }
        surface.normal = to_world(local, v_tangent, bitangent, v_normal);
        surface.normal_alpha = texel.a;
    } else {
        surface.normal = normalize(v_normal);
        surface.normal_alpha = 1.0;
    }
    surface.to_eye = normalize(has(BUMPED) ? v_to_eye : frame.eye_position - v_position);
    surface.mirror = mirror_direction(surface.normal, surface.to_eye);
    surface.grazing = saturate(1.0 - dot(surface.normal, surface.to_eye));
    return surface;
}

// A light warp stands in for half-Lambert's squaring. It holds half of the light, so that a ramp
// can brighten; sum_lights doubles it.
vec3 diffuse_light(vec3 color, float attenuation, float n_dot_l)
{
    if (!has(LIGHTWARP))
        return color * (attenuation * diffuse_response(n_dot_l, has(WRAPS)));
    float along = has(WRAPS) ? wrap_light(n_dot_l) : saturate(n_dot_l);
    return color * attenuation * textureLod(lightwarp_texture, vec2(along), 0.0).rgb;
}

float specular_exponent(Surface surface)
{
    return PHONGEXPONENT == EXPONENT_TEXTURE
               ? material.phong_exponent + material.phong_exponent_range * surface.exponent_texel.r
               : material.phong_exponent;
}

Lobes sum_lights(Surface surface, vec3 ambient, float fresnel)
{
    Lobes sum = Lobes(has(LIGHTWARP) ? vec3(0.0) : ambient, vec3(0.0), vec3(0.0));
    float exponent = specular_exponent(surface);
    [[unroll]] for (int i = 0; i < MAX_LIGHTS; i++) {
        if (light_is_on(i)) {
            vec3 offset = light_offset(i, v_position);
            float to_unit = inversesqrt(dot(offset, offset));
            float n_dot_l = dot(surface.normal, offset) * to_unit;
            float alignment = saturate(dot(surface.mirror, offset) * to_unit);
            float incident = v_attenuation[i] * saturate(n_dot_l);
            vec3 color = object.light_color[i].rgb;

            // Scalars are multiplied together before they meet a colour.
            float highlight = PHONGEXPONENT == EXPONENT_ZERO ? 1.0 : pow(alignment, exponent);
            vec3 specular = color * (incident * highlight);
            if (has(PHONGWARP))
                specular *= textureLod(phongwarp_texture, vec2(highlight, fresnel), 0.0).rgb;

            sum.diffuse += diffuse_light(color, v_attenuation[i], n_dot_l);
            sum.specular += specular;
            sum.rim += color * (incident * pow(alignment, material.rim_exponent));
        }
    }
    if (has(LIGHTWARP))
        sum.diffuse = ambient + 2.0 * sum.diffuse;
    return sum;
}

vec3 self_illuminate(vec3 lit, vec3 albedo, Surface surface)
{
    vec3 glow = material.selfillum_tint * albedo;
    if (has(SELFILLUMENVMAPMASK)) {
        float weight = 8.0 * texture(envmap_mask_texture, v_uv).a;
        return max(0.0, 1.0 - weight) * lit + weight * glow;
    }
    if (!has(SELFILLUM))
        return lit;

    vec3 weight = has(SELFILLUMMASK) ? texture(selfillum_mask_texture, v_uv).rgb : surface.base.aaa;
    if (has(SELFILLUMFRESNEL)) {
        // The mesh's normal, not the map's. The floor makes an exponent of 0 give 1.
        vec3 curve = material.selfillum_fresnel;
        float facing = clamp(dot(normalize(v_normal), surface.to_eye), 1e-30, 1.0);
        weight *= saturate(curve.x + curve.y * pow(facing, curve.z));
    }
    vec3 color = mix(lit, glow, weight);
    return has(PHONG) ? max(color, 0.0) : color;
}

// The detail layer's glow comes before self-illumination per vertex, and after it under Phong.
vec3 view_independent(Surface surface, vec3 albedo, vec3 light)
{
    vec3 color = albedo * light;
    if (has(PHONG))
        color = self_illuminate(color, albedo, surface);
    if (has(DETAIL) && !has(BUMPED))
        color = add_detail_glow(DETAILMODE, color, surface.detail, material.detail_blend,
                                material.detail_threshold);
    return has(PHONG) ? color : self_illuminate(color, albedo, surface);
}

float specular_mask(Surface surface)
{
    return PHONGMASK == PHONGMASK_BASE_ALPHA  ? surface.base.a
           : PHONGMASK == PHONGMASK_LUMINANCE ? luminance(surface.base.rgb)
                                              : surface.normal_alpha;
}

// From white towards the base colour. A proxy may go back to phong_tint, with a share and boost of 0.
vec3 specular_tint(Surface surface)
{
    if (!has(ALBEDOTINT))
        return material.phong_tint;
    float amount = ALBEDOTINT == 1 ? surface.exponent_texel.g : 1.0;
    vec3 towards_albedo = surface.base.rgb * material.albedo_boost - material.albedo_share;
    return material.phong_tint + amount * towards_albedo;
}

vec3 reflection_mask(Surface surface)
{
    if (has(PHONG)) {
        float mask = ENVMAPMASK == MASK_NORMAL_ALPHA ? specular_mask(surface) : surface.base.a;
        return vec3(has(INVERTPHONGMASK) ? 1.0 - mask : mask);
    }
    return ENVMAPMASK == MASK_TEXTURE        ? texture(envmap_mask_texture, v_uv).rgb
           : ENVMAPMASK == MASK_BASE_ALPHA   ? vec3(1.0 - surface.base.a)
           : ENVMAPMASK == MASK_NORMAL_ALPHA ? vec3(surface.normal_alpha)
                                             : vec3(1.0);
}

vec3 reflection(Surface surface, float fresnel)
{
    vec3 color = environment(envmap_texture, surface.mirror, material.envmap_tint);
    color *= reflection_mask(surface);
    if (has(ENVMAPFRESNEL))
        color *= mix(1.0, fresnel, material.envmap_fresnel);
    if (has(ENVMAPGRADE))
        color = grade_reflection(color, material.envmap_contrast, material.envmap_saturation);
    return color;
}

Terms shade(Surface surface)
{
    Terms terms;
    terms.normal = surface.normal;
    terms.fresnel = fresnel_curve(surface.grazing, material.phong_fresnel);
    terms.exponent = specular_exponent(surface);
    terms.mask = specular_mask(surface) * material.phong_boost;
    terms.albedo = tinted_albedo(BLENDTINT, surface.base.rgb, material.tint, surface.tint_mask,
                                 material.tint_over_base);

    Lobes lobes = Lobes(v_light, vec3(0.0), vec3(0.0));
    terms.ambient = ambient_light(surface.normal);
    if (has(PER_PIXEL))
        lobes = sum_lights(surface, terms.ambient, terms.fresnel);
    terms.diffuse = lobes.diffuse - terms.ambient;
    terms.view_independent = view_independent(surface, terms.albedo, lobes.diffuse);

    // A Phong warp has taken the Fresnel term in already.
    vec3 specular = lobes.specular * (has(PHONGWARP) ? terms.mask : terms.mask * terms.fresnel);
    vec3 rim = vec3(0.0);
    if (has(RIMLIGHT)) {
        float weight = rim_fresnel(surface.grazing) * (has(RIMMASK) ? surface.exponent_texel.a : 1.0);
        specular = max(specular, weight * lobes.rim);
        // Light from the sky catches the edges that face up.
        rim = ambient_light(surface.to_eye) * (material.rim_boost * saturate(weight * surface.normal.z));
    }
    vec3 tint = specular_tint(surface);
    terms.specular = specular * tint;
    terms.rim = rim * tint;
    terms.view_dependent = has(PHONG) ? (specular + rim) * tint : vec3(0.0);
    if (has(ENVMAP))
        terms.view_dependent += reflection(surface, terms.fresnel);
    return terms;
}

void main()
{
    Surface surface = read_surface();
    Terms terms = shade(surface);
    float alpha = tested_alpha(material.alpha, surface.base.a, material.alpha_reference);
    out_color = vec4(final_color(terms, has(ADDITIVE)), alpha);
}

#endif
