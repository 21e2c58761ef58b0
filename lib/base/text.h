// Text files as people save them, turned into UTF-8 with LF line ends.
#pragma once

#include "base/str.h"

typedef enum {
    ENCODING_UTF8,
    ENCODING_UTF8_MARKED, // with a byte-order mark
    ENCODING_UTF16LE_MARKED,
    ENCODING_WIDE,   // any other UTF-16 or UTF-32
    ENCODING_LEGACY, // not UTF-8; read as Windows-1252
} Encoding;

typedef struct {
    Str text; // valid UTF-8 with no mark; may still hold NULs
    Encoding encoding;
    bool lone_cr; // some line ended in a bare CR
} Text;

// Plain UTF-8 with LF line ends is returned in place; anything else is converted into `arena`.
Text text_decode(Arena *arena, Str bytes);

bool text_is_ascii(Str text);

// For names: keeps valid UTF-8 as it is, and reads anything else as Windows-1252.
Str text_to_utf8(Arena *arena, Str bytes);

// Reads one code point at `*at` and steps past it. A stray byte is read as Windows-1252.
uint32_t utf8_next(Str text, size_t *at);
size_t utf8_count(Str text); // of code points
void buf_utf8(Buf *buf, uint32_t code_point);
