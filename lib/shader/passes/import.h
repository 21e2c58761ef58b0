// Copies types, constants and variables from a parsed module into a new one, each on first use.
// Specialisation constants, and what is computed from them, become plain constants on the way.
#pragma once

#include "shader/ir/builder.h"

typedef struct {
    Id id; // of an OpSpecConstant
    int value;
} SpecValue;

// Start with importer_start. Undefined values become zero, so that no text has a variable unset.
typedef struct {
    Builder *builder;
    const Module *source;
    Id *values;            // for each of the source's IDs, the new one, or 0
    uint64_t unread;       // outputs at these locations become private variables
    bool has_unknown_spec; // a specialisation constant could not be computed
} Importer;

Importer importer_start(Builder *builder, const Module *source);

// Constants that are given no value keep their default.
void import_spec_value(Importer *importer, SpecValue spec);

Id import_declaration(Importer *importer, Id id);

// `id` is a declaration, or an instruction that the caller has entered in `values`.
static inline Id import_value(Importer *importer, Id id)
{
    return importer->values[id] ? importer->values[id] : import_declaration(importer, id);
}

enum { SHORT_OPERANDS = 16 };

// Gives `inst` with its type and operands imported. The operands go to `buffer` if they fit.
Inst import_operands(Importer *importer, const Inst *inst, uint32_t buffer[SHORT_OPERANDS]);

// The pointer type to the same thing in private storage.
Id private_pointer(Builder *builder, Id pointer_type);
