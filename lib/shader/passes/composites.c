// Extracts, inserts, shuffles and constructs only move values about. Each lane is traced back to
// where it was computed, and the move is made from there, which leaves the steps between unused.
#include "shader/passes/simplify.h"

enum { SCALAR = -1, MAX_TRACE = 16 }; // the limit keeps a long chain of inserts linear

typedef struct {
    Id value;
    int index; // into the vector `value`, or SCALAR
} Lane;

static uint32_t lane_count(const Module *module, Id value)
{
    return type_lanes(type_of(module, value));
}

// One step back, or the same lane if this is where it was computed.
static Lane step_back(const Module *module, const Inst *inst, Lane lane)
{
    const Id *args = inst->args;
    uint32_t index = (uint32_t)lane.index;
    switch (inst->op) {
    case SpvOpCompositeExtract:
        return lane_count(module, args[0]) > 1 ? (Lane){args[0], (int)args[1]} : lane;
    case SpvOpCompositeInsert:
        return args[2] == index ? (Lane){args[0], SCALAR} : (Lane){args[1], lane.index};
    case SpvOpVectorShuffle: {
        uint32_t from = args[2 + index] == UINT32_MAX ? 0 : args[2 + index];
        uint32_t split = lane_count(module, args[0]);
        return from < split ? (Lane){args[0], (int)from} : (Lane){args[1], (int)(from - split)};
    }
    case SpvOpConstantComposite:
    case SpvOpCompositeConstruct:
        for (; index >= lane_count(module, *args); args++)
            index -= lane_count(module, *args);
        return (Lane){*args, lane_count(module, *args) > 1 ? (int)index : SCALAR};
    default:
        return lane;
    }
}

// `inst` need not be in the module yet.
static Lane trace(const Module *module, const Inst *inst, int index)
{
    Lane lane = step_back(module, inst, (Lane){0, index});
    for (int steps = 0; steps < MAX_TRACE; steps++) {
        Lane earlier = step_back(module, inst_at(module, lane.value), lane);
        if (earlier.value == lane.value)
            break;
        lane = earlier;
    }
    return lane;
}

static Id as_shuffle(Builder *builder, const Inst *inst, const Lane *lanes, uint32_t count)
{
    uint32_t args[2 + MAX_LANES] = {lanes[0].value, lanes[0].value};
    uint32_t split = lane_count(builder->module, args[0]);
    bool is_identity = split == count;
    for (uint32_t i = 0; i < count; i++) {
        bool is_second = lanes[i].value != args[0];
        if (lanes[i].index == SCALAR ||
            (is_second && args[1] != args[0] && args[1] != lanes[i].value))
            return 0;
        if (is_second)
            args[1] = lanes[i].value;
        args[2 + i] = (uint32_t)lanes[i].index + (is_second ? split : 0);
        is_identity &= args[2 + i] == i;
    }
    if (is_identity)
        return args[0];
    Inst shuffle = {SpvOpVectorShuffle, (uint16_t)(2 + count), inst->type, inst->block, true, args};
    return builder_number(builder, &shuffle);
}

// Only from scalars and whole vectors, since parts would need further instructions.
static Id as_construct(Builder *builder, const Inst *inst, const Lane *lanes, uint32_t count)
{
    uint32_t args[MAX_LANES];
    Inst construct = {SpvOpConstantComposite, 0, inst->type, 0, true, args};
    for (uint32_t i = 0; i < count;) {
        Id value = args[construct.count++] = lanes[i].value;
        uint32_t width = lane_count(builder->module, value);
        for (uint32_t k = 0; k < width; k++, i++)
            if (i == count || lanes[i].value != value || (width > 1 && lanes[i].index != (int)k))
                return 0;
        if (!inst_is_constant(inst_at(builder->module, value))) {
            construct.op = SpvOpCompositeConstruct;
            construct.block = inst->block;
        }
    }
    return builder_number(builder, &construct);
}

static Id simplify_vector(Builder *builder, const Inst *inst, uint32_t count)
{
    Lane lanes[MAX_LANES] = {0};
    for (uint32_t i = 0; i < count; i++)
        lanes[i] = trace(builder->module, inst, (int)i);
    Id value = as_shuffle(builder, inst, lanes, count);
    return value ? value : as_construct(builder, inst, lanes, count);
}

// Extracts from `composite` by the indices that follow the first `used` of those in `inst`.
static Id extract_rest(Builder *builder, const Inst *inst, Id composite, uint32_t used)
{
    Inst rest = *inst;
    rest.count = (uint16_t)(inst->count - used);
    if (rest.count == 1)
        return composite;
    rest.args = arena_copy(builder->arena, inst->args + used, rest.count * sizeof *rest.args);
    rest.args[0] = composite;
    return emit(builder, &rest);
}

// From a struct, an array or a matrix.
static Id simplify_member(Builder *builder, const Inst *inst)
{
    const Inst *whole = inst_at(builder->module, inst->args[0]);
    if (whole->op == SpvOpConstantNull)
        return builder_zero(builder, inst->type);
    if (whole->op == SpvOpConstantComposite || whole->op == SpvOpCompositeConstruct)
        return extract_rest(builder, inst, whole->args[inst->args[1]], 1);
    if (whole->op != SpvOpCompositeInsert)
        return 0;
    uint32_t wanted = inst->count - 1u, inserted = whole->count - 2u;
    for (uint32_t i = 0; i < MIN(wanted, inserted); i++)
        if (inst->args[1 + i] != whole->args[2 + i])
            return extract_rest(builder, inst, whole->args[1], 0);
    return inserted <= wanted ? extract_rest(builder, inst, whole->args[0], inserted) : 0;
}

static Id simplify_extract(Builder *builder, const Inst *inst)
{
    if (lane_count(builder->module, inst->args[0]) == 1)
        return simplify_member(builder, inst);
    Lane lane = trace(builder->module, inst, SCALAR);
    if (lane.index == SCALAR)
        return lane.value;
    return builder_number(builder, INST(inst->block, SpvOpCompositeExtract, inst->type, lane.value,
                                        (uint32_t)lane.index));
}

static Id simplify_dynamic_extract(Builder *builder, const Inst *inst)
{
    Constant index;
    if (!constant_read(builder->module, inst->args[1], &index) ||
        index.lanes[0].u >= lane_count(builder->module, inst->args[0]))
        return 0;
    return EMIT(builder, SpvOpCompositeExtract, inst->type, inst->args[0], index.lanes[0].u);
}

static Id constant_aggregate(Builder *builder, const Inst *inst)
{
    for (uint32_t i = 0; i < inst->count; i++)
        if (!inst_is_constant(inst_at(builder->module, inst->args[i])))
            return 0;
    Inst constant = {SpvOpConstantComposite, inst->count, inst->type, 0, true, inst->args};
    return builder_number(builder, &constant);
}

Id simplify_composite(Builder *builder, const Inst *inst)
{
    if (inst->op == SpvOpCompositeExtract)
        return simplify_extract(builder, inst);
    if (inst->op == SpvOpVectorExtractDynamic)
        return simplify_dynamic_extract(builder, inst);
    uint32_t count = type_lanes(inst_at(builder->module, inst->type));
    if (count > 1)
        return inst->op == SpvOpVectorInsertDynamic ? 0 : simplify_vector(builder, inst, count);
    return inst->op == SpvOpCompositeConstruct ? constant_aggregate(builder, inst) : 0;
}
