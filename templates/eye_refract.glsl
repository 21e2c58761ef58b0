// EyeRefract: an iris that lies behind a wet, bulging cornea.
// lib/material/families/eye_refract.c chooses the features and says what each means.
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_control_flow_attributes : require

#include "include/engine.glsl"

#include "include/eyeball.glsl"
#include "include/lighting.glsl"

#ifndef IRIS
layout(constant_id = 10) const int IRIS = 1;
#endif
#ifndef CORNEA
layout(constant_id = 11) const int CORNEA = 1;
#endif
#ifndef OCCLUSION
layout(constant_id = 12) const int OCCLUSION = 0;
#endif
#ifndef ENVMAP
layout(constant_id = 13) const int ENVMAP = 0;
#endif
#ifndef LIGHTWARP
layout(constant_id = 14) const int LIGHTWARP = 0;
#endif
#ifndef HALFLAMBERT
layout(constant_id = 15) const int HALFLAMBERT = 0;
#endif
#ifndef RAYTRACE
layout(constant_id = 16) const int RAYTRACE = 0;
#endif

const int RAYTRACE_AND_CUT = 2;

MATERIAL_BLOCK EyeRefractMaterial {
    vec3 eye_origin;
    float eye_radius;
    vec4 iris_u;
    vec4 iris_v;
    vec3 occlusion_color;
    float glossiness;
    float pupil_spread; // -1.25 is a pinhole, 0 leaves the iris as painted, 1.25 is wide open
    float parallax;
    float cornea_bump;
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;
VARYING(2) vec3 v_position;
VARYING(3) vec3 v_normal;
VARYING(4) vec3 v_tangent;
VARYING(5) vec3 v_bitangent;
VARYING(6) vec3 v_local_ray; // from the camera, in tangent space
VARYING(7) vec3 v_light;     // with a light warp, the ambient part alone
VARYING(8) vec4 v_attenuation;
VARYING(9) vec4 v_response; // where each light reads the warp
VARYING(10) float v_ambient_luminance;

#ifdef GL_VERTEX_SHADER

// Unlike a model's, these are squared before the warp under half-Lambert.
vec4 diffuse_responses(vec3 position, vec3 normal)
{
    vec4 responses = vec4(0.0);
    [[unroll]] for (int i = 0; i < MAX_LIGHTS; i++)
        if (light_is_on(i))
            responses[i] =
                diffuse_response(dot(normal, light_direction(i, position)), has(HALFLAMBERT));
    return responses;
}

void main()
{
    vec3 position = world_vertex().position;
    emit_position(position);
    vec3 normal = unit_or_zero(position - material.eye_origin);
    vec3 tangent = unit_or_zero(cross(normal, material.iris_v.xyz));
    vec3 bitangent = cross(normal, tangent);
    vec3 flattened = flattened_normal(normal, unit_or_zero(material.iris_u.xyz));

    v_uv = in_uv;
    v_position = position;
    v_normal = normal;
    v_tangent = tangent;
    v_bitangent = bitangent;
    v_local_ray = unit_or_zero((position - frame.eye_position) * mat3(tangent, bitangent, normal));
    v_light = has(LIGHTWARP) ? ambient_light(flattened)
                             : vertex_lighting(position, flattened, has(HALFLAMBERT));
    v_attenuation = light_attenuations(position);
    v_response = diffuse_responses(position, normal);
    v_ambient_luminance = ambient_luminance();
}

#else

SAMPLER(0) sampler2D iris_texture;
SAMPLER(1) sampler2D cornea_texture;
SAMPLER(2) sampler2D occlusion_texture;
SAMPLER(3) sampler2D lightwarp_texture;
SAMPLER(6) samplerCube envmap_texture;

const float IRIS_RADIUS = 0.2; // in the iris texture
const float NOISE_STRENGTH = 0.1;
const float HIGHLIGHT_EXPONENT = 128.0;

struct Eye {
    vec3 albedo;
    vec3 cornea_normal; // in tangent space, like the next
    vec3 iris_normal;   // a dish, steeper than the cornea's bulge and not unit length
    float caustic_mask;
};

// Where the ray meets a perfect ball, which hides how coarse the mesh is.
vec3 trace_ball(vec3 ray)
{
    vec3 to_centre = material.eye_origin - frame.eye_position;
    float nearest = dot(to_centre, ray);
    vec3 miss = to_centre - nearest * ray;
    float half_chord_squared = material.eye_radius * material.eye_radius - dot(miss, miss);
    if (half_chord_squared > 0.0)
        return frame.eye_position + ray * (nearest - sqrt(half_chord_squared));
    if (RAYTRACE == RAYTRACE_AND_CUT)
        discard;
    return material.eye_origin + v_normal * material.eye_radius;
}

// Coordinates count from the pupil.
vec4 read_iris(vec2 offset)
{
    return has(IRIS) ? texture(iris_texture, offset + 0.5) : vec4(1.0, 1.0, 1.0, 0.0);
}

// Slides the iris's texels in or out, and leaves its edge where it is.
vec2 dilate(vec2 offset)
{
    float inwards = saturate(1.0 - length(offset) / IRIS_RADIUS);
    return offset * (1.0 - material.pupil_spread * inwards);
}

// The cornea texture covers the middle half of the iris texture.
Eye read_eye(vec3 position)
{
    vec2 uv = project_on_planes(material.iris_u, material.iris_v, position);
    vec4 cornea = has(CORNEA) ? texture(cornea_texture, uv) : vec4(0.5, 0.5, 0.0, 0.0);
    vec2 offset = 0.5 * (uv - 0.5);

    // The bitangent points up and v runs down.
    vec2 slope = vec2(v_local_ray.x, -v_local_ray.y) / max(1.0 - v_local_ray.z, 1e-4);
    vec2 shift = slope * (cornea.b * material.parallax);
    float noise = NOISE_STRENGTH * read_iris(offset - 0.5 * shift).a;

    Eye eye;
    eye.albedo = read_iris(dilate(offset + shift)).rgb + noise;
    eye.cornea_normal = normalize(vec3((cornea.rg - 0.5) * material.cornea_bump + noise, 1.0));
    eye.iris_normal = eye.cornea_normal * vec3(-2.5, -2.5, 1.0);
    eye.caustic_mask = cornea.a;
    return eye;
}

// The cornea focuses light on to the far side of the iris, unless it comes from behind the eye.
float caustic(vec3 iris_normal, vec3 local_light)
{
    vec3 refracted = normalize(vec3(0.5 * local_light.xy, max(-local_light.z, 0.5)));
    float in_front = saturate((1.0 + local_light.z) / 0.75);
    return 0.5 * pow(abs(dot(iris_normal, refracted)), 6.0) * pow(in_front, 4.0);
}

vec3 warp_light(float response)
{
    return 2.0 * textureLod(lightwarp_texture, vec2(response), 0.0).rgb;
}

vec3 shade(Eye eye, vec3 ray)
{
    mat3 basis = mat3(v_tangent, v_bitangent, v_normal);
    vec3 mirror = reflect(ray, unit_or_zero(basis * eye.cornea_normal));

    vec3 diffuse = v_light, highlights = vec3(0.0);
    vec3 caustics = vec3(0.5 * v_ambient_luminance * saturate(-dot(eye.iris_normal, v_local_ray)));
    [[unroll]] for (int i = 0; i < MAX_LIGHTS; i++) {
        if (light_is_on(i)) {
            vec3 light = object.light_color[i].rgb * v_attenuation[i];
            vec3 to_light = light_direction(i, v_position);
            if (has(LIGHTWARP))
                diffuse += light * warp_light(v_response[i]);
            caustics += light * caustic(eye.iris_normal, to_light * basis);
            highlights += light * pow(saturate(dot(mirror, to_light)), HIGHLIGHT_EXPONENT);
        }
    }
    if (has(OCCLUSION))
        diffuse *= mix(material.occlusion_color, vec3(1.0), texture(occlusion_texture, v_uv).rgb);

    vec3 color = eye.albedo * (diffuse + eye.caustic_mask * caustics) + highlights;
    if (has(ENVMAP))
        color += material.glossiness * texture(envmap_texture, mirror).rgb * diffuse;
    return color;
}

void main()
{
    vec3 ray = normalize(v_position - frame.eye_position);
    vec3 position = v_position;
    if (has(RAYTRACE))
        position = trace_ball(ray);
    out_color = vec4(tone_and_fog(shade(read_eye(position), ray), false), 1.0);
}

#endif
