// The % keys, which name separately painted masks and ramps.
#pragma once

#include "material/material.h"

// Rewrites the parameters as if the artist had packed each mask into the channel where Source
// wants it. The rules then need to know nothing of these keys.
void apply_authoring_keys(Material *m);

// Once the rules have run: reports each mask whose switch they have turned off. The VMT does not
// have that switch, so they could not point at it.
void explain_unused_masks(Material *m);
