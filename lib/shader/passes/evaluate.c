// Constant folding. Functions are computed in double precision and then rounded, so that the result
// does not depend on the C library's last bit. Whatever has no finite value is left to the GPU.
#include "shader/passes/simplify.h"

#include <float.h>
#include <math.h>

enum { MAX_OPERANDS = 3 };

static double clamp(double x, double low, double high)
{
    return fmin(fmax(x, low), high);
}

static double smoothstep(double low, double high, double x)
{
    double t = clamp((x - low) / (high - low), 0, 1);
    return low < high ? t * t * (3 - 2 * t) : NAN;
}

// The next three functions give NaN or false for an operation that is not theirs.

static double real_result(uint32_t op, double a, double b, double c)
{
    // clang-format off
    switch (op) {
    case SpvOpFNegate:           return -a;
    case SpvOpFAdd:              return a + b;
    case SpvOpFSub:              return a - b;
    case SpvOpFMul:
    case SpvOpVectorTimesScalar: return a * b;
    case SpvOpFDiv:              return a / b;
    case SpvOpFMod:              return a - b * floor(a / b);
    case SpvOpDPdx:
    case SpvOpDPdy:
    case SpvOpFwidth:            return 0;
    case GLSL_OP(FAbs):          return fabs(a);
    case GLSL_OP(FSign):         return (a > 0) - (a < 0);
    case GLSL_OP(Floor):         return floor(a);
    case GLSL_OP(Ceil):          return ceil(a);
    case GLSL_OP(Trunc):         return trunc(a);
    case GLSL_OP(Fract):         return a - floor(a);
    case GLSL_OP(Sin):           return sin(a);
    case GLSL_OP(Cos):           return cos(a);
    case GLSL_OP(Pow):           return a > 0 || (a == 0 && b > 0) ? pow(a, b) : NAN;
    case GLSL_OP(Exp):           return exp(a);
    case GLSL_OP(Exp2):          return exp2(a);
    case GLSL_OP(Log):           return log(a);
    case GLSL_OP(Log2):          return log2(a);
    case GLSL_OP(Sqrt):          return sqrt(a);
    case GLSL_OP(InverseSqrt):   return 1 / sqrt(a);
    case GLSL_OP(FMin):          return b < a ? b : a;
    case GLSL_OP(FMax):          return a < b ? b : a;
    case GLSL_OP(FClamp):        return clamp(a, b, c);
    case GLSL_OP(FMix):          return a * (1 - c) + b * c;
    case GLSL_OP(Step):          return b >= a;
    case GLSL_OP(SmoothStep):    return smoothstep(a, b, c);
    default:                     return NAN;
    }
    // clang-format on
}

static bool compare(uint32_t op, Number a, Number b, uint32_t *result)
{
    // clang-format off
    switch (op) {
    case SpvOpIEqual:
    case SpvOpLogicalEqual:         *result = a.u == b.u; return true;
    case SpvOpINotEqual:
    case SpvOpLogicalNotEqual:      *result = a.u != b.u; return true;
    case SpvOpSLessThan:            *result = a.i < b.i;  return true;
    case SpvOpSLessThanEqual:       *result = a.i <= b.i; return true;
    case SpvOpSGreaterThan:         *result = a.i > b.i;  return true;
    case SpvOpSGreaterThanEqual:    *result = a.i >= b.i; return true;
    case SpvOpULessThan:            *result = a.u < b.u;  return true;
    case SpvOpULessThanEqual:       *result = a.u <= b.u; return true;
    case SpvOpUGreaterThan:         *result = a.u > b.u;  return true;
    case SpvOpUGreaterThanEqual:    *result = a.u >= b.u; return true;
    case SpvOpFOrdEqual:            *result = a.f == b.f; return true;
    case SpvOpFUnordNotEqual:       *result = a.f != b.f; return true;
    case SpvOpFOrdNotEqual:         *result = islessgreater(a.f, b.f); return true;
    case SpvOpFOrdLessThan:         *result = a.f < b.f;  return true;
    case SpvOpFOrdLessThanEqual:    *result = a.f <= b.f; return true;
    case SpvOpFOrdGreaterThan:      *result = a.f > b.f;  return true;
    case SpvOpFOrdGreaterThanEqual: *result = a.f >= b.f; return true;
    default:                        return false;
    }
    // clang-format on
}

// In 64 bits nothing here overflows. Where SPIR-V leaves the result undefined, any will do.
static bool integer_result(uint32_t op, Number a, Number b, Number c, int64_t *result)
{
    int64_t x = a.i, y = b.i, divisor = y ? y : 1, remainder = x % divisor;
    bool signs_differ = remainder && (remainder < 0) != (y < 0);
    // clang-format off
    switch (op) {
    case SpvOpSNegate:              *result = -x; return true;
    case SpvOpIAdd:                 *result = x + y; return true;
    case SpvOpISub:                 *result = x - y; return true;
    case SpvOpIMul:                 *result = x * y; return true;
    case SpvOpSDiv:                 *result = x / divisor; return true;
    case SpvOpSMod:                 *result = remainder + (signs_differ ? y : 0); return true;
    case SpvOpUDiv:                 *result = a.u / (uint32_t)divisor; return true;
    case SpvOpUMod:                 *result = a.u % (uint32_t)divisor; return true;
    case SpvOpNot:                  *result = ~a.u; return true;
    case SpvOpLogicalNot:           *result = !a.u; return true;
    case SpvOpLogicalAnd:
    case SpvOpBitwiseAnd:           *result = a.u & b.u; return true;
    case SpvOpLogicalOr:
    case SpvOpBitwiseOr:            *result = a.u | b.u; return true;
    case SpvOpBitwiseXor:           *result = a.u ^ b.u; return true;
    case SpvOpShiftLeftLogical:     *result = a.u << b.u % 32; return true;
    case SpvOpShiftRightLogical:    *result = a.u >> b.u % 32; return true;
    case SpvOpShiftRightArithmetic: *result = x >> b.u % 32; return true;
    case SpvOpSelect:               *result = a.u ? b.u : c.u; return true;
    case SpvOpBitcast:              *result = a.u; return true;
    case GLSL_OP(SAbs):             *result = MAX(x, -x); return true;
    case GLSL_OP(SMin):             *result = MIN(x, y); return true;
    case GLSL_OP(SMax):             *result = MAX(x, y); return true;
    case GLSL_OP(SClamp):           *result = MIN(MAX(x, y), c.i); return true;
    default:                        return false;
    }
    // clang-format on
}

static bool store_real(double value, Number *result)
{
    if (!(fabs(value) <= FLT_MAX))
        return false;
    result->f = (float)value;
    return true;
}

static bool evaluate_lane(uint32_t op, Number a, Number b, Number c, Number *result)
{
    int64_t integer;
    if (compare(op, a, b, &result->u))
        return true;
    if (op == SpvOpConvertSToF || op == SpvOpConvertUToF)
        return store_real(op == SpvOpConvertSToF ? (double)a.i : (double)a.u, result);
    if ((op == SpvOpConvertFToS || op == SpvOpConvertFToU) && fabsf(a.f) < 0x1p32f)
        integer = (int64_t)a.f;
    else if (!integer_result(op, a, b, c, &integer))
        return store_real(real_result(op, a.f, b.f, c.f), result);
    result->u = (uint32_t)integer;
    return true;
}

static double dot(const Constant *a, const Constant *b)
{
    double sum = 0;
    for (uint32_t i = 0; i < a->count; i++)
        sum += (double)a->lanes[i].f * b->lanes[i].f;
    return sum;
}

static bool evaluate(uint32_t op, const Constant *in, uint32_t lane, Number *result)
{
    switch (op) {
    case SpvOpDot:
        return store_real(dot(&in[0], &in[1]), result);
    case GLSL_OP(Length):
        return store_real(sqrt(dot(in, in)), result);
    case GLSL_OP(Normalize):
        return store_real(in->lanes[lane].f / sqrt(dot(in, in)), result);
    case SpvOpAny: // a short vector's lanes repeat
        result->u = in->lanes[0].u | in->lanes[1].u | in->lanes[2].u | in->lanes[3].u;
        return true;
    case SpvOpAll:
        result->u = in->lanes[0].u & in->lanes[1].u & in->lanes[2].u & in->lanes[3].u;
        return true;
    default:
        return evaluate_lane(op, in[0].lanes[lane], in[1].lanes[lane], in[2].lanes[lane], result);
    }
}

Id fold_constants(Builder *builder, const Inst *inst)
{
    const Module *module = builder->module;
    if (inst->count > MAX_OPERANDS || op_traits(inst->op).literal_count)
        return 0;
    for (uint32_t i = 0; i < inst->count; i++)
        if (!inst_is_constant(inst_at(module, inst->args[i])))
            return 0;

    Constant operands[MAX_OPERANDS] = {0};
    for (uint32_t i = 0; i < inst->count; i++)
        if (!constant_read(module, inst->args[i], &operands[i]))
            return 0;
    if (!type_is_computable(module, inst->type))
        return 0;
    Number lanes[MAX_LANES] = {0};
    for (uint32_t i = 0; i < type_lanes(inst_at(module, inst->type)); i++)
        if (!evaluate(inst->op, operands, i, &lanes[i]))
            return 0;
    return builder_constant(builder, inst->type, lanes);
}
