// What is behind a vmtc_variant.
#pragma once

#include "api/handle.h"

typedef struct {
    const PackMaterial *material; // NULL if it was found by key
    const PackProgram *program;
    const PackTarget *target;
} VariantId;

typedef struct {
    vmtc_variant view; // first, so that its address is ours
    VariantId id;
    const vmtc_pack *owner;
    struct Evaluation *evaluation; // NULL if there is no material
} Variant;

// The public description of `id`, in the handle's memory. Its shaders are left to the caller.
Variant *variant_new(vmtc_pack *handle, VariantId id);

// Room for what vmtc_evaluate gives.
struct Evaluation *evaluation_new(Arena *arena, const PackProgram *program);

vmtc_state describe_state(RenderState state);
