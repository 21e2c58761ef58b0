// Stand-ins for the textures that an engine supplies, and for those that are missing.
#pragma once

#include "base/hash.h"
#include "pack/pack.h"
#include "render/scene.h"

// What a lightmap texel is multiplied by, as in Source's 8-bit lightmaps.
#define LIGHTMAP_SCALE 2.0f

// The picture for a binding that has no file, `frame_copy` apart.
Image engine_picture(Arena *arena, const Scene *scene, const PackBinding *binding, bool is_cube);

// Equal keys mean equal pictures.
Hash engine_picture_key(const Scene *scene, const PackBinding *binding, bool is_cube);

// The value of `in_lightmap_uv` that goes with the lightmap picture.
void lightmap_coordinates(const CameraAxes *axes, Vec3 normal, float uv[4]);
