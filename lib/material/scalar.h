// Arithmetic that remembers itself. Rules and proxies compute with Scalars as they would with
// floats; whatever depends on time or on the game is also written down as a list of operations,
// and whatever does not has folded away.
#pragma once

#include "material/plan.h"

// Where operations are written down.
typedef struct {
    Arena *arena;
    Plan *plan;
} Tape;

// Up to four components, or the two rows of a texture transform: a b tx, c d ty.
typedef struct {
    Scalar v[6];
} Vector;

static inline Scalar constant(float value)
{
    return (Scalar){.value = value};
}

static inline bool is_constant(Scalar s, float value)
{
    return !s.op && s.value == value;
}

// A named input. A second call with the same name gives the first one's neutral values.
Vector input_vector(Tape *tape, Str name, size_t count, const float *neutral);
Scalar input_scalar(Tape *tape, const char *name, float neutral);
const OpInput *input_find(const Tape *tape, Str name);

Scalar unary(Tape *tape, OpKind kind, Scalar a);
Scalar binary(Tape *tape, OpKind kind, Scalar a, Scalar b);
Scalar add(Tape *tape, Scalar a, Scalar b);
Scalar subtract(Tape *tape, Scalar a, Scalar b);
Scalar multiply(Tape *tape, Scalar a, Scalar b);
Scalar divide(Tape *tape, Scalar a, Scalar b); // 0 if b is
Scalar scaled(Tape *tape, Scalar a, float factor, float offset);
Scalar at_least(Tape *tape, Scalar a, float least);
Scalar clamped(Tape *tape, Scalar a, float least, float most);

// Truth values are 0 and 1.
Scalar choose(Tape *tape, Scalar condition, Scalar if_true, Scalar if_false);
Scalar is_below(Tape *tape, Scalar a, Scalar b);
Scalar differs(Tape *tape, Scalar a, float value);
Scalar either(Tape *tape, Scalar a, Scalar b);

Vector vector_splat(Scalar s);
Vector vector_identity(void);                           // the transform that changes nothing
Vector vector_multiply(Tape *tape, Vector a, Vector b); // of the first three components
Scalar differs_from_identity(Tape *tape, Vector transform);
