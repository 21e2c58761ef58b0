#include "shader/passes/import.h"

#include "shader/passes/simplify.h"

Importer importer_start(Builder *builder, const Module *source)
{
    return (Importer){builder, source, arena_array(builder->arena, Id, source->insts.count)};
}

void import_spec_value(Importer *importer, SpecValue spec)
{
    Id type = import_value(importer, inst_at(importer->source, spec.id)->type);
    Number lanes[MAX_LANES] = {{.i = spec.value}};
    if (inst_at(importer->builder->module, type)->op == SpvOpTypeFloat)
        lanes[0].f = (float)spec.value;
    if (type_is_computable(importer->builder->module, type))
        importer->values[spec.id] = builder_constant(importer->builder, type, lanes);
    else
        importer->has_unknown_spec = true;
}

Inst import_operands(Importer *importer, const Inst *inst, uint32_t buffer[SHORT_OPERANDS])
{
    Inst copy = *inst;
    OpTraits traits = op_traits(inst->op);
    copy.type = inst->type ? import_value(importer, inst->type) : 0;
    copy.args = inst->count <= SHORT_OPERANDS
                    ? buffer
                    : arena_array(importer->builder->arena, uint32_t, inst->count);
    for (uint32_t i = 0; i < inst->count; i++)
        copy.args[i] =
            operand_is_id(traits, i) ? import_value(importer, inst->args[i]) : inst->args[i];
    return copy;
}

Id private_pointer(Builder *builder, Id pointer_type)
{
    Id pointee = inst_at(builder->module, pointer_type)->args[1];
    return builder_number(builder, INST(0, SpvOpTypePointer, 0, SpvStorageClassPrivate, pointee));
}

static Id import_spec_operation(Importer *importer, const Inst *spec)
{
    Inst operation = {.op = (uint16_t)spec->args[0], .type = spec->type, .has_result = true};
    operation.count = spec->count - 1;
    operation.args = spec->args + 1;
    uint32_t buffer[SHORT_OPERANDS];
    operation = import_operands(importer, &operation, buffer);
    Id value = emit(importer->builder, &operation);
    if (inst_is_constant(inst_at(importer->builder->module, value)))
        return value;
    importer->has_unknown_spec = true;
    return builder_zero(importer->builder, operation.type);
}

// An output that nothing reads is just a variable, which goes unless the stage reads it back.
static Id import_variable(Importer *importer, Id id, Inst *copy)
{
    if (copy->args[0] == SpvStorageClassOutput) {
        int64_t location = variable_location(importer->source, id);
        if (location >= 0 && location < 64 && importer->unread >> location & 1) {
            copy->args[0] = SpvStorageClassPrivate;
            copy->type = private_pointer(importer->builder, copy->type);
            copy->notes = NULL;
        }
    }
    return builder_append(importer->builder, copy);
}

static Id import_new(Importer *importer, Id id)
{
    const Inst *inst = inst_at(importer->source, id);
    if (inst->op == SpvOpSpecConstantOp)
        return import_spec_operation(importer, inst);
    uint32_t buffer[SHORT_OPERANDS] = {0};
    Inst copy = import_operands(importer, inst, buffer);
    if (inst->op == SpvOpUndef || inst->op == SpvOpConstantNull)
        return builder_zero(importer->builder, copy.type);
    if (inst->op == SpvOpVariable)
        return import_variable(importer, id, &copy);
    if (inst->op >= SpvOpSpecConstantTrue && inst->op <= SpvOpSpecConstantComposite) {
        copy.op = inst->op - SpvOpSpecConstantTrue + SpvOpConstantTrue; // the same four, in order
        copy.notes = NULL;
    }
    return builder_number(importer->builder, &copy);
}

Id import_declaration(Importer *importer, Id id)
{
    Id value = import_new(importer, id);
    importer->values[id] = value;
    return value;
}
