// The templates: GLSL compiled and optimised once, with features as specialisation constants.
#pragma once

#include "base/diag.h"
#include "base/hash.h"
#include "base/worker.h"

// Read-only once opened, so threads share it.
typedef struct Templates Templates;
typedef struct Template Template;

// With an empty `folder`, gives the templates that are built in, and runs no compiler. Otherwise a
// file in `folder` stands in for the built-in one of the same name ("model.glsl",
// "include/fog.glsl"), and each template that this changes is compiled now. The set lives in the
// pool's `keep` arenas. Returns NULL after reporting an error.
const Templates *templates_open(Worker *worker, Diags *diags, Str folder);

// The paths of the user's files that were read, for dependency files.
StrList templates_files(const Templates *templates);

// "model" finds templates/model.glsl. NULL if there is none.
const Template *templates_find(const Templates *templates, Str name);
