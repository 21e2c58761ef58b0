// Byte strings that know their length, and a buffer to build them in. Case means ASCII case.
#pragma once

#include "base/arena.h"

#include <stdarg.h>
#include <stdint.h>
#include <string.h>

// A view of bytes, text or not. Not NUL-terminated, unless a function says so.
typedef struct {
    const char *ptr;
    size_t len;
} Str;

typedef LIST(Str) StrList;

#define STR(literal) ((Str){"" literal, sizeof(literal) - 1})
#define STR_ARG(s)   (int)(s).len, (s).ptr ? (s).ptr : "" // for "%.*s"
#define STR_NONE     SIZE_MAX                             // what a failed search returns

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

static inline char ascii_lower(char c)
{
    return c >= 'A' && c <= 'Z' ? (char)(c + 'a' - 'A') : c;
}

static inline char ascii_upper(char c)
{
    return c >= 'a' && c <= 'z' ? (char)(c - 'a' + 'A') : c;
}

static inline bool ascii_is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline bool ascii_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

Str str_from(const char *text);                 // NULL gives the empty string
Str str_slice(Str s, size_t start, size_t end); // both are cut down to fit
Str str_skip(Str s, size_t count);
Str str_trim(Str s);
Str str_without_suffix_nocase(Str s, Str suffix);

bool str_equal(Str a, Str b);
bool str_equal_nocase(Str a, Str b);
bool str_is(Str s, const char *text);
bool str_is_nocase(Str s, const char *text);
int str_compare(Str a, Str b);
bool str_starts_with(Str s, Str prefix);
bool str_starts_with_nocase(Str s, Str prefix);
bool str_ends_with_nocase(Str s, Str suffix);
size_t str_find(Str s, Str needle);
size_t str_find_char(Str s, char c);
size_t str_find_last_char(Str s, char c);

// Takes the text up to the next separator off the front of `rest`.
Str str_next(Str *rest, char separator);

size_t str_total_length(StrList parts);
void str_sort(Str *items, size_t count);

// Edits (insert, delete, replace, swap) between two names, ignoring case; over `limit`, limit + 1.
size_t str_edit_distance(Str a, Str b, size_t limit);

// Finds the nearest of the names offered to it. Start with (Suggestion){.wanted = name}.
typedef struct {
    Str wanted;
    Str best; // empty while nothing is near enough to be a likely slip
    size_t distance;
    uint64_t letters; // private: the str_letter_set of `wanted`
} Suggestion;

void suggestion_offer(Suggestion *suggestion, Str candidate);

// For those with very many names: keep the set of each, and offer only those that may be taken.
uint64_t str_letter_set(Str name);
bool suggestion_may_take(Suggestion *suggestion, uint64_t letters);

// These results live in `arena` and are NUL-terminated.
Str str_copy(Arena *arena, Str s);
Str str_join(Arena *arena, Str first, Str second, Str third);
Str str_join_all(Arena *arena, StrList parts);
Str str_lower(Arena *arena, Str s);
Str str_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
Str str_vformat(Arena *arena, const char *format, va_list args) PRINTF_LIKE(2, 0);

// Start with (Buf){.arena = arena}.
typedef struct {
    Arena *arena;
    char *ptr;
    size_t len, capacity;
} Buf;

Buf buf_with_room(Arena *arena, size_t size); // empty, and not moved until it is longer than that
char *buf_extend(Buf *buf, size_t size);      // lengthens it, and gives the new bytes, zeroed
void buf_append(Buf *buf, Str s);
void buf_bytes(Buf *buf, const void *data, size_t size);
void buf_char(Buf *buf, char c);
void buf_repeat(Buf *buf, char c, size_t count);
void buf_format(Buf *buf, const char *format, ...) PRINTF_LIKE(2, 3); // %f obeys the locale
Str buf_str(Buf *buf);                                                // NUL-terminated
