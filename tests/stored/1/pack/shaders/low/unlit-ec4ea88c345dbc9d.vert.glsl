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

layout(std140) uniform Object
{
    mat4 model;
    vec4 ambient_cube[6];
    vec4 ambient_sh[9];
    vec4 light_color[4];
    vec4 light_position[4];
    vec4 light_direction[4];
    vec4 light_attenuation[4];
    vec4 light_cone[4];
    int light_count;
    float lightmap_scale;
} object;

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

layout(location = 0) in vec3 in_position;
layout(location = 3) in vec2 in_uv;
out float v_fog;
out vec2 v_uv;

void main()
{
    vec4 _56 = object.model * vec4(in_position, 1.0);
    vec4 clip_1 = frame.view_projection * vec4(_56.xyz, 1.0);
    gl_Position = clip_1;
    float view_depth_1 = dot(_56.xyz - frame.eye_position, frame.view_forward);
    v_fog = (view_depth_1 - frame.fog_range.x) * frame.fog_range.y;
    v_uv = vec2(dot(material.base_transform[0].xy, in_uv) + material.base_transform[0].z, dot(material.base_transform[1].xy, in_uv) + material.base_transform[1].z);
}

