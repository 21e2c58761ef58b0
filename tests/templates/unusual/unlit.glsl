// What the built-in templates never do, and a user's may.
#version 450

#ifndef A
layout(constant_id = 0) const int A = 0;
#endif
#ifndef B
layout(constant_id = 1) const int B = 0;
#endif
layout(constant_id = 2) const float NOT_A_FEATURE = 0.375;

#ifdef GL_VERTEX_SHADER
#define VARYING(slot) layout(location = slot) out
#else
#define VARYING(slot) layout(location = slot) in
#endif

VARYING(0) vec2 v_uv;
VARYING(1) vec3 v_read_back;
VARYING(2) flat int v_choice;

#ifdef GL_VERTEX_SHADER

layout(location = 0) in vec4 in_position;
layout(location = 3) in vec2 in_uv;

void main()
{
    gl_Position = in_position;
    v_read_back = vec3(in_uv, 0.5);
    v_read_back.y *= 2.0;
    v_uv = v_read_back.xy;
    v_choice = A + 1;
}

#else

layout(set = 1, binding = 0) uniform sampler2D fetched_texture;
layout(set = 1, binding = 1) uniform sampler2D sampled_texture;
layout(std140, set = 0, binding = 2) uniform UnusualMaterial {
    vec4 table[3];
    int steps;
    vec4 constant_texels[4];
} material;

layout(location = 0) out vec4 color;

void main()
{
    float sized[A + 3];
    for (int i = 0; i < sized.length(); i++)
        sized[i] = v_uv.x * float(i);
    float whole, part = modf(3.0 * v_uv.y, whole);
    color = vec4(sized[v_choice], part, whole, NOT_A_FEATURE);
    color.xy += textureOffset(sampled_texture, v_uv, ivec2(1, 0), 0.5).zw;
    color += textureGrad(sampled_texture, v_uv, dFdx(v_uv), dFdy(v_uv)).w;
    for (int i = 0; i < min(material.steps, 3); i++)
        color += material.table[i];
    if (B > 0)
        color.xyz += v_read_back + texelFetch(fetched_texture, textureSize(fetched_texture, 0) / 2, 0).x;
    if (B > 1)
        gl_FragDepth = gl_FrontFacing ? gl_FragCoord.z : 0.5;
}

#endif
