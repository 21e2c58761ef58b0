// Finding a cheaper way to a value, one instruction at a time. The operands have been simplified
// already, so a look at them is enough. Like SPIRV-Tools, this assumes that x * 0 is 0.
#pragma once

#include "shader/ir/builder.h"

// Adds a pure instruction, or whatever simpler thing has the same value.
Id emit(Builder *builder, const Inst *inst);

#define EMIT(builder, op, type, ...) emit(builder, INST((builder)->block, op, type, __VA_ARGS__))

// The parts of `emit`. Each gives 0 if it has nothing to offer.
Id fold_constants(Builder *builder, const Inst *inst);     // evaluate.c
Id simplify_composite(Builder *builder, const Inst *inst); // composites.c
