// The parser's state and its tokens. Internal to common/netkat/lang.
#pragma once

#include "common/netkat/lang/parser.h"

// A call or a repetition that is being built, for messages.
typedef struct Expansion {
  const struct Expansion *outer;
  const Form *form;
  int64_t value; // of a repetition's variable
} Expansion;

typedef struct {
  Module *module;
  Source source;
  Error *error;
  Token token;            // the next one, not yet taken
  const char *taken_to;   // the end of the last one taken
  const char *counted_to; // lines and columns are counted once, up to here
  Position position;
  size_t nesting;
  bool is_at_top_of_check; // where `<` and `<=` are the relation
  uint32_t defining;       // the name of the definition being read, or NO_HANDLE
  uint32_t slot_count;     // of the variables in scope
  VECTOR(Phrase) parts;    // a stack, for the lists being read or built
  Handles programs;        // scratch
  // While open phrases are built.
  VECTOR(Phrase) slots;
  size_t first_slot; // of the innermost call
  const Expansion *expansion;
  size_t depth;
  VECTOR(Form) pending_calls; // begun and not yet built, outermost first
  VECTOR(Phrase) pending_arguments;
  size_t resumed_call; // its place among those, from 1
} Parser;

static inline Programs *programs_of(const Parser *parser) { return parser->module->programs; }
static inline Expressions *expressions_of(const Parser *parser) { return &programs_of(parser)->expressions; }

// grammar_tokens.c

Parser parser_start(Module *module, Source source, Error *error);
void parser_release(Parser *parser);

// Of a place that is not before the last one asked for.
Position position_of(Parser *parser, const char *place);

static inline SourcePlace next_place(Parser *parser) {
  return (SourcePlace){parser->token.start, position_of(parser, parser->token.start)};
}

Token take_token(Parser *parser);
bool accept_token(Parser *parser, TokenKind kind);
bool expect_token(Parser *parser, TokenKind kind);

// Records an error and returns false.
bool unexpected_token(Parser *parser, const char *expected);

uint32_t name_of_text(Module *module, const char *text, size_t length);

static inline const char *name_text(const Parser *parser, uint32_t name) {
  return interned_bytes(&parser->module->names, name);
}

// Valid until there is a new name.
static inline NameUse *use_of(const Parser *parser, uint32_t name) {
  return &parser->module->uses.items[name];
}

// diagnostics.c

// The place may be in any source of the module. The message says which expansion is under way. Returns false.
bool syntax_error(Parser *parser, const char *place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

Source source_of(const Parser *parser, const char *place);

bool refuse_union(Parser *parser, const char *place);
bool refuse_star(Parser *parser, const char *place);
bool refuse_undefined_name(Parser *parser, Phrase name);
bool refuse_rangeless_field(Parser *parser, Phrase name);
bool refuse_symbol(Parser *parser, const char *place);

// "3/2 is not ...": the number, and then the reason.
bool refuse_number(Parser *parser, const char *place, Expression number, const char *reason);

static inline Phrase failure(bool reported) {
  (void)reported;
  return NO_PHRASE;
}
