// Respells the slips that the `common` dialect forgives, so that the game reads what vmtc did.
// Each function gives `text` itself if the two already agree. Private to this stage.
#pragma once

#include "base/str.h"
#include "material/params.h"

Str respell_as_type(Arena *arena, Str text, ParamType type);

// For proxies' variables and arguments, whose type is in their spelling.
Str respell_untyped(Arena *arena, Str text);
