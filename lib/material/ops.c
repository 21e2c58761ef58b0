#include "material/ops.h"

#include <math.h>

const OpSpec op_specs[OP_COUNT] = {
    [OP_CONST] = {"const", 0, "the number given"},
    [OP_INPUT] = {"input", 0, "the given component of the named input"},
    [OP_ADD] = {"add", 2, "a + b"},
    [OP_SUB] = {"sub", 2, "a - b"},
    [OP_MUL] = {"mul", 2, "a * b"},
    [OP_DIV] = {"div", 2, "a / b"},
    [OP_MIN] = {"min", 2, "the smaller of a and b"},
    [OP_MAX] = {"max", 2, "the larger of a and b"},
    [OP_POW] = {"pow", 2, "a to the power b"},
    [OP_LESS_EQUAL] = {"less_equal", 2, "1 if a <= b, else 0"},
    [OP_SELECT] = {"select", 3, "b if a is not 0, else c"},
    [OP_ABS] = {"abs", 1, "a without its sign"},
    [OP_TRUNC] = {"trunc", 1, "a rounded towards 0"},
    [OP_FLOOR] = {"floor", 1, "a rounded down"},
    [OP_SIN] = {"sin", 1, "the sine of a radians"},
    [OP_COS] = {"cos", 1, "the cosine of a radians"},
    [OP_EXP] = {"exp", 1, "e to the power a"},
    [OP_LOG] = {"log", 1, "the natural logarithm of a"},
    [OP_NOISE] = {"noise", 2, "a random number between 0 and 1, from stream a at time b"},
};

// The game's random stream cannot be reproduced, so a hash stands in: pictures are repeatable.
static float noise(float stream, float time)
{
    union {
        float value;
        uint32_t bits;
    } a = {stream}, b = {time};
    uint64_t mixed = ((uint64_t)a.bits << 32 | b.bits) + 0x9E3779B97F4A7C15u;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9u;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBu;
    return ((float)(mixed >> 41) + 0.5f) / (float)(1 << 23);
}

static double compute(OpKind kind, double a, double b, double c)
{
    switch (kind) {
    case OP_ADD:
        return a + b;
    case OP_SUB:
        return a - b;
    case OP_MUL:
        return a * b;
    case OP_DIV:
        return a / b;
    case OP_MIN:
        return fmin(a, b);
    case OP_MAX:
        return fmax(a, b);
    case OP_POW:
        return pow(a, b);
    case OP_LESS_EQUAL:
        return a <= b;
    case OP_SELECT:
        return a != 0 ? b : c;
    case OP_ABS:
        return fabs(a);
    case OP_TRUNC:
        return trunc(a);
    case OP_FLOOR:
        return floor(a);
    case OP_SIN:
        return sin(a);
    case OP_COS:
        return cos(a);
    case OP_EXP:
        return exp(a);
    case OP_LOG:
        return log(a);
    case OP_NOISE:
        return noise((float)a, (float)b);
    default:
        return 0;
    }
}

float op_apply(OpKind kind, float a, float b, float c)
{
    float result = (float)compute(kind, a, b, c);
    return isfinite(result) ? result : 0;
}
