// A model's tint, which a mask may confine: TF2's paint.

// The values of a template's BLENDTINT feature.
const int BLENDTINT_NONE = 0, BLENDTINT_BASE_ALPHA = 1, BLENDTINT_TEXTURE = 2;

// `over_base` runs from multiplying the base colour by the tint to covering it.
vec3 tinted_albedo(int blend_tint, vec3 base, vec3 tint, float mask, float over_base)
{
    vec3 tinted = base * tint;
    return blend_tint == BLENDTINT_NONE ? tinted : mix(base, mix(tinted, tint, over_base), mask);
}
