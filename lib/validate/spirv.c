#include "validate/spirv.h"

#include "shader/validate.h"

#include <spirv-tools/libspirv.h>
#include <spirv/unified1/spirv.h>

enum { HEADER_WORDS = 5, BOUND_WORD = 3 };

typedef struct {
    bool is_bound;
    uint32_t set, binding;
} Slot;

static bool program_has(const PackProgram *program, Slot slot)
{
    bool found = false;
    for (size_t i = 0; i < program->blocks.count; i++)
        found |= program->blocks.items[i]->set == slot.set &&
                 program->blocks.items[i]->binding == slot.binding;
    for (size_t i = 0; i < program->samplers.count; i++)
        found |= program->samplers.items[i].set == slot.set &&
                 program->samplers.items[i].binding == slot.binding;
    return found;
}

// OpenGL has no descriptor sets, so drawing cannot prove them. The module has been validated.
static bool check_slots(Arena *scratch, Diags *diags, Str path, const uint32_t *words, size_t count,
                        const PackProgram *program)
{
    Slot *slots = arena_array(scratch, Slot, words[BOUND_WORD]);
    for (const uint32_t *at = words + HEADER_WORDS; at < words + count;
         at += *at >> SpvWordCountShift) {
        if ((*at & SpvOpCodeMask) != SpvOpDecorate || at[1] >= words[BOUND_WORD])
            continue;
        if (at[2] == SpvDecorationDescriptorSet)
            slots[at[1]].set = at[3];
        if (at[2] == SpvDecorationBinding)
            slots[at[1]] = (Slot){true, slots[at[1]].set, at[3]};
    }
    for (uint32_t id = 0; id < words[BOUND_WORD]; id++)
        if (slots[id].is_bound && !program_has(program, slots[id]))
            return diag_file(diags, DIAG_REFLECTION_MISMATCH, path,
                             "the shader uses set %u, binding %u, where the manifest has nothing",
                             slots[id].set, slots[id].binding);
    return true;
}

bool spirv_check(Arena *scratch, Diags *diags, Str path, Str module, const PackProgram *program)
{
    Str aligned;
    return shader_validate_spirv(scratch, diags, path, module, &aligned) &&
           check_slots(scratch, diags, path, (const void *)aligned.ptr,
                       aligned.len / sizeof(uint32_t), program);
}

Str spirv_disassemble(Arena *arena, Str module)
{
    spv_context context = spvContextCreate(SPV_ENV_VULKAN_1_0);
    spv_text text = NULL;
    spvBinaryToText(context, (const void *)module.ptr, module.len / sizeof(uint32_t),
                    SPV_BINARY_TO_TEXT_OPTION_FRIENDLY_NAMES, &text, NULL);
    Str result = text ? str_copy(arena, (Str){text->str, text->length}) : STR("");
    spvTextDestroy(text);
    spvContextDestroy(context);
    return result;
}
