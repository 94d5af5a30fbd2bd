// Splits .pnk source into tokens, and turns a place in the source into an error with a caret.
#pragma once

#include "common/base/error.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef enum {
  TOKEN_END,
  TOKEN_INVALID,
  TOKEN_UNION, // a symbol for the union of programs, which the language leaves out
  TOKEN_STAR,
  TOKEN_PLUS,
  TOKEN_MINUS,
  TOKEN_SLASH,
  TOKEN_CARET,
  TOKEN_DOTS,
  TOKEN_COLON,
  TOKEN_NAME,
  TOKEN_NUMBER,
  TOKEN_STRING, // with its quotes
  TOKEN_LET,
  TOKEN_CHECK,
  TOKEN_IGNORING,
  TOKEN_INCLUDE,
  TOKEN_OR,
  TOKEN_AND,
  TOKEN_NOT,
  TOKEN_SKIP,
  TOKEN_DROP,
  TOKEN_IF,
  TOKEN_THEN,
  TOKEN_ELSE,
  TOKEN_CASE,
  TOKEN_WHILE,
  TOKEN_DO,
  TOKEN_VAR,
  TOKEN_IN,
  TOKEN_CHOOSE,
  TOKEN_PICK,
  TOKEN_OPEN,
  TOKEN_CLOSE,
  TOKEN_OPEN_BRACE,
  TOKEN_CLOSE_BRACE,
  TOKEN_FLIP, // +[
  TOKEN_OPEN_BRACKET,
  TOKEN_CLOSE_BRACKET,
  TOKEN_COMMA,
  TOKEN_SEMICOLON,
  TOKEN_AT,
  TOKEN_IS,
  TOKEN_IS_NOT,
  TOKEN_ASSIGN,
  TOKEN_ARROW,
  TOKEN_EQUAL,
  TOKEN_UNEQUAL,
  TOKEN_AT_MOST,
  TOKEN_BELOW,
  TOKEN_AT_LEAST,
  TOKEN_ABOVE,
} TokenKind;

// Two words, so that it is passed in registers. A source has 1 GiB at most.
typedef struct {
  TokenKind kind;
  uint32_t length;
  const char *start;
} Token;

typedef struct {
  const char *path, *text;
} Source;

// The first token at or after `from`, in NUL-terminated UTF-8.
Token next_token(const char *from);

static inline bool is_word(Token token, const char *word) {
  return token.kind == TOKEN_NAME && token.length == strlen(word) &&
         memcmp(token.start, word, token.length) == 0;
}

static inline bool is_keyword_of_program(TokenKind kind) { return kind >= TOKEN_NOT && kind <= TOKEN_PICK; }
static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

// How a keyword or a symbol is usually written.
const char *token_spelling(TokenKind kind);

// The tokens in [from, to) on one line, without comments. The caller frees it.
char *tokens_on_one_line(const char *from, const char *to);

static inline bool continues_character(char c) { return ((unsigned char)c & 0xc0) == 0x80; }

// Rewrites the error's message as FILE:LINE:COLUMN: message, the source line, and a caret. Returns false.
bool locate_error(Error *error, Source source, const char *place);
