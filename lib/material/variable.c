#include "material/variable.h"

Variable variable_from_value(Value value)
{
    Variable variable = {.kind = value.kind, .count = value.count};
    for (size_t i = 0; i < COUNT_OF(value.v); i++)
        variable.value.v[i] = constant(value.v[i]);
    return variable;
}

Scalar variable_component(const Variable *variable, int index)
{
    if (variable->kind == VALUE_INT || variable->kind == VALUE_FLOAT)
        return variable->value.v[0];
    bool exists = variable->kind != VALUE_STRING && index < variable->count;
    return exists ? variable->value.v[index] : constant(0);
}
