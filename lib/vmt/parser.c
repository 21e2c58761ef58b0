// Reads KeyValues. The engine never rejects a file for its syntax, so neither does this: each fault
// has the engine's outcome, and a warning that says what that is.
#include "base/text.h"
#include "vmt/condition.h"
#include "vmt/decode.h"
#include "vmt/keyvalues.h"
#include "vmt/lexer.h"

enum {
    ENGINE_DEPTH = 100,
    MAX_TOO_DEEP = 900, // blocks past ENGINE_DEPTH, before the file is refused
};

typedef struct {
    Arena *arena;
    Diags *diags;
    Diags *warnings; // NULL while reading text that has been reported as junk
    Dialect dialect;
    Lexer lexer;
    Token next;
    bool is_legacy;   // and not yet reported
    bool out_of_step; // keys and values may have swapped, which is reported once
    int too_deep;
} Parser;

// Enough of a token to recognise it in a message.
#define SHOWN(token) STR_ARG(first_words((token).text))

static Str first_words(Str text)
{
    size_t end = MIN(MIN(str_find_char(text, '\n'), text.len), 60);
    while (end > 0 && end < text.len && (text.ptr[end] & 0xC0) == 0x80)
        end--;
    return str_slice(text, 0, end);
}

// Gives the warnings list for a fault that throws keys and values out of step, or NULL if they
// already are.
static Diags *lose_step(Parser *parser)
{
    bool was_out = parser->out_of_step;
    parser->out_of_step = true;
    return was_out ? NULL : parser->warnings;
}

static void check_characters(Parser *parser, const Token *token)
{
    for (size_t at = 0; at < token->text.len;) {
        uint32_t code = utf8_next(token->text, &at);
        if (code < 0x80)
            continue;
        bool is_quote = (code == 0x201C || code == 0x201D) && token->kind != TOKEN_QUOTED;
        if (is_quote || code == 0xA0 || code == 0x200B || code == 0x202F || code == 0x3000 ||
            code == 0xFEFF) {
            diag_report(parser->warnings, DIAG_LOOKALIKE, token->span,
                        "U+%04X looks like %s, but is read as part of \"%.*s\"", code,
                        is_quote ? "a quote" : "white space", SHOWN(*token));
            return;
        }
        if (parser->is_legacy)
            diag_report(parser->warnings, DIAG_CODE_PAGE, token->span,
                        "the file is not UTF-8; read as Windows-1252, this is \"%.*s\"",
                        SHOWN(*token));
        parser->is_legacy = false;
    }
}

static Token take(Parser *parser)
{
    Token token = parser->next;
    parser->next = lexer_next(&parser->lexer);
    if (token.runs_on)
        diag_report(lose_step(parser), DIAG_UNCLOSED_QUOTE, token.span,
                    "this string is not closed on its line, so it swallows what follows");
    if (token.text.len > KV_MAX_TOKEN) {
        diag_report(parser->warnings, DIAG_LONG_TOKEN, token.span,
                    "only the first %d bytes of this are read", KV_MAX_TOKEN);
        token.text.len = KV_MAX_TOKEN;
    }
    if (!text_is_ascii(token.text))
        check_characters(parser, &token);
    return token;
}

static bool is_parameter(Str key)
{
    return key.len > 0 && (key.ptr[0] == '$' || key.ptr[0] == '%');
}

static bool starts_as_condition(Str text)
{
    return str_starts_with(text, STR("[$")) || str_starts_with(text, STR("[!$"));
}

static bool condition_holds(Parser *parser, const Token *token)
{
    Str text = str_lower(parser->arena, token->text);
    const Platform *platform = condition_platform(text);
    if (platform) {
        bool holds = platform->holds != str_starts_with(text, STR("[!"));
        if (str_find(text, STR("||")) != STR_NONE || str_find(text, STR("&&")) != STR_NONE)
            diag_report(parser->warnings, DIAG_BAD_CONDITION, token->span,
                        "|| and && are not evaluated: only %s is tested, so this is %s",
                        platform->name, holds ? "true" : "false");
        return holds;
    }
    bool names_platform = starts_as_condition(text);
    Diags *warnings = names_platform ? parser->warnings : lose_step(parser);
    diag_report(warnings, DIAG_BAD_CONDITION, token->span,
                "%.*s is read as an unknown condition, which is false, so its pair is dropped",
                SHOWN(*token));
    if (!names_platform)
        diag_hint(warnings, "if it is a value, put it in quotes");
    return false;
}

static bool take_condition(Parser *parser, bool otherwise)
{
    if (parser->next.kind != TOKEN_CONDITION)
        return otherwise;
    Token token = take(parser);
    return condition_holds(parser, &token);
}

static Str without_spaces(Arena *arena, Str text)
{
    if (str_find_char(text, ' ') == STR_NONE && str_find_char(text, '\t') == STR_NONE)
        return text;
    Buf joined = {.arena = arena};
    for (size_t i = 0; i < text.len; i++)
        if (!ascii_is_space(text.ptr[i]))
            buf_char(&joined, text.ptr[i]);
    return buf_str(&joined);
}

// A parameter's name has no spaces at all; other keys have none at their ends.
static Str key_as_meant(Parser *parser, const Token *key)
{
    Str meant = str_trim(key->text);
    if (key->kind != TOKEN_QUOTED || key->runs_on || meant.len == 0)
        return key->text;
    if (is_parameter(meant))
        meant = without_spaces(parser->arena, meant);
    if (meant.len == key->text.len)
        return key->text;
    bool mends = parser->dialect == DIALECT_COMMON;
    diag_report(parser->out_of_step ? NULL : parser->warnings, DIAG_SPACE_IN_KEY, key->span,
                mends ? "\"%.*s\" is read as %.*s; the game keeps the space, and misses the key"
                      : "\"%.*s\" is not %.*s, because of the space",
                SHOWN(*key), STR_ARG(meant));
    return mends ? meant : key->text;
}

static KvNode *new_node(Parser *parser, const Token *key)
{
    KvNode *node = arena_new(parser->arena, KvNode);
    node->key = key_as_meant(parser, key);
    node->key_span = node->value_span = key->span;
    return node;
}

// Returns true if the dialect takes a vector or transform with no quotes as one value.
static bool take_unquoted_value(Parser *parser, KvNode *node)
{
    Str whole = lexer_unquoted_value(&parser->lexer, &parser->next);
    if (whole.len == 0 || (parser->next.starts_line && !is_parameter(node->key)))
        return false;
    Span span = {parser->lexer.source, parser->next.span.offset, (uint32_t)whole.len};
    const char *outcome = whole.ptr[0] == '{' ? "takes it for a block" : "does not keep it whole";
    if (parser->dialect != DIALECT_COMMON) {
        diag_report(lose_step(parser), DIAG_UNQUOTED_VALUE, span,
                    "the value of %.*s has no quotes, so the game %s", STR_ARG(node->key), outcome);
        return false;
    }
    diag_report(parser->warnings, DIAG_UNQUOTED_VALUE, span,
                "the value of %.*s has no quotes; it is read as meant, but the game %s",
                STR_ARG(node->key), outcome);
    node->value = str_slice(whole, 0, KV_MAX_TOKEN);
    node->value_span = span;
    parser->lexer.at = span.offset + span.length;
    parser->next = lexer_next(&parser->lexer);
    return true;
}

static bool is_text(const Token *token)
{
    return token->kind == TOKEN_BARE || token->kind == TOKEN_QUOTED;
}

static bool looks_like_comment(const Token *token)
{
    char first = token->kind == TOKEN_BARE ? token->text.ptr[0] : 0;
    return first == '/' || first == ';' || first == '\\' || str_is(token->text, "#");
}

static bool next_could_be_key(const Parser *parser)
{
    const Token *next = &parser->next;
    if (next->kind != TOKEN_BARE || is_parameter(next->text) || looks_like_comment(next) ||
        str_find_char(next->text, '?') != STR_NONE)
        return true;
    Lexer ahead = parser->lexer;
    TokenKind after = lexer_next(&ahead).kind;
    return after == TOKEN_OPEN || after == TOKEN_CONDITION;
}

// Looks for the signs of a missing value, or of a value or condition that a space cuts short.
static void check_step(Parser *parser, const Token *key, const Token *value)
{
    const Token *next = &parser->next;
    bool line_goes_on = is_text(next) && !next->starts_line;
    if (value->starts_line && is_parameter(value->text) && line_goes_on) {
        diag_report(lose_step(parser), DIAG_MISSING_VALUE, key->span,
                    "%.*s has no value, so it takes %.*s as one; keys and values swap from here",
                    SHOWN(*key), SHOWN(*value));
    } else if (next->kind == TOKEN_BARE && starts_as_condition(next->text)) {
        diag_report(lose_step(parser), DIAG_BAD_CONDITION, next->span,
                    "a space ends this condition early, so \"%.*s\" is read as the next key",
                    SHOWN(*next));
    } else if (line_goes_on && is_parameter(key->text) && !next_could_be_key(parser)) {
        bool touches_quote = value->kind == TOKEN_QUOTED &&
                             next->span.offset == value->span.offset + value->span.length;
        diag_report(lose_step(parser), touches_quote ? DIAG_UNCLOSED_QUOTE : DIAG_UNQUOTED_VALUE,
                    next->span,
                    "the value of %.*s ends at \"%.*s\", and \"%.*s\" is read as the next key",
                    SHOWN(*key), SHOWN(*value), SHOWN(*next));
    } else if (key->starts_line && is_parameter(key->text) && next->starts_line &&
               !value->runs_on) {
        parser->out_of_step = false;
    }
}

static void parse_body(Parser *parser, KvNode *block, int depth);

static void parse_inner_block(Parser *parser, KvNode *node, int depth)
{
    node->is_block = true;
    if (depth < ENGINE_DEPTH) {
        parse_body(parser, node, depth + 1);
    } else if (parser->too_deep++ == 0) {
        diag_report(parser->warnings, DIAG_DEEP_NESTING, node->key_span,
                    "this block is more than %d deep, so its keys go to the block around it",
                    ENGINE_DEPTH);
    } else if (parser->too_deep > MAX_TOO_DEEP) {
        diag_report(parser->diags, DIAG_OVER_LIMIT, node->key_span,
                    "more than %d blocks are nested too deeply", MAX_TOO_DEEP);
        parser->warnings = NULL;
        parser->lexer.at = parser->lexer.source->text.len;
        parser->next = lexer_next(&parser->lexer);
    }
}

typedef enum { PAIR_KEPT, PAIR_DROPPED, PAIR_ENDS_BLOCK } PairResult;

static PairResult parse_value(Parser *parser, const Token *key, KvNode *node, int depth)
{
    // "[1]" and "[1,0,0]" look like conditions, so a value is tried first.
    bool accepted = true, is_unquoted = take_unquoted_value(parser, node);
    if (!is_unquoted && parser->next.kind == TOKEN_CONDITION) {
        accepted = take_condition(parser, true);
        is_unquoted = take_unquoted_value(parser, node);
    }
    if (is_unquoted)
        return take_condition(parser, accepted) ? PAIR_KEPT : PAIR_DROPPED;
    Token value = take(parser);
    if (value.kind == TOKEN_OPEN) {
        parse_inner_block(parser, node, depth);
    } else if (value.kind == TOKEN_CONDITION) {
        diag_report(parser->warnings, DIAG_BAD_CONDITION, value.span,
                    "a second condition before a value ends the block");
        return PAIR_ENDS_BLOCK;
    } else if (!is_text(&value)) {
        diag_report(lose_step(parser), DIAG_MISSING_VALUE, key->span, "%.*s has no value",
                    SHOWN(*key));
        return PAIR_ENDS_BLOCK;
    } else {
        node->value = value.text;
        node->value_span = value.span;
        check_step(parser, key, &value);
        accepted = take_condition(parser, accepted);
    }
    return accepted ? PAIR_KEPT : PAIR_DROPPED;
}

// Returns false if the token ends the block.
static bool check_key(Parser *parser, const KvNode *block, const Token *key)
{
    if (key->kind == TOKEN_END)
        diag_report(lose_step(parser), DIAG_MISSING_BRACE, block->key_span,
                    "the file ends before this block is closed");
    else if (key->text.len == 0)
        diag_report(parser->warnings, DIAG_MISSING_KEY, key->span,
                    "an empty key ends the block that it is in");
    else if (key->kind == TOKEN_OPEN)
        diag_report(lose_step(parser), DIAG_MISSING_KEY, key->span,
                    "this { has no name, so it is read as a key, and its } closes \"%.*s\"",
                    STR_ARG(first_words(block->key)));
    else if (looks_like_comment(key))
        diag_report(lose_step(parser), DIAG_NOT_A_COMMENT, key->span,
                    "\"%.*s\" starts no comment, and is read as a key", SHOWN(*key));
    return key->kind != TOKEN_CLOSE && key->text.len > 0;
}

static void parse_body(Parser *parser, KvNode *block, int depth)
{
    KvNode **tail = &block->children;
    for (PairResult result = PAIR_KEPT; result != PAIR_ENDS_BLOCK;) {
        Token key = take(parser);
        if (!check_key(parser, block, &key))
            return;
        KvNode *node = new_node(parser, &key);
        result = parse_value(parser, &key, node, depth);
        if (result != PAIR_DROPPED) {
            *tail = node;
            tail = &node->next;
        }
    }
}

static void report_trailing(Parser *parser, const Token *first)
{
    Str rest = str_skip(parser->lexer.source->text, first->span.offset);
    Lexer ahead = {parser->lexer.source, first->span.offset};
    Token token = lexer_next(&ahead);
    while (parser->warnings && token.kind != TOKEN_END && !is_parameter(token.text))
        token = lexer_next(&ahead);
    if (is_parameter(token.text))
        diag_report(parser->warnings, DIAG_LOST_PARAMETERS, token.span,
                    "%.*s and what follows are lost: the material has already ended", SHOWN(token));
    else
        diag_report(parser->warnings, DIAG_TRAILING_TEXT, first->span,
                    "\"%.*s\" is after the end of the material", STR_ARG(first_words(rest)));
    parser->warnings = NULL;
}

// Gives NULL if a condition drops the block.
static KvNode *parse_top_block(Parser *parser, const Token *name)
{
    KvNode *block = new_node(parser, name);
    block->is_block = true;
    bool accepted = take_condition(parser, true);
    if (take(parser).kind == TOKEN_OPEN) {
        parse_body(parser, block, 1);
    } else {
        diag_report(parser->warnings,
                    looks_like_comment(name) ? DIAG_NOT_A_COMMENT : DIAG_MISSING_BRACE, name->span,
                    "no { follows \"%.*s\", so it is a shader with no parameters", SHOWN(*name));
        parser->warnings = NULL;
    }
    return accepted ? block : NULL;
}

static KvFile parse_file(Parser *parser)
{
    KvFile file = {0};
    KvNode **next_base = &file.bases;
    while (parser->next.text.len > 0) {
        bool is_base = str_is_nocase(parser->next.text, "#base");
        bool is_directive = is_base || str_is_nocase(parser->next.text, "#include");
        if (file.root && !is_directive && parser->warnings)
            report_trailing(parser, &parser->next);
        Token name = take(parser);
        if (!is_directive) {
            KvNode *block = parse_top_block(parser, &name);
            file.root = file.root ? file.root : block;
            continue;
        }
        Token path = take(parser);
        if (is_base) {
            *next_base = new_node(parser, &name);
            (*next_base)->value = path.text;
            (*next_base)->value_span = path.span;
            next_base = &(*next_base)->next;
        } else {
            diag_report(parser->warnings, DIAG_IGNORED_BLOCK, name.span,
                        "#include only adds blocks after the first, which are not used");
            diag_hint(parser->warnings, "use #base, or a patch");
        }
    }
    return file;
}

KvFile kv_parse(Arena *arena, Diags *diags, Str path, Str bytes, Dialect dialect)
{
    bool is_legacy;
    const Source *source = decode_source(arena, diags, path, bytes, dialect, &is_legacy);
    if (!source)
        return (KvFile){0};
    Parser parser = {arena, diags, diags, dialect, {source, 0}, .is_legacy = is_legacy};
    parser.next = lexer_next(&parser.lexer);
    KvFile file = parse_file(&parser);
    if (parser.too_deep > MAX_TOO_DEEP)
        return (KvFile){0};
    if (!file.root)
        diag_report(diags, DIAG_NO_SHADER, (Span){source, 0, 0}, "%s",
                    bytes.len ? "there is no named block in the file" : "the file is empty");
    return file;
}
