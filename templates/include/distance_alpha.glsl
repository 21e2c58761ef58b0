// Shapes stored as distance to their edge (Green, "Improved Alpha-Tested Magnification for Vector
// Textures and Special Effects", SIGGRAPH 2007).

// smoothstep from `range.x` to `range.y`, which may be in either order, or equal.
float ramp(vec2 range, float x)
{
    float width = range.y - range.x;
    float t = width == 0.0 ? float(x > range.x) : saturate((x - range.x) / width);
    return t * t * (3.0 - 2.0 * t);
}

// Widens a soft edge on a small target, where it would otherwise be less than a pixel across.
vec2 spread_for_target(vec2 range)
{
    float zoom = max(0.5, max(1024.0 / frame.target_size.x, 768.0 / frame.target_size.y));
    vec2 middle = vec2(0.5 * (range.x + range.y));
    return clamp(middle + zoom * (range - middle), 0.05, 0.99);
}
