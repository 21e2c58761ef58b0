// Loads all of a command's materials, on all cores.
#pragma once

#include "build/build.h"
#include "material/material.h"

// A way of reading materials. Targets share one unless their profiles' machines differ.
typedef struct {
    MaterialOptions options;
    uint32_t targets; // a bit for each profile that reads this way
} View;

typedef LIST(View) Views;

Views views_of_targets(Arena *arena, const BuildOptions *options, const Profile *profiles,
                       size_t count);

// Is called on any thread, for each view of each material that loads. Only the plan outlives the
// call, and only with `keep_plans`. An error that is added to `diags` fails the material.
typedef void MaterialVisitor(Worker *worker, Diags *diags, void *context, size_t index, size_t view,
                             const Material *material);

typedef struct {
    const Content *content;
    Pictures *pictures;
    Views views;
    bool keep_plans;
    MaterialVisitor *visit; // may be NULL
    void *context;
    Progress progress;
} Loading;

// Adds the diagnostics in the order of the content's materials, and gives for each of those whether
// it failed, in worker->keep.
const bool *load_materials(Worker *worker, Diags *diags, const Loading *loading);
