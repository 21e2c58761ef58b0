// DecalModulate: bullet holes and scorch marks. See lib/material/families/decal_modulate.c.
#version 450
#extension GL_GOOGLE_include_directive : require

#include "include/engine.glsl"

MATERIAL_BLOCK DecalModulateMaterial {
    vec4 constant_texels[4];
} material;

VARYING(1) vec2 v_uv;

#ifdef GL_VERTEX_SHADER

void main()
{
    emit_position(world_vertex().position);
    v_uv = in_uv;
}

#else

SAMPLER(0) sampler2D base_texture;

void main()
{
    vec4 base = texture(base_texture, v_uv);
    if (base.a <= 0.0)
        discard;
    // It fades sooner than the wall, or it would darken the fog in front of it.
    if (has(FOG))
        base.rgb = mix(base.rgb, NEUTRAL_GREY, pow(fog_density(), 0.8));
    out_color = vec4(base.rgb, 1.0);
}

#endif
