// What Source cannot express. Private to this stage.
#pragma once

#include "material/material.h"

// Reports each thing that the game could not draw as vmtc does, and returns whether there was none.
bool check_expressible(Diags *diags, const Material *material);
