// LightmappedGeneric and WorldVertexTransition, which are one shader. No colour is gamma-converted.
// lib/material/families/lightmapped.c chooses the features and says what each means.
#version 450
#extension GL_GOOGLE_include_directive : require

#include "include/engine.glsl"

#include "include/detail.glsl"
#include "include/distance_alpha.glsl"
#include "include/lightmap.glsl"
#include "include/reflection.glsl"
#include "include/surface.glsl"

#ifndef BASETEXTURE2
layout(constant_id = 10) const int BASETEXTURE2 = 0;
#endif
#ifndef LAYERWEIGHT
layout(constant_id = 11) const int LAYERWEIGHT = 0;
#endif
#ifndef SEAMLESS
layout(constant_id = 12) const int SEAMLESS = 0;
#endif
#ifndef BUMPMAP
layout(constant_id = 13) const int BUMPMAP = 0;
#endif
#ifndef BUMPMAP2
layout(constant_id = 14) const int BUMPMAP2 = 0;
#endif
#ifndef BUMPMASK
layout(constant_id = 15) const int BUMPMASK = 0;
#endif
#ifndef SSBUMP
layout(constant_id = 16) const int SSBUMP = 0;
#endif
#ifndef FLATLIGHT
layout(constant_id = 17) const int FLATLIGHT = 0;
#endif
#ifndef LIGHTWARP
layout(constant_id = 18) const int LIGHTWARP = 0;
#endif
#ifndef SELFILLUM
layout(constant_id = 19) const int SELFILLUM = 0;
#endif
#ifndef VERTEXCOLOR
layout(constant_id = 20) const int VERTEXCOLOR = 0;
#endif
#ifndef VERTEXALPHA
layout(constant_id = 21) const int VERTEXALPHA = 0;
#endif
#ifndef DETAIL
layout(constant_id = 22) const int DETAIL = 0;
#endif
#ifndef DETAILMODE
layout(constant_id = 23) const int DETAILMODE = 0;
#endif
#ifndef ENVMAP
layout(constant_id = 24) const int ENVMAP = 0;
#endif
#ifndef ENVMAPMASK
layout(constant_id = 25) const int ENVMAPMASK = 0;
#endif
#ifndef BASEALPHAMASK
layout(constant_id = 26) const int BASEALPHAMASK = 0;
#endif
#ifndef NORMALALPHAMASK
layout(constant_id = 27) const int NORMALALPHAMASK = 0;
#endif
#ifndef ENVMAPGRADE
layout(constant_id = 28) const int ENVMAPGRADE = 0;
#endif
#ifndef ENVMAPFRESNEL
layout(constant_id = 29) const int ENVMAPFRESNEL = 0;
#endif
#ifndef SOFTEDGES
layout(constant_id = 30) const int SOFTEDGES = 0;
#endif
#ifndef OUTLINE
layout(constant_id = 31) const int OUTLINE = 0;
#endif

const int WEIGHT_VERTEX = 0, WEIGHT_SHAPED = 1, WEIGHT_TEXTURE = 2, WEIGHT_HALF = 3;
const int BUMPMAP2_WITH_ALPHA = 2;
const int VERTEXALPHA_BY_UNIFORM = 2;

MATERIAL_BLOCK LightmappedMaterial {
    vec3 tint;
    float alpha;
    vec3 detail_tint;
    float detail_blend;
    vec3 envmap_tint;
    float envmap_reflectance; // head-on
    vec3 selfillum_tint;
    float alpha_reference;
    float envmap_contrast;
    float envmap_saturation;
    vec2 layer_reflects; // 0 or 1, for each layer's bump alpha
    vec4 outline_color;
    vec2 outline_start; // each range runs from where its ramp is 0 to where it is 1
    vec2 outline_end;
    vec2 edge_range;
    float seamless_scale;
    float vertex_alpha_share;
    vec4 base_transform[2];
    vec4 bump_transform[2];
    vec4 bump2_transform[2];
    vec4 detail_transform[2];
    vec4 envmap_mask_transform[2];
    vec4 blend_transform[2];
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;
VARYING(2) vec2 v_detail_uv;
VARYING(3) vec2 v_bump_uv;
VARYING(4) vec2 v_bump2_uv;
VARYING(5) vec2 v_envmap_mask_uv;
VARYING(6) vec2 v_blend_uv;
VARYING(7) vec4 v_lightmap_uv;
VARYING(8) vec4 v_color;
VARYING(9) vec3 v_to_eye;
VARYING(10) vec3 v_normal;
VARYING(11) vec3 v_tangent;
VARYING(12) vec3 v_bitangent;
VARYING(13) vec3 v_seamless_position;
VARYING(14) vec3 v_seamless_weights;

#ifdef GL_VERTEX_SHADER

void main()
{
    Vertex vertex = world_vertex();
    emit_position(vertex.position);
    v_uv = TRANSFORM_UV(material.base_transform, in_uv);
    v_detail_uv = TRANSFORM_UV(material.detail_transform, in_uv);
    v_bump_uv = TRANSFORM_UV(material.bump_transform, in_uv);
    v_bump2_uv = TRANSFORM_UV(material.bump2_transform, in_uv);
    v_envmap_mask_uv = TRANSFORM_UV(material.envmap_mask_transform, in_uv);
    v_blend_uv = TRANSFORM_UV(material.blend_transform, in_uv);
    v_lightmap_uv = in_lightmap_uv;
    v_color = in_color;
    v_to_eye = frame.eye_position - vertex.position;
    v_normal = vertex.normal;
    v_tangent = vertex.tangent;
    v_bitangent = cross(vertex.normal, vertex.tangent) * in_tangent.w; // not normalised
    v_seamless_position = material.seamless_scale * vertex.position;
    v_seamless_weights = vertex.normal * vertex.normal;
}

#else

SAMPLER(0) sampler2D base_texture;
SAMPLER(1) sampler2D bump_texture;
SAMPLER(2) sampler2D base2_texture;
SAMPLER(3) sampler2D lightwarp_texture;
SAMPLER(4) sampler2D bump2_texture;
SAMPLER(5) sampler2D detail_texture;
SAMPLER(6) samplerCube envmap_texture;
SAMPLER(7) sampler2D envmap_mask_texture;
SAMPLER(8) sampler2D blend_texture;
SAMPLER(9) sampler2D bump_mask_texture;
SAMPLER(10) sampler2D lightmap_texture;

struct Bump {
    vec3 normal; // in tangent space and not normalised; under SSBUMP, three light weights
    float reflects;
};

// Seamless mapping projects the texture along the three world axes.
vec4 read_layer(sampler2D layer)
{
    if (!has(SEAMLESS))
        return texture(layer, v_uv);
    return v_seamless_weights.x * texture(layer, v_seamless_position.zy) +
           v_seamless_weights.y * texture(layer, v_seamless_position.xz) +
           v_seamless_weights.z * texture(layer, v_seamless_position.xy);
}

// In the blend texture, green is where the layers meet and red is half the width of the fade.
float layer_weight()
{
    vec2 shape = texture(blend_texture, v_blend_uv).rg;
    return LAYERWEIGHT == WEIGHT_SHAPED    ? ramp(saturate(shape.g + vec2(-shape.r, shape.r)), v_color.a)
           : LAYERWEIGHT == WEIGHT_TEXTURE ? shape.g
           : LAYERWEIGHT == WEIGHT_HALF    ? 0.5
                                           : v_color.a;
}

vec4 draw_distance_shape(vec4 base)
{
    float distance = base.a;
    if (has(OUTLINE)) {
        float outline = distance <= material.outline_start.y ? ramp(material.outline_start, distance)
                                                             : ramp(material.outline_end, distance);
        bool is_within = distance >= material.outline_start.x && distance <= material.outline_end.x;
        base = mix(base, material.outline_color, is_within ? outline : 0.0);
    }
    base.a *= has(SOFTEDGES) ? ramp(material.edge_range, distance) : step(0.5, distance);
    return base;
}

vec3 decode_bump(vec3 texel)
{
    return has(SSBUMP) ? texel : 2.0 * texel - 1.0;
}

Bump read_bump(float weight)
{
    if (!has(BUMPMAP))
        return Bump(vec3(0.0, 0.0, 1.0), 1.0);
    vec4 first = read_layer(bump_texture), second = texture(bump2_texture, v_bump2_uv);
    vec3 normal = decode_bump(first.rgb);
    float alpha = first.a * material.layer_reflects.x, revealed = 1.0;
    if (has(BUMPMASK)) {
        vec4 mask = texture(bump_mask_texture, v_uv);
        vec3 sum = 2.0 * texture(bump_texture, v_bump_uv).rgb - 1.0 + decode_bump(second.rgb);
        normal = mix(2.0 * mask.rgb - 1.0, normalize(sum), mask.a);
        revealed = mask.a;
    } else if (has(BUMPMAP2)) {
        normal = mix(normal, decode_bump(second.rgb), weight);
        if (BUMPMAP2 == BUMPMAP2_WITH_ALPHA)
            alpha = mix(alpha, second.a * material.layer_reflects.y, weight);
    }
    return Bump(normal, has(NORMALALPHAMASK) ? revealed * alpha : revealed);
}

vec3 lightmap(float page)
{
    return texture(lightmap_texture, lightmap_page(v_lightmap_uv, page)).rgb;
}

vec3 diffuse_light(vec3 normal, vec3 detail)
{
    vec3 light = lightmap(0.0);
    if (has(BUMPMAP) && !has(FLATLIGHT)) {
        vec3 gain = DETAILMODE == DETAIL_SSBUMP ? 2.0 * detail : vec3(1.0);
        vec3 weights = has(SSBUMP) ? normal : basis_weights(normal, gain);
        light = weights.x * lightmap(1.0) + weights.y * lightmap(2.0) + weights.z * lightmap(3.0);
    }
    light *= material.tint * object.lightmap_scale;
    if (has(LIGHTWARP))
        light *= 2.0 * textureLod(lightwarp_texture, vec2(0.5 * length(light), 0.0), 0.0).rgb;
    return light;
}

// Neither the normal nor the view vector is normalised; the mirror formula allows for that.
vec3 reflection(Bump bump, float base_alpha)
{
    vec3 local = bump.normal;
    if (has(SSBUMP) && !has(FLATLIGHT))
        local = normalize(BUMP_BASIS * local);
    vec3 normal = has(BUMPMAP) ? local.x * v_tangent + local.y * v_bitangent + local.z * v_normal : v_normal;
    vec3 mirror = 2.0 * dot(normal, v_to_eye) * normal - dot(normal, normal) * v_to_eye;

    vec3 color = environment(envmap_texture, mirror, material.envmap_tint) * bump.reflects;
    if (has(ENVMAPMASK))
        color *= texture(envmap_mask_texture, v_envmap_mask_uv).rgb;
    if (has(BASEALPHAMASK))
        color *= 1.0 - base_alpha;
    if (has(ENVMAPGRADE))
        color = grade_reflection(color, material.envmap_contrast, material.envmap_saturation);
    if (has(ENVMAPFRESNEL))
        color *= schlick(material.envmap_reflectance, abs(1.0 - dot(normal, normalize(v_to_eye))));
    return color;
}

float vertex_alpha()
{
    return VERTEXALPHA == VERTEXALPHA_BY_UNIFORM ? mix(1.0, v_color.a, material.vertex_alpha_share)
           : has(VERTEXALPHA)                    ? v_color.a
                                                 : 1.0;
}

void main()
{
    vec4 first = has(BASETEXTURE) ? read_layer(base_texture) : vec4(vec3(has(ENVMAP) ? 0.0 : 1.0), 1.0);
    if (has(SOFTEDGES | OUTLINE))
        first = draw_distance_shape(first);
    float weight = layer_weight();
    vec4 base = has(BASETEXTURE2) ? mix(first, read_layer(base2_texture), weight) : first;
    Bump bump = read_bump(weight);

    vec4 detail = texture(detail_texture, v_detail_uv);
    detail.rgb *= material.detail_tint;
    vec3 albedo = base.rgb;
    if (has(DETAIL))
        albedo = blend_detail(DETAILMODE, vec4(albedo, first.a), detail, material.detail_blend).rgb;
    if (has(VERTEXCOLOR))
        albedo *= v_color.rgb;

    vec3 color = albedo * diffuse_light(bump.normal, detail.rgb);
    if (has(SELFILLUM))
        color = mix(color, material.selfillum_tint * albedo, first.a);
    if (has(ENVMAP))
        color += reflection(bump, base.a);

    float alpha = tested_alpha(material.alpha * vertex_alpha(), first.a, material.alpha_reference);
    out_color = vec4(tone_and_fog(color, has(ADDITIVE)), alpha);
}

#endif
