#include "pack/c_text.h"

#include "base/hash.h"
#include "base/map.h"

// Those that GLSL allows as names.
static const char reserved_words[] =
    "alignas alignof and and_eq assert auto bitand bitor catch char char8_t char16_t char32_t "
    "co_await co_return co_yield compl complex concept const_cast consteval constexpr constinit "
    "decltype delete dynamic_cast errno explicit export far friend i386 imaginary int32_t linux "
    "mutable near new noexcept noreturn not not_eq nullptr offsetof operator or or_eq private "
    "protected register reinterpret_cast requires signed static_assert static_cast stderr stdin "
    "stdout thread_local throw try typeid typename typeof typeof_unqual uint8_t unix virtual "
    "wchar_t xor xor_eq";

static bool is_lower(char c)
{
    return c >= 'a' && c <= 'z';
}

static bool is_letter(char c)
{
    return is_lower(ascii_lower(c));
}

bool c_is_identifier(Str name)
{
    for (size_t i = 0; i < name.len; i++)
        if (!is_letter(name.ptr[i]) && !ascii_is_digit(name.ptr[i]) && name.ptr[i] != '_')
            return false;
    return name.len && is_letter(name.ptr[0]);
}

bool c_is_reserved(Str name)
{
    for (Str rest = str_from(reserved_words); rest.len;)
        if (str_equal(str_next(&rest, ' '), name))
            return true;
    for (size_t i = 0; i < name.len; i++)
        if (is_lower(name.ptr[i]))
            return false;
    return true; // in capitals, it may be a macro
}

Str c_upper_case(Arena *arena, Str name)
{
    char *upper = arena_array(arena, char, name.len + 1);
    for (size_t i = 0; i < name.len; i++)
        upper[i] = ascii_upper(name.ptr[i]);
    return (Str){upper, name.len};
}

// Words are joined by one underscore, since C++ reserves names with two.
static Str join_words(Arena *arena, Str name)
{
    Buf words = {.arena = arena};
    bool starts_word = false;
    for (size_t i = 0; i < name.len; i++) {
        char c = name.ptr[i];
        if (!is_letter(c) && !ascii_is_digit(c)) {
            starts_word = true;
            continue;
        }
        starts_word |= i > 0 && is_lower(name.ptr[i - 1]) && ascii_lower(c) != c;
        if (starts_word && words.len)
            buf_char(&words, '_');
        buf_char(&words, c);
        starts_word = false;
    }
    return c_upper_case(arena, buf_str(&words));
}

Str *c_identifiers(Arena *arena, StrList names)
{
    Str *ids = arena_array(arena, Str, names.count);
    Map taken = {0}, shared = {0};
    for (size_t i = 0; i < names.count; i++) {
        ids[i] = join_words(arena, names.items[i]);
        bool is_shared = !ids[i].len || map_get(&taken, ids[i]);
        map_put(arena, is_shared ? &shared : &taken, ids[i], ids);
    }
    for (size_t i = 0; i < names.count; i++) {
        if (!map_get(&shared, ids[i]))
            continue;
        Str words = ids[i];
        Hash hash = hash_str(names.items[i]);
        do {
            Str digits = c_upper_case(arena, hash_hex(arena, hash, 8));
            ids[i] = str_format(arena, "%s%s%s", words.ptr, words.len ? "_" : "", digits.ptr);
            hash = hash_more_int(hash, 0);
        } while (map_get(&taken, ids[i]));
        map_put(arena, &taken, ids[i], ids);
    }
    return ids;
}

// A question mark could start a trigraph. Octal escapes, unlike hexadecimal ones, have an end.
Str c_string_literal(Arena *arena, Str text)
{
    Buf literal = {.arena = arena};
    buf_char(&literal, '"');
    for (size_t i = 0; i < text.len; i++) {
        uint8_t c = (uint8_t)text.ptr[i];
        if (c < ' ' || c > '~' || str_find_char(STR("\"\\?$@`"), (char)c) != STR_NONE)
            buf_format(&literal, "\\%03o", c);
        else
            buf_char(&literal, (char)c);
    }
    buf_char(&literal, '"');
    return buf_str(&literal);
}
