// Starts the GL driver, for the commands that draw.
#pragma once

#include "render/renderer.h"

// renderer_create, after setting what Mesa reads from the environment. Call it once.
Renderer *start_renderer(Arena *arena, Diags *diags, Workload workload);
