// The proxies that compute numbers from time and from other variables.
#include "material/proxies/call.h"

#include <float.h>

static const float TURN = 6.28318530718f;

static void store_result(ProxyCall *call, Scalar value)
{
    store_float(call, call_target(call, "resultVar"), value);
}

static Scalar source_float(ProxyCall *call, const char *key)
{
    Variable source = call_variable(call, key);
    return variable_component(&source, 0);
}

// Limits that are the wrong way round are swapped.
static Scalar between(Tape *t, Scalar value, Scalar a, Scalar b)
{
    Scalar least = binary(t, OP_MIN, a, b), most = binary(t, OP_MAX, a, b);
    value = is_constant(least, -FLT_MAX) ? value : binary(t, OP_MAX, value, least);
    return is_constant(most, FLT_MAX) ? value : binary(t, OP_MIN, value, most);
}

static Scalar within_optional_limits(ProxyCall *call, Scalar value)
{
    Scalar least = call_number(call, "minVal", -FLT_MAX);
    return between(call->tape, value, least, call_number(call, "maxVal", FLT_MAX));
}

static Scalar mix(Tape *t, Scalar from, Scalar to, Scalar along)
{
    return add(t, from, multiply(t, subtract(t, to, from), along));
}

static Scalar noise(ProxyCall *call, int stream)
{
    return binary(call->tape, OP_NOISE, constant((float)(2 * call->place + stream)),
                  call_time(call));
}

static void current_time(ProxyCall *call)
{
    store_result(call, call_time(call));
}

static void linear_ramp(ProxyCall *call)
{
    Scalar rate = call_number(call, "rate", 1), start = call_number(call, "initialValue", 0);
    store_result(call, add(call->tape, start, multiply(call->tape, rate, call_time(call))));
}

static void sine(ProxyCall *call)
{
    Tape *t = call->tape;
    Scalar period = call_number(call, "sinePeriod", 1), offset = call_number(call, "timeOffset", 0);
    Scalar least = call_number(call, "sineMin", 0), most = call_number(call, "sineMax", 1);
    period = choose(t, period, period, constant(1));
    Scalar turns = divide(t, subtract(t, call_time(call), offset), period);
    Scalar wave = scaled(t, unary(t, OP_SIN, scaled(t, turns, TURN, 0)), 0.5f, 0.5f);
    store_result(call, mix(t, least, most, wave));
}

static void uniform_noise(ProxyCall *call)
{
    Scalar least = call_number(call, "minVal", 0), most = call_number(call, "maxVal", 1);
    store_result(call, mix(call->tape, least, most, noise(call, 0)));
}

// By the method of Box and Muller.
static void gaussian_noise(ProxyCall *call)
{
    Tape *t = call->tape;
    Scalar mean = call_number(call, "mean", 0), deviation = call_number(call, "halfwidth", 1);
    Scalar radius =
        binary(t, OP_POW, scaled(t, unary(t, OP_LOG, noise(call, 0)), -2, 0), constant(0.5f));
    Scalar normal = multiply(t, radius, unary(t, OP_COS, scaled(t, noise(call, 1), TURN, 0)));
    store_result(call, within_optional_limits(call, add(t, mean, multiply(t, deviation, normal))));
}

static void absolute(ProxyCall *call)
{
    store_result(call, unary(call->tape, OP_ABS, source_float(call, "srcVar1")));
}

static void exponential(ProxyCall *call)
{
    Tape *t = call->tape;
    Scalar scale = call_number(call, "scale", 1), offset = call_number(call, "offset", 0);
    // Held below overflow, which would count as 0 and not as the upper limit.
    Scalar power = binary(t, OP_MIN, add(t, source_float(call, "srcVar1"), offset), constant(60));
    store_result(call, within_optional_limits(call, multiply(t, scale, unary(t, OP_EXP, power))));
}

static void wrap_min_max(ProxyCall *call)
{
    Tape *t = call->tape;
    Scalar least = call_number(call, "minVal", 0), most = call_number(call, "maxVal", 1);
    Scalar x = subtract(t, source_float(call, "srcVar1"), least);
    x = divide(t, x, subtract(t, most, least));
    Scalar along = subtract(t, x, unary(t, OP_TRUNC, x));
    along = add(t, along, is_below(t, x, constant(0)));
    Scalar wrapped = mix(t, least, most, along);
    store_result(call, choose(t, binary(t, OP_LESS_EQUAL, most, least), least, wrapped));
}

// The rest work in whatever type their result has at that moment.

typedef enum {
    EQUALS,
    INT,
    FRAC,
    CLAMP,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    LESS_OR_EQUAL,
    SELECT_FIRST
} Typed;

typedef struct {
    Variable a, b;
    Scalar takes_a;     // for the two that choose
    Scalar least, most; // for Clamp
} Operands;

static Scalar is_not_zero(Tape *t, const Variable *variable, bool as_vector)
{
    Scalar result = as_vector ? constant(0) : variable_component(variable, 0);
    for (int i = 0; as_vector && i < 3; i++) {
        Scalar size = unary(t, OP_ABS, variable_component(variable, i));
        result = either(t, binary(t, OP_LESS_EQUAL, constant(0.01f), size), result);
    }
    return result;
}

static Operands read_operands(ProxyCall *call, Typed typed)
{
    Operands operands = {.a = call_variable(call, "srcVar1")};
    if (typed >= ADD)
        operands.b = call_variable(call, "srcVar2");
    if (typed == CLAMP) {
        operands.least = call_number(call, "min", 0);
        operands.most = call_number(call, "max", 1);
    }
    if (typed == LESS_OR_EQUAL) {
        operands.takes_a = binary(call->tape, OP_LESS_EQUAL, variable_component(&operands.a, 0),
                                  variable_component(&operands.b, 0));
        operands.a = call_variable(call, "lessEqualVar");
        operands.b = call_variable(call, "greaterVar");
    }
    return operands;
}

static Scalar compute(Tape *t, Typed typed, const Operands *operands, ValueKind kind, int component)
{
    Scalar a = variable_component(&operands->a, component),
           b = variable_component(&operands->b, component);
    if (kind == VALUE_INT)
        a = unary(t, OP_TRUNC, a);
    switch (typed) {
    case EQUALS:
        return a;
    case INT:
        return unary(t, OP_TRUNC, a);
    case FRAC:
        return kind == VALUE_INT ? a : subtract(t, a, unary(t, OP_TRUNC, a));
    case CLAMP:
        a = between(t, a, operands->least, operands->most);
        return kind == VALUE_INT ? unary(t, OP_TRUNC, a) : a;
    case ADD:
        return add(t, a, b);
    case SUBTRACT:
        return subtract(t, a, b);
    case MULTIPLY:
        return multiply(t, a, b);
    case DIVIDE:
        return choose(t, kind == VALUE_VECTOR ? constant(1) : b, divide(t, a, b), a);
    default:
        return choose(t, operands->takes_a, a, b);
    }
}

static void run_typed(ProxyCall *call)
{
    Typed typed = (Typed)call->spec->variant;
    Operands operands = read_operands(call, typed);
    Target target = call_target(call, "resultVar");

    Variable result = *target.variable;
    if (result.kind == VALUE_STRING && result.count == 0 && !target.param) {
        bool like_b = operands.a.kind == VALUE_STRING ||
                      (typed == LESS_OR_EQUAL && operands.takes_a.value == 0);
        result = like_b ? operands.b : operands.a;
    }
    if (result.kind == VALUE_STRING || result.kind == VALUE_MATRIX)
        return;

    // From the second bind on, Source has made the int result of these a float.
    bool is_indexed = result.kind == VALUE_VECTOR && target.index >= 0;
    ValueKind kind =
        is_indexed || (result.kind == VALUE_INT && typed >= ADD) ? VALUE_FLOAT : result.kind;
    if (typed == SELECT_FIRST)
        operands.takes_a = is_not_zero(call->tape, &operands.a, kind == VALUE_VECTOR);
    if (kind == VALUE_FLOAT) {
        store_float(call, target, compute(call->tape, typed, &operands, kind, 0));
        return;
    }
    for (int i = 0; i < result.count; i++)
        result.value.v[i] = compute(call->tape, typed, &operands, kind, i);
    store(call, target, result);
}

const ProxySpec math_proxies[] = {
    {"CurrentTime", current_time, "The time"},
    {"LinearRamp", linear_ramp, "`initialValue + rate * time`"},
    {"Sine", sine, "A wave from `sineMin` to `sineMax`, with `sinePeriod` and `timeOffset`"},
    {"UniformNoise", uniform_noise, "A random number from `minVal` to `maxVal`"},
    {"GaussianNoise", gaussian_noise, "A random number about `mean`, with deviation `halfwidth`"},
    {"Abs", absolute, "`srcVar1` without its sign"},
    {"Exponential", exponential, "`scale * exp(srcVar1 + offset)`"},
    {"WrapMinMax", wrap_min_max, "`srcVar1`, wrapped to lie from `minVal` to `maxVal`"},
    {"Equals", run_typed, "`srcVar1`", EQUALS},
    {"Int", run_typed, "Its whole part", INT},
    {"Frac", run_typed, "Its fraction", FRAC},
    {"Clamp", run_typed, "`srcVar1`, held from `min` to `max`", CLAMP},
    {"Add", run_typed, "`srcVar1 + srcVar2`", ADD},
    {"Subtract", run_typed, "`srcVar1 - srcVar2`", SUBTRACT},
    {"Multiply", run_typed, "`srcVar1 * srcVar2`", MULTIPLY},
    {"Divide", run_typed, "`srcVar1 / srcVar2`", DIVIDE},
    {"LessOrEqual", run_typed, "`lessEqualVar` if `srcVar1 <= srcVar2`, else `greaterVar`",
     LESS_OR_EQUAL},
    {"SelectFirstIfNonZero", run_typed, "`srcVar1` if it is not zero, else `srcVar2`",
     SELECT_FIRST},
    {0},
};
