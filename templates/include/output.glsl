// From a shaded colour to the target: tone scale, fog and the alpha test.

layout(location = 0) out vec4 out_color;

// No template reads these. The channel planner sends masks here that have no texture to ride in.
SAMPLER(14) sampler2D mask_texture_0;
SAMPLER(15) sampler2D mask_texture_1;

// What leaves the target unchanged under a blend that multiplies it by twice the source.
const vec3 NEUTRAL_GREY = vec3(0.5);

// Source squares this before it mixes.
float fog_density()
{
    return saturate(min(frame.fog_range.z, v_fog));
}

// The scene's fog, or black for a surface that is added to what is behind it.
vec3 default_fog_color(bool additive)
{
    return additive ? vec3(0.0) : frame.fog_color;
}

vec3 apply_fog(vec3 color, vec3 fog_color)
{
    if (!has(FOG))
        return color;
    float density = fog_density();
    return mix(color, fog_color, density * density);
}

// The tone scale, then fog; the scale rides on the fog's weight to save two multiplies.
vec3 tone_and_fog(vec3 color, bool additive)
{
    if (!has(FOG))
        return color * frame.tone_scale;
    float density = fog_density();
    float weight = density * density;
    color *= frame.tone_scale - frame.tone_scale * weight;
    return additive ? color : color + frame.fog_color * weight;
}

void alpha_test(float alpha, float reference)
{
    if (alpha < reference)
        discard;
}
