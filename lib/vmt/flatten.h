// From a patched tree to the parameters that one machine sees.
#pragma once

#include "vmt/vmt.h"

// Fills all of `vmt`. Gives the applied block's $fallbackmaterial, or NULL.
const VmtParam *vmt_flatten(Arena *arena, Diags *diags, const Machine *machine, const KvNode *tree,
                            Vmt *vmt);
