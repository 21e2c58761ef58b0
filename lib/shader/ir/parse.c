// SPIR-V to a Module. IDs and labels are SPIR-V's own until the last step renumbers them.
#include "shader/ir/module.h"

#include <string.h>

// What one of SPIR-V's IDs stands for.
typedef struct {
    uint32_t index; // its Id, or for a label its BlockId
    uint32_t draft; // for a label, its place among the drafts
    Note *notes, *last_note;
} Slot;

// A block before the blocks are put in order.
typedef struct {
    Block block;
    uint32_t label;
    const uint32_t *body, *body_end;
    uint32_t successors_seen;
    bool is_visited;
} Draft;

typedef struct {
    Arena *arena;
    Module *module;
    Slot *slots;
    LIST(Draft) drafts;
    Slot preamble, modes;
    uint32_t glsl_set, function_count;
} Parser;

static bool has_result(const uint32_t *words)
{
    bool result, type;
    op_has_result_and_type(words_op(words), &result, &type);
    return result;
}

static void add_note(Parser *parser, Slot *slot, const uint32_t *words)
{
    Note *note = arena_new(parser->arena, Note);
    note->words = words;
    *(slot->last_note ? &slot->last_note->next : &slot->notes) = note;
    slot->last_note = note;
}

// A value's name is only a label, which does not set it apart as a decoration would.
static void attach_notes(Inst *inst, Note *notes)
{
    bool is_declared_by_name = inst->op == SpvOpVariable || inst->op == SpvOpTypeStruct ||
                               (inst->op >= SpvOpSpecConstantTrue && inst->op <= SpvOpSpecConstant);
    for (; !is_declared_by_name && notes && note_op(notes) == SpvOpName; notes = notes->next)
        inst->label = (const char *)&notes->words[2];
    inst->notes = notes;
}

static void add_inst(Parser *parser, const uint32_t *words, BlockId block, const char *label)
{
    Module *module = parser->module;
    Inst inst = {.op = words_op(words), .label = label};
    inst.block = inst.op == SpvOpVariable || inst.op == SpvOpUndef ? 0 : block;
    const uint32_t *at = words + 1, *end = words + words_size(words);
    bool has_type;
    op_has_result_and_type(inst.op, &inst.has_result, &has_type);
    if (has_type)
        inst.type = *at++;
    if (inst.has_result) {
        Slot *slot = &parser->slots[*at++];
        slot->index = (Id)module->insts.count;
        attach_notes(&inst, slot->notes);
    }
    if (inst.op == SpvOpExtInst && at[0] == parser->glsl_set) {
        inst.op = OP_GLSL_FIRST + at[1];
        at += 2;
    }
    inst.count = (uint16_t)(end - at);
    inst.args = arena_copy(parser->arena, at, inst.count * sizeof *at);
    *list_push(parser->arena, &module->insts) = inst;
}

static void read_declaration(Parser *parser, const uint32_t *words)
{
    switch (words_op(words)) {
    case SpvOpCapability:
    case SpvOpExtension:
        add_note(parser, &parser->preamble, words);
        break;
    case SpvOpExecutionMode:
        add_note(parser, &parser->modes, words);
        break;
    case SpvOpName:
    case SpvOpMemberName:
    case SpvOpDecorate:
    case SpvOpMemberDecorate:
        add_note(parser, &parser->slots[words[1]], words);
        break;
    case SpvOpEntryPoint:
        parser->module->stage = words[1] == SpvExecutionModelVertex ? STAGE_VERTEX : STAGE_FRAGMENT;
        break;
    case SpvOpExtInstImport:
        if (strcmp((const char *)&words[2], "GLSL.std.450") == 0)
            parser->glsl_set = words[1];
        else
            add_inst(parser, words, 0, NULL);
        break;
    case SpvOpFunction:
        parser->function_count++;
        break;
    default:
        if (has_result(words))
            add_inst(parser, words, 0, NULL);
    }
}

static void read_targets(Parser *parser, Block *block, const uint32_t *words)
{
    bool is_switch = block->exit == SpvOpSwitch, is_plain = block->exit == SpvOpBranch;
    block->target_count = is_switch ? (words_size(words) - 1) / 2 : is_plain ? 1 : 2;
    block->targets = arena_array(parser->arena, Target, block->target_count);
    block->condition = is_plain ? 0 : words[1];
    const uint32_t *first = words + (is_plain ? 1 : 2);
    for (uint32_t i = 0; i < block->target_count; i++)
        block->targets[i] =
            is_switch && i > 0 ? (Target){first[2 * i], first[2 * i - 1]} : (Target){first[i], 0};
}

// Returns whether the instruction ends the block.
static bool read_block_inst(Parser *parser, Draft *draft, const uint32_t *words)
{
    Block *block = &draft->block;
    SpvOp op = words_op(words);
    switch (op) {
    case SpvOpSelectionMerge:
        block->merge = words[1];
        block->control = words[2];
        return false;
    case SpvOpLoopMerge:
        block->merge = words[1];
        block->restart = words[2];
        block->control = words[3] & (SpvLoopControlUnrollMask | SpvLoopControlDontUnrollMask);
        return false;
    case SpvOpBranch:
    case SpvOpBranchConditional:
    case SpvOpSwitch:
        block->exit = op;
        read_targets(parser, block, words);
        return true;
    case SpvOpReturn:
    case SpvOpReturnValue:
    case SpvOpKill:
    case SpvOpTerminateInvocation:
    case SpvOpUnreachable:
        block->exit = op;
        return true;
    default:
        draft->body_end = words + words_size(words);
        return false;
    }
}

static void read_words(Parser *parser, Str spirv)
{
    Draft *draft = NULL;
    FOR_EACH_INSTRUCTION (words, spirv) {
        if (words_op(words) == SpvOpLabel) {
            parser->slots[words[1]].draft = (uint32_t)parser->drafts.count;
            draft = list_push(parser->arena, &parser->drafts);
            draft->label = words[1];
            draft->body = draft->body_end = words + words_size(words);
        } else if (!draft) {
            read_declaration(parser, words);
        } else if (read_block_inst(parser, draft, words)) {
            draft = NULL;
        }
    }
}

// A depth-first walk finishes first what it visits first, so this order puts a merge block after
// its whole construct, and a continue target after the loop's body.
static uint32_t successor_label(const Block *block, uint32_t index)
{
    return index == 0   ? block->merge
           : index == 1 ? block->restart
                        : block->targets[block->target_count + 1 - index].block;
}

// Gives the drafts that can be reached, in post-order.
static Draft **order_drafts(Parser *parser, uint32_t *count)
{
    Draft **order = arena_array(parser->arena, Draft *, parser->drafts.count);
    Draft **stack = arena_array(parser->arena, Draft *, parser->drafts.count);
    size_t depth = 0;
    stack[depth++] = parser->drafts.items;
    for (*count = 0; depth;) {
        Draft *draft = stack[depth - 1];
        draft->is_visited = true;
        if (draft->successors_seen == draft->block.target_count + 2) {
            order[(*count)++] = stack[--depth];
            continue;
        }
        uint32_t label = successor_label(&draft->block, draft->successors_seen++);
        Draft *next = &parser->drafts.items[parser->slots[label].draft];
        if (label && !next->is_visited)
            stack[depth++] = next;
    }
    return order;
}

// Source positions hold labels: see front/labels.h.
static void add_body(Parser *parser, const Draft *draft, BlockId block)
{
    const char *label = NULL;
    for (const uint32_t *words = draft->body; words < draft->body_end; words += words_size(words)) {
        if (words_op(words) == SpvOpLine)
            label = (const char *)inst_at(parser->module, parser->slots[words[1]].index)->args;
        else if (words_op(words) == SpvOpNoLine)
            label = NULL;
        else
            add_inst(parser, words, block, label);
    }
}

static void add_blocks(Parser *parser)
{
    Module *module = parser->module;
    uint32_t count;
    Draft **order = order_drafts(parser, &count);
    module->block_count = count + 1;
    module->blocks = arena_array(parser->arena, Block, module->block_count);
    for (BlockId b = 1; b <= count; b++) {
        const Draft *draft = order[count - b];
        parser->slots[draft->label].index = b;
        module->blocks[b] = draft->block;
        module->blocks[b].first = (Id)module->insts.count;
        add_body(parser, draft, b);
        module->blocks[b].end = (Id)module->insts.count;
    }
}

static void renumber_inst(const Slot *slots, Inst *inst)
{
    // A specialisation constant's operation has its operands after the opcode.
    uint32_t skip = inst->op == SpvOpSpecConstantOp;
    OpTraits traits = op_traits(skip ? inst->args[0] : inst->op);
    inst->type = slots[inst->type].index;
    for (uint32_t i = skip; i < inst->count; i++)
        if (operand_is_id(traits, i - skip))
            inst->args[i] = slots[inst->args[i]].index;
}

static void renumber_blocks(const Slot *slots, Module *module)
{
    BlockId open = 0;
    for (BlockId b = 1; b < module->block_count; b++) {
        Block *block = &module->blocks[b];
        block->condition = slots[block->condition].index;
        block->merge = slots[block->merge].index;
        block->restart = slots[block->restart].index;
        for (uint32_t i = 0; i < block->target_count; i++)
            block->targets[i].block = slots[block->targets[i].block].index;
        if (module->blocks[open].merge == b)
            open = module->blocks[open].parent;
        block->parent = open;
        if (block->merge)
            open = b;
    }
}

Module *module_parse(Arena *arena, Str spirv)
{
    Module *module = arena_new(arena, Module);
    Parser parser = {.arena = arena, .module = module};
    parser.slots = arena_array(arena, Slot, spirv_bound(spirv));
    module->insts.capacity = spirv_bound(spirv) + 32; // a guess: not every instruction has an ID
    module->insts.items = arena_array(arena, Inst, module->insts.capacity);
    module->insts.count = 1;

    read_words(&parser, spirv);
    if (parser.function_count != 1 || parser.drafts.count == 0)
        return NULL;
    add_blocks(&parser);
    for (Id id = 1; id < module->insts.count; id++)
        renumber_inst(parser.slots, &module->insts.items[id]);
    renumber_blocks(parser.slots, module);
    module->preamble = parser.preamble.notes;
    module->modes = parser.modes.notes;
    return module;
}
