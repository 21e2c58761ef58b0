// The tokens of KeyValues text, cut as the engine cuts them: no escapes, and only // comments.
#pragma once

#include "base/diag.h"

typedef enum {
    TOKEN_END,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_QUOTED,
    TOKEN_BARE,
    TOKEN_CONDITION, // a bare token with [ and then ]
} TokenKind;

typedef struct {
    TokenKind kind;
    Str text;  // without quotes
    Span span; // with them
    bool starts_line;
    bool runs_on; // a string whose closing quote seems to be missing
} Token;

// A copy of a Lexer looks ahead. Nothing is reported here.
typedef struct {
    const Source *source;
    size_t at;
} Lexer;

Token lexer_next(Lexer *lexer);

// If `first` starts a vector or transform that lacks its quotes, gives the whole of it; else the
// empty string.
Str lexer_unquoted_value(const Lexer *lexer, const Token *first);
