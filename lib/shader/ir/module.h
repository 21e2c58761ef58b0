// One shader stage, in the form that the passes work on: SPIR-V with a single function, as arrays.
//
// An instruction's ID is its index, whether or not it has a result. Blocks are in structured
// order: a block comes after every block that branches forward to it, and a construct is the run
// of blocks from its header up to its merge block. So one forward walk sees each operand before
// its use, apart from the values that a loop carries round.
#pragma once

#include "shader/ir/opcodes.h"
#include "shader/ir/words.h"
#include "shader/stage.h"

typedef uint32_t Id;      // 0 is none
typedef uint32_t BlockId; // 0 is none, and the function starts at 1

// A name, decoration or execution mode, as its words stand in the SPIR-V that was parsed.
typedef struct Note {
    const uint32_t *words;
    struct Note *next;
} Note;

typedef struct {
    uint16_t op, count;
    Id type;
    BlockId block; // 0 for types, constants and all variables
    bool has_result;
    uint32_t *args; // the operands after the type and the result
    Note *notes;
    const char *label; // what the template calls this value, or NULL
} Inst;

typedef struct {
    BlockId block;
    uint32_t value; // of a switch's case
} Target;

typedef struct {
    Id first, end; // its instructions are those in this range whose `block` is this one
    SpvOp exit;    // OpNop if the block has been removed
    Id condition;  // or a switch's selector
    uint32_t target_count;
    Target *targets;        // the true branch, or the default, comes first
    BlockId merge, restart; // of a header; only a loop has the second, its continue target
    uint32_t control;       // of a header: the hints to unroll or flatten
    BlockId parent;         // the header of the innermost construct that it was parsed in
} Block;

typedef struct {
    Stage stage;
    LIST(Inst) insts;
    Block *blocks;
    uint32_t block_count; // including the unused 0
    Note *preamble;       // capabilities and extensions
    Note *modes;
} Module;

// `spirv` must be valid, aligned, and outlive the module. Gives NULL if it has several functions.
Module *module_parse(Arena *arena, Str spirv);

// Writes SPIR-V 1.0 with only the declarations that are used, blocks in a straight line joined,
// and IDs in order of first use. Equal code therefore gives equal bytes.
Str module_write(Arena *arena, Arena *scratch, const Module *module);

static inline const Inst *inst_at(const Module *module, Id id)
{
    return &module->insts.items[id];
}

static inline const Inst *type_of(const Module *module, Id id)
{
    return inst_at(module, inst_at(module, id)->type);
}

// 1 for anything but a vector.
static inline uint32_t type_lanes(const Inst *type)
{
    return type->op == SpvOpTypeVector ? type->args[1] : 1;
}

static inline SpvOp note_op(const Note *note)
{
    return words_op(note->words);
}

static inline uint32_t note_size(const Note *note)
{
    return words_size(note->words);
}

enum { WHOLE = -1, NO_DECORATION = -1 };

// `member` is an index into a struct, or WHOLE. A missing name is "", and a decoration that has no
// value gives 0.
const char *inst_name(const Inst *inst, int member);
int64_t inst_decoration(const Inst *inst, int member, SpvDecoration decoration);

static inline bool inst_is_variable(const Inst *inst, SpvStorageClass storage)
{
    return inst->op == SpvOpVariable && inst->args[0] == storage;
}

Id variable_type(const Module *module, Id variable);   // of what it holds
Id pointer_variable(const Module *module, Id pointer); // through any access chains

// The variable that a sampling instruction, or any other whose first operand is an image, reads.
Id sampled_variable(const Module *module, const Inst *inst);

// Of an input or output. A built-in gives NO_DECORATION.
int64_t variable_location(const Module *module, Id variable);

bool block_branches_to(const Block *block, BlockId target);

// The header of the innermost construct that is still round a block, or 0.
BlockId block_construct(const Module *module, BlockId block);
