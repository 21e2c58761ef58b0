// Walking SPIR-V as it is stored. The module must be aligned and well formed.
#pragma once

#include "base/str.h"

#include <spirv/unified1/spirv.h>

enum { HEADER_WORDS = 5, BOUND_WORD = 3 };

static inline SpvOp words_op(const uint32_t *words)
{
    return words[0] & SpvOpCodeMask;
}

static inline uint32_t words_size(const uint32_t *words)
{
    return words[0] >> SpvWordCountShift;
}

static inline uint32_t spirv_bound(Str spirv)
{
    return ((const uint32_t *)spirv.ptr)[BOUND_WORD];
}

#define FOR_EACH_INSTRUCTION(words, spirv)                                                         \
    for (const uint32_t *(words) = (const uint32_t *)(spirv).ptr + HEADER_WORDS;                   \
         (const char *)(words) < (spirv).ptr + (spirv).len; (words) += words_size(words))

// For copying a module with changes: start, add instructions, and finish with the new bound.
Buf spirv_start(Arena *arena, Str like);
void spirv_copy(Buf *out, const uint32_t *words);
void spirv_add(Buf *out, SpvOp op, const uint32_t *operands, size_t count);
void spirv_add_text(Buf *out, SpvOp op, uint32_t id, Str text); // an OpName or an OpString
Str spirv_finish(Buf *out, uint32_t bound);

// The ID of a result that has a type, or 0.
uint32_t words_value(const uint32_t *words);
