// The light arithmetic that is an engine's job, not a shader's.
#pragma once

#include "render/scene.h"

// The least-squares fit of a six-colour cube by the nine terms of `ambient_sh` in the manifest.
void ambient_sh_from_cube(const Vec3 cube[6], Vec3 sh[9]);

// The harmonics' values along the six axes.
void ambient_cube_from_sh(const Vec3 sh[9], Vec3 cube[6]);

// The ambient and Lambert light on a surface, as a lightmap compiler would find it.
Vec3 scene_irradiance(const Scene *scene, Vec3 position, Vec3 normal);
