#include "base/str.h"

#include <stdio.h>
#include <stdlib.h>

Str str_from(const char *text)
{
    return text ? (Str){text, strlen(text)} : STR("");
}

Str str_slice(Str s, size_t start, size_t end)
{
    end = MIN(end, s.len);
    start = MIN(start, end);
    return s.ptr ? (Str){s.ptr + start, end - start} : s;
}

Str str_skip(Str s, size_t count)
{
    return str_slice(s, count, s.len);
}

Str str_trim(Str s)
{
    while (s.len && ascii_is_space(s.ptr[s.len - 1]))
        s.len--;
    while (s.len && ascii_is_space(s.ptr[0]))
        s = (Str){s.ptr + 1, s.len - 1};
    return s;
}

Str str_without_suffix_nocase(Str s, Str suffix)
{
    return str_ends_with_nocase(s, suffix) ? (Str){s.ptr, s.len - suffix.len} : s;
}

bool str_equal(Str a, Str b)
{
    return a.len == b.len && (a.len == 0 || memcmp(a.ptr, b.ptr, a.len) == 0);
}

bool str_equal_nocase(Str a, Str b)
{
    if (a.len != b.len)
        return false;
    for (size_t i = 0; i < a.len; i++)
        if (ascii_lower(a.ptr[i]) != ascii_lower(b.ptr[i]))
            return false;
    return true;
}

bool str_is(Str s, const char *text)
{
    return str_equal(s, str_from(text));
}

bool str_is_nocase(Str s, const char *text)
{
    for (size_t i = 0; i < s.len; i++)
        if (!text[i] || ascii_lower(s.ptr[i]) != ascii_lower(text[i]))
            return false;
    return !text[s.len];
}

int str_compare(Str a, Str b)
{
    size_t common = MIN(a.len, b.len);
    int order = common ? memcmp(a.ptr, b.ptr, common) : 0;
    return order ? order : (a.len > b.len) - (a.len < b.len);
}

bool str_starts_with(Str s, Str prefix)
{
    return s.len >= prefix.len && str_equal((Str){s.ptr, prefix.len}, prefix);
}

bool str_starts_with_nocase(Str s, Str prefix)
{
    return str_equal_nocase(str_slice(s, 0, prefix.len), prefix);
}

bool str_ends_with_nocase(Str s, Str suffix)
{
    return s.len >= suffix.len && str_equal_nocase(str_skip(s, s.len - suffix.len), suffix);
}

size_t str_find(Str s, Str needle)
{
    for (size_t i = 0; i + needle.len <= s.len; i++)
        if (needle.len == 0 ||
            (s.ptr[i] == needle.ptr[0] && str_starts_with(str_skip(s, i), needle)))
            return i;
    return STR_NONE;
}

size_t str_find_char(Str s, char c)
{
    const char *found = s.len ? memchr(s.ptr, c, s.len) : NULL;
    return found ? (size_t)(found - s.ptr) : STR_NONE;
}

size_t str_find_last_char(Str s, char c)
{
    for (size_t i = s.len; i-- > 0;)
        if (s.ptr[i] == c)
            return i;
    return STR_NONE;
}

Str str_next(Str *rest, char separator)
{
    Str head = str_slice(*rest, 0, str_find_char(*rest, separator));
    *rest = str_skip(*rest, head.len + 1);
    return head;
}

static int compare_items(const void *a, const void *b)
{
    return str_compare(*(const Str *)a, *(const Str *)b);
}

void str_sort(Str *items, size_t count)
{
    if (count)
        qsort(items, count, sizeof *items, compare_items);
}

static char *new_text(Arena *arena, size_t len)
{
    char *text = arena_alloc_raw(arena, 1, len + 1);
    text[len] = '\0';
    return text;
}

Str str_copy(Arena *arena, Str s)
{
    char *copy = new_text(arena, s.len);
    return (Str){s.len ? memcpy(copy, s.ptr, s.len) : copy, s.len};
}

Str str_join(Arena *arena, Str first, Str second, Str third)
{
    const Str parts[] = {first, second, third};
    char *joined = new_text(arena, first.len + second.len + third.len);
    size_t len = 0;
    for (size_t i = 0; i < COUNT_OF(parts); len += parts[i++].len)
        if (parts[i].len)
            memcpy(joined + len, parts[i].ptr, parts[i].len);
    return (Str){joined, len};
}

size_t str_total_length(StrList parts)
{
    size_t length = 0;
    for (size_t i = 0; i < parts.count; i++)
        length += parts.items[i].len;
    return length;
}

Str str_join_all(Arena *arena, StrList parts)
{
    Buf joined = buf_with_room(arena, str_total_length(parts));
    for (size_t i = 0; i < parts.count; i++)
        buf_append(&joined, parts.items[i]);
    return buf_str(&joined);
}

Str str_lower(Arena *arena, Str s)
{
    char *lower = new_text(arena, s.len);
    for (size_t i = 0; i < s.len; i++)
        lower[i] = ascii_lower(s.ptr[i]);
    return (Str){lower, s.len};
}

Str str_vformat(Arena *arena, const char *format, va_list args)
{
    char small[512];
    va_list again;
    va_copy(again, args);
    int length = vsnprintf(small, sizeof small, format, args);
    size_t len = (size_t)MAX(length, 0);
    char *text = new_text(arena, len);
    if (len < sizeof small)
        memcpy(text, small, len);
    else
        vsnprintf(text, len + 1, format, again);
    va_end(again);
    return (Str){text, len};
}

Str str_format(Arena *arena, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    Str text = str_vformat(arena, format, args);
    va_end(args);
    return text;
}

static char *lengthen(Buf *buf, size_t size)
{
    if (buf->len + size >= buf->capacity) {
        size_t capacity = MAX(MAX(buf->capacity * 2, buf->len + size + 1), 64);
        char *moved = arena_alloc_raw(buf->arena, 1, capacity);
        buf->ptr = buf->len ? memcpy(moved, buf->ptr, buf->len) : moved;
        buf->capacity = capacity;
    }
    buf->len += size;
    return buf->ptr + buf->len - size;
}

Buf buf_with_room(Arena *arena, size_t size)
{
    return (Buf){arena, arena_alloc_raw(arena, 1, size + 1), .capacity = size + 1};
}

char *buf_extend(Buf *buf, size_t size)
{
    return memset(lengthen(buf, size), 0, size);
}

void buf_bytes(Buf *buf, const void *data, size_t size)
{
    if (size)
        memcpy(lengthen(buf, size), data, size);
}

void buf_append(Buf *buf, Str s)
{
    buf_bytes(buf, s.ptr, s.len);
}

void buf_char(Buf *buf, char c)
{
    *lengthen(buf, 1) = c;
}

void buf_repeat(Buf *buf, char c, size_t count)
{
    memset(lengthen(buf, count), c, count);
}

void buf_format(Buf *buf, const char *format, ...)
{
    char small[512];
    va_list args;
    va_start(args, format);
    int length = vsnprintf(small, sizeof small, format, args);
    va_end(args);
    size_t len = (size_t)MAX(length, 0);
    if (len < sizeof small) {
        buf_bytes(buf, small, len);
        return;
    }
    char *text = lengthen(buf, len);
    va_start(args, format);
    vsnprintf(text, len + 1, format, args);
    va_end(args);
}

Str buf_str(Buf *buf)
{
    *lengthen(buf, 0) = '\0';
    return (Str){buf->ptr, buf->len};
}
