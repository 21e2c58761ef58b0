// Numbers to and from text. The C library's versions follow the user's locale; these do not.
#pragma once

#include "base/str.h"

// Reads a decimal number from the start of `text`, after any white space, as strtod does but with
// no hexadecimal, "inf" or "nan". Returns the bytes used, 0 if there is no number. The value is
// cut down to the range of a float.
size_t number_scan(Str text, double *value);

// The whole of `text` must be the number.
bool number_parse(Str text, double *value);
bool number_parse_int(Str text, int64_t *value);

// Truncates towards zero, without overflow.
int number_to_int(double value);

// The shortest decimal that reads back as the same float. NaN is written as 0, and an infinity as
// the largest float, since JSON has neither.
void buf_float(Buf *buf, float value);
void buf_int(Buf *buf, int64_t value);
Str str_from_float(Arena *arena, float value);

Str str_from_size(Arena *arena, uint64_t bytes); // "12.3 MB"
