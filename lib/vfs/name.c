// Names as the index holds them.
#include "base/text.h"
#include "vfs/index.h"

// Capitals from `first` to `last`, every `step`, and how far on their small letters are.
static const struct {
    uint16_t first, last, step;
    int16_t shift;
} capitals[] = {
    // Latin
    {0x00C0, 0x00D6, 1, 32},
    {0x00D8, 0x00DE, 1, 32},
    {0x0100, 0x012E, 2, 1},
    {0x0132, 0x0136, 2, 1},
    {0x0139, 0x0147, 2, 1},
    {0x014A, 0x0176, 2, 1},
    {0x0178, 0x0178, 1, -121},
    {0x0179, 0x017D, 2, 1},
    {0x01A0, 0x01A4, 2, 1},
    {0x01AF, 0x01AF, 1, 1},
    {0x0218, 0x021E, 2, 1},
    {0x1E00, 0x1E94, 2, 1},
    {0x1EA0, 0x1EFE, 2, 1},
    // Greek
    {0x0386, 0x0386, 1, 38},
    {0x0388, 0x038A, 1, 37},
    {0x038C, 0x038C, 1, 64},
    {0x038E, 0x038F, 1, 63},
    {0x0391, 0x03AB, 1, 32},
    // Cyrillic
    {0x0400, 0x040F, 1, 80},
    {0x0410, 0x042F, 1, 32},
    {0x048A, 0x04BE, 2, 1},
    {0x04D0, 0x052E, 2, 1},
};

static uint32_t small_letter(uint32_t code)
{
    for (size_t i = 0; i < COUNT_OF(capitals); i++)
        if (code >= capitals[i].first && code <= capitals[i].last &&
            (code - capitals[i].first) % capitals[i].step == 0)
            return (uint32_t)((int)code + capitals[i].shift);
    return code;
}

// `out` has room for three bytes for each of `name`. Returns how many were written.
static size_t fold(char *out, Str name)
{
    size_t len = 0;
    for (size_t at = 0; at < name.len;) {
        if (!(name.ptr[at] & 0x80)) {
            out[len++] = ascii_lower(name.ptr[at++]);
            continue;
        }
        Buf letter = {.ptr = out + len, .capacity = 5}; // so it never grows
        buf_utf8(&letter, small_letter(utf8_next(name, &at)));
        len += letter.len;
    }
    return len;
}

static bool is_slash(char c)
{
    return c == '/' || c == '\\';
}

static bool is_drive(Str part)
{
    char letter = part.len >= 2 && part.ptr[1] == ':' ? ascii_lower(part.ptr[0]) : 0;
    return letter >= 'a' && letter <= 'z';
}

static size_t folded_size(Str name)
{
    size_t size = name.len + 1;
    for (size_t i = 0; i < name.len; i++)
        size += name.ptr[i] & 0x80 ? 2 : 0;
    return size;
}

Str vfs_clean_name(Arena *arena, Str name)
{
    char *clean = arena_array(arena, char, folded_size(name));
    size_t len = 0;
    for (size_t start = 0, end; start < name.len; start = end + 1) {
        for (end = start; end < name.len && !is_slash(name.ptr[end]);)
            end++;
        Str part = {name.ptr + start, end - start};
        bool is_up = str_equal(part, STR(".."));
        if (is_drive(part) || (is_up && len == 0))
            return STR("");
        if (is_up) {
            while (len > 0 && clean[--len] != '/') {
            }
        } else if (part.len > 0 && !str_equal(part, STR("."))) {
            clean[len] = '/';
            len += len > 0;
            len += fold(clean + len, part);
        }
    }
    clean[len] = '\0';
    return (Str){clean, len};
}

Str vfs_full_name(Arena *arena, Str name, const char *extension)
{
    const Str materials = STR("materials/"), suffix = str_from(extension);
    Str stem = str_without_suffix_nocase(vfs_clean_name(arena, str_trim(name)), suffix);
    if (stem.len == 0)
        return stem;
    return str_join(arena, str_starts_with(stem, materials) ? STR("") : materials, stem, suffix);
}

Str as_clean_name(Arena *arena, Str name)
{
    if (name.len == 0 || name.ptr[0] == '/' || name.ptr[0] == '.' || name.ptr[name.len - 1] == '/')
        return vfs_clean_name(arena, name);
    // With no branch in them, these loops are vectorised.
    const uint8_t *bytes = (const uint8_t *)name.ptr;
    uint8_t doubtful = 0;
    for (size_t i = 0; i < name.len; i++)
        doubtful |= ((uint8_t)(bytes[i] - 'A') < 26) | (bytes[i] == '\\') | (bytes[i] == ':') |
                    (bytes[i] >= 0x80);
    for (size_t i = 1; i < name.len; i++)
        doubtful |= (bytes[i - 1] == '/') & ((bytes[i] == '/') | (bytes[i] == '.'));
    return doubtful ? vfs_clean_name(arena, name) : name;
}
