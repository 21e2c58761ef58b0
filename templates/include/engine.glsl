// What every template starts with: the features and uniforms that the engine chooses.
//
// A feature is a specialisation constant, unless a macro of its name is defined, as `glslc -D`
// and the reference route do. Numbers below 10 are kept for these shared ones.

#ifndef LIGHTS
layout(constant_id = 0) const int LIGHTS = -1;
#endif
#ifndef FOG
layout(constant_id = 1) const int FOG = 1;
#endif
#ifndef SKINNING
layout(constant_id = 2) const int SKINNING = 0;
#endif
#ifndef AMBIENT_SH
layout(constant_id = 3) const int AMBIENT_SH = 0;
#endif
#ifndef TERM
layout(constant_id = 4) const int TERM = 0;
#endif

#define saturate(x) clamp(x, 0.0, 1.0)

#define MATERIAL_BLOCK layout(std140, set = 0, binding = 2) uniform
#define SAMPLER(slot) layout(set = 1, binding = slot) uniform
#ifdef GL_VERTEX_SHADER
#define VARYING(slot) layout(location = slot) out
#else
#define VARYING(slot) layout(location = slot) in
#endif

const int MAX_LIGHTS = 4;

// A function and not a macro: glslang 12 miscompiles && and || between specialisation constants.
bool has(int feature)
{
    return feature != 0;
}

// docs/manifest.md says what goes into each member.
layout(std140, set = 0, binding = 0) uniform Frame {
    mat4 view_projection;
    vec3 eye_position;
    vec3 view_forward;
    float envmap_scale;
    vec3 view_right;
    vec3 view_up;
    vec3 fog_color;
    vec3 fog_range;
    float tone_scale;
    vec4 clip_to_frame;
    vec2 target_size;
} frame;

layout(std140, set = 0, binding = 1) uniform Object {
    mat4 model;
    vec4 ambient_cube[6];
    vec4 ambient_sh[9];
    vec4 light_color[MAX_LIGHTS];
    vec4 light_position[MAX_LIGHTS];
    vec4 light_direction[MAX_LIGHTS];
    vec4 light_attenuation[MAX_LIGHTS];
    vec4 light_cone[MAX_LIGHTS];
    int light_count;
    float lightmap_scale;
} object;

// How far the pixel is from the fog's start towards its end; not yet clamped.
VARYING(0) float v_fog;

float luminance(vec3 color)
{
    return dot(color, vec3(0.299, 0.587, 0.114));
}

// A texture transform is the two rows of a 2x3 matrix.
vec2 transform_uv(vec4 u_row, vec4 v_row, vec2 uv)
{
    return vec2(dot(u_row.xy, uv) + u_row.z, dot(v_row.xy, uv) + v_row.z);
}

#define TRANSFORM_UV(rows, uv) transform_uv(rows[0], rows[1], uv)

#ifdef GL_VERTEX_SHADER
#include "vertex.glsl"
#else
#include "output.glsl"
#endif
