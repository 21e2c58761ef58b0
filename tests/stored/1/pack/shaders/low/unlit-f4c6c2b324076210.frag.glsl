#version 330

layout(std140) uniform Frame
{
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

layout(std140) uniform UnlitMaterial
{
    vec3 tint;
    float alpha;
    vec3 envmap_tint;
    float alpha_reference;
    float envmap_contrast;
    float envmap_saturation;
    vec2 detail_threshold;
    vec4 outline_color;
    vec4 glow_color;
    vec2 outline_start;
    vec2 outline_end;
    vec2 edge_range;
    vec2 glow_range;
    vec2 glow_offset;
    float detail_blend;
    vec4 base_transform[2];
    vec4 detail_transform[2];
    vec4 constant_texels[4];
} material;

uniform sampler2D base_texture;

in float v_fog;
in vec2 v_uv;
layout(location = 0) out vec4 out_color;

void main()
{
    vec4 read_base_1 = texture(base_texture, v_uv);
    vec3 color_1 = read_base_1.xyz * material.tint;
    float alpha_1 = material.alpha * read_base_1.w;
    float fog_density_1 = clamp(min(frame.fog_range.z, v_fog), 0.0, 1.0);
    float weight_1 = fog_density_1 * fog_density_1;
    vec3 color_2 = color_1 * (frame.tone_scale - (frame.tone_scale * weight_1));
    vec3 tone_and_fog_1 = color_2 + (frame.fog_color * weight_1);
    out_color = vec4(tone_and_fog_1, alpha_1);
}

