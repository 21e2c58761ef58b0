// Reads a parameter's text as the type that its shader wants, and reports what is odd about it.
#pragma once

#include "vmt/vmt.h"

typedef struct {
    Arena *arena;
    Diags *diags; // NULL to read quietly
    Dialect dialect;
} ValueReader;

typedef enum { VALUE_STRING, VALUE_INT, VALUE_FLOAT, VALUE_VECTOR, VALUE_MATRIX } ValueKind;

typedef struct {
    ValueKind kind; // how it was written
    int count;      // of numbers written: 1 for a scalar, 1 to 4 for a vector, 6 for a matrix
    float v[6];     // a scalar fills the first four; what a vector lacks is 0; {} is divided by 255
} Value;

// Each of these returns false, and leaves the result alone, if the parameter keeps its default.

bool value_float(const ValueReader *reader, const VmtParam *param, float *result);
bool value_int(const ValueReader *reader, const VmtParam *param, int *result);
bool value_bool(const ValueReader *reader, const VmtParam *param, bool *result);

// `wanted` is how many components the shader reads: fewer draw a warning, and more a lint.
bool value_vector(const ValueReader *reader, const VmtParam *param, int wanted, Value *result);

// Two rows: u' = m[0] u + m[1] v + m[2], and v' = m[3] u + m[4] v + m[5].
bool value_matrix(const ValueReader *reader, const VmtParam *param, float m[6]);

// Types text by its spelling alone, with no messages: for proxy variables and arguments.
Value value_as_spelt(Str text, Dialect dialect);

// Whether two spellings mean one thing: "1" and "1.0", or "a/b" and "A\b.vtf".
bool values_agree(Arena *arena, Str a, Str b);

typedef struct {
    Str name;               // clean, relative to materials/, with no ".vtf": "brick/wall01"
    bool is_engine;         // "env_cubemap" or "_rt_*", which have no file
    Str usual;              // "materials/brick/wall01.vtf", for vfs_explain_missing
    StrList vtfs, pictures; // the files that it may mean, best first, for vfs_find_any
} TextureName;

// With `prefer_hdr`, N.hdr.vtf comes before N.vtf.
// A name that is blank, or leads outside materials/, is reported and gives false.
bool value_texture(const ValueReader *reader, const VmtParam *param, bool prefer_hdr,
                   TextureName *result);
