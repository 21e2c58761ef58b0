// Radiosity normal mapping (McTaggart, "Half-Life 2 / Valve Source Shading", GDC 2004): beside the
// flat lightmap lie three more, each the light from one direction of a tangent-space basis.

const mat3 BUMP_BASIS = mat3(0.81649658, 0.0, 0.57735027,
                             -0.40824829, 0.70710678, 0.57735027,
                             -0.40824829, -0.70710678, 0.57735027);

// Page 0 is the flat lightmap, and pages 1 to 3 the directional ones.
vec2 lightmap_page(vec4 coordinates, float page)
{
    return coordinates.xy + page * coordinates.zw;
}

// How much of each directional lightmap a normal sees. `gain` bends them, as a detail layer may.
vec3 basis_weights(vec3 normal, vec3 gain)
{
    vec3 weights = saturate(normal * BUMP_BASIS);
    weights *= weights * gain;
    return weights / max(weights.x + weights.y + weights.z, 1e-30);
}
