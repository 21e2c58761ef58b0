// SpriteCard: a particle. The vertex stage spreads four vertices out from its centre, and the
// fragment stage mixes frames from a sheet of them.
// lib/material/families/sprite_card.c chooses the features and says what each means.
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_control_flow_attributes : require

#include "include/engine.glsl"

#include "include/screen.glsl"

#ifndef BASETEXTURE
layout(constant_id = 10) const int BASETEXTURE = 1;
#endif
#ifndef ORIENTATION
layout(constant_id = 11) const int ORIENTATION = 0;
#endif
#ifndef FRAMEBLEND
layout(constant_id = 12) const int FRAMEBLEND = 1;
#endif
#ifndef SEQUENCE
layout(constant_id = 13) const int SEQUENCE = 0;
#endif
#ifndef ZOOM
layout(constant_id = 14) const int ZOOM = 0;
#endif
#ifndef RAMP
layout(constant_id = 15) const int RAMP = 0;
#endif
#ifndef DEPTHBLEND
layout(constant_id = 16) const int DEPTHBLEND = 1;
#endif
#ifndef GLOW
layout(constant_id = 17) const int GLOW = 0;
#endif

const int FACES_CAMERA = 0, STANDS_UPRIGHT = 1, LIES_FLAT = 2;
const int FRAMES_FADE = 1, FRAMES_BRIGHTER = 2, FRAMES_GREEN_ALPHA = 3;
const int SEQUENCE_MEAN = 1, SEQUENCE_COLORS = 2, SEQUENCE_OVER = 3;
const int GLOW_SELF = 1, GLOW_ADDED_FRAME = 2;

MATERIAL_BLOCK SpriteCardMaterial {
    vec2 size_range; // sizes are the radius over the distance
    vec2 size_fade;  // where the fade starts and where it ends
    vec2 far_fade;   // the distance where it starts, and 1 / its length
    float overbright;
    float glow;
    float zoom;       // the share of a second sequence's frame that is in view at its end
    float depth_fade; // 1 / the gap over which a soft particle fades
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;
VARYING(2) vec2 v_next_uv;
VARYING(3) float v_blend;
VARYING(4) vec4 v_second_uv; // this frame's, then the next one's
VARYING(5) float v_second_blend;
VARYING(6) vec2 v_added_uv;
VARYING(7) vec4 v_color;
VARYING(8) vec3 v_clip;
VARYING(9) float v_depth;

#ifdef GL_VERTEX_SHADER

layout(location = 9) in vec4 in_particle;
layout(location = 10) in float in_frame_blend;
layout(location = 11) in float in_yaw;
layout(location = 12) in vec4 in_second_rect;
layout(location = 13) in vec4 in_second_rect2;
layout(location = 14) in float in_second_blend;
layout(location = 15) in vec2 in_added_uv;

vec2 rotate(vec2 v, float angle)
{
    return cos(angle) * v + sin(angle) * vec2(-v.y, v.x);
}

// A particle fades before it fills the screen, and again when it is far away.
float visibility(float radius, float range)
{
    vec2 radii = material.size_fade * range;
    float by_size = radius <= radii.x  ? 1.0
                    : radius > radii.y ? 0.0
                                       : (radii.y - radius) / (radii.y - radii.x);
    return by_size * saturate(1.0 - (range - material.far_fade.x) * material.far_fade.y);
}

// From the centre to a corner, for a radius of 1.
vec3 corner_offset(vec2 corner, vec3 from_eye)
{
    if (ORIENTATION == LIES_FLAT)
        return (object.model * vec4(corner.y, -corner.x, 0.0, 0.0)).xyz;
    if (ORIENTATION == STANDS_UPRIGHT) {
        vec2 right = vec2(from_eye.y, -from_eye.x) / max(length(from_eye.xy), 1e-10);
        return vec3(corner.x * rotate(right, -in_yaw), corner.y);
    }
    vec3 right = cos(in_yaw) * frame.view_right + sin(in_yaw) * frame.view_forward;
    return corner.x * right + corner.y * frame.view_up;
}

// `age` runs from 0 to 1 while a frame fades in, and on to 2 while it fades out.
vec2 second_sequence_uv(vec4 rect, float age)
{
    float shown = has(ZOOM) ? mix(1.0, material.zoom, 0.5 * age) : 1.0;
    return mix(rect.xy, rect.zw, 0.5 + shown * vec2(0.5, -0.5) * in_particle.xy);
}

void main()
{
    vec3 centre = (object.model * vec4(in_position, 1.0)).xyz;
    vec3 from_eye = centre - frame.eye_position;
    float range = length(from_eye);

    float radius = max(in_particle.z, material.size_range.x * range);
    float fade = visibility(radius, range);
    radius = fade > 0.0 ? min(radius, material.size_range.y * range) : 0.0;
    if (ORIENTATION == LIES_FLAT)
        radius = in_particle.z;
    if (ORIENTATION == STANDS_UPRIGHT) {
        // It would swing about as the camera passes through it.
        fade *= smoothstep(0.5, 1.0, range / max(radius, 1e-10));
        radius = fade > 0.0 ? radius : 0.0;
    }

    vec2 corner = rotate(in_particle.xy, in_particle.w);
    vec3 position = centre + radius * corner_offset(corner, from_eye);
    v_clip = emit_position(position).xyw;
    v_depth = view_depth(position);
    v_color = fade * vec4(gamma_to_linear(in_color.rgb), in_color.a);
    v_uv = in_uv;
    v_next_uv = in_uv2;
    v_blend = in_frame_blend;
    v_second_uv = vec4(second_sequence_uv(in_second_rect, 1.0 + in_second_blend),
                       second_sequence_uv(in_second_rect2, in_second_blend));
    v_second_blend = in_second_blend;
    v_added_uv = in_added_uv;
}

#else

SAMPLER(0) sampler2D base_texture;
SAMPLER(1) sampler2D ramp_texture;
SAMPLER(2) sampler2D depth_texture;

const float LEAST_ALPHA = 0.01;

vec4 read_sheet(vec2 uv)
{
    return has(BASETEXTURE) ? texture(base_texture, uv) : vec4(1.0);
}

// Source weighs the second sequence's frames by the first one's blend too.
vec4 brighter_frame(vec4 now, vec4 next)
{
    vec3 lead = (1.0 - v_blend) * now.rgb - v_blend * next.rgb;
    return dot(lead, vec3(0.3, 0.59, 0.11)) > 0.0 ? now : next;
}

// Each frame holds two grey ones, in green and in alpha, and the blend slides along the four.
// Source lets red and blue leak in, by the two sequences' blends.
float green_alpha_frame(vec4 now, vec4 next)
{
    vec4 weights = saturate(1.0 - abs(2.0 * v_blend + 0.5 - vec4(0.0, 1.0, 2.0, 3.0)));
    float leak = now.r * v_blend + (has(SEQUENCE) ? now.b * v_second_blend : 0.0);
    return dot(weights, vec4(now.ga, next.ga)) + leak;
}

vec4 first_sequence()
{
    vec4 now = read_sheet(v_uv), next = read_sheet(v_next_uv);
    return FRAMEBLEND == FRAMES_FADE          ? mix(now, next, v_blend)
           : FRAMEBLEND == FRAMES_BRIGHTER    ? brighter_frame(now, next)
           : FRAMEBLEND == FRAMES_GREEN_ALPHA ? vec4(green_alpha_frame(now, next))
                                              : now;
}

vec4 with_second_sequence(vec4 first)
{
    vec4 now = read_sheet(v_second_uv.xy), next = read_sheet(v_second_uv.zw);
    vec4 second = FRAMEBLEND == FRAMES_BRIGHTER ? brighter_frame(now, next)
                                                : mix(now, next, v_second_blend);
    if (SEQUENCE == SEQUENCE_MEAN)
        return 0.5 * (first + second);
    return vec4(SEQUENCE == SEQUENCE_OVER ? mix(first.rgb, second.rgb, second.a) : second.rgb,
                first.a);
}

// A soft particle fades out where it would cut into the scene.
float clearance()
{
    float behind = textureLod(depth_texture, frame_coordinates(v_clip), 0.0).r;
    return saturate(abs(behind - v_depth) * material.depth_fade);
}

// Colour is premultiplied here, so that light can be added in the same draw.
vec3 with_glow(vec3 color, float alpha, float particle_alpha)
{
    if (GLOW == GLOW_SELF || !has(RAMP))
        color *= alpha;
    bool adds_frame = GLOW == GLOW_ADDED_FRAME && FRAMEBLEND != FRAMES_GREEN_ALPHA;
    vec3 added = adds_frame ? read_sheet(v_added_uv).rgb : color;
    return color + material.glow * particle_alpha * added;
}

void main()
{
    vec4 texel = first_sequence();
    if (has(SEQUENCE))
        texel = with_second_sequence(texel);
    vec3 color = has(RAMP) ? texture(ramp_texture, texel.rg).rgb : texel.rgb;
    color *= material.overbright;

    float particle_alpha = has(DEPTHBLEND) ? v_color.a * clearance() : v_color.a;
    float alpha = texel.a * particle_alpha;
    if (has(GLOW))
        color = with_glow(color, alpha, particle_alpha);
    else
        alpha_test(alpha, LEAST_ALPHA);
    out_color = vec4(color * v_color.rgb * frame.tone_scale, alpha);
}

#endif
