// The templates folder, as tools/embed_templates.c writes it into the library.
#pragma once

#include "base/diag.h"
#include "shader/stage.h"

typedef struct {
    Str name; // "include/engine.glsl"
    Source source;
    Str spirv[STAGE_COUNT]; // optimised; empty for a file that is only included
} EmbeddedFile;

extern const EmbeddedFile embedded_files[];
extern const size_t embedded_file_count;
