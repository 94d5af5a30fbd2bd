// Recursive descent, with a function for each rule. Lists and cascades are read in loops, onto the
// parser's stack, so only real nesting recurses.
#include "common/netkat/lang/grammar_rules.h"

Phrase nested(Parser *parser, Rule *rule) {
  const char *start = parser->token.start;
  if (parser->nesting == DEEPEST_NESTING)
    return failure(syntax_error(parser, start, "nesting is deeper than the limit of %d", DEEPEST_NESTING));
  parser->nesting++;
  Phrase result = rule(parser);
  parser->nesting--;
  return result;
}

static Phrase negation(Parser *parser) {
  SourcePlace place = next_place(parser);
  size_t base = parser->parts.count;
  take_token(parser);
  return push_part(parser, read_unit(parser), ROLE_NOT_OPERAND)
             ? finish_compound(parser, PROGRAM_NOT, place, base)
             : NO_PHRASE;
}

static Phrase any_unit(Parser *parser) {
  switch (parser->token.kind) {
  case TOKEN_NAME:
    if (starts_repetition(parser))
      return read_for(parser);
    return starts_cost(parser) ? read_cost(parser) : read_relation(parser);
  case TOKEN_IF:
  case TOKEN_CASE: return read_conditional(parser);
  case TOKEN_SKIP: return program_phrase(SKIP, take_token(parser).start);
  case TOKEN_DROP: return program_phrase(DROP, take_token(parser).start);
  case TOKEN_NOT: return negation(parser);
  case TOKEN_WHILE: return read_while(parser);
  case TOKEN_DO: return read_do(parser);
  case TOKEN_VAR: return read_var(parser);
  case TOKEN_CHOOSE: return read_choose(parser);
  case TOKEN_PICK: return read_pick(parser);
  case TOKEN_OPEN:
  case TOKEN_NUMBER:
  case TOKEN_MINUS: return read_relation(parser);
  default: return failure(unexpected_token(parser, "a program"));
  }
}

Phrase read_unit(Parser *parser) { return nested(parser, any_unit); }

static bool continues_sequence(const Parser *parser) {
  return parser->token.kind == TOKEN_SEMICOLON || parser->token.kind == TOKEN_AND;
}

static Phrase sequence(Parser *parser) {
  SourcePlace place = next_place(parser);
  size_t base = parser->parts.count;
  Phrase unit = read_unit(parser);
  if (!continues_sequence(parser))
    return unit;
  for (bool after_and = false;; unit = read_unit(parser)) {
    bool before_and = parser->token.kind == TOKEN_AND;
    if (!push_part(parser, unit, after_and || before_and ? ROLE_AND_OPERAND : ROLE_PROGRAM))
      return NO_PHRASE;
    if (!continues_sequence(parser))
      return finish_compound(parser, PROGRAM_SEQUENCE, place, base);
    after_and = take_token(parser).kind == TOKEN_AND;
  }
}

static Phrase disjunction(Parser *parser) {
  SourcePlace place = next_place(parser);
  size_t base = parser->parts.count;
  Phrase operand = sequence(parser);
  if (parser->token.kind != TOKEN_OR)
    return operand;
  for (; push_part(parser, operand, ROLE_OR_OPERAND); operand = sequence(parser))
    if (!accept_token(parser, TOKEN_OR))
      return finish_compound(parser, PROGRAM_OR, place, base);
  return NO_PHRASE;
}

Phrase read_phrase(Parser *parser) {
  SourcePlace place = next_place(parser);
  size_t base = parser->parts.count;
  Phrase first = disjunction(parser);
  if (first.kind == PHRASE_ERROR || !accept_token(parser, TOKEN_FLIP))
    return first;
  bool is_read = push_part(parser, first, ROLE_PROGRAM) && push_part(parser, read_sum(parser), ROLE_NUMBER) &&
                 expect_token(parser, TOKEN_CLOSE_BRACKET) &&
                 push_part(parser, nested(parser, read_phrase), ROLE_PROGRAM);
  return is_read ? finish_form(parser, (Form){FORM_FLIP, .place = place}, base) : NO_PHRASE;
}

Phrase read_enclosed(Parser *parser) {
  bool was_at_top = parser->is_at_top_of_check;
  parser->is_at_top_of_check = false;
  Phrase phrase = read_phrase(parser);
  parser->is_at_top_of_check = was_at_top;
  return phrase;
}
