#pragma once

#include <cjson/cJSON.h>

typedef struct {
    const char *folder;
    cJSON *manifest;
    const char *target; // the first that is desktop GLSL
} Pack;

// The caller deletes the manifest.
Pack open_pack(const char *folder);

// Draws the scene's mesh into the bound framebuffer, which is sRGB. Everything is loaded for this
// one draw and left to the context; an engine would keep it by the manifest's names.
void draw_material(const Pack *pack, const char *name, const cJSON *scene);
