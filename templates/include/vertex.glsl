// From the mesh to the world, and on to the screen.

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
layout(location = 2) in vec4 in_tangent;
layout(location = 3) in vec2 in_uv;
layout(location = 4) in vec4 in_color;
layout(location = 5) in vec4 in_lightmap_uv;
layout(location = 6) in vec2 in_uv2;
layout(location = 7) in vec3 in_bone_indices;
layout(location = 8) in vec3 in_bone_weights;

const int MAX_BONES = 53;

layout(std140, set = 0, binding = 3) uniform Skin {
    vec4 bones[3 * MAX_BONES];
} skin;

// In world space; the directions are unit length.
struct Vertex {
    vec3 position;
    vec3 normal;
    vec3 tangent;
    vec3 bitangent;
};

vec4 blended_bone_row(int row)
{
    ivec3 first = 3 * ivec3(in_bone_indices);
    return in_bone_weights.x * skin.bones[first.x + row] +
           in_bone_weights.y * skin.bones[first.y + row] +
           in_bone_weights.z * skin.bones[first.z + row];
}

Vertex world_vertex()
{
    vec3 position = in_position, normal = in_normal, tangent = in_tangent.xyz;
    if (has(SKINNING)) {
        mat3x4 pose = mat3x4(blended_bone_row(0), blended_bone_row(1), blended_bone_row(2));
        position = vec4(position, 1.0) * pose;
        normal = vec4(normal, 0.0) * pose;
        tangent = vec4(tangent, 0.0) * pose;
    }
    Vertex vertex;
    vertex.position = (object.model * vec4(position, 1.0)).xyz;
    vertex.normal = normalize((object.model * vec4(normal, 0.0)).xyz);
    vertex.tangent = normalize((object.model * vec4(tangent, 0.0)).xyz);
    vertex.bitangent = normalize(cross(vertex.normal, vertex.tangent)) * in_tangent.w;
    return vertex;
}

float view_depth(vec3 position)
{
    return dot(position - frame.eye_position, frame.view_forward);
}

// Gives the clip-space position as well.
vec4 emit_position(vec3 position)
{
    vec4 clip = frame.view_projection * vec4(position, 1.0);
    gl_Position = clip;
    v_fog = (view_depth(position) - frame.fog_range.x) * frame.fog_range.y;
    return clip;
}

// Source decodes vertex colours with a plain power, not the sRGB curve.
vec3 gamma_to_linear(vec3 color)
{
    return pow(max(color, 0.0), vec3(2.2));
}
