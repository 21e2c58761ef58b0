#include "vmt/lexer.h"

#include <string.h>

// Returns whether a line end was passed.
static bool skip_blanks(Lexer *lexer)
{
    Str text = lexer->source->text;
    size_t at = lexer->at;
    bool new_line = at == 0;
    while (at < text.len) {
        if (ascii_is_space(text.ptr[at])) {
            new_line |= text.ptr[at++] == '\n';
        } else if (text.ptr[at] == '/' && at + 1 < text.len && text.ptr[at + 1] == '/') {
            const char *end = memchr(text.ptr + at, '\n', text.len - at);
            at = end ? (size_t)(end - text.ptr) : text.len;
        } else {
            break;
        }
    }
    lexer->at = at;
    return new_line;
}

// These two take the text from the token's start, and return how much of it they used.

static size_t cut_quoted(Str rest, Token *token)
{
    size_t length = str_find_char(str_skip(rest, 1), '"');
    token->kind = TOKEN_QUOTED;
    token->text = length == STR_NONE ? str_skip(rest, 1) : str_slice(rest, 1, length + 1);
    if (length == STR_NONE) {
        token->runs_on = true;
        return rest.len;
    }
    // A string may span lines on purpose. If it has swallowed a key, or its last quote looks like
    // the start of the next string, it does not.
    size_t used = length + 2;
    token->runs_on = str_find_char(token->text, '\n') != STR_NONE &&
                     (str_find_char(token->text, '$') != STR_NONE ||
                      (used < rest.len && !ascii_is_space(rest.ptr[used])));
    return used;
}

static size_t cut_bare(Str rest, Token *token)
{
    size_t length = 0;
    bool has_bracket = false;
    token->kind = TOKEN_BARE;
    for (; length < rest.len; length++) {
        char c = rest.ptr[length];
        if (ascii_is_space(c) || c == '"' || c == '{' || c == '}')
            break;
        has_bracket |= c == '[';
        if (c == ']' && has_bracket)
            token->kind = TOKEN_CONDITION;
    }
    token->text = (Str){rest.ptr, length};
    return length;
}

Token lexer_next(Lexer *lexer)
{
    Token token = {.starts_line = skip_blanks(lexer)};
    Str rest = str_skip(lexer->source->text, lexer->at);
    size_t used = MIN(rest.len, 1);
    token.text = (Str){rest.ptr, used};
    if (rest.len == 0)
        token.kind = TOKEN_END;
    else if (rest.ptr[0] == '{' || rest.ptr[0] == '}')
        token.kind = rest.ptr[0] == '{' ? TOKEN_OPEN : TOKEN_CLOSE;
    else
        used = rest.ptr[0] == '"' ? cut_quoted(rest, &token) : cut_bare(rest, &token);
    token.span = (Span){lexer->source, (uint32_t)lexer->at, (uint32_t)used};
    lexer->at += used;
    return token;
}

// The length of a run of numbers and separators on one line, or 0 if it has no digit.
static size_t numbers_length(Str text)
{
    size_t length = 0;
    bool has_digit = false;
    for (; length < text.len; length++) {
        char c = ascii_lower(text.ptr[length]);
        bool follows_digit = length > 0 && ascii_is_digit(text.ptr[length - 1]);
        if (!ascii_is_digit(c) && !strchr(follows_digit ? " \t.,+-ef" : " \t.,+-", c))
            break;
        has_digit |= ascii_is_digit(c);
    }
    return has_digit ? length : 0;
}

static Str unquoted_vector(Str rest)
{
    size_t end = 1 + numbers_length(str_skip(rest, 1));
    char next = end < rest.len ? rest.ptr[end] : '\n';
    if (end > 1 && next == (rest.ptr[0] == '[' ? ']' : '}'))
        return str_slice(rest, 0, end + 1);
    bool is_left_open = end > 1 && rest.ptr[0] == '[' && strchr("\n/}", next);
    return is_left_open ? str_trim(str_slice(rest, 0, end)) : STR("");
}

// The length of "scale 2 2 " at the start of `text`, or 0.
static size_t transform_part_length(Str text)
{
    static const char *const words[] = {"center", "scale", "rotate", "translate"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        Str word = str_from(words[i]), after = str_skip(text, word.len);
        bool is_word =
            after.len && ascii_is_space(after.ptr[0]) && str_starts_with_nocase(text, word);
        size_t numbers = is_word ? numbers_length(after) : 0;
        if (numbers)
            return word.len + numbers;
    }
    return 0;
}

Str lexer_unquoted_value(const Lexer *lexer, const Token *first)
{
    if (first->kind == TOKEN_END || first->kind == TOKEN_QUOTED ||
        ascii_is_digit(first->text.ptr[0]))
        return STR("");
    Str rest = str_skip(lexer->source->text, first->span.offset);
    if (rest.ptr[0] == '[' || rest.ptr[0] == '{')
        return unquoted_vector(rest);
    size_t end = 0;
    for (int part = 0; part < 4; part++)
        end += transform_part_length(str_skip(rest, end));
    return str_trim(str_slice(rest, 0, end));
}
