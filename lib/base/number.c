#include "base/number.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

static double times_power_of_ten(double value, int exponent)
{
    static const double exact[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                   1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    size_t size = (size_t)abs(exponent);
    double power = size < COUNT_OF(exact) ? exact[size] : pow(10, (double)MIN(size, 300));
    return exponent < 0 ? value / power : value * power;
}

static bool scan_sign(Str text, size_t *at)
{
    bool signed_ = *at < text.len && (text.ptr[*at] == '-' || text.ptr[*at] == '+');
    return signed_ && text.ptr[(*at)++] == '-';
}

static int scan_exponent(Str text, size_t *end)
{
    size_t at = *end;
    if (at >= text.len || ascii_lower(text.ptr[at++]) != 'e')
        return 0;
    bool negative = scan_sign(text, &at);
    int exponent = 0;
    while (at < text.len && ascii_is_digit(text.ptr[at])) {
        exponent = MIN(exponent, 9999) * 10 + (text.ptr[at] - '0');
        *end = ++at;
    }
    return negative ? -exponent : exponent;
}

size_t number_scan(Str text, double *value)
{
    size_t at = 0, digits = 0;
    while (at < text.len && ascii_is_space(text.ptr[at]))
        at++;
    bool negative = scan_sign(text, &at), past_point = false;

    uint64_t mantissa = 0;
    int exponent = 0;
    for (; at < text.len; at++) {
        char c = text.ptr[at];
        if (c == '.' && !past_point) {
            past_point = true;
            continue;
        }
        if (!ascii_is_digit(c))
            break;
        digits++;
        if (mantissa < UINT64_MAX / 100) {
            mantissa = mantissa * 10 + (uint64_t)(c - '0');
            exponent -= past_point;
        } else {
            exponent += !past_point;
        }
    }
    *value = 0;
    if (digits == 0)
        return 0;
    exponent += scan_exponent(text, &at);
    double size = fmin(times_power_of_ten((double)mantissa, exponent), FLT_MAX);
    *value = negative ? -size : size;
    return at;
}

bool number_parse(Str text, double *value)
{
    return number_scan(text, value) == text.len && text.len > 0;
}

bool number_parse_int(Str text, int64_t *value)
{
    size_t at = 0;
    bool negative = scan_sign(text, &at);
    *value = 0;
    if (at == text.len || text.len - at > 18)
        return false;
    for (; at < text.len; at++) {
        if (!ascii_is_digit(text.ptr[at]))
            return false;
        *value = *value * 10 + (text.ptr[at] - '0');
    }
    *value = negative ? -*value : *value;
    return true;
}

int number_to_int(double value)
{
    return isnan(value) ? 0 : (int)fmax(fmin(value, INT_MAX), -INT_MAX);
}

// Writes `digits` with the last `decimals` of them after a point.
static void buf_fixed(Buf *buf, uint64_t digits, int decimals)
{
    char text[32];
    size_t at = sizeof text;
    for (int place = 0; digits || place <= decimals; place++, digits /= 10) {
        if (place == decimals && place > 0)
            text[--at] = '.';
        text[--at] = (char)('0' + digits % 10);
    }
    buf_bytes(buf, text + at, sizeof text - at);
}

void buf_int(Buf *buf, int64_t value)
{
    if (value < 0)
        buf_char(buf, '-');
    buf_fixed(buf, value < 0 ? -(uint64_t)value : (uint64_t)value, 0);
}

void buf_float(Buf *buf, float value)
{
    float size = isnan(value) ? 0 : fminf(fabsf(value), FLT_MAX);
    if (value < 0)
        buf_char(buf, '-');
    if (size < 1e9f && size == truncf(size)) {
        buf_fixed(buf, (uint64_t)size, 0);
        return;
    }
    int decimals = -(int)floor(log10((double)size));
    double digits = round(times_power_of_ten(size, decimals));
    for (int more = 0; more < 9 && (float)times_power_of_ten(digits, -decimals) != size; more++)
        digits = round(times_power_of_ten(size, ++decimals));
    for (; fmod(digits, 10) == 0 && digits > 0; decimals--)
        digits /= 10;

    bool plain = decimals >= 0 && decimals <= 12;
    buf_fixed(buf, (uint64_t)digits, plain ? decimals : 0);
    if (!plain) {
        buf_char(buf, 'e');
        buf_int(buf, -decimals);
    }
}

Str str_from_float(Arena *arena, float value)
{
    Buf buf = {.arena = arena};
    buf_float(&buf, value);
    return buf_str(&buf);
}

Str str_from_size(Arena *arena, uint64_t bytes)
{
    static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB"};
    size_t unit = 0;
    double size = (double)bytes;
    for (; size >= 999.95 && unit + 1 < COUNT_OF(units); unit++)
        size /= 1000;
    Buf buf = {.arena = arena};
    buf_fixed(&buf, unit ? (uint64_t)round(size * 10) : bytes, unit ? 1 : 0);
    buf_format(&buf, " %s", units[unit]);
    return buf_str(&buf);
}
