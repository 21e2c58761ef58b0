// The uniforms and vertex attributes that an engine supplies, worked out from a scene. Both are
// found by the names that docs/manifest.md gives them; any other name gets zeros.
#pragma once

#include "pack/pack.h"
#include "render/scene.h"

// The bytes of a uniform block, laid out as the manifest says.
uint8_t *block_bytes(Arena *arena, const PackBlock *block, const Scene *scene,
                     const PackTarget *target, const PackMaterial *material);

// Four floats for each vertex of the scene's mesh.
float *attribute_values(Arena *arena, Str name, const Scene *scene);

// Replaces the mesh by one particle of about its size.
void scene_make_particle(Arena *arena, Scene *scene);
