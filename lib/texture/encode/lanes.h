// Vectors that hold one block in each 32-bit lane. The file that includes this defines LANES, and
// for x86 also TARGET, X86 and X86_VECTOR.
//
// Every operation is exact, or rounded as IEEE 754 prescribes, and none mixes lanes. That is why
// all instruction sets give the same bytes. A branch on any_lane() may only skip work whose result
// no lane would select.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifndef TARGET
#define TARGET
#endif

// Inlining turns a routine's channel count and palette into constants. Under the sanitizers it
// would only multiply the compile time.
#if defined(__OPTIMIZE__) && !defined(VMTC_SANITIZE)
#define INLINE static inline __attribute__((always_inline)) TARGET
#define UNROLL _Pragma("GCC unroll 16")
#else
#define INLINE static inline TARGET
#define UNROLL
#endif
#define OUTLINE static __attribute__((noinline)) TARGET

// A short loop whose count is a constant once its function is inlined.
#define EACH(i, count) UNROLL for (int i = 0; (i) < (count); (i)++) // NOLINT(*-macro-parentheses)

typedef float Float __attribute__((vector_size(LANES * 4)));
typedef int32_t Int __attribute__((vector_size(LANES * 4)));
typedef uint32_t Bits __attribute__((vector_size(LANES * 4)));
typedef Int Mask; // what a comparison gives: all ones or all zeros

// Two texels a lane, which doubles the speed of the work that is done for each texel. Arithmetic
// wraps, and the functions below read the values as signed.
typedef uint16_t Pair __attribute__((vector_size(LANES * 4)));
typedef int16_t SignedPair __attribute__((vector_size(LANES * 4)));

INLINE Float float_of(float value)
{
    return value - (Float){0};
}

INLINE Int int_of(int value)
{
    return value + (Int){0};
}

INLINE Pair pair_of(int value)
{
    return (uint16_t)value + (Pair){0};
}

INLINE Float to_float(Int value)
{
    return __builtin_convertvector(value, Float);
}

INLINE Int truncated(Float value)
{
    return __builtin_convertvector(value, Int);
}

// To the nearest, for magnitudes under 2^22: the sum has no bits left for a fraction.
INLINE Int rounded(Float value)
{
    const Float shifter = float_of(0x1.8p23f);
    return (Int)(value + shifter) - (Int)shifter;
}

INLINE Int pick(Mask mask, Int yes, Int no)
{
    return (yes & mask) | (no & ~mask);
}

INLINE Float pick_float(Mask mask, Float yes, Float no)
{
    return (Float)pick(mask, (Int)yes, (Int)no);
}

INLINE Pair pick_pair(Pair mask, Pair yes, Pair no)
{
    return (yes & mask) | (no & ~mask);
}

INLINE Float float_abs(Float value)
{
    return (Float)((Int)value & INT32_MAX);
}

// The low 16 bits of each lane, for both of its texels.
INLINE Pair both_texels(Int value)
{
    return (Pair)(((Bits)value & 0xffff) | (Bits)value << 16);
}

INLINE Int low_texel(Pair pair)
{
    return (Int)((Bits)pair << 16) >> 16;
}

INLINE Int high_texel(Pair pair)
{
    return (Int)pair >> 16;
}

#ifdef X86
#include "texture/encode/lanes_x86.h"
#else
#include "texture/encode/lanes_portable.h"
#endif

INLINE Float float_clamp(Float value, float low, float high)
{
    return float_min(float_max(value, float_of(low)), float_of(high));
}

INLINE Int pair_sum(Pair pair)
{
    return pair_dot(pair, pair_of(1));
}
