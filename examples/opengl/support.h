// Files and JSON for a program that may simply stop when something is wrong.
#pragma once

#include <cjson/cJSON.h>
#include <stdbool.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

__attribute__((noreturn, format(printf, 1, 2))) void fail(const char *format, ...);

// Zeroed memory.
void *allocate(size_t count, size_t size);

// The caller frees the bytes, which have a 0 after them. `folder` and `size` may be NULL.
char *read_file(const char *folder, const char *name, size_t *size);
cJSON *read_json(const char *folder, const char *name);

// NULL if there is no such key. The other accessors fail instead.
cJSON *find(const cJSON *object, const char *key);
cJSON *get(const cJSON *object, const char *key);
const char *text(const cJSON *string);
bool is(const cJSON *string, const char *value);

// A whole number from 0 to 2^24.
int whole(const cJSON *number);

// Copies as many numbers as `array` has, up to `count`.
void read_floats(const cJSON *array, float *floats, int count);
