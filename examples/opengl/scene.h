// The engine's side: a camera, lights and a mesh, from a scene file (docs/rendering.md).
#pragma once

#include <cjson/cJSON.h>

// Fills in the keys that the file lacks, and turns "sphere" into arrays. `path` may be NULL.
cJSON *load_scene(const char *path);

// The members of the Frame and Object blocks, in the form of a material's "uniforms".
cJSON *scene_uniforms(const cJSON *scene);
