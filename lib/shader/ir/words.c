#include "shader/ir/words.h"

#include "shader/ir/opcodes.h"

#include <string.h>

Buf spirv_start(Arena *arena, Str like)
{
    Buf out = {.arena = arena};
    memcpy(buf_extend(&out, like.len), like.ptr, HEADER_WORDS * sizeof(uint32_t));
    out.len = HEADER_WORDS * sizeof(uint32_t); // the rest is room to grow into
    return out;
}

void spirv_copy(Buf *out, const uint32_t *words)
{
    buf_bytes(out, words, words_size(words) * sizeof *words);
}

void spirv_add(Buf *out, SpvOp op, const uint32_t *operands, size_t count)
{
    uint32_t first = (uint32_t)(count + 1) << SpvWordCountShift | op;
    buf_bytes(out, &first, sizeof first);
    buf_bytes(out, operands, count * sizeof *operands);
}

void spirv_add_text(Buf *out, SpvOp op, uint32_t id, Str text)
{
    size_t text_words = text.len / sizeof id + 1;
    const uint32_t start[] = {(uint32_t)(text_words + 2) << SpvWordCountShift | op, id};
    buf_bytes(out, start, sizeof start);
    buf_append(out, text);
    buf_bytes(out, &(uint32_t){0}, text_words * sizeof id - text.len);
}

Str spirv_finish(Buf *out, uint32_t bound)
{
    memcpy(out->ptr + BOUND_WORD * sizeof bound, &bound, sizeof bound);
    return (Str){out->ptr, out->len};
}

uint32_t words_value(const uint32_t *words)
{
    bool has_result, has_type;
    op_has_result_and_type(words_op(words), &has_result, &has_type);
    return has_result && has_type ? words[2] : 0;
}
