// Writes JSON as a stream. Output is valid UTF-8 whatever bytes go in.
//
// Every function takes the member's key, or NULL inside an array and at the top.
#pragma once

#include "base/str.h"

// Start with (Json){.buf = {.arena = arena}}. Set `depth` to write a piece for json_raw.
typedef struct {
    Buf buf;
    int depth;
    int line_depth; // the depth of the outermost open one-line container, or 0
    bool has_items, has_key;
} Json;

typedef enum { JSON_BLOCK, JSON_LINE } JsonLayout; // an item a line, or all on one

void json_begin_object(Json *json, const char *key, JsonLayout layout);
void json_end_object(Json *json);
void json_begin_array(Json *json, const char *key, JsonLayout layout);
void json_end_array(Json *json);

// For a key that is not a C string. The value follows, with NULL for its key.
void json_key(Json *json, Str key);

void json_str(Json *json, const char *key, Str value);
void json_text(Json *json, const char *key, const char *value);
void json_int(Json *json, const char *key, int64_t value);
void json_float(Json *json, const char *key, float value);
void json_floats(Json *json, const char *key, const float *values, size_t count);
void json_bool(Json *json, const char *key, bool value);
void json_raw(Json *json, const char *key, Str text);

// The whole document, with a final line end.
Str json_finish(Json *json);
