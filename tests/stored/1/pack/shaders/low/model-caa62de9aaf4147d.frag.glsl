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

layout(std140) uniform ModelMaterial
{
    vec3 tint;
    float alpha;
    vec3 phong_tint;
    float phong_boost;
    vec3 phong_fresnel;
    float phong_exponent;
    float rim_exponent;
    float rim_boost;
    vec2 detail_threshold;
    float phong_exponent_range;
    float albedo_boost;
    float albedo_share;
    float tint_over_base;
    vec3 detail_tint;
    float detail_blend;
    vec3 envmap_tint;
    float envmap_fresnel;
    vec3 selfillum_tint;
    float alpha_reference;
    vec3 selfillum_fresnel;
    float envmap_contrast;
    float envmap_saturation;
    vec4 base_transform[2];
    vec4 detail_transform[2];
    vec4 constant_texels[4];
} material;

uniform sampler2D base_texture;
uniform samplerCube envmap_texture;

in float v_fog;
in vec2 v_uv;
in vec3 v_position;
in vec3 v_normal;
in vec3 v_light;
layout(location = 0) out vec4 out_color;

void main()
{
    vec3 normal_1 = normalize(v_normal);
    vec3 to_eye_1 = normalize(frame.eye_position - v_position);
    vec3 mirror_direction_1 = (normal_1 * (2.0 * dot(normal_1, to_eye_1))) - to_eye_1;
    vec3 tinted_1 = texture(base_texture, v_uv).xyz * material.tint;
    vec3 color_1 = tinted_1 * v_light;
    vec3 environment_1 = (texture(envmap_texture, mirror_direction_1).xyz * material.envmap_tint) * frame.envmap_scale;
    float fog_density_1 = clamp(min(frame.fog_range.z, v_fog), 0.0, 1.0);
    float weight_1 = fog_density_1 * fog_density_1;
    vec3 color_2 = (color_1 + environment_1) * (frame.tone_scale - (frame.tone_scale * weight_1));
    vec3 tone_and_fog_1 = color_2 + (frame.fog_color * weight_1);
    out_color = vec4(tone_and_fog_1, 1.0);
}

