#include "shader/value_names.h"

#include "base/map.h"
#include "shader/ir/words.h"

// By ID: whether it is a result in the code that has a name.
static const bool *find_named_values(Arena *arena, Str spirv)
{
    bool *is_named = arena_array(arena, bool, spirv_bound(spirv));
    FOR_EACH_INSTRUCTION (words, spirv) {
        SpvOp op = words_op(words);
        if (op == SpvOpName || op == SpvOpTypeStruct)
            is_named[words[1]] = op == SpvOpName;
        else if (op == SpvOpVariable)
            is_named[words[2]] = false;
    }
    return is_named;
}

// This runs for every variant, so it copies the words between names in runs.
Str without_value_names(Arena *arena, Str spirv)
{
    const bool *is_named = find_named_values(arena, spirv);
    Buf out = spirv_start(arena, spirv);
    const char *copied = spirv.ptr + out.len;
    FOR_EACH_INSTRUCTION (words, spirv) {
        if (words_op(words) == SpvOpFunction)
            break;
        if (words_op(words) == SpvOpName && is_named[words[1]]) {
            buf_bytes(&out, copied, (size_t)((const char *)words - copied));
            copied = (const char *)(words + words_size(words));
        }
    }
    buf_append(&out, str_skip(spirv, (size_t)(copied - spirv.ptr)));
    return spirv_finish(&out, spirv_bound(spirv));
}

// Always numbered, so that it is no keyword of any language, and hides none of its functions.
static Str numbered_name(Arena *arena, Map *uses, Str name)
{
    int *count = map_get(uses, name);
    if (!count)
        map_put(arena, uses, name, count = arena_new(arena, int));
    return str_format(arena, "%.*s_%d", STR_ARG(name), ++*count);
}

// Up to 2. A literal may be mistaken for an ID, which costs that value its line and nothing more.
static const uint8_t *count_reads(Arena *arena, Str spirv)
{
    uint32_t bound = spirv_bound(spirv);
    uint8_t *reads = arena_array(arena, uint8_t, bound);
    FOR_EACH_INSTRUCTION (words, spirv) {
        for (uint32_t i = 3; words_op(words) > SpvOpMemberDecorate && i < words_size(words); i++)
            if (words[i] < bound && reads[words[i]] < 2)
                reads[words[i]]++;
    }
    return reads;
}

// SPIRV-Cross nests an expression in its user unless it is read twice. A negation that nothing
// uses counts as a read, whatever the type, and is never printed.
Str with_values_pinned(Arena *arena, Str spirv)
{
    const bool *is_named = find_named_values(arena, spirv);
    uint32_t bound = spirv_bound(spirv);
    const uint8_t *reads = count_reads(arena, spirv);
    Map uses = {0};
    Buf out = spirv_start(arena, spirv);
    FOR_EACH_INSTRUCTION (words, spirv) {
        if (words_op(words) == SpvOpName && is_named[words[1]])
            spirv_add_text(&out, SpvOpName, words[1],
                           numbered_name(arena, &uses, str_from((const char *)&words[2])));
        else
            spirv_copy(&out, words);
        uint32_t value = words_value(words);
        if (is_named[value] && reads[value] < 2 && words_op(words) != SpvOpPhi)
            spirv_add(&out, SpvOpFNegate, (uint32_t[]){words[1], bound++, value}, 3);
    }
    return spirv_finish(&out, bound);
}
