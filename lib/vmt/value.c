// Numbers and vectors. transform.c and texture_name.c have the other types.
#include "vmt/value.h"

#include "base/number.h"
#include "vmt/numbers.h"

enum { MAX_COMPONENTS = 4 };

static bool is_vector(Str text)
{
    return text.len > 0 && (text.ptr[0] == '[' || text.ptr[0] == '{');
}

static bool is_any_of(Str text, const char *a, const char *b, const char *c)
{
    return str_is_nocase(text, a) || str_is_nocase(text, b) || str_is_nocase(text, c);
}

static Value scalar(ValueKind kind, double number)
{
    float x = (float)number;
    return (Value){kind, 1, {x, x, x, x}};
}

static double read_word(const ValueReader *reader, const VmtParam *param, Str word)
{
    bool mends = reader->dialect == DIALECT_COMMON;
    if (is_any_of(word, "true", "yes", "on")) {
        diag_report(reader->diags, DIAG_WORD_FOR_NUMBER, param->value_span,
                    mends ? "\"%.*s\" is read as 1; the game reads any word as 0, and %.*s is off"
                          : "\"%.*s\" is read as 0, like any word, so %.*s is off",
                    STR_ARG(word), STR_ARG(param->key));
        return mends;
    }
    word = word.len ? word : STR(" ");
    bool means_zero = is_any_of(word, "false", "no", "off");
    diag_report(reader->diags, means_zero ? DIAG_ODD_VALUE : DIAG_BAD_VALUE, param->value_span,
                "%.*s takes a number, and \"%.*s\" is read as 0", STR_ARG(param->key),
                STR_ARG(word));
    return 0;
}

// `rest` follows a number, and atof ignores it.
static void report_rest(const ValueReader *reader, const VmtParam *param, Str number, Str rest,
                        int wanted)
{
    Numbers all = numbers_scan(param->value);
    bool is_list = all.count > 1 && !all.run_together && all.rest.len == 0;
    bool is_suffix = str_is_nocase(rest, "f") || str_is(rest, ";") || str_is(rest, ",") ||
                     str_starts_with(str_trim(rest), STR("//"));
    if (all.first_comma == 1 && numbers_have_decimal_comma(&all, wanted)) {
        diag_report(reader->diags, DIAG_DECIMAL_COMMA, param->value_span,
                    "\"%.*s\" seems to have a decimal comma; %.*s is read as %.*s",
                    STR_ARG(param->value), STR_ARG(param->key), STR_ARG(number));
    } else if (is_list && wanted > 1) {
        diag_report(reader->diags, DIAG_BAD_VALUE, param->value_span,
                    "with no brackets this is no vector, so %.*s is the one number %.*s",
                    STR_ARG(param->key), STR_ARG(number));
        diag_hint(reader->diags, "put the numbers in [ ], with only spaces between them");
    } else {
        diag_report(reader->diags, is_suffix ? DIAG_ODD_VALUE : DIAG_BAD_VALUE, param->value_span,
                    "%.*s is read as %.*s, and the \"%.*s\" after that is ignored",
                    STR_ARG(param->key), STR_ARG(number), STR_ARG(rest));
    }
}

// Text that is not a vector, as atof reads it. Its kind is VALUE_STRING unless all of it is used.
static double read_number(const ValueReader *reader, const VmtParam *param, int wanted,
                          ValueKind *kind)
{
    Str text = str_trim(param->value);
    double number;
    int64_t whole;
    size_t used = number_scan(text, &number);
    *kind = VALUE_STRING;
    if (used == 0 && text.len > 1 && text.ptr[0] == ',' && ascii_is_digit(text.ptr[1]))
        diag_report(reader->diags, DIAG_DECIMAL_COMMA, param->value_span,
                    "\"%.*s\" seems to have a decimal comma; %.*s is read as 0", STR_ARG(text),
                    STR_ARG(param->key));
    else if (used == 0)
        return read_word(reader, param, text);
    else if (used < text.len)
        report_rest(reader, param, str_slice(text, 0, used), str_skip(text, used), wanted);
    else
        *kind = number_parse_int(text, &whole) ? VALUE_INT : VALUE_FLOAT;
    return number;
}

// Returns false if the engine, or the dialect, gives up on the vector.
static bool check_vector(const ValueReader *reader, const VmtParam *param, const Numbers *numbers,
                         int wanted)
{
    Diags *diags = reader->diags;
    Span span = param->value_span;
    bool is_closed =
        numbers->rest.len && (numbers->rest.ptr[0] == ']' || numbers->rest.ptr[0] == '}');
    if (numbers_have_decimal_comma(numbers, wanted)) {
        diag_report(diags, DIAG_DECIMAL_COMMA, span,
                    "\"%.*s\" seems to have decimal commas, so %.*s keeps its default",
                    STR_ARG(param->value), STR_ARG(param->key));
        return false;
    }
    if (numbers->count == 0 ||
        (numbers->rest.len && !is_closed && numbers->count < MAX_COMPONENTS)) {
        diag_report(diags, DIAG_BAD_VALUE, span,
                    "\"%.*s\" is not a list of numbers, so %.*s keeps its default",
                    STR_ARG(param->value), STR_ARG(param->key));
        return false;
    }
    if (numbers->first_comma && numbers->first_comma < MAX_COMPONENTS) {
        bool mends = reader->dialect == DIALECT_COMMON;
        diag_report(diags, DIAG_VECTOR_COMMAS, span,
                    mends ? "the commas are read as spaces; in the game, %.*s keeps its default"
                          : "a comma is not a number, so %.*s keeps its default",
                    STR_ARG(param->key));
        return mends;
    }
    if (numbers->rest.len == 0)
        diag_report(diags, DIAG_ODD_VALUE, span, "the vector has no closing bracket");
    if (numbers->run_together)
        diag_report(diags, DIAG_ODD_VALUE, span, "two numbers have no space between them");
    return true;
}

static bool read_vector(const ValueReader *reader, const VmtParam *param, int wanted, Value *result)
{
    Str text = str_trim(param->value);
    Numbers numbers = numbers_scan(str_skip(text, 1));
    if (!check_vector(reader, param, &numbers, wanted))
        return false;
    *result = (Value){VALUE_VECTOR, MIN(numbers.count, MAX_COMPONENTS)};
    for (int i = 0; i < result->count; i++)
        result->v[i] = (float)numbers.values[i] / (text.ptr[0] == '{' ? 255.0f : 1.0f);
    return true;
}

static bool read_scalar(const ValueReader *reader, const VmtParam *param, double *number,
                        ValueKind *kind)
{
    if (!is_vector(str_trim(param->value))) {
        *number = read_number(reader, param, 1, kind);
        return true;
    }
    Value vector;
    int written = numbers_scan(str_skip(str_trim(param->value), 1)).count;
    if (!read_vector(reader, param, written == 2 ? 1 : written, &vector))
        return false;
    bool all_equal = true;
    for (int i = 1; i < vector.count; i++)
        all_equal &= vector.v[i] == vector.v[0];
    diag_report(reader->diags, all_equal ? DIAG_ODD_VALUE : DIAG_BAD_VALUE, param->value_span,
                "%.*s takes one number, so only the vector's first is read", STR_ARG(param->key));
    *number = vector.v[0];
    *kind = VALUE_VECTOR;
    return true;
}

bool value_float(const ValueReader *reader, const VmtParam *param, float *result)
{
    double number;
    ValueKind kind;
    if (!read_scalar(reader, param, &number, &kind))
        return false;
    *result = (float)number;
    return true;
}

// atoi stops at an exponent, where truncating a float does not.
static int leading_integer(Str text)
{
    size_t end = text.len > 0 && (text.ptr[0] == '-' || text.ptr[0] == '+');
    while (end < text.len && ascii_is_digit(text.ptr[end]))
        end++;
    double number;
    number_scan(str_slice(text, 0, end), &number);
    return number_to_int(number);
}

static bool read_integer(const ValueReader *reader, const VmtParam *param, bool is_switch,
                         int *result)
{
    double number, ignored;
    ValueKind kind;
    if (!read_scalar(reader, param, &number, &kind))
        return false;
    Str text = str_trim(param->value);
    bool has_junk = kind == VALUE_STRING && number_scan(text, &ignored) > 0;
    *result = has_junk ? leading_integer(text) : number_to_int(number);
    if (number != *result && (!is_switch || *result == 0)) {
        diag_report(reader->diags, DIAG_BAD_VALUE, param->value_span,
                    "%.*s takes a whole number, so \"%.*s\" is read as %d%s", STR_ARG(param->key),
                    STR_ARG(text), *result, is_switch ? ", which is off" : "");
        diag_hint(reader->diags, is_switch ? "write 0 or 1" : "write a whole number");
    }
    return true;
}

bool value_int(const ValueReader *reader, const VmtParam *param, int *result)
{
    return read_integer(reader, param, false, result);
}

bool value_bool(const ValueReader *reader, const VmtParam *param, bool *result)
{
    int number;
    if (!read_integer(reader, param, true, &number))
        return false;
    *result = number != 0;
    return true;
}

bool value_vector(const ValueReader *reader, const VmtParam *param, int wanted, Value *result)
{
    if (!is_vector(str_trim(param->value))) {
        ValueKind kind;
        double number = read_number(reader, param, wanted, &kind);
        *result = scalar(kind, number);
        return true;
    }
    if (!read_vector(reader, param, wanted, result))
        return false;
    if (result->count != wanted) {
        bool is_short = result->count < wanted;
        diag_report(reader->diags, is_short ? DIAG_BAD_VALUE : DIAG_ODD_VALUE, param->value_span,
                    "%.*s takes %d numbers and has %d; the rest %s", STR_ARG(param->key), wanted,
                    result->count, is_short ? "are 0" : "are ignored");
        diag_hint(reader->diags, "write %d numbers", wanted);
    }
    return true;
}

Value value_as_spelt(Str text, Dialect dialect)
{
    const ValueReader quiet = {.dialect = dialect};
    const VmtParam param = {.value = str_trim(text)};
    Value value = {VALUE_MATRIX, 6};
    if (value_matrix(&quiet, &param, value.v))
        return value;
    if (is_vector(param.value)) {
        int written = numbers_scan(str_skip(param.value, 1)).count;
        return read_vector(&quiet, &param, written, &value) ? value : (Value){VALUE_STRING};
    }
    ValueKind kind;
    double number = read_number(&quiet, &param, 1, &kind);
    return scalar(kind, number);
}

static Str as_name(Arena *arena, Str text)
{
    Str name = str_without_suffix_nocase(vfs_clean_name(arena, text), STR(".vtf"));
    return name.len ? name : text;
}

bool values_agree(Arena *arena, Str a, Str b)
{
    Value first = value_as_spelt(a, DIALECT_SDK2013), second = value_as_spelt(b, DIALECT_SDK2013);
    if (first.kind == VALUE_STRING || second.kind == VALUE_STRING)
        return str_equal(as_name(arena, a), as_name(arena, b));
    bool agree = first.count == second.count;
    for (int i = 0; i < first.count; i++)
        agree &= first.v[i] == second.v[i];
    return agree;
}
