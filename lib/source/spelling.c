#include "source/spelling.h"

#include "base/number.h"
#include "vmt/value.h"

static bool values_are_equal(const Value *a, const Value *b)
{
    bool are_equal = a->count == b->count;
    for (int i = 0; i < a->count; i++)
        are_equal &= a->v[i] == b->v[i];
    return are_equal;
}

static Str spell_matrix(Arena *arena, const float m[6])
{
    const float rows[16] = {m[0], m[1], 0, m[2], m[3], m[4], 0, m[5], 0, 0, 1, 0, 0, 0, 0, 1};
    Buf text = {.arena = arena};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        buf_char(&text, i ? ' ' : '[');
        buf_float(&text, rows[i]);
    }
    buf_char(&text, ']');
    return buf_str(&text);
}

// The numbers and brackets stay as they were written.
static Str without_commas(Arena *arena, Str text)
{
    Buf plain = {.arena = arena};
    for (size_t i = 0; i < text.len; i++) {
        if (text.ptr[i] != ',')
            buf_char(&plain, text.ptr[i]);
        else if (i + 1 < text.len && text.ptr[i + 1] != ' ')
            buf_char(&plain, ' ');
    }
    return buf_str(&plain);
}

static Str respell(Arena *arena, Str text, Value meant, Value in_game)
{
    if (values_are_equal(&meant, &in_game))
        return text;
    return meant.kind == VALUE_MATRIX   ? spell_matrix(arena, meant.v)
           : meant.kind == VALUE_VECTOR ? without_commas(arena, text)
                                        : str_from_float(arena, meant.v[0]);
}

// Has no numbers if the parameter would keep its default.
static Value read_as_type(Str text, ParamType type, Dialect dialect)
{
    const ValueReader quiet = {.dialect = dialect};
    const VmtParam param = {.value = text};
    Value value = {VALUE_MATRIX, param_types[type].components};
    bool is_read = type == TYPE_MATRIX ? value_matrix(&quiet, &param, value.v)
                                       : value_vector(&quiet, &param, value.count, &value);
    return is_read ? value : (Value){0};
}

Str respell_as_type(Arena *arena, Str text, ParamType type)
{
    if (param_types[type].components == 0)
        return text;
    return respell(arena, text, read_as_type(text, type, DIALECT_COMMON),
                   read_as_type(text, type, DIALECT_SDK2013));
}

Str respell_untyped(Arena *arena, Str text)
{
    return respell(arena, text, value_as_spelt(text, DIALECT_COMMON),
                   value_as_spelt(text, DIALECT_SDK2013));
}
