#include "shader/front/labels.h"

#include "shader/ir/words.h"

enum { MAX_ROUNDS = 8 }; // one for each level of ?:

typedef struct {
    const uint32_t *definition;
    Str name;        // of a function, or of the local variable or member that a pointer leads to
    Str label;       // of a value
    uint32_t string; // the ID of the OpString that holds the label
} Entry;

static Str text_at(const uint32_t *words)
{
    return str_from((const char *)words);
}

// The name of the member that an access chain picks, or else that of the whole.
static Str chain_name(Str spirv, const Entry *entries, const uint32_t *chain)
{
    const Entry *base = &entries[chain[3]];
    const uint32_t *index = words_size(chain) > 4 ? entries[chain[4]].definition : NULL;
    if (!base->name.len || !base->definition || !index || words_op(index) != SpvOpConstant)
        return base->name;
    uint32_t pointee = entries[base->definition[1]].definition[3];
    FOR_EACH_INSTRUCTION (words, spirv) {
        if (words_op(words) == SpvOpMemberName && words[1] == pointee && words[2] == index[3])
            return text_at(words + 3);
        if (words_op(words) == SpvOpTypeVoid) // the names are over
            break;
    }
    return base->name;
}

// Loads, calls and moves do not outlast the optimiser, or would only add a line to the text.
static void offer_label(Entry *value, Str label)
{
    SpvOp op = value->definition ? words_op(value->definition) : SpvOpNop;
    bool computes = op == SpvOpExtInst || op == SpvOpCompositeConstruct ||
                    (op >= SpvOpImageSampleImplicitLod && op <= SpvOpFwidthCoarse);
    if (computes && !value->label.len && !str_is(label, "param")) // glslang's own, for arguments
        value->label = label;
}

// glslang keeps the result of ?: in a variable with no name. That takes the name of where it goes.
static bool name_temporary(Entry *entries, const Entry *value, Str name)
{
    if (!name.len || !value->definition || words_op(value->definition) != SpvOpLoad)
        return false;
    Entry *source = &entries[value->definition[3]];
    if (source->name.len || !source->definition || words_op(source->definition) != SpvOpVariable ||
        source->definition[3] != SpvStorageClassFunction)
        return false;
    source->name = name;
    return true;
}

// Returns whether a temporary was named, in which case another round will find more.
static bool find_labels(Str spirv, Entry *entries)
{
    Str function = {0};
    bool has_more = false;
    FOR_EACH_INSTRUCTION (words, spirv) {
        SpvOp op = words_op(words);
        entries[op == SpvOpTypePointer ? words[1] : words_value(words)].definition = words;
        if (op == SpvOpName) {
            entries[words[1]].name = text_at(words + 2);
        } else if (op == SpvOpVariable && words[3] != SpvStorageClassFunction) {
            entries[words[2]].name = (Str){0};
        } else if (op == SpvOpAccessChain) {
            entries[words[2]].name = chain_name(spirv, entries, words);
        } else if (op == SpvOpFunction) {
            Str mangled = entries[words[2]].name; // "wrap_light(f1;"
            function = str_next(&mangled, '(');
        } else if (op == SpvOpStore || op == SpvOpReturnValue) {
            Entry *value = &entries[words[op == SpvOpStore ? 2 : 1]];
            Str name = op == SpvOpStore ? entries[words[1]].name : function;
            offer_label(value, name);
            has_more |= name_temporary(entries, value, name);
        }
    }
    return has_more;
}

Str label_values(Arena *arena, Str spirv)
{
    uint32_t count = spirv_bound(spirv), bound = count;
    Entry *entries = arena_array(arena, Entry, count);
    for (int round = 0; round < MAX_ROUNDS; round++)
        if (!find_labels(spirv, entries))
            break;

    Buf out = spirv_start(arena, spirv);
    FOR_EACH_INSTRUCTION (words, spirv) {
        for (uint32_t id = 1; words_op(words) == SpvOpSource && id < count; id++)
            if (entries[id].label.len)
                spirv_add_text(&out, SpvOpString, entries[id].string = bound++, entries[id].label);
        uint32_t string = entries[words_value(words)].string;
        if (string)
            spirv_add(&out, SpvOpLine, (uint32_t[]){string, 1, 1}, 3);
        spirv_copy(&out, words);
        if (string)
            spirv_add(&out, SpvOpNoLine, NULL, 0);
    }
    return spirv_finish(&out, bound);
}
