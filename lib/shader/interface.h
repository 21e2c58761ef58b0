// A stage's attributes, varyings, blocks and samplers, and what they may be.
#pragma once

#include "base/diag.h"
#include "shader/ir/module.h"

enum { MAX_ATTRIBUTES = 16, MAX_VARYINGS = 32 };

// The conventional Direct3D semantic of the attribute at each location.
extern const char *const attribute_semantics[MAX_ATTRIBUTES];

// "vec3", also for an array of them; and "2d", for a sampled image.
const char *type_name(const Module *module, Id id);
const char *image_name(const Module *module, Id type);

uint32_t array_length(const Module *module, const Inst *array);

// The scalars in a type, with no padding.
uint32_t type_components(const Module *module, Id id);

// Each gives 0 if there is none. A variable that has been removed is not found.
Id find_variable(const Module *module, SpvStorageClass storage, const char *name);
Id find_material_block(const Module *module);

int find_member(const Inst *structure, const char *name); // -1 if there is none

// These return false after reporting an error at `path`.

// That a manifest can describe all that a stage declares. `module` is module_parse's result.
bool check_declarations(Diags *diags, Str path, const Module *module);

// That the vertex stage writes all that the fragment stage reads, and declares it alike.
bool check_varyings(Arena *scratch, Diags *diags, Str path, const Module *vertex,
                    const Module *fragment);

// A bit for the location of each input.
uint64_t input_locations(const Module *module);
