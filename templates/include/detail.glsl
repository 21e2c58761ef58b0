// The detail layer. The modes are those of $detailblendmode.

const int DETAIL_MOD2X = 0, DETAIL_ADD = 1, DETAIL_DECAL = 2, DETAIL_FADE = 3, DETAIL_UNDER = 4,
          DETAIL_GLOW = 5, DETAIL_THRESHOLD_GLOW = 6, DETAIL_TWO_PATTERNS = 7, DETAIL_MULTIPLY = 8,
          DETAIL_MASK = 9, DETAIL_SSBUMP = 10, DETAIL_SSBUMP_ALBEDO = 11;

vec4 blend_detail(int mode, vec4 base, vec4 detail, float factor)
{
    if (mode == DETAIL_MOD2X)
        base.rgb *= mix(vec3(1.0), 2.0 * detail.rgb, factor);
    if (mode == DETAIL_ADD)
        base.rgb += factor * detail.rgb;
    if (mode == DETAIL_DECAL)
        base.rgb = mix(base.rgb, detail.rgb, factor * detail.a);
    if (mode == DETAIL_FADE)
        base = mix(base, detail, factor);
    if (mode == DETAIL_UNDER)
        base = vec4(mix(base.rgb, detail.rgb, factor * (1.0 - base.a)), detail.a);
    if (mode == DETAIL_TWO_PATTERNS)
        base.rgb *= mix(1.0, 2.0 * mix(detail.r, detail.a, base.a), factor);
    if (mode == DETAIL_MULTIPLY)
        base *= mix(vec4(1.0), detail, factor);
    if (mode == DETAIL_MASK)
        base.a *= mix(1.0, detail.a, factor);
    if (mode == DETAIL_SSBUMP_ALBEDO)
        base.rgb *= dot(detail.rgb, vec3(2.0 / 3.0));
    return base;
}

// Adds what the two glow modes give after lighting. `threshold` is a scale and a bias, worked out
// from the blend factor, that bring in the brightest texels first.
vec3 add_detail_glow(int mode, vec3 color, vec3 detail, float factor, vec2 threshold)
{
    if (mode == DETAIL_GLOW)
        color += factor * detail;
    if (mode == DETAIL_THRESHOLD_GLOW)
        color += saturate(detail * threshold.x + threshold.y);
    return color;
}
