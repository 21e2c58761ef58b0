// A value as proxies see it: its type is that of whatever was last written.
#pragma once

#include "material/params.h"
#include "material/scalar.h"
#include "vmt/value.h"

typedef struct {
    ValueKind kind; // VALUE_STRING if it is not a number of any sort
    int count;
    Vector value;
} Variable;

Variable variable_from_value(Value value);
Variable variable_default(const ParamSpec *spec); // of a parameter that the VMT leaves out

// A scalar gives itself for every component; a vector gives 0 past its end.
Scalar variable_component(const Variable *variable, int index);
