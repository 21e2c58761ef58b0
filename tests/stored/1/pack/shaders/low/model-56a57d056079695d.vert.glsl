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

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
layout(location = 3) in vec2 in_uv;
out float v_fog;
out vec2 v_uv;
out vec3 v_position;
out vec3 v_normal;
out vec3 v_light;

void main()
{
    vec4 _62 = object.model * vec4(in_position, 1.0);
    vec3 _63 = _62.xyz;
    vec3 normal_1 = normalize((object.model * vec4(in_normal, 0.0)).xyz);
    vec4 clip_1 = frame.view_projection * vec4(_62.xyz, 1.0);
    gl_Position = clip_1;
    float view_depth_1 = dot(_63 - frame.eye_position, frame.view_forward);
    v_fog = (view_depth_1 - frame.fog_range.x) * frame.fog_range.y;
    v_uv = vec2(dot(material.base_transform[0].xy, in_uv) + material.base_transform[0].z, dot(material.base_transform[1].xy, in_uv) + material.base_transform[1].z);
    v_position = _63;
    v_normal = normal_1;
    vec3 plus_1 = clamp(normal_1 * abs(normal_1), vec3(0.0), vec3(1.0));
    vec3 minus_1 = (normal_1 * normal_1) - plus_1;
    vec3 ambient_cube_1 = (((((object.ambient_cube[0].xyz * plus_1.x) + (object.ambient_cube[1].xyz * minus_1.x)) + (object.ambient_cube[2].xyz * plus_1.y)) + (object.ambient_cube[3].xyz * minus_1.y)) + (object.ambient_cube[4].xyz * plus_1.z)) + (object.ambient_cube[5].xyz * minus_1.z);
    vec3 light_offset_1 = object.light_position[0].xyz - (_63 * object.light_position[0].w);
    float range_1 = length(light_offset_1);
    float falloff_1 = 1.0 / dot(object.light_attenuation[0].xyz, vec3(1.0, range_1, range_1 * range_1));
    float cosine_1 = (-dot(light_offset_1, object.light_direction[0].xyz)) / range_1;
    float light_attenuation_1 = falloff_1 * clamp(pow(max(0.0001, (cosine_1 - object.light_cone[0].x) * object.light_cone[0].y), object.light_cone[0].z), 0.0, 1.0);
    vec3 light_direction_1 = normalize(light_offset_1);
    float diffuse_response_1 = clamp(dot(normal_1, light_direction_1), 0.0, 1.0);
    vec3 light_1 = ambient_cube_1 + ((object.light_color[0].xyz * light_attenuation_1) * diffuse_response_1);
    vec3 light_offset_2 = object.light_position[1].xyz - (_63 * object.light_position[1].w);
    float range_2 = length(light_offset_2);
    float falloff_2 = 1.0 / dot(object.light_attenuation[1].xyz, vec3(1.0, range_2, range_2 * range_2));
    float cosine_2 = (-dot(light_offset_2, object.light_direction[1].xyz)) / range_2;
    float light_attenuation_2 = falloff_2 * clamp(pow(max(0.0001, (cosine_2 - object.light_cone[1].x) * object.light_cone[1].y), object.light_cone[1].z), 0.0, 1.0);
    vec3 light_direction_2 = normalize(light_offset_2);
    float diffuse_response_2 = clamp(dot(normal_1, light_direction_2), 0.0, 1.0);
    vec3 light_2 = light_1 + ((object.light_color[1].xyz * light_attenuation_2) * diffuse_response_2);
    v_light = light_2;
}

