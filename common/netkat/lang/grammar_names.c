// Numbers, and the terms that start with a name.
#include "common/base/numeral.h"
#include "common/base/suggestion.h"
#include "common/netkat/lang/grammar_rules.h"
#include "common/netkat/lang/substitution.h"

#include <string.h>

static bool field_of(Parser *parser, Token name, Field *field) {
  *field = field_named(programs_of(parser)->fields, name.start, name.length);
  return *field != NO_FIELD || syntax_error(parser, name.start, "there are more fields than the limit of %d",
                                            MOST_FIELDS - FIRST_USER_FIELD);
}

bool read_field(Parser *parser, Field *field) {
  if (parser->token.kind != TOKEN_NAME)
    return unexpected_token(parser, "a field");
  return field_of(parser, take_token(parser), field);
}

bool read_value(Parser *parser, Value *value) {
  if (parser->token.kind != TOKEN_NUMBER)
    return unexpected_token(parser, "a natural number");
  Token number = take_token(parser);
  return read_natural(number.start, number.length, value, parser->error) ||
         locate_error(parser->error, parser->source, number.start);
}

bool read_chance(Parser *parser, Rational *value) {
  if (parser->token.kind != TOKEN_NUMBER)
    return unexpected_token(parser, "a probability");
  Token number = take_token(parser);
  return read_probability(programs_of(parser)->rationals, number.start, number.length, value,
                          parser->error) ||
         locate_error(parser->error, parser->source, number.start);
}

static Program test_or_assignment(Parser *parser, Token name) {
  TokenKind symbol = take_token(parser).kind;
  Field field = 0;
  Value value = 0;
  if (!field_of(parser, name, &field) || !read_value(parser, &value))
    return NO_PROGRAM;
  if (symbol == TOKEN_ASSIGN)
    return program_assign(programs_of(parser), field, value);
  Program test = program_test(programs_of(parser), field, value);
  return symbol == TOKEN_IS ? test : program_not(programs_of(parser), test);
}

static bool token_is(Token token, const char *text, size_t length) {
  return token.length == length && memcmp(token.start, text, length) == 0;
}

static bool undefined_name(Parser *parser, Token name) {
  if (token_is(name, "dup", strlen("dup")))
    return syntax_error(parser, name.start,
                        "'dup' is outside the guarded fragment, whose packets have no history");
  if (token_is(name, parser->defining.start, parser->defining.length))
    return syntax_error(parser, name.start, "'%.*s' refers to itself; there is no recursion, so use 'while'",
                        (int)name.length, name.start);
  char *wanted = format_string("%.*s", (int)name.length, name.start);
  Suggestion suggestion = {.wanted = wanted};
  const Interner *scopes[] = {&parser->parameters, &parser->module->names};
  for (size_t scope = 0; scope < LENGTH(scopes); scope++)
    for (uint32_t i = 0; i < interner_count(scopes[scope]); i++)
      suggestion_offer(&suggestion, interned_bytes(scopes[scope], i));
  char *hint = suggestion_hint(&suggestion);
  syntax_error(parser, name.start, "'%s' is not defined%s", wanted, hint);
  free(hint);
  free(wanted);
  return false;
}

static Program call(Parser *parser, Token name, Definition definition) {
  size_t base = parser->parts.count;
  if (accept_token(parser, TOKEN_OPEN)) {
    do {
      if (!push_part(parser, read_program(parser)))
        return NO_PROGRAM;
    } while (accept_token(parser, TOKEN_COMMA));
    if (!expect_token(parser, TOKEN_CLOSE))
      return NO_PROGRAM;
  }
  size_t count = parser->parts.count - base;
  parser->parts.count = base;
  if (count != definition.parameter_count)
    return failure(syntax_error(parser, name.start, "'%.*s' takes %u argument%s, not %zu", (int)name.length,
                                name.start, definition.parameter_count,
                                definition.parameter_count == 1 ? "" : "s", count));
  if (!count)
    return definition.body;
  size_t budget = MOST_SUBSTITUTIONS - parser->module->substitutions;
  Program result =
      substitute(programs_of(parser), definition.body, parser->parts.items + base, &budget, parser->error);
  parser->module->substitutions = MOST_SUBSTITUTIONS - budget;
  return result != NO_PROGRAM ? result : failure(locate_error(parser->error, parser->source, name.start));
}

Program read_named(Parser *parser) {
  Token name = take_token(parser);
  TokenKind next = parser->token.kind;
  if (next == TOKEN_IS || next == TOKEN_IS_NOT || next == TOKEN_ASSIGN)
    return test_or_assignment(parser, name);
  uint32_t position = interner_find(&parser->parameters, name.start, name.length);
  if (position != NO_HANDLE) {
    Program parameter = program_make(programs_of(parser), PROGRAM_PARAMETER, 0, position, NULL, NULL, 0);
    return call(parser, name, (Definition){parameter, 0});
  }
  const Module *module = parser->module;
  uint32_t known = interner_find(&module->names, name.start, name.length);
  if (known == NO_HANDLE)
    return failure(undefined_name(parser, name));
  return call(parser, name, module->definitions.items[*interned_note(&module->names, known)]);
}
