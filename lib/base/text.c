#include "base/text.h"

enum { REPLACEMENT = 0xFFFD };

static uint32_t from_windows_1252(uint8_t byte)
{
    static const uint16_t from_0x80[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178,
    };
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

static bool is_scalar_value(uint32_t code)
{
    return code < 0xD800 || (code >= 0xE000 && code <= 0x10FFFF);
}

// The length of the well-formed sequence at `at`, or 0.
static size_t utf8_sequence(Str text, size_t at, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint8_t lead = (uint8_t)text.ptr[at];
    *code = lead;
    if (lead < 0x80)
        return 1;
    size_t length = lead >= 0xF8 ? 0 : lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 0;
    if (length == 0 || length > text.len - at)
        return 0;
    *code = lead & (0x7Fu >> length);
    for (size_t i = 1; i < length; i++) {
        uint8_t next = (uint8_t)text.ptr[at + i];
        if ((next & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (next & 0x3Fu);
    }
    return *code >= least[length] && is_scalar_value(*code) ? length : 0;
}

uint32_t utf8_next(Str text, size_t *at)
{
    uint32_t code;
    size_t length = utf8_sequence(text, *at, &code);
    if (length == 0)
        return from_windows_1252((uint8_t)text.ptr[(*at)++]);
    *at += length;
    return code;
}

size_t utf8_count(Str text)
{
    if (text_is_ascii(text))
        return text.len;
    size_t count = 0;
    for (size_t at = 0; at < text.len; count++)
        utf8_next(text, &at);
    return count;
}

void buf_utf8(Buf *buf, uint32_t code_point)
{
    static const uint8_t lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    int extra = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
    buf_char(buf, (char)(lead[extra] | code_point >> 6 * extra));
    while (extra-- > 0)
        buf_char(buf, (char)(0x80 | (code_point >> 6 * extra & 0x3F)));
}

bool text_is_ascii(Str text)
{
    uint8_t any = 0;
    for (size_t i = 0; i < text.len; i++)
        any |= (uint8_t)text.ptr[i];
    return any < 0x80;
}

static bool is_utf8(Str text)
{
    uint32_t code;
    for (size_t at = 0, length; at < text.len; at += length)
        if ((length = utf8_sequence(text, at, &code)) == 0)
            return false;
    return true;
}

Str text_to_utf8(Arena *arena, Str bytes)
{
    if (text_is_ascii(bytes) || is_utf8(bytes))
        return bytes;
    Buf buf = {.arena = arena};
    for (size_t at = 0; at < bytes.len;)
        buf_utf8(&buf, utf8_next(bytes, &at));
    return buf_str(&buf);
}

typedef struct {
    size_t size; // of a code unit; 0 if the text is not wide
    bool big_endian;
    size_t mark_size;
} WideForm;

// Without a mark, wide text shows itself by the zero bytes of its first, ASCII, characters.
static WideForm find_wide_form(Str bytes)
{
    if (str_starts_with(bytes, STR("\xFF\xFE\0\0")))
        return (WideForm){4, false, 4};
    if (str_starts_with(bytes, STR("\0\0\xFE\xFF")))
        return (WideForm){4, true, 4};
    if (str_starts_with(bytes, STR("\xFF\xFE")))
        return (WideForm){2, false, 2};
    if (str_starts_with(bytes, STR("\xFE\xFF")))
        return (WideForm){2, true, 2};
    const char *b = bytes.ptr;
    if (bytes.len >= 4 && b[0] && !b[1] && b[2] && !b[3])
        return (WideForm){2, false, 0};
    if (bytes.len >= 4 && !b[0] && b[1] && !b[2] && b[3])
        return (WideForm){2, true, 0};
    return (WideForm){0};
}

static uint32_t wide_unit(Str bytes, size_t at, WideForm form)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < form.size && at + form.size <= bytes.len; i++)
        unit = unit << 8 | (uint8_t)bytes.ptr[at + (form.big_endian ? i : form.size - 1 - i)];
    return unit;
}

static Str from_wide(Arena *arena, Str bytes, WideForm form)
{
    Buf buf = {.arena = arena};
    for (size_t at = form.mark_size; at + form.size <= bytes.len; at += form.size) {
        uint32_t code = wide_unit(bytes, at, form), low = wide_unit(bytes, at + form.size, form);
        if (code >> 10 == 0xD800 >> 10 && low >> 10 == 0xDC00 >> 10) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
            at += form.size;
        }
        buf_utf8(&buf, is_scalar_value(code) ? code : REPLACEMENT);
    }
    return buf_str(&buf);
}

static void unify_line_ends(Arena *arena, Text *result)
{
    Str text = result->text;
    if (str_find_char(text, '\r') == STR_NONE)
        return;
    char *unified = arena_array(arena, char, text.len + 1);
    size_t len = 0;
    for (size_t i = 0; i < text.len; i++) {
        bool is_cr = text.ptr[i] == '\r';
        if (is_cr && i + 1 < text.len && text.ptr[i + 1] == '\n')
            continue;
        result->lone_cr |= is_cr;
        unified[len++] = is_cr ? '\n' : text.ptr[i];
    }
    result->text = (Str){unified, len};
}

Text text_decode(Arena *arena, Str bytes)
{
    Text result = {0};
    WideForm form = find_wide_form(bytes);
    if (form.size) {
        bool usual = form.mark_size == 2 && !form.big_endian;
        result.encoding = usual ? ENCODING_UTF16LE_MARKED : ENCODING_WIDE;
        result.text = from_wide(arena, bytes, form);
    } else {
        for (; str_starts_with(bytes, STR("\xEF\xBB\xBF")); bytes = str_skip(bytes, 3))
            result.encoding = ENCODING_UTF8_MARKED;
        result.text = text_to_utf8(arena, bytes);
        if (result.text.ptr != bytes.ptr && result.encoding == ENCODING_UTF8)
            result.encoding = ENCODING_LEGACY;
    }
    unify_line_ends(arena, &result);
    return result;
}
