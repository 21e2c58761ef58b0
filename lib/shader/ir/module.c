#include "shader/ir/module.h"

// The words after the target and any member index, if the note is of this kind and about `member`.
static const uint32_t *note_operands(const Note *note, int member, SpvOp whole_op, SpvOp member_op)
{
    if (member == WHOLE)
        return note_op(note) == whole_op ? note->words + 2 : NULL;
    return note_op(note) == member_op && note->words[2] == (uint32_t)member ? note->words + 3
                                                                            : NULL;
}

const char *inst_name(const Inst *inst, int member)
{
    for (const Note *note = inst->notes; note; note = note->next) {
        const uint32_t *name = note_operands(note, member, SpvOpName, SpvOpMemberName);
        if (name)
            return (const char *)name;
    }
    return "";
}

int64_t inst_decoration(const Inst *inst, int member, SpvDecoration decoration)
{
    for (const Note *note = inst->notes; note; note = note->next) {
        const uint32_t *found = note_operands(note, member, SpvOpDecorate, SpvOpMemberDecorate);
        if (found && found[0] == decoration)
            return found + 1 < note->words + note_size(note) ? found[1] : 0;
    }
    return NO_DECORATION;
}

Id variable_type(const Module *module, Id variable)
{
    return type_of(module, variable)->args[1];
}

Id pointer_variable(const Module *module, Id pointer)
{
    while (inst_at(module, pointer)->op == SpvOpAccessChain ||
           inst_at(module, pointer)->op == SpvOpCopyObject)
        pointer = inst_at(module, pointer)->args[0];
    return pointer;
}

Id sampled_variable(const Module *module, const Inst *inst)
{
    const Inst *image = inst_at(module, inst->args[0]);
    return image->op == SpvOpLoad ? pointer_variable(module, image->args[0]) : 0;
}

int64_t variable_location(const Module *module, Id variable)
{
    int64_t location = inst_decoration(inst_at(module, variable), WHOLE, SpvDecorationLocation);
    const Inst *type = inst_at(module, variable_type(module, variable));
    return location != NO_DECORATION ? location : inst_decoration(type, 0, SpvDecorationLocation);
}

bool block_branches_to(const Block *block, BlockId target)
{
    for (uint32_t i = 0; i < block->target_count; i++)
        if (block->targets[i].block == target)
            return true;
    return false;
}

BlockId block_construct(const Module *module, BlockId block)
{
    BlockId header = module->blocks[block].parent;
    while (header && !module->blocks[header].merge)
        header = module->blocks[header].parent;
    return header;
}
