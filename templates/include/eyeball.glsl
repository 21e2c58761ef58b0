// What both eye shaders use. An eye's mesh has no normals and no coordinates for the iris: the
// game gives the ball's centre, and planes that follow the gaze.

// Gives 0 where normalize gives NaN, as at a pole of the ball.
vec3 unit_or_zero(vec3 v)
{
    return v * inversesqrt(max(dot(v, v), 1e-20));
}

vec2 project_on_planes(vec4 u_plane, vec4 v_plane, vec3 position)
{
    return vec4(position, 1.0) * mat2x4(u_plane, v_plane);
}

// The normal of a ball that curves half as much along `axis`, so that the white is evenly lit.
vec3 flattened_normal(vec3 outward, vec3 axis)
{
    return unit_or_zero(outward - 0.5 * dot(outward, axis) * axis);
}

// Averaged over all directions. That of the harmonics is their constant term.
float ambient_luminance()
{
    vec3 faces = vec3(0.0);
    [[unroll]] for (int i = 0; i < 6; i++)
        faces += object.ambient_cube[i].rgb;
    return saturate(luminance(has(AMBIENT_SH) ? object.ambient_sh[0].rgb : faces / 6.0));
}
