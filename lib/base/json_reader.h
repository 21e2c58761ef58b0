// Reads JSON with cJSON, in any encoding that text.h knows, and says where a fault is.
#pragma once

#include "base/diag.h"

#include <cjson/cJSON.h>

// The caller frees the tree with cJSON_Delete. `source` gets the decoded text, for json_span.
// Returns NULL after reporting an error.
cJSON *json_parse(Arena *arena, Diags *diags, Str path, Str bytes, Source *source);

// Where `item`, a node of the tree `root` that was parsed from `source`, is written.
Span json_span(const Source *source, const cJSON *root, const cJSON *item);
