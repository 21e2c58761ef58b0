// The operations that material proxies compile to. A list of them runs in order, and each gives
// one float from the results of earlier ones.
#pragma once

#include "base/str.h"

typedef enum {
    OP_CONST,
    OP_INPUT,
    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_DIV,
    OP_MIN,
    OP_MAX,
    OP_POW,
    OP_LESS_EQUAL,
    OP_SELECT,
    OP_ABS,
    OP_TRUNC,
    OP_FLOOR,
    OP_SIN,
    OP_COS,
    OP_EXP,
    OP_LOG,
    OP_NOISE,
    OP_COUNT
} OpKind;

typedef struct {
    const char *name;
    int arity; // how many of `args` are earlier operations
    const char *doc;
} OpSpec;

extern const OpSpec op_specs[OP_COUNT];

typedef struct {
    OpKind kind;
    uint32_t args[3]; // OP_INPUT: which input, and which of its components
    float value;      // OP_CONST: the constant
} Op;

// Time, or something that the game knows.
typedef struct {
    Str name;
    size_t count;
    float neutral[4];
} OpInput;

// The result of any kind but OP_CONST and OP_INPUT. It is always finite.
float op_apply(OpKind kind, float a, float b, float c);
