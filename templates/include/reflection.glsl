// Environment maps.

// The values of a template's ENVMAPMASK feature.
const int MASK_NONE = 0, MASK_TEXTURE = 1, MASK_BASE_ALPHA = 2, MASK_NORMAL_ALPHA = 3;

vec3 environment(samplerCube map, vec3 direction, vec3 tint)
{
    return texture(map, direction).rgb * tint * frame.envmap_scale;
}

// Contrast 1 squares the reflection, and saturation 0 makes it grey.
vec3 grade_reflection(vec3 color, float contrast, float saturation)
{
    color = mix(color, color * color, contrast);
    return mix(vec3(luminance(color)), color, saturation);
}

// Schlick's Fresnel term. `grazing` is one minus the cosine of the angle of incidence.
float schlick(float head_on, float grazing)
{
    float square = grazing * grazing;
    return mix(square * square * grazing, 1.0, head_on);
}
