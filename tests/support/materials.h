// Loads materials from text, for the suites of lib/material.
#pragma once

#include "material/material.h"
#include "support/test.h"

// Empties the fixture's diagnostics first. The material may name these textures: "opaque", "alpha",
// "warp" (clamped), "frames" (four of them), "cube" and "broken". Gives NULL if it fails to load.
const Material *load_material_text(const char *text, MaterialOptions options);

// The plan's uniform of that name. The test fails if there is none.
const Uniform *find_uniform(const Plan *plan, const char *name);
