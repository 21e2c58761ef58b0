// The options that say what a material is drawn on, from where and in what light.
#pragma once

#include "cli.h"
#include "render/renderer.h"

extern const Option scene_options[];

typedef struct {
    Scene scene;
    LIST(PackInput) inputs;
    bool has_size; // the user chose it
} Staging;

// The scene file or the preview, changed by the other options. Exits on a wrong call, and returns
// false after reporting a file that cannot be used.
bool read_staging(Cli *cli, Staging *staging);
