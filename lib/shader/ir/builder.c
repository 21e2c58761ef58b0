#include "shader/ir/builder.h"

enum { FIRST_TABLE_SIZE = 2048, OPERAND_ROOM = 1024 };

Builder builder_start(Arena *arena, const Module *like)
{
    Module *module = arena_new(arena, Module);
    *module = (Module){.stage = like->stage, .preamble = like->preamble, .modes = like->modes};
    module->block_count = like->block_count;
    module->blocks = arena_array(arena, Block, like->block_count);
    module->insts.capacity = MIN(like->insts.count + 32, FIRST_TABLE_SIZE / 2);
    module->insts.items = arena_alloc_raw(arena, module->insts.capacity, sizeof(Inst));
    module->insts.items[0] = (Inst){0};
    module->insts.count = 1;

    Builder builder = {.arena = arena, .module = module, .table_size = FIRST_TABLE_SIZE};
    builder.table = arena_array(arena, Id, builder.table_size);
    builder.dominators = arena_array(arena, bool, like->block_count);
    builder.dominators[0] = true;
    return builder;
}

static uint32_t *copy_operands(Builder *builder, const Inst *inst)
{
    if (inst->count >= builder->room_left) {
        builder->room_left = inst->count + OPERAND_ROOM;
        builder->room = arena_alloc_raw(builder->arena, builder->room_left, sizeof *inst->args);
    }
    uint32_t *copy = builder->room;
    builder->room += inst->count;
    builder->room_left -= inst->count;
    for (uint32_t i = 0; i < inst->count; i++)
        copy[i] = inst->args[i];
    return copy;
}

Id builder_append(Builder *builder, const Inst *inst)
{
    Module *module = builder->module;
    Inst *copy = module->insts.count < module->insts.capacity
                     ? &module->insts.items[module->insts.count++]
                     : list_push(builder->arena, &module->insts);
    *copy = *inst;
    copy->args = copy_operands(builder, inst);
    return (Id)module->insts.count - 1;
}

// A commutative instruction hashes the same with its operands in either order.
static uint32_t hash_inst(const Inst *inst)
{
    const uint64_t odd = 0x9E3779B97F4A7C15;
    uint64_t hash = ((uint64_t)inst->op << 32 | inst->type) * odd;
    if (inst->count == 2 && op_is(inst->op, OP_COMMUTATIVE))
        hash = (hash ^ ((uint64_t)inst->args[0] * inst->args[1] + inst->args[0] + inst->args[1])) *
               odd;
    else
        for (uint32_t i = 0; i < inst->count; i++)
            hash = (hash + inst->args[i]) * odd;
    return (uint32_t)(hash >> 40);
}

static bool same_value(const Inst *a, const Inst *b)
{
    if (a->op != b->op || a->type != b->type || a->count != b->count)
        return false;
    if (a->count == 2 && op_is(a->op, OP_COMMUTATIVE) && a->args[0] == b->args[1] &&
        a->args[1] == b->args[0])
        return true;
    for (uint32_t i = 0; i < a->count; i++)
        if (a->args[i] != b->args[i])
            return false;
    return true;
}

// The slot that holds an equal instruction, or else an empty one.
static Id *find_slot(const Builder *builder, const Inst *inst)
{
    for (uint32_t i = hash_inst(inst);; i++) {
        Id *slot = &builder->table[i & (builder->table_size - 1)];
        if (!*slot || same_value(inst_at(builder->module, *slot), inst))
            return slot;
    }
}

static void grow_table(Builder *builder)
{
    const Id *old = builder->table, *old_end = old + builder->table_size;
    builder->table_size *= 4;
    builder->table = arena_array(builder->arena, Id, builder->table_size);
    for (; old < old_end; old++)
        if (*old)
            *find_slot(builder, inst_at(builder->module, *old)) = *old;
}

Id builder_number(Builder *builder, const Inst *inst)
{
    if (inst->notes) // its decorations set it apart
        return builder_append(builder, inst);
    if (2 * builder->table_count >= builder->table_size)
        grow_table(builder);
    Id *slot = find_slot(builder, inst);
    builder->table_count += !*slot;
    if (!*slot || !builder->dominators[inst_at(builder->module, *slot)->block])
        *slot = builder_append(builder, inst);
    return *slot;
}

bool type_is_computable(const Module *module, Id type)
{
    const Inst *scalar = inst_at(module, type);
    if (scalar->op == SpvOpTypeVector)
        scalar = inst_at(module, scalar->args[0]);
    return scalar->op == SpvOpTypeBool ||
           ((scalar->op == SpvOpTypeInt || scalar->op == SpvOpTypeFloat) && scalar->args[0] == 32);
}

bool constant_read(const Module *module, Id id, Constant *constant)
{
    const Inst *inst = inst_at(module, id);
    if (!inst_is_constant(inst) || !type_is_computable(module, inst->type))
        return false;
    bool is_vector = inst->op == SpvOpConstantComposite;
    constant->count = is_vector ? inst->count : 1;
    for (uint32_t i = 0; i < MAX_LANES; i++) {
        const Inst *lane = is_vector ? inst_at(module, inst->args[i % inst->count]) : inst;
        constant->lanes[i].u =
            lane->op == SpvOpConstant ? lane->args[0] : lane->op == SpvOpConstantTrue;
    }
    return true;
}

Id builder_constant(Builder *builder, Id type_id, const Number *lanes)
{
    const Inst *type = inst_at(builder->module, type_id);
    uint32_t args[MAX_LANES] = {lanes[0].u};
    Inst inst = {
        .op = SpvOpConstant, .count = 1, .type = type_id, .has_result = true, .args = args};
    if (type->op == SpvOpTypeBool) {
        inst.op = lanes[0].u ? SpvOpConstantTrue : SpvOpConstantFalse;
        inst.count = 0;
    } else if (type->op == SpvOpTypeVector) {
        inst.op = SpvOpConstantComposite;
        inst.count = (uint16_t)type->args[1];
        for (uint32_t i = 0; i < inst.count; i++)
            args[i] = builder_constant(builder, type->args[0], &lanes[i]);
    }
    return builder_number(builder, &inst);
}

Id builder_float(Builder *builder, float value)
{
    Id type = builder_number(builder, INST(0, SpvOpTypeFloat, 0, 32));
    return builder_constant(builder, type, (Number[MAX_LANES]){{.f = value}});
}

Id builder_int(Builder *builder, int32_t value)
{
    Id type = builder_number(builder, INST(0, SpvOpTypeInt, 0, 32, 1));
    return builder_constant(builder, type, (Number[MAX_LANES]){{.i = value}});
}

Id builder_zero(Builder *builder, Id type)
{
    if (type_is_computable(builder->module, type))
        return builder_constant(builder, type, (Number[MAX_LANES]){{0}});
    return builder_number(builder,
                          &(Inst){.op = SpvOpConstantNull, .type = type, .has_result = true});
}
