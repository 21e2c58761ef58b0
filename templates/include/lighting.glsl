// Model lighting: an ambient cube and up to four lights. Directions are in world space, unit
// length, and point away from the surface.

bool light_is_on(int i)
{
    return i < (LIGHTS < 0 ? object.light_count : LIGHTS);
}

// Each axis lends the colour of the face that `direction` looks at, by its squared component.
vec3 ambient_cube(vec3 direction)
{
    vec3 plus = saturate(direction * abs(direction));
    vec3 minus = direction * direction - plus;
    return plus.x * object.ambient_cube[0].rgb + minus.x * object.ambient_cube[1].rgb +
           plus.y * object.ambient_cube[2].rgb + minus.y * object.ambient_cube[3].rgb +
           plus.z * object.ambient_cube[4].rgb + minus.z * object.ambient_cube[5].rgb;
}

// Ramamoorthi and Hanrahan 2001, with the basis constants already in the coefficients.
vec3 ambient_harmonics(vec3 d)
{
    return max(object.ambient_sh[0].rgb + d.y * object.ambient_sh[1].rgb +
                   d.z * object.ambient_sh[2].rgb + d.x * object.ambient_sh[3].rgb +
                   d.x * d.y * object.ambient_sh[4].rgb + d.y * d.z * object.ambient_sh[5].rgb +
                   (3.0 * d.z * d.z - 1.0) * object.ambient_sh[6].rgb +
                   d.x * d.z * object.ambient_sh[7].rgb +
                   (d.x * d.x - d.y * d.y) * object.ambient_sh[8].rgb,
               0.0);
}

vec3 ambient_light(vec3 direction)
{
    return has(AMBIENT_SH) ? ambient_harmonics(direction) : ambient_cube(direction);
}

// Not unit length. A directional light has w = 0, so one formula serves every kind.
vec3 light_offset(int i, vec3 position)
{
    return object.light_position[i].xyz - position * object.light_position[i].w;
}

vec3 light_direction(int i, vec3 position)
{
    return normalize(light_offset(i, position));
}

// Distance falloff times the spot's cone. Other lights have a cone exponent of 0, which gives 1.
float light_attenuation(int i, vec3 position)
{
    vec3 offset = light_offset(i, position);
    float range = length(offset);
    float falloff = 1.0 / dot(object.light_attenuation[i].xyz, vec3(1.0, range, range * range));

    vec4 cone = object.light_cone[i];
    float cosine = -dot(offset, object.light_direction[i].xyz) / range;
    return falloff * saturate(pow(max(0.0001, (cosine - cone.x) * cone.y), cone.z));
}

// Source attenuates at the vertices, even where it lights per pixel.
vec4 light_attenuations(vec3 position)
{
    vec4 attenuations = vec4(0.0);
    [[unroll]] for (int i = 0; i < MAX_LIGHTS; i++)
        if (light_is_on(i))
            attenuations[i] = light_attenuation(i, position);
    return attenuations;
}

// Half-Lambert's first step: light reaches round to the far side.
float wrap_light(float n_dot_l)
{
    return 0.5 * n_dot_l + 0.5;
}

float diffuse_response(float n_dot_l, bool half_lambert)
{
    return half_lambert ? wrap_light(n_dot_l) * wrap_light(n_dot_l) : saturate(n_dot_l);
}

// All of the diffuse light, for a shader that lights its vertices.
vec3 vertex_lighting(vec3 position, vec3 normal, bool half_lambert)
{
    vec3 light = ambient_light(normal);
    [[unroll]] for (int i = 0; i < MAX_LIGHTS; i++)
        if (light_is_on(i))
            light += object.light_color[i].rgb * light_attenuation(i, position) *
                     diffuse_response(dot(normal, light_direction(i, position)), half_lambert);
    return light;
}

// A normal map's texel in tangent space. Green is not flipped and blue is not rebuilt. It will be
// normalised, so the usual 2x - 1 can be the cheaper x - 1/2.
vec3 bump_direction(vec3 texel)
{
    return texel - 0.5;
}

vec3 to_world(vec3 local, vec3 tangent, vec3 bitangent, vec3 normal)
{
    return normalize(local.x * tangent + local.y * bitangent + local.z * normal);
}

vec3 bumped_normal(vec3 texel, vec3 tangent, vec3 bitangent, vec3 normal)
{
    return to_world(bump_direction(texel), tangent, bitangent, normal);
}

vec3 mirror_direction(vec3 normal, vec3 to_eye)
{
    return 2.0 * dot(normal, to_eye) * normal - to_eye;
}
