// Adds instructions to a new module, numbering values as it goes: asked for something that has
// been computed already, in a block that dominates the current one, it gives that instead.
#pragma once

#include "shader/ir/module.h"

enum { MAX_LANES = 4 };

typedef struct {
    Arena *arena;
    Module *module;
    BlockId block;    // the current one
    bool *dominators; // by block: those that dominate the current one, and 0
    Id *table;        // open addressing, at most half full
    uint32_t table_size, table_count;
    uint32_t *room; // for operands, which are too small to allocate one list at a time
    size_t room_left;
} Builder;

// Starts a module with the stage, modes and number of blocks of `like`.
Builder builder_start(Arena *arena, const Module *like);

// These copy the operands, and add to the block that `inst` names.
Id builder_append(Builder *builder, const Inst *inst); // always a new instruction
Id builder_number(Builder *builder, const Inst *inst); // an equal one, if there is one to use

// For an instruction with a result: INST(block, SpvOpFAdd, type, a, b).
#define INST(in_block, opcode, result_type, ...)                                                   \
    (&(Inst){.op = (opcode),                                                                       \
             .count = sizeof((uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t),                        \
             .type = (result_type),                                                                \
             .block = (in_block),                                                                  \
             .has_result = true,                                                                   \
             .args = (uint32_t[]){__VA_ARGS__}})

// Constants. Those of 32-bit and Boolean scalars and vectors can be computed with.

typedef union {
    uint32_t u; // a Boolean is 0 or 1
    int32_t i;
    float f;
} Number;

typedef struct {
    uint32_t count;
    Number lanes[MAX_LANES]; // a scalar is repeated in all of them
} Constant;

static inline bool inst_is_constant(const Inst *inst)
{
    return inst->op >= SpvOpConstantTrue && inst->op <= SpvOpConstantNull;
}

bool type_is_computable(const Module *module, Id type);
bool constant_read(const Module *module, Id id, Constant *constant);

Id builder_constant(Builder *builder, Id type, const Number *lanes); // of a computable type
Id builder_float(Builder *builder, float value);
Id builder_int(Builder *builder, int32_t value);
Id builder_zero(Builder *builder, Id type); // of any type
