#include "shader/passes/specialise.h"

#include "shader/passes/simplify.h"

// What has been learnt of a block from the ones before it. Blocks keep their numbers.
typedef struct {
    uint32_t edges;    // forward branches to it that are still taken
    BlockId last_edge; // where the latest of them comes from
    BlockId dominator;
    BlockId header; // of the construct that it is the merge block or continue target of
} Flow;

typedef struct {
    Builder *builder;
    Importer importer;
    const Specialisation *how;
    Flow *flows;
    LIST(Id) loop_phis; // in the source
} Pass;

// Dominators.

// A dominator has a lower number than the blocks that it dominates.
static BlockId common_dominator(const Flow *flows, BlockId a, BlockId b)
{
    while (a != b) {
        if (a > b)
            a = flows[a].dominator;
        else
            b = flows[b].dominator;
    }
    return a;
}

static void add_edge(Pass *pass, BlockId from, BlockId to)
{
    Flow *flow = &pass->flows[to];
    if (to <= from || flow->last_edge == from)
        return;
    flow->dominator = flow->edges ? common_dominator(pass->flows, flow->dominator, from) : from;
    flow->edges++;
    flow->last_edge = from;
}

static void enter_block(Pass *pass, BlockId block)
{
    Builder *builder = pass->builder;
    BlockId shared = common_dominator(pass->flows, builder->block, block);
    for (BlockId b = builder->block; b != shared; b = pass->flows[b].dominator)
        builder->dominators[b] = false;
    for (BlockId b = block; b != shared; b = pass->flows[b].dominator)
        builder->dominators[b] = true;
    builder->block = block;
}

// Instructions.

static Id copy_phi(Pass *pass, Id id)
{
    Builder *builder = pass->builder;
    Inst phi = *inst_at(pass->importer.source, id);
    const uint32_t *pairs = phi.args, *end = pairs + phi.count;
    uint32_t buffer[SHORT_OPERANDS] = {0};
    bool is_loop = pass->importer.source->blocks[phi.block].restart, is_one_value = !is_loop;
    phi.args = phi.count + 2 <= SHORT_OPERANDS
                   ? buffer
                   : arena_array(builder->arena, uint32_t, phi.count + 2);
    for (phi.count = 0; pairs < end; pairs += 2) {
        if (!block_branches_to(&builder->module->blocks[pairs[1]], phi.block))
            continue;
        phi.args[phi.count] = import_value(&pass->importer, pairs[0]);
        phi.args[phi.count + 1] = pairs[1];
        if (!phi.label)
            phi.label = inst_at(builder->module, phi.args[phi.count])->label;
        is_one_value &= phi.args[phi.count] == phi.args[0];
        phi.count += 2;
    }
    if (is_one_value)
        return phi.args[0];
    if (is_loop) { // close_loop_phi fills in the back edge
        phi.count += 2;
        *list_push(builder->arena, &pass->loop_phis) = id;
    }
    phi.type = import_value(&pass->importer, phi.type);
    return builder_append(builder, &phi);
}

static void close_loop_phi(Pass *pass, Id id)
{
    Module *module = pass->builder->module;
    const Inst *old = inst_at(pass->importer.source, id);
    const Inst *phi = inst_at(module, pass->importer.values[id]);
    uint32_t *back = phi->args + phi->count - 2;
    for (uint32_t i = 0; i < old->count; i += 2) {
        BlockId from = old->args[i + 1];
        if (from >= old->block && pass->flows[from].edges) {
            back[0] = import_value(&pass->importer, old->args[i]);
            back[1] = from;
            return;
        }
    }
    back[0] = back[-2];
    back[1] = module->blocks[old->block].restart;
}

static bool is_read_only(const Module *module, Id pointer)
{
    SpvStorageClass storage = type_of(module, pointer)->args[0];
    return storage == SpvStorageClassUniform || storage == SpvStorageClassUniformConstant ||
           storage == SpvStorageClassInput;
}

static Id add_pure(const Pass *pass, const Inst *inst)
{
    return pass->how->copy_only ? builder_append(pass->builder, inst) : emit(pass->builder, inst);
}

// SPIRV-Tools fuses a * b + c, but GLSL 330 and ES 300 have no fma, and drivers fuse it anyway.
// It writes c - a * b as fma(-a, b, c).
static Id split_fma(const Pass *pass, const Inst *fma)
{
    const Inst *first = inst_at(pass->builder->module, fma->args[0]);
    bool subtracts = first->op == SpvOpFNegate;
    Id factor = subtracts ? first->args[0] : fma->args[0], addend = fma->args[2];
    Id product = add_pure(pass, INST(fma->block, SpvOpFMul, fma->type, factor, fma->args[1]));
    Inst *sum = subtracts ? INST(fma->block, SpvOpFSub, fma->type, addend, product)
                          : INST(fma->block, SpvOpFAdd, fma->type, product, addend);
    sum->label = fma->label;
    return add_pure(pass, sum);
}

static Id copy_inst(Pass *pass, const Inst *old)
{
    Builder *builder = pass->builder;
    const Specialisation *how = pass->how;
    uint32_t buffer[SHORT_OPERANDS];
    Inst inst = import_operands(&pass->importer, old, buffer);
    Id rewritten = how->rewrite ? how->rewrite(how->context, &pass->importer, &inst) : 0;
    if (rewritten)
        return rewritten;

    if (inst.op == GLSL_OP(Fma))
        return split_fma(pass, &inst);
    if (inst.op == SpvOpAccessChain &&
        type_of(builder->module, inst.args[0])->args[0] == SpvStorageClassPrivate)
        inst.type = private_pointer(builder, inst.type); // it may have been an output
    if (op_is(inst.op, OP_PURE))
        return add_pure(pass, &inst);
    if (inst.op == SpvOpLoad && !how->copy_only && is_read_only(builder->module, inst.args[0]))
        return builder_number(builder, &inst);
    return builder_append(builder, &inst);
}

// Control flow.

static void make_plain_branch(Block *block)
{
    block->exit = SpvOpBranch;
    block->condition = 0;
    block->target_count = 1;
}

// The target that a constant condition picks, or NULL. A loop must keep its back edge.
static Target *only_target(const Pass *pass, const Block *block, BlockId id)
{
    Constant condition;
    if (!block->condition || pass->how->copy_only ||
        !constant_read(pass->builder->module, block->condition, &condition))
        return NULL;
    if (block->exit == SpvOpBranchConditional)
        return MIN(block->targets[0].block, block->targets[1].block) > id
                   ? &block->targets[!condition.lanes[0].u]
                   : NULL;
    for (uint32_t i = 1; i < block->target_count; i++)
        if (block->targets[i].value == condition.lanes[0].u)
            return &block->targets[i];
    return &block->targets[0];
}

// A selection that can go only one way becomes `switch (0) { default: ... }` for now, since
// something inside it may yet break out to its merge block.
static void fold_exit(Pass *pass, Block *block, BlockId id)
{
    Target *target = only_target(pass, block, id);
    if (!target)
        return;
    block->targets = target;
    make_plain_branch(block);
    if (block->merge && !block->restart) {
        block->exit = SpvOpSwitch;
        block->condition = builder_int(pass->builder, 0);
    }
}

// On reaching its merge block: such a selection goes, unless something did break out of it.
static void dissolve_selection(Pass *pass, BlockId merge)
{
    Module *module = pass->builder->module;
    const Flow *flow = &pass->flows[merge];
    Block *header = &module->blocks[flow->header];
    if (header->exit != SpvOpSwitch || header->target_count != 1 || flow->edges > 1)
        return;
    const Block *last = &module->blocks[flow->last_edge];
    bool runs_off_the_end = last->exit == SpvOpBranch && !last->merge &&
                            block_construct(module, flow->last_edge) == flow->header;
    if (flow->edges == 0 || last == header || runs_off_the_end) {
        make_plain_branch(header);
        header->merge = 0;
    }
}

// A header must have its merge block and continue target, even if nothing reaches them.
static void add_unreachable_block(Pass *pass, BlockId id)
{
    Block *block = &pass->builder->module->blocks[id];
    BlockId header = pass->flows[id].header;
    if (pass->builder->module->blocks[header].merge == id) {
        block->exit = SpvOpUnreachable;
    } else if (pass->builder->module->blocks[header].restart == id) {
        block->targets = arena_copy(pass->builder->arena, &(Target){header}, sizeof(Target));
        make_plain_branch(block);
    }
}

static void copy_block(Pass *pass, BlockId id)
{
    const Module *source = pass->importer.source;
    Module *module = pass->builder->module;
    Block block = source->blocks[id];
    enter_block(pass, id);

    Id first = (Id)module->insts.count;
    for (Id i = block.first; i < block.end; i++) {
        const Inst *inst = inst_at(source, i);
        if (inst->block)
            pass->importer.values[i] =
                inst->op == SpvOpPhi ? copy_phi(pass, i) : copy_inst(pass, inst);
    }
    block.first = first;
    block.end = (Id)module->insts.count;

    if (block.condition)
        block.condition = import_value(&pass->importer, block.condition);
    fold_exit(pass, &block, id);
    for (uint32_t i = 0; i < block.target_count; i++)
        add_edge(pass, id, block.targets[i].block);
    if (block.merge)
        pass->flows[block.merge].header = id;
    if (block.restart)
        pass->flows[block.restart].header = id;
    module->blocks[id] = block;
}

bool specialise(Builder *builder, const Module *source, const Specialisation *how)
{
    Pass pass = {.builder = builder, .importer = importer_start(builder, source), .how = how};
    pass.flows = arena_array(builder->arena, Flow, source->block_count);
    pass.importer.unread = how->unread;
    for (size_t i = 0; i < how->spec_count; i++)
        import_spec_value(&pass.importer, how->specs[i]);

    pass.flows[1].edges = 1;
    for (BlockId id = 1; id < source->block_count; id++) {
        builder->module->blocks[id].parent = source->blocks[id].parent;
        if (pass.flows[id].header)
            dissolve_selection(&pass, id);
        if (pass.flows[id].edges)
            copy_block(&pass, id);
        else if (pass.flows[id].header)
            add_unreachable_block(&pass, id);
    }
    for (size_t i = 0; i < pass.loop_phis.count; i++)
        close_loop_phi(&pass, pass.loop_phis.items[i]);
    return !pass.importer.has_unknown_spec;
}
