// Texture transforms: "center .5 .5 scale 1 1 rotate 0 translate 0 0", or a 4x4 matrix.
#include "vmt/numbers.h"
#include "vmt/value.h"

#include <float.h>
#include <math.h>

enum { CENTER, SCALE, ROTATE, TRANSLATE, PART_COUNT };

static const struct {
    const char *word;
    int count;
    double fallback;
} parts[PART_COUNT] = {
    [CENTER] = {"center", 2, 0.5},
    [SCALE] = {"scale", 2, 1},
    [ROTATE] = {"rotate", 1, 0},
    [TRANSLATE] = {"translate", 2, 0},
};

typedef struct {
    double values[PART_COUNT][2];
    int parts_read;
    bool is_exact; // so far it is what the engine reads
    bool has_commas, has_decimal_comma;
    Str rest;
} Transform;

static int part_at(Str text)
{
    int part = 0;
    while (part < PART_COUNT && !str_starts_with_nocase(text, str_from(parts[part].word)))
        part++;
    return part;
}

static bool read_part(Transform *transform)
{
    int part = part_at(transform->rest);
    if (part == PART_COUNT)
        return false;
    Numbers numbers = numbers_scan(str_skip(transform->rest, str_from(parts[part].word).len));
    if (numbers.count == 0)
        return false;
    int wanted = parts[part].count;
    bool is_last = ++transform->parts_read == PART_COUNT; // and what follows it is ignored
    transform->is_exact &= part == transform->parts_read - 1 &&
                           (numbers.count == wanted || (is_last && numbers.count > wanted));
    transform->has_commas |= numbers.first_comma && (!is_last || numbers.first_comma < wanted);
    transform->has_decimal_comma |= numbers.tight_comma; // "scale 1,5" may be one number or two
    transform->values[part][0] = numbers.values[0];
    transform->values[part][1] = numbers.values[numbers.count > 1];
    transform->rest = numbers.rest;
    return true;
}

static float to_float(double value)
{
    return (float)fmax(fmin(value, FLT_MAX), -FLT_MAX) + 0.0f; // the sum turns -0 into 0
}

// uv' = R S (uv - center) + center + translate
static void compose(const Transform *transform, float m[6])
{
    const double *center = transform->values[CENTER], *scale = transform->values[SCALE];
    double degrees = fmod(transform->values[ROTATE][0], 360);
    double radians = degrees * (3.14159265358979323846 / 180), c = cos(radians), s = sin(radians);
    if (fmod(degrees, 90) == 0) {
        c = round(c);
        s = round(s);
    }
    double rows[2][2] = {{c * scale[0], -s * scale[1]}, {s * scale[0], c * scale[1]}};
    for (int i = 0; i < 2; i++) {
        m[3 * i] = to_float(rows[i][0]);
        m[3 * i + 1] = to_float(rows[i][1]);
        m[3 * i + 2] = to_float(center[i] + transform->values[TRANSLATE][i] -
                                rows[i][0] * center[0] - rows[i][1] * center[1]);
    }
}

static bool not_a_transform(const ValueReader *reader, const VmtParam *param,
                            bool has_decimal_comma)
{
    diag_report(reader->diags, has_decimal_comma ? DIAG_DECIMAL_COMMA : DIAG_BAD_VALUE,
                param->value_span, "\"%.*s\" %s, so %.*s keeps its default", STR_ARG(param->value),
                has_decimal_comma ? "seems to have decimal commas" : "is not a transform",
                STR_ARG(param->key));
    if (!has_decimal_comma)
        diag_hint(reader->diags, "%s, or 16 numbers in [ ]",
                  diag_specs[DIAG_PARTIAL_TRANSFORM].hint);
    return false;
}

// Returns whether the dialect reads a slip as it was meant.
static bool report_slip(const ValueReader *reader, const VmtParam *param, DiagId id)
{
    bool mends = reader->dialect == DIALECT_COMMON;
    diag_report(reader->diags, id, param->value_span,
                mends ? "%.*s %s; it is read as meant, but the game leaves it unset"
                      : "%.*s %s, so it is left unset",
                STR_ARG(param->key),
                id == DIAG_VECTOR_COMMAS ? "has commas"
                                         : "does not have all seven numbers in order");
    return mends;
}

// Row by row, applied to (u, v, 0, 1).
static bool read_sixteen(const ValueReader *reader, const VmtParam *param, Str text, float m[6])
{
    static const int places[6] = {0, 1, 3, 4, 5, 7};
    Numbers numbers = numbers_scan(str_skip(text, 1));
    bool has_decimal_comma = numbers_have_decimal_comma(&numbers, 16) ||
                             (numbers.tight_comma && numbers_scan(numbers.rest).count > 0);
    if (numbers.count < 16 || has_decimal_comma)
        return not_a_transform(reader, param, has_decimal_comma);
    if (numbers.first_comma && !report_slip(reader, param, DIAG_VECTOR_COMMAS))
        return false;
    for (int i = 0; i < 6; i++)
        m[i] = to_float(numbers.values[places[i]]);
    return true;
}

bool value_matrix(const ValueReader *reader, const VmtParam *param, float m[6])
{
    Transform transform = {.is_exact = true, .rest = str_trim(param->value)};
    if (str_starts_with(transform.rest, STR("[")))
        return read_sixteen(reader, param, transform.rest, m);
    for (int part = 0; part < PART_COUNT; part++)
        transform.values[part][0] = transform.values[part][1] = parts[part].fallback;
    while (transform.parts_read < PART_COUNT && read_part(&transform)) {
    }
    bool is_whole = transform.parts_read == PART_COUNT;
    if (transform.has_decimal_comma || transform.parts_read == 0 ||
        (!is_whole && transform.rest.len))
        return not_a_transform(reader, param, transform.has_decimal_comma);
    if (!(is_whole && transform.is_exact) && !report_slip(reader, param, DIAG_PARTIAL_TRANSFORM))
        return false;
    if (transform.has_commas && !report_slip(reader, param, DIAG_VECTOR_COMMAS))
        return false;
    compose(&transform, m);
    return true;
}
