#include "material/scalar.h"

static Scalar record(Tape *tape, Op op, float value)
{
    *list_push(tape->arena, &tape->plan->ops) = op;
    return (Scalar){value, (uint32_t)tape->plan->ops.count};
}

static uint32_t op_index(Tape *tape, Scalar s)
{
    return (s.op ? s : record(tape, (Op){.kind = OP_CONST, .value = s.value}, s.value)).op - 1;
}

static Scalar apply(Tape *tape, OpKind kind, Scalar a, Scalar b, Scalar c)
{
    float value = op_apply(kind, a.value, b.value, c.value);
    if (!a.op && !b.op && !c.op)
        return constant(value);
    const Scalar args[] = {a, b, c};
    Op op = {.kind = kind};
    for (int i = 0; i < MIN(op_specs[kind].arity, 3); i++)
        op.args[i] = op_index(tape, args[i]);
    return record(tape, op, value);
}

const OpInput *input_find(const Tape *tape, Str name)
{
    for (size_t i = 0; i < tape->plan->inputs.count; i++)
        if (str_equal(tape->plan->inputs.items[i].name, name))
            return &tape->plan->inputs.items[i];
    return NULL;
}

Vector input_vector(Tape *tape, Str name, size_t count, const float *neutral)
{
    const OpInput *input = input_find(tape, name);
    if (!input) {
        OpInput added = {.name = str_copy(tape->arena, name), .count = count};
        for (size_t i = 0; i < count; i++)
            added.neutral[i] = neutral[i];
        *list_push(tape->arena, &tape->plan->inputs) = added;
        input = &tape->plan->inputs.items[tape->plan->inputs.count - 1];
    }
    Vector result = {0};
    uint32_t index = (uint32_t)(input - tape->plan->inputs.items);
    for (uint32_t i = 0; i < input->count; i++)
        result.v[i] = record(tape, (Op){.kind = OP_INPUT, .args = {index, i}}, input->neutral[i]);
    return result;
}

Scalar input_scalar(Tape *tape, const char *name, float neutral)
{
    return input_vector(tape, str_from(name), 1, &neutral).v[0];
}

Scalar unary(Tape *tape, OpKind kind, Scalar a)
{
    return apply(tape, kind, a, constant(0), constant(0));
}

Scalar binary(Tape *tape, OpKind kind, Scalar a, Scalar b)
{
    return apply(tape, kind, a, b, constant(0));
}

Scalar add(Tape *tape, Scalar a, Scalar b)
{
    return is_constant(a, 0) ? b : is_constant(b, 0) ? a : binary(tape, OP_ADD, a, b);
}

Scalar subtract(Tape *tape, Scalar a, Scalar b)
{
    return is_constant(b, 0) ? a : binary(tape, OP_SUB, a, b);
}

Scalar multiply(Tape *tape, Scalar a, Scalar b)
{
    if (is_constant(a, 0) || is_constant(b, 0))
        return constant(0);
    return is_constant(a, 1) ? b : is_constant(b, 1) ? a : binary(tape, OP_MUL, a, b);
}

Scalar divide(Tape *tape, Scalar a, Scalar b)
{
    return is_constant(b, 1) || is_constant(a, 0) ? a : binary(tape, OP_DIV, a, b);
}

Scalar scaled(Tape *tape, Scalar a, float factor, float offset)
{
    return add(tape, multiply(tape, a, constant(factor)), constant(offset));
}

Scalar at_least(Tape *tape, Scalar a, float least)
{
    return binary(tape, OP_MAX, a, constant(least));
}

Scalar clamped(Tape *tape, Scalar a, float least, float most)
{
    return binary(tape, OP_MIN, at_least(tape, a, least), constant(most));
}

Scalar choose(Tape *tape, Scalar condition, Scalar if_true, Scalar if_false)
{
    if (!condition.op || (if_true.op == if_false.op && if_true.value == if_false.value))
        return condition.value != 0 ? if_true : if_false;
    return apply(tape, OP_SELECT, condition, if_true, if_false);
}

Scalar is_below(Tape *tape, Scalar a, Scalar b)
{
    return subtract(tape, constant(1), binary(tape, OP_LESS_EQUAL, b, a));
}

Scalar differs(Tape *tape, Scalar a, float value)
{
    return choose(tape, subtract(tape, a, constant(value)), constant(1), constant(0));
}

Scalar either(Tape *tape, Scalar a, Scalar b)
{
    return choose(tape, a, constant(1), b);
}

Vector vector_splat(Scalar s)
{
    return (Vector){{s, s, s, s}};
}

Vector vector_identity(void)
{
    return (Vector){.v[0] = constant(1), .v[4] = constant(1)};
}

Vector vector_multiply(Tape *tape, Vector a, Vector b)
{
    for (int i = 0; i < 3; i++)
        a.v[i] = multiply(tape, a.v[i], b.v[i]);
    return a;
}

Scalar differs_from_identity(Tape *tape, Vector transform)
{
    Scalar result = constant(0);
    for (int i = 0; i < 6; i++)
        if (!is_constant(transform.v[i], vector_identity().v[i].value))
            result =
                either(tape, differs(tape, transform.v[i], vector_identity().v[i].value), result);
    return result;
}
