// A Module to SPIR-V, in one walk over the code. Each declaration is written when it is first used.
#include "shader/ir/module.h"

#include <string.h>

enum { SPIRV_1_0 = 0x10000, MAIN_IN_ASCII = 0x6E69616D, FIRST_SECTION_WORDS = 2048 };

// The IDs that every module has.
enum { ID_GLSL = 1, ID_VOID, ID_MAIN_TYPE, ID_MAIN, ID_FIRST_FREE };

typedef enum {
    SECTION_PREAMBLE,
    SECTION_ENTRY,
    SECTION_STRINGS,
    SECTION_NAMES,
    SECTION_DECORATIONS,
    SECTION_GLOBALS,
    SECTION_LOCALS, // the function's start, and its variables
    SECTION_CODE,
    SECTION_COUNT
} Section;

typedef LIST(uint32_t) Words;

typedef struct {
    uint32_t label;
    uint32_t predecessors;
    bool needs_label; // a header names it
    BlockId head;     // the block whose label it comes under: itself, unless it has been joined on
} BlockPlan;

typedef struct {
    Arena *arena;
    const Module *module;
    Words sections[SECTION_COUNT];
    Words interface;
    uint32_t *numbers; // by Id
    BlockPlan *plans;
    uint32_t bound;
} Writer;

static void grow(Arena *arena, Words *words, size_t count)
{
    words->capacity = MAX(2 * (words->count + count), FIRST_SECTION_WORDS);
    uint32_t *moved = arena_alloc_raw(arena, words->capacity, sizeof *moved);
    words->items = words->count ? memcpy(moved, words->items, words->count * sizeof *moved) : moved;
}

static inline uint32_t *extend(Writer *writer, Section section, size_t count)
{
    Words *words = &writer->sections[section];
    if (words->count + count > words->capacity)
        grow(writer->arena, words, count);
    words->count += count;
    return words->items + words->count - count;
}

// Gives the operands to fill in.
static uint32_t *begin(Writer *writer, Section section, uint32_t op, size_t operand_count)
{
    uint32_t *words = extend(writer, section, operand_count + 1);
    words[0] = (uint32_t)(operand_count + 1) << SpvWordCountShift | op;
    return words + 1;
}

static void put(Writer *writer, Section section, uint32_t op, const uint32_t *operands, size_t size)
{
    memcpy(begin(writer, section, op, size / sizeof *operands), operands, size);
}

#define PUT(writer, section, op, ...)                                                              \
    put(writer, section, op, (uint32_t[]){__VA_ARGS__}, sizeof((uint32_t[]){__VA_ARGS__}))

static void put_text(Writer *writer, Section section, SpvOp op, uint32_t id, const char *text)
{
    size_t length = strlen(text);
    uint32_t *words = begin(writer, section, op, 2 + length / sizeof id);
    words[0] = id;
    words[1 + length / sizeof id] = 0; // the terminator, and padding
    memcpy(words + 1, text, length);
}

static uint32_t *put_note(Writer *writer, Section section, const Note *note)
{
    size_t size = note_size(note);
    return memcpy(extend(writer, section, size), note->words, size * sizeof *note->words);
}

static uint32_t label_of(Writer *writer, BlockId block)
{
    BlockPlan *plan = &writer->plans[writer->plans[block].head];
    if (!plan->label)
        plan->label = writer->bound++;
    return plan->label;
}

static Section declaration_section(const Inst *inst)
{
    return inst->op == SpvOpExtInstImport                    ? SECTION_PREAMBLE
           : inst->op == SpvOpString                         ? SECTION_STRINGS
           : inst_is_variable(inst, SpvStorageClassFunction) ? SECTION_LOCALS
                                                             : SECTION_GLOBALS;
}

static void write_inst(Writer *writer, Section section, Id id);

static uint32_t assign_number(Writer *writer, Id id)
{
    const Inst *inst = inst_at(writer->module, id);
    if (inst->op == SpvOpTypeVoid)
        return ID_VOID;
    writer->numbers[id] = writer->bound++;
    if (!inst->block)
        write_inst(writer, declaration_section(inst), id);
    return writer->numbers[id];
}

static inline uint32_t number_of(Writer *writer, Id id)
{
    return writer->numbers[id] ? writer->numbers[id] : assign_number(writer, id);
}

static uint32_t operand_word(Writer *writer, const Inst *inst, OpTraits traits, uint32_t index)
{
    uint32_t arg = inst->args[index];
    if (inst->op == SpvOpPhi && index % 2)
        return label_of(writer, arg);
    return operand_is_id(traits, index) ? number_of(writer, arg) : arg;
}

static void write_inst(Writer *writer, Section section, Id id)
{
    const Inst *inst = inst_at(writer->module, id);
    OpTraits traits = op_traits(inst->op);
    uint32_t type = inst->type ? number_of(writer, inst->type) : 0;
    uint32_t result = inst->has_result ? number_of(writer, id) : 0;
    // What a declaration refers to goes into the same section, and must be there first.
    for (uint32_t i = 0; section != SECTION_CODE && i < inst->count; i++)
        operand_word(writer, inst, traits, i);

    bool is_glsl = op_is_glsl(inst->op);
    uint32_t *words = begin(writer, section, is_glsl ? SpvOpExtInst : inst->op,
                            (type != 0) + (result != 0) + 2 * is_glsl + inst->count);
    if (type)
        *words++ = type;
    if (result)
        *words++ = result;
    if (is_glsl) {
        *words++ = ID_GLSL;
        *words++ = inst->op - OP_GLSL_FIRST;
    }
    for (uint32_t i = 0; i < inst->count; i++)
        words[i] = operand_word(writer, inst, traits, i);

    if (inst->label && result && section == SECTION_CODE)
        put_text(writer, SECTION_NAMES, SpvOpName, result, inst->label);
    for (const Note *note = inst->notes; note; note = note->next) {
        bool is_name = note_op(note) == SpvOpName || note_op(note) == SpvOpMemberName;
        put_note(writer, is_name ? SECTION_NAMES : SECTION_DECORATIONS, note)[1] = result;
    }
}

typedef struct {
    uint64_t rank;
    Id id;
} RankedVariable;

static uint64_t variable_rank(const Module *module, Id id)
{
    const Inst *variable = inst_at(module, id);
    uint64_t set = (uint16_t)inst_decoration(variable, WHOLE, SpvDecorationDescriptorSet);
    uint64_t binding = (uint16_t)inst_decoration(variable, WHOLE, SpvDecorationBinding);
    uint64_t location = (uint16_t)variable_location(module, id);
    return set << 48 | binding << 32 | (uint64_t)variable->args[0] << 16 | location;
}

// These are sorted, since SPIRV-Cross prints them in this order. Returns whether depth is written.
static bool declare_interface(Writer *writer)
{
    const Module *module = writer->module;
    LIST(RankedVariable) sorted = {0};
    for (Id id = 1; id < module->insts.count; id++) {
        const Inst *inst = inst_at(module, id);
        if (inst->op != SpvOpVariable || inst->args[0] == SpvStorageClassFunction ||
            inst->args[0] == SpvStorageClassPrivate)
            continue;
        RankedVariable variable = {variable_rank(module, id), id};
        RankedVariable *at = list_push(writer->arena, &sorted);
        for (; at > sorted.items && at[-1].rank > variable.rank; at--)
            at[0] = at[-1];
        *at = variable;
    }
    bool writes_depth = false;
    for (size_t i = 0; i < sorted.count; i++) {
        const Inst *inst = inst_at(module, sorted.items[i].id);
        uint32_t number = number_of(writer, sorted.items[i].id);
        if (inst->args[0] == SpvStorageClassInput || inst->args[0] == SpvStorageClassOutput)
            *list_push(writer->arena, &writer->interface) = number;
        writes_depth |= inst_decoration(inst, WHOLE, SpvDecorationBuiltIn) == SpvBuiltInFragDepth;
    }
    return writes_depth;
}

static void write_entry_point(Writer *writer, bool writes_depth)
{
    const Words *interface = &writer->interface;
    PUT(writer, SECTION_ENTRY, SpvOpMemoryModel, SpvAddressingModelLogical, SpvMemoryModelGLSL450);
    uint32_t *words = begin(writer, SECTION_ENTRY, SpvOpEntryPoint, 4 + interface->count);
    words[0] =
        writer->module->stage == STAGE_VERTEX ? SpvExecutionModelVertex : SpvExecutionModelFragment;
    words[1] = ID_MAIN;
    words[2] = MAIN_IN_ASCII;
    words[3] = 0;
    for (size_t i = 0; i < interface->count; i++)
        words[4 + i] = interface->items[i];
    for (const Note *mode = writer->module->modes; mode; mode = mode->next)
        if (writes_depth || mode->words[2] != SpvExecutionModeDepthReplacing)
            put_note(writer, SECTION_ENTRY, mode)[1] = ID_MAIN;
}

// A block is joined on to its only predecessor, unless structured control flow needs its label.
static void plan_blocks(Writer *writer)
{
    const Module *module = writer->module;
    BlockPlan *plans = writer->plans;
    for (BlockId b = 1; b < module->block_count; b++) {
        const Block *block = &module->blocks[b];
        plans[block->merge].needs_label = plans[block->restart].needs_label = true;
        for (uint32_t i = 0; i < block->target_count; i++)
            plans[block->targets[i].block].predecessors++;
    }
    for (BlockId b = 1; b < module->block_count; b++) {
        const Block *block = &module->blocks[b];
        if (!plans[b].head)
            plans[b].head = b;
        if (block->exit != SpvOpBranch || block->merge)
            continue;
        BlockPlan *next = &plans[block->targets[0].block];
        if (next->predecessors == 1 && !next->needs_label)
            next->head = plans[b].head;
    }
}

// SPIRV-Cross prints a switch that has no cases as do { } while (false), which would catch a
// continue that is meant for a loop outside it.
static bool needs_a_case(const Module *module, const Block *header)
{
    if (header->exit != SpvOpSwitch || header->target_count > 1)
        return false;
    for (const Block *inner = header + 1; inner < &module->blocks[header->merge]; inner++)
        for (uint32_t i = 0; i < inner->target_count; i++)
            if (inner->targets[i].block > header->merge)
                return true;
    return false;
}

static void write_exit(Writer *writer, const Block *block)
{
    uint32_t merge = block->merge ? label_of(writer, block->merge) : 0;
    if (block->restart)
        PUT(writer, SECTION_CODE, SpvOpLoopMerge, merge, label_of(writer, block->restart),
            block->control);
    else if (merge)
        PUT(writer, SECTION_CODE, SpvOpSelectionMerge, merge, block->control);

    if (needs_a_case(writer->module, block)) {
        uint32_t selector = number_of(writer, block->condition);
        uint32_t target = label_of(writer, block->targets[0].block);
        PUT(writer, SECTION_CODE, SpvOpSwitch, selector, target, 0, target);
        return;
    }
    bool has_cases = block->exit == SpvOpSwitch;
    size_t count = has_cases ? 2 * block->target_count : block->target_count + !!block->condition;
    uint32_t *words = begin(writer, SECTION_CODE, block->exit, count);
    if (block->condition)
        *words++ = number_of(writer, block->condition);
    for (uint32_t i = 0; i < block->target_count; i++) {
        if (has_cases && i > 0)
            *words++ = block->targets[i].value;
        *words++ = label_of(writer, block->targets[i].block);
    }
}

// Writes a block and all that are joined on to it.
static void write_run(Writer *writer, BlockId head)
{
    const Module *module = writer->module;
    PUT(writer, head == 1 ? SECTION_LOCALS : SECTION_CODE, SpvOpLabel, label_of(writer, head));
    for (BlockId b = head;;) {
        const Block *block = &module->blocks[b];
        for (Id id = block->first; id < block->end; id++)
            if (inst_at(module, id)->block && inst_at(module, id)->op != SpvOpNop)
                write_inst(writer, SECTION_CODE, id);
        b = block->exit == SpvOpBranch ? block->targets[0].block : head;
        if (b == head || writer->plans[b].head != head) {
            write_exit(writer, block);
            return;
        }
    }
}

static Str join_sections(Arena *arena, const Writer *writer)
{
    const uint32_t header[] = {SpvMagicNumber, SPIRV_1_0, 0, writer->bound, 0};
    size_t size = sizeof header;
    for (Section s = 0; s < SECTION_COUNT; s++)
        size += writer->sections[s].count * sizeof(uint32_t);
    char *bytes = arena_alloc_raw(arena, size, 1), *at = bytes + sizeof header;
    memcpy(bytes, header, sizeof header);
    for (const Words *words = writer->sections; words < writer->sections + SECTION_COUNT; words++) {
        if (words->count)
            memcpy(at, words->items, words->count * sizeof(uint32_t));
        at += words->count * sizeof(uint32_t);
    }
    return (Str){bytes, size};
}

Str module_write(Arena *arena, Arena *scratch, const Module *module)
{
    Writer writer = {.arena = scratch, .module = module, .bound = ID_FIRST_FREE};
    writer.numbers = arena_array(scratch, uint32_t, module->insts.count);
    writer.plans = arena_array(scratch, BlockPlan, module->block_count);

    for (const Note *note = module->preamble; note; note = note->next)
        put_note(&writer, SECTION_PREAMBLE, note);
    put_text(&writer, SECTION_PREAMBLE, SpvOpExtInstImport, ID_GLSL, "GLSL.std.450");
    PUT(&writer, SECTION_GLOBALS, SpvOpTypeVoid, ID_VOID);
    PUT(&writer, SECTION_GLOBALS, SpvOpTypeFunction, ID_MAIN_TYPE, ID_VOID);
    write_entry_point(&writer, declare_interface(&writer));

    PUT(&writer, SECTION_LOCALS, SpvOpFunction, ID_VOID, ID_MAIN, 0, ID_MAIN_TYPE);
    plan_blocks(&writer);
    for (BlockId b = 1; b < module->block_count; b++)
        if (module->blocks[b].exit != SpvOpNop && writer.plans[b].head == b)
            write_run(&writer, b);
    begin(&writer, SECTION_CODE, SpvOpFunctionEnd, 0);
    return join_sections(arena, &writer);
}
