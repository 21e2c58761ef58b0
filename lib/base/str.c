#include "base/str.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
    return str_equal(str_slice(s, 0, prefix.len), prefix);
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

// Tries each edit at the first difference. That is exponential in the limit, and so quick for the
// one or two edits that make a slip.
size_t str_edit_distance(Str a, Str b, size_t limit)
{
    if (a.len > b.len + limit || b.len > a.len + limit)
        return limit + 1;
    size_t same = 0;
    while (same < a.len && same < b.len && ascii_lower(a.ptr[same]) == ascii_lower(b.ptr[same]))
        same++;
    if (same == a.len || same == b.len)
        return MAX(a.len, b.len) - same;
    if (limit == 0)
        return 1;

    static const size_t skips[4][2] = {{1, 1}, {1, 0}, {0, 1}, {2, 2}};
    a = str_skip(a, same);
    b = str_skip(b, same);
    bool is_swap = a.len > 1 && b.len > 1 && ascii_lower(a.ptr[0]) == ascii_lower(b.ptr[1]) &&
                   ascii_lower(a.ptr[1]) == ascii_lower(b.ptr[0]);
    size_t least = limit;
    for (size_t i = 0; i < (is_swap ? 4 : 3); i++) {
        size_t rest =
            str_edit_distance(str_skip(a, skips[i][0]), str_skip(b, skips[i][1]), limit - 1);
        least = MIN(least, rest);
    }
    return least + 1;
}

// A bit for each letter, in either case. One edit changes two bits at most.
static uint32_t letters_of(Str name)
{
    uint32_t letters = 0;
    for (size_t i = 0; i < name.len; i++)
        letters |= 1u << (name.ptr[i] & 31);
    return letters;
}

void suggestion_offer(Suggestion *suggestion, Str candidate)
{
    Str wanted = suggestion->wanted;
    size_t limit = wanted.len < 8 ? 1 : 2;
    if (wanted.len > candidate.len + limit || candidate.len > wanted.len + limit ||
        (size_t)__builtin_popcount(letters_of(wanted) ^ letters_of(candidate)) > 2 * limit)
        return;
    size_t distance = str_edit_distance(wanted, candidate, limit);
    if (distance <= limit && (!suggestion->best.len || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

Str str_copy(Arena *arena, Str s)
{
    char *copy = arena_array(arena, char, s.len + 1);
    return (Str){s.len ? memcpy(copy, s.ptr, s.len) : copy, s.len};
}

Str str_lower(Arena *arena, Str s)
{
    char *lower = arena_array(arena, char, s.len + 1);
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
    char *text = arena_array(arena, char, len + 1);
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
