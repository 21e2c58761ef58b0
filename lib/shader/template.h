// Inside a template. For this folder and its tests.
#pragma once

#include "base/map.h"
#include "shader/front/include.h"
#include "shader/ir/module.h"
#include "shader/program.h"

typedef struct {
    const Module *module;
    Map features; // from a name in lower case to its specialisation constant's Inst
} TemplateStage;

struct Template {
    Str name;
    Expansion source;
    TemplateStage stages[STAGE_COUNT];
    bool is_changed;   // by the user, so no test of ours has seen its variants
    bool needs_source; // the specialiser would get it wrong, so both routes are the reference one
};

// `spirv` is an optimised stage with specialisation constants, and must outlive the result.
TemplateStage template_stage(Arena *arena, Str spirv);

// Fills in the rest of a template from its name and source, in the worker's `keep` arena.
void template_compile(Worker *worker, Diags *diags, Template *template);

typedef struct {
    const char *name;
    int value;
} FeatureValue;

// As program_build, for features that need not be a family's.
bool template_build(Arena *arena, Arena *scratch, Diags *diags, const Template *template,
                    const FeatureValue *values, size_t count, Pipeline pipeline, Program *program);
