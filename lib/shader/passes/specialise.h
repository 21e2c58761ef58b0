// The specialiser's forward pass: copies a module, visiting only the blocks that can still be
// reached, and folds as it goes. It takes time in proportion to the variant, not the template.
//
// What it leaves unused is removed by liveness.h's pass, and module_write tidies the rest.
#pragma once

#include "shader/passes/import.h"

// Offered each instruction, with its operands imported. Gives a value to use in its place, or 0.
typedef Id Rewrite(void *context, Importer *importer, const Inst *inst);

typedef struct {
    const SpecValue *specs;
    size_t spec_count;
    uint64_t unread; // a bit for each location of an output that the next stage does not read
    bool copy_only;  // fold nothing, so that the reference route stays an independent check
    Rewrite *rewrite;
    void *context;
} Specialisation;

// Leaves the result in `builder`, which the caller has started. Returns false if the source has a
// specialisation constant that we cannot compute.
bool specialise(Builder *builder, const Module *source, const Specialisation *how);
