// Algebraic identities.
#include "shader/passes/simplify.h"

// What every lane of an operand is known to be. An integer 1 counts as KNOWN_TRUE.
typedef enum { KNOWN_NOTHING, KNOWN_ZERO, KNOWN_ONE, KNOWN_TRUE } Known;

static Known known(const Builder *builder, Id id)
{
    Constant constant;
    if (inst_at(builder->module, id)->block || !constant_read(builder->module, id, &constant))
        return KNOWN_NOTHING;
    Number first = constant.lanes[0];
    for (uint32_t i = 1; i < constant.count; i++)
        if (constant.lanes[i].u != first.u)
            return KNOWN_NOTHING;
    return first.u == 0   ? KNOWN_ZERO
           : first.u == 1 ? KNOWN_TRUE
           : first.f == 1 ? KNOWN_ONE
                          : KNOWN_NOTHING;
}

// For a commutative operation: `neutral` leaves the other operand as it is, and `absorbing` is
// itself the result. Integers may differ from the result in their sign, and then neither will do.
static Id apply_identities(const Builder *builder, const Inst *inst, Known neutral, Known absorbing)
{
    for (int side = 0; side < 2; side++) {
        Known value = known(builder, inst->args[side]);
        if (value == KNOWN_NOTHING || (value != neutral && value != absorbing))
            continue;
        Id result = inst->args[value == neutral ? !side : side];
        if (inst_at(builder->module, result)->type == inst->type)
            return result;
    }
    return 0;
}

static Id simplify_scaling(Builder *builder, const Inst *inst)
{
    Id vector = inst->args[0], scale = inst->args[1];
    Known vector_is = known(builder, vector), scale_is = known(builder, scale);
    if (scale_is == KNOWN_ONE)
        return vector;
    if (scale_is == KNOWN_ZERO || vector_is == KNOWN_ZERO)
        return builder_zero(builder, inst->type);
    if (vector_is != KNOWN_ONE)
        return 0;
    Inst *splat =
        INST(inst->block, SpvOpCompositeConstruct, inst->type, scale, scale, scale, scale);
    splat->count = (uint16_t)type_lanes(inst_at(builder->module, inst->type));
    return emit(builder, splat);
}

// What `id` is the negation of, or 0.
static Id negated(Builder *builder, Id id)
{
    const Inst *inst = inst_at(builder->module, id);
    if (inst->op == SpvOpFNegate)
        return inst->args[0];
    Constant constant;
    if (!constant_read(builder->module, id, &constant))
        return 0;
    for (uint32_t i = 0; i < constant.count; i++)
        if (!(constant.lanes[i].f < 0))
            return 0;
    return EMIT(builder, SpvOpFNegate, inst->type, id);
}

// To fuse a subtraction with a product, SPIRV-Tools makes it a sum. This turns it back.
static Id simplify_sum(Builder *builder, const Inst *inst)
{
    Id value = apply_identities(builder, inst, KNOWN_ZERO, KNOWN_NOTHING);
    for (int side = 1; side >= 0 && !value; side--) {
        Id taken = negated(builder, inst->args[side]);
        if (!taken)
            continue;
        Inst *difference = INST(inst->block, SpvOpFSub, inst->type, inst->args[!side], taken);
        difference->label = inst->label;
        difference->notes = inst->notes;
        value = emit(builder, difference);
    }
    return value;
}

static Id simplify_mix(Builder *builder, const Inst *inst)
{
    Id from = inst->args[0], to = inst->args[1], weight = inst->args[2];
    Known weight_is = known(builder, weight);
    if (weight_is == KNOWN_ZERO || from == to)
        return from;
    if (weight_is == KNOWN_ONE)
        return to;
    return known(builder, from) == KNOWN_ZERO ? EMIT(builder, SpvOpFMul, inst->type, to, weight)
                                              : 0;
}

static Id simplify_select(const Builder *builder, const Id *args)
{
    Known condition = known(builder, args[0]);
    return condition == KNOWN_TRUE || args[1] == args[2] ? args[1]
           : condition == KNOWN_ZERO                     ? args[2]
                                                         : 0;
}

static Id simplify_arithmetic(Builder *builder, const Inst *inst)
{
    const Id *args = inst->args;
    const Inst *first = inst_at(builder->module, args[0]);
    switch (inst->op) {
    case SpvOpCopyObject:
        return args[0];
    case SpvOpFAdd:
        return simplify_sum(builder, inst);
    case SpvOpIAdd:
        return apply_identities(builder, inst, KNOWN_ZERO, KNOWN_NOTHING);
    case SpvOpFMul:
        return apply_identities(builder, inst, KNOWN_ONE, KNOWN_ZERO);
    case SpvOpIMul:
    case SpvOpLogicalAnd:
        return apply_identities(builder, inst, KNOWN_TRUE, KNOWN_ZERO);
    case SpvOpLogicalOr:
        return apply_identities(builder, inst, KNOWN_ZERO, KNOWN_TRUE);
    case SpvOpFSub:
        return known(builder, args[1]) == KNOWN_ZERO ? args[0] : 0;
    case SpvOpFDiv:
        return known(builder, args[1]) == KNOWN_ONE ? args[0] : 0;
    case GLSL_OP(Pow):
        return known(builder, args[0]) == KNOWN_ONE || known(builder, args[1]) == KNOWN_ONE
                   ? args[0]
                   : 0;
    case SpvOpDot:
        return known(builder, args[0]) == KNOWN_ZERO || known(builder, args[1]) == KNOWN_ZERO
                   ? builder_zero(builder, inst->type)
                   : 0;
    case SpvOpFNegate:
    case SpvOpLogicalNot:
        return first->op == inst->op ? first->args[0] : 0;
    case GLSL_OP(FMin):
    case GLSL_OP(FMax):
        return args[0] == args[1] ? args[0] : 0;
    case GLSL_OP(Normalize):
        return first->op == inst->op ? args[0] : 0;
    case SpvOpVectorTimesScalar:
        return simplify_scaling(builder, inst);
    case GLSL_OP(FMix):
        return simplify_mix(builder, inst);
    case SpvOpSelect:
        return simplify_select(builder, args);
    default:
        return 0;
    }
}

Id emit(Builder *builder, const Inst *inst)
{
    Id value;
    if (inst->op >= SpvOpVectorExtractDynamic && inst->op <= SpvOpCompositeInsert)
        value = simplify_composite(builder, inst);
    else if (!(value = fold_constants(builder, inst)))
        value = simplify_arithmetic(builder, inst);
    return value ? value : builder_number(builder, inst);
}
