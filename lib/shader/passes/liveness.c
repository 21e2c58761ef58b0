#include "shader/passes/liveness.h"

typedef struct {
    uint8_t *lanes; // by Id: a bit for each live lane of a vector; for anything else, 0 if dead
    bool *branches; // by block: whether the way that it is left matters
} Liveness;

typedef struct {
    const Module *module;
    Liveness live;
    Id *pending; // a stack of values whose operands have yet to hear of their new lanes
    size_t pending_count;
    bool *is_pending;
    Id *next_store; // from a variable to its first store, and from each store to the next
    bool *is_block_needed;
} Marker;

static void mark(Marker *marker, Id id, unsigned lanes)
{
    if (!(lanes & ~marker->live.lanes[id]))
        return;
    marker->live.lanes[id] |= lanes;
    if (!marker->is_pending[id]) {
        marker->is_pending[id] = true;
        marker->pending[marker->pending_count++] = id;
    }
}

static void mark_branch(Marker *marker, BlockId id);

// Reaching a block depends on the construct round it. A loop's header is inside its own loop.
static void need_block(Marker *marker, BlockId id)
{
    if (!id || marker->is_block_needed[id])
        return;
    marker->is_block_needed[id] = true;
    if (marker->module->blocks[id].restart)
        mark_branch(marker, id);
    BlockId header = block_construct(marker->module, id);
    if (header)
        mark_branch(marker, header);
}

// A live construct keeps every break and continue that belongs to it.
static void mark_branch(Marker *marker, BlockId id)
{
    const Block *blocks = marker->module->blocks, *block = &blocks[id];
    if (marker->live.branches[id])
        return;
    marker->live.branches[id] = true;
    if (block->condition)
        mark(marker, block->condition, ALL_LANES);
    need_block(marker, id);
    for (BlockId inner = id + 1; inner < block->merge; inner++)
        if (block_branches_to(&blocks[inner], block->merge) ||
            block_branches_to(&blocks[inner], block->restart))
            mark_branch(marker, inner);
}

static uint32_t lane_count(const Marker *marker, Id id)
{
    return type_lanes(type_of(marker->module, id));
}

static void mark_shuffled(Marker *marker, const Inst *shuffle, unsigned lanes)
{
    uint32_t split = lane_count(marker, shuffle->args[0]);
    for (uint32_t i = 0; i + 2 < shuffle->count; i++) {
        uint32_t from = shuffle->args[2 + i];
        if (lanes >> i & 1 && from != UINT32_MAX)
            mark(marker, shuffle->args[from >= split], 1u << (from < split ? from : from - split));
    }
}

// Returns false unless the instruction only moves the lanes of vectors about.
static bool mark_moved_lanes(Marker *marker, const Inst *inst, unsigned lanes)
{
    const Id *args = inst->args;
    if (inst->op == SpvOpCompositeExtract && lane_count(marker, args[0]) > 1) {
        mark(marker, args[0], 1u << args[1]);
    } else if (inst->op == SpvOpVectorShuffle) {
        mark_shuffled(marker, inst, lanes);
    } else if (inst->op == SpvOpCompositeInsert && lane_count(marker, args[1]) > 1) {
        mark(marker, args[0], lanes & 1u << args[2]);
        unsigned kept = ((1u << lane_count(marker, args[1])) - 1) & ~(1u << args[2]);
        mark(marker, args[1], lanes & kept);
    } else if (inst->op == SpvOpCompositeConstruct &&
               type_lanes(inst_at(marker->module, inst->type)) > 1) {
        for (uint32_t i = 0; i < inst->count; lanes >>= lane_count(marker, args[i++]))
            mark(marker, args[i], lanes & ((1u << lane_count(marker, args[i])) - 1));
    } else {
        return false;
    }
    return true;
}

static void mark_operands(Marker *marker, Id id)
{
    const Inst *inst = inst_at(marker->module, id);
    unsigned lanes = marker->live.lanes[id];
    if (inst->op == SpvOpVariable)
        for (Id store = marker->next_store[id]; store; store = marker->next_store[store])
            mark(marker, store, ALL_LANES);
    if (!inst->block)
        return;
    need_block(marker, inst->block);
    if (inst->op == SpvOpPhi) {
        for (uint32_t i = 0; i < inst->count; i += 2) {
            mark(marker, inst->args[i], lanes);
            mark_branch(marker, inst->args[i + 1]);
        }
    } else if (!mark_moved_lanes(marker, inst, lanes)) {
        OpTraits traits = op_traits(inst->op);
        for (uint32_t i = 0; i < inst->count; i++)
            if (operand_is_id(traits, i))
                mark(marker, inst->args[i], traits.flags & OP_PER_LANE ? lanes : ALL_LANES);
    }
}

// Whatever is seen from outside. A store to the shader's own variable waits for a load of it.
static void mark_effects(Marker *marker)
{
    const Module *module = marker->module;
    for (Id id = 1; id < module->insts.count; id++) {
        const Inst *inst = inst_at(module, id);
        if (!inst->block || op_is(inst->op, OP_PURE) || inst->op == SpvOpLoad ||
            inst->op == SpvOpPhi)
            continue;
        Id variable = inst->op == SpvOpStore ? pointer_variable(module, inst->args[0]) : 0;
        if (inst_is_variable(inst_at(module, variable), SpvStorageClassFunction) ||
            inst_is_variable(inst_at(module, variable), SpvStorageClassPrivate)) {
            marker->next_store[id] = marker->next_store[variable];
            marker->next_store[variable] = id;
        } else {
            mark(marker, id, ALL_LANES);
        }
    }
    for (BlockId id = 1; id < module->block_count; id++) {
        const Block *block = &module->blocks[id];
        if (block->exit != SpvOpNop && block->exit != SpvOpUnreachable && !block->target_count)
            need_block(marker, id);
    }
}

static Liveness find_live(Arena *arena, const Module *module)
{
    size_t count = module->insts.count;
    Marker marker = {
        .module = module,
        .live.lanes = arena_array(arena, uint8_t, count),
        .live.branches = arena_array(arena, bool, module->block_count),
        .pending = arena_alloc_raw(arena, count, sizeof(Id)),
        .is_pending = arena_array(arena, bool, count),
        .next_store = arena_array(arena, Id, count),
        .is_block_needed = arena_array(arena, bool, module->block_count),
    };
    mark_effects(&marker);
    while (marker.pending_count) {
        Id id = marker.pending[--marker.pending_count];
        marker.is_pending[id] = false;
        mark_operands(&marker, id);
    }
    return marker.live;
}

// A live vector may be put together from some parts that fill only dead lanes.
static void zero_dead_parts(Builder *builder, const uint8_t *lanes, const Inst *inst)
{
    OpTraits traits = op_traits(inst->op);
    for (uint32_t i = 0; i < inst->count; i++)
        if (operand_is_id(traits, i) && !lanes[inst->args[i]])
            inst->args[i] = builder_zero(builder, inst_at(builder->module, inst->args[i])->type);
}

static void remove_dead_constructs(Builder *builder, const bool *live_branches)
{
    Block *blocks = builder->module->blocks;
    for (BlockId id = 1; id < builder->module->block_count; id++) {
        Block *header = &blocks[id];
        if (!header->merge || live_branches[id])
            continue;
        for (BlockId inner = id + 1; inner < header->merge; inner++)
            blocks[inner] = (Block){0};
        Target *merge = arena_copy(builder->arena, &(Target){header->merge}, sizeof *merge);
        *header = (Block){header->first, header->end, SpvOpBranch, .target_count = 1, merge};
    }
}

const uint8_t *remove_dead(Builder *builder)
{
    Module *module = builder->module;
    Liveness live = find_live(builder->arena, module);
    for (Id id = 1, count = (Id)module->insts.count; id < count; id++) {
        Inst *inst = &module->insts.items[id];
        if (!live.lanes[id] && (inst->block || inst->op == SpvOpVariable))
            inst->op = SpvOpNop;
        else if (inst->op >= SpvOpVectorShuffle && inst->op <= SpvOpCompositeInsert)
            zero_dead_parts(builder, live.lanes, inst);
    }
    remove_dead_constructs(builder, live.branches);
    return live.lanes;
}
