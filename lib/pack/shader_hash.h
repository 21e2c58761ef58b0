// Ties a material to its shaders. Programs that take the same inputs could otherwise change places
// in the manifest, and leave a pack that is consistent but draws the wrong picture.
#pragma once

#include "pack/pack.h"

// PACK_NAME_DIGITS digits that depend on which file each of the material's variants has for each
// target and stage, and not on the order of anything in the manifest.
Str pack_shader_hash(Arena *arena, const Pack *pack, const PackMaterial *material);
