// A validation as documents for other programs.
#pragma once

#include "base/json_writer.h"
#include "validate/validate.h"

Str results_json(Arena *arena, const Validation *validation);

// A test case for each material, and one for the pack as a whole.
Str results_junit(Arena *arena, const Validation *validation);

// Parts of the JSON document, which the gallery shares. Each writes members of an open object.
void json_findings(Json *json, const char *key, const Validation *validation,
                   const Diags *findings);
void json_totals(Json *json, const Validation *validation);
void json_verdict(Json *json, const Validation *validation, const Verdict *verdict);
