// Typed values out of a JSON tree. The first fault is reported at its place in the file, and from
// then on every function returns something harmless, so a reader tests `failed` once, at its end.
#pragma once

#include "base/json_reader.h"

typedef struct {
    Arena *arena; // for the strings that are read
    Diags *diags;
    DiagId id;
    Source source;
    const cJSON *root;
    bool failed;
} Fields;

void fields_fail(Fields *fields, const cJSON *item, const char *format, ...) PRINTF_LIKE(3, 4);

// A member of an object. One that is absent is NULL, which for `field` is a fault.
const cJSON *field(Fields *fields, const cJSON *object, const char *key);
const cJSON *field_optional(const cJSON *object, const char *key);

// All of these accept NULL for `item`, and say nothing about it.
const cJSON *first_member(Fields *fields, const cJSON *item);  // of an object
const cJSON *first_element(Fields *fields, const cJSON *item); // of an array
size_t count_from(const cJSON *first);
Str as_str(Fields *fields, const cJSON *item);
Str as_key(Fields *fields, const cJSON *item);
bool as_bool(Fields *fields, const cJSON *item);
int64_t as_int(Fields *fields, const cJSON *item, int64_t least, int64_t most);
float as_float(Fields *fields, const cJSON *item);
int as_choice(Fields *fields, const cJSON *item, const char *const *names); // `names` ends in NULL

// The elements of an array that must have exactly `count`.
void as_tuple(Fields *fields, const cJSON *item, const cJSON **elements, size_t count);
