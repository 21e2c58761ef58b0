#include "material/variable.h"

Variable variable_from_value(Value value)
{
    Variable variable = {.kind = value.kind, .count = value.count};
    for (size_t i = 0; i < COUNT_OF(value.v); i++)
        variable.value.v[i] = constant(value.v[i]);
    return variable;
}

Variable variable_default(const ParamSpec *spec)
{
    int count = param_types[spec->type].components;
    if (spec->type == TYPE_MATRIX)
        return (Variable){VALUE_MATRIX, count, vector_identity()};
    Variable variable = {.count = count};
    variable.kind = count > 1                  ? VALUE_VECTOR
                    : count == 0               ? VALUE_STRING
                    : spec->type == TYPE_FLOAT ? VALUE_FLOAT
                                               : VALUE_INT;
    for (int i = 0; i < count; i++)
        variable.value.v[i] = constant(spec->fallback[i]);
    return variable;
}

Scalar variable_component(const Variable *variable, int index)
{
    if (variable->kind == VALUE_INT || variable->kind == VALUE_FLOAT)
        return variable->value.v[0];
    bool exists = variable->kind != VALUE_STRING && index < variable->count;
    return exists ? variable->value.v[index] : constant(0);
}
