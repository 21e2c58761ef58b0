// Material proxies, run ahead of time on Scalars. What comes out constant has folded away.
#pragma once

#include "base/map.h"
#include "material/material.h"

typedef struct {
    Map mentioned;    // the names of variables
    bool has_unknown; // a game's own proxy may read any variable without naming it
} ProxyUse;

// Runs the material's proxies once, in order, changing its parameters' variables.
ProxyUse run_proxies(Material *m);
