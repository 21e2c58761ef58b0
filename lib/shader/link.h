// The last steps of every route to a Program: dead code, the fit of the stages, and reflection.
#pragma once

#include "shader/ir/builder.h"
#include "shader/template.h"

// Starts `builder` in `scratch`, and makes one stage in it. The outputs at the locations in
// `unread` are not needed. Returns false after reporting an error.
typedef bool MakeStage(Arena *scratch, Diags *diags, void *context, Stage stage, uint64_t unread,
                       Builder *builder);

// Makes the fragment stage, and then a vertex stage that writes just what that one reads.
bool link_program(Arena *arena, Arena *scratch, Diags *diags, const Template *template,
                  MakeStage *make, void *context, Program *program);

typedef struct {
    const Module *module;
    const uint8_t *live_lanes; // from remove_dead
} FinishedStage;

// In reflect.c. The names are not copied: they are those of the modules.
Reflection reflect_stages(Arena *arena, const Template *template,
                          const FinishedStage stages[STAGE_COUNT]);
