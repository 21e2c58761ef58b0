#include "vmt/decode.h"

#include "base/text.h"

// Returns false if the dialect loses the file.
static bool check_encoding(Diags *diags, const Text *text, const Source *source, Dialect dialect)
{
    Span start = {source, 0, 0};
    if (text->encoding == ENCODING_UTF8_MARKED && dialect != DIALECT_COMMON) {
        diag_report(diags, DIAG_NO_SHADER, start,
                    "the game takes the UTF-8 byte-order mark as part of the shader name");
        diag_hint(diags, "save it without a mark, or use --dialect common");
        return false;
    }
    if (text->encoding == ENCODING_UTF8_MARKED)
        diag_report(diags, DIAG_BYTE_ORDER_MARK, start,
                    "the byte-order mark is skipped; the game takes it as part of the first name, "
                    "and loses the file");
    if (text->encoding == ENCODING_WIDE)
        diag_report(diags, DIAG_ENCODING, start,
                    "the game cannot read UTF-32, or UTF-16 unless it is little-endian and marked");
    if (text->lone_cr && str_find(text->text, STR("//")) != STR_NONE)
        diag_report(diags, DIAG_ENCODING, start,
                    "a lone CR is read as a line end; in the game it does not end a comment");
    return true;
}

static void cut_at_nul(Diags *diags, Source *source)
{
    size_t nul = str_find_char(source->text, '\0');
    Str rest = str_skip(source->text, nul);
    source->text = str_slice(source->text, 0, nul);
    while (rest.len && (rest.ptr[0] == '\0' || ascii_is_space(rest.ptr[0])))
        rest = str_skip(rest, 1);
    if (rest.len)
        diag_report(diags, DIAG_NUL_BYTE, (Span){source, (uint32_t)nul, 0},
                    "a NUL byte ends the text here, and the rest is not read");
}

const Source *decode_source(Arena *arena, Diags *diags, Str path, Str bytes, Dialect dialect,
                            bool *is_legacy)
{
    Text text = text_decode(arena, bytes);
    Source *source = arena_new(arena, Source);
    *source = (Source){path, text.text};
    *is_legacy = text.encoding == ENCODING_LEGACY;
    if (!check_encoding(diags, &text, source, dialect))
        return NULL;
    cut_at_nul(diags, source);
    return source;
}
