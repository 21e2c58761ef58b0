// Material proxies, run ahead of time on Scalars. What comes out constant has folded away.
#pragma once

#include "base/map.h"
#include "material/material.h"

// Runs the material's proxies once, in order, changing its parameters' variables. Gives the names
// of all the variables that they mention.
Map run_proxies(Material *m);
