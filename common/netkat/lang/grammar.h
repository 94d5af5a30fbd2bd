// The grammar of programs. Internal to common/netkat/lang: parser.c reads the declarations around them.
#pragma once

#include "common/netkat/lang/lexer.h"
#include "common/netkat/lang/parser.h"

// Both count from 1; a column is a character.
typedef struct {
  uint32_t line, column;
} Position;

typedef struct {
  Module *module;
  Source source;
  Error *error;
  Token token;            // the next one, not yet taken
  const char *taken_to;   // the end of the last one taken
  const char *counted_to; // lines and columns are counted once, up to here
  Position position;
  size_t nesting;
  Token defining;         // the name of the definition being read, if any
  Interner parameters;    // of that definition
  Handles parts, weights; // stacks, for the lists being read
} Parser;

Parser parser_start(Module *module, Source source, Error *error);
void parser_release(Parser *parser);

// Of a place that is not before the last one asked for.
Position position_of(Parser *parser, const char *place);

Token take_token(Parser *parser);
bool accept_token(Parser *parser, TokenKind kind);
bool expect_token(Parser *parser, TokenKind kind);

// These record an error and return false.
bool syntax_error(Parser *parser, const char *place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool unexpected_token(Parser *parser, const char *expected);

bool read_field(Parser *parser, Field *field);

// NO_PROGRAM on error.
Program read_program(Parser *parser);
