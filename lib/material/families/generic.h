// The rules that VertexLitGeneric and UnlitGeneric share: in Source they are one shader.
#pragma once

#include "material/shared_rules.h"

// The masks of the reflection cancel one another, and with a bump map cancel the reflection.
void generic_settle_masks(Material *m);

// What needs base alpha goes off without it, and takes it from the alpha test.
void generic_settle_base_alpha(Material *m, bool glows_without_alpha, bool has_phong);

// Whether a texture's alpha turns blending on, off the Phong path. `mode` is the detail layer's.
bool generic_uses_alpha(Material *m, int mode);

int generic_envmap_mask(Material *m);
