// What the passes need to know about each SPIR-V instruction.
#pragma once

#include <spirv/unified1/GLSL.std.450.h>
#include <spirv/unified1/spirv.h>
#include <stdbool.h>
#include <stdint.h>

// An instruction of GLSL.std.450 is given an opcode of its own, in a gap of SPIR-V's numbering.
enum { OP_GLSL_FIRST = 512, OP_TABLE_SIZE = OP_GLSL_FIRST + GLSLstd450Count };
#define GLSL_OP(name) (OP_GLSL_FIRST + GLSLstd450##name)

enum {
    OP_PURE = 1,        // the result depends on the operands alone, and nothing else happens
    OP_PER_LANE = 2,    // a lane of the result depends on that lane of each vector operand
    OP_COMMUTATIVE = 4, // of its two operands
    OP_SAMPLE = 8,      // gives the four channels of a filtered texel
};

// The default, all zero, is safe for any instruction without literals: it is kept as it is.
typedef struct {
    uint8_t flags;
    uint8_t first_literal, literal_count; // among the operands after the type and the result
} OpTraits;

enum { ALL_THE_REST = UINT8_MAX };

extern const OpTraits op_table[OP_TABLE_SIZE];
OpTraits op_extension_traits(uint32_t op);

static inline OpTraits op_traits(uint32_t op)
{
    return op < OP_TABLE_SIZE ? op_table[op] : op_extension_traits(op);
}

static inline bool op_is(uint32_t op, unsigned flag)
{
    return op_traits(op).flags & flag;
}

// Not for OpPhi, whose odd operands are blocks.
static inline bool operand_is_id(OpTraits traits, uint32_t index)
{
    return index < traits.first_literal ||
           (traits.literal_count != ALL_THE_REST &&
            index >= (uint32_t)traits.first_literal + traits.literal_count);
}

static inline bool op_is_glsl(uint32_t op)
{
    return op >= OP_GLSL_FIRST && op < OP_TABLE_SIZE;
}

void op_has_result_and_type(uint32_t op, bool *has_result, bool *has_type);
