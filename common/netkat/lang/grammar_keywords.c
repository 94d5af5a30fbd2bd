// The terms that start with a keyword.
#include "common/base/numeral.h"
#include "common/netkat/lang/grammar_rules.h"

static Program guard(Parser *parser) { return read_predicate(parser, read_program, "a guard"); }

static bool missing_else(Parser *parser, TokenKind branch) {
  if (branch != TOKEN_CASE && branch != TOKEN_PICK)
    return expect_token(parser, TOKEN_ELSE);
  return syntax_error(parser, parser->token.start,
                      "expected the 'else' of an 'if'; the '%s' after its 'then' takes any 'else' before "
                      "here, so put that in parentheses",
                      token_spelling(branch));
}

// `if` and `case` differ only in whether `else` may be left out, and any cascade of them is one case.
Program read_conditional(Parser *parser) {
  size_t base = parser->parts.count;
  for (;;) {
    bool needs_else = take_token(parser).kind == TOKEN_IF;
    if (!push_part(parser, guard(parser)) || !expect_token(parser, TOKEN_THEN))
      return NO_PROGRAM;
    TokenKind branch = parser->token.kind;
    if (!push_part(parser, read_unit(parser)))
      return NO_PROGRAM;
    if (!accept_token(parser, TOKEN_ELSE)) {
      if (needs_else)
        return failure(missing_else(parser, branch));
      push_part(parser, DROP);
      break;
    }
    if (parser->token.kind != TOKEN_IF && parser->token.kind != TOKEN_CASE) {
      if (!push_part(parser, read_unit(parser)))
        return NO_PROGRAM;
      break;
    }
  }
  return pop_list(parser, base, program_case);
}

Program read_while(Parser *parser) {
  Program condition = guard(parser);
  if (condition == NO_PROGRAM || !expect_token(parser, TOKEN_DO))
    return NO_PROGRAM;
  Program body = read_unit(parser);
  return body == NO_PROGRAM ? body : program_while(programs_of(parser), condition, body);
}

Program read_do(Parser *parser) {
  Program body = read_unit(parser);
  if (body == NO_PROGRAM || !expect_token(parser, TOKEN_WHILE))
    return NO_PROGRAM;
  Program condition = read_predicate(parser, read_unit, "a guard");
  return condition == NO_PROGRAM ? condition : program_do_while(programs_of(parser), body, condition);
}

Program read_var(Parser *parser) {
  Field field = 0;
  Value value = 0;
  if (!read_field(parser, &field) || !expect_token(parser, TOKEN_ASSIGN) || !read_value(parser, &value) ||
      !expect_token(parser, TOKEN_IN))
    return NO_PROGRAM;
  Program body = read_program(parser);
  return body == NO_PROGRAM ? body : program_var(programs_of(parser), field, value, body);
}

static bool weights_sum_to_one(Parser *parser, const char *place, size_t base) {
  Rationals *rationals = programs_of(parser)->rationals;
  RationalSum sum;
  sum_init(&sum);
  for (size_t i = base; i < parser->weights.count; i++)
    sum_add(&sum, rational_value(rationals, parser->weights.items[i]));
  Rational total = sum_finish(&sum, rationals);
  sum_release(&sum);
  if (total == RATIONAL_ONE)
    return true;
  char *text = format_fraction(rational_value(rationals, total));
  syntax_error(parser, place, "the weights of 'choose' sum to %.200s, not 1", text);
  free(text);
  return false;
}

Program read_choose(Parser *parser, const char *place) {
  size_t base = parser->parts.count;
  size_t first_weight = parser->weights.count;
  if (!expect_token(parser, TOKEN_OPEN_BRACE))
    return NO_PROGRAM;
  do {
    Rational weight = RATIONAL_ZERO;
    if (!push_part(parser, read_program(parser)))
      return NO_PROGRAM;
    if (accept_token(parser, TOKEN_AT)) {
      if (!read_chance(parser, &weight))
        return NO_PROGRAM;
      PUSH(parser->weights, weight);
    }
  } while (accept_token(parser, TOKEN_COMMA));
  if (!expect_token(parser, TOKEN_CLOSE_BRACE))
    return NO_PROGRAM;

  size_t count = parser->parts.count - base;
  if (parser->weights.count == first_weight) {
    Rational share = rational_fraction(programs_of(parser)->rationals, 1, count);
    for (size_t i = 0; i < count; i++)
      PUSH(parser->weights, share);
  } else if (parser->weights.count - first_weight != count) {
    return failure(syntax_error(parser, place, "either every arm of 'choose' has a weight, or none has"));
  } else if (!weights_sum_to_one(parser, place, first_weight)) {
    return NO_PROGRAM;
  }
  parser->parts.count = base;
  parser->weights.count = first_weight;
  return program_choice(programs_of(parser), parser->parts.items + base, parser->weights.items + first_weight,
                        count);
}

static bool push_pick_weight(Parser *parser) {
  if (parser->token.kind != TOKEN_NUMBER)
    return unexpected_token(parser, "a weight");
  Token number = take_token(parser);
  PUSH(parser->weights, RATIONAL_ZERO);
  if (!read_number(programs_of(parser)->rationals, number.start, number.length, &LAST(parser->weights),
                   parser->error))
    return locate_error(parser->error, parser->source, number.start);
  return LAST(parser->weights) != RATIONAL_ZERO ||
         syntax_error(parser, number.start, "a weight of 'pick' must be above 0");
}

Program read_pick(Parser *parser, const char *place) {
  size_t base = parser->parts.count;
  size_t first_weight = parser->weights.count;
  if (!expect_token(parser, TOKEN_OPEN_BRACE))
    return NO_PROGRAM;
  do {
    if (!push_part(parser, guard(parser)) || !expect_token(parser, TOKEN_ARROW) ||
        !push_part(parser, read_program(parser)) ||
        (accept_token(parser, TOKEN_AT) && !push_pick_weight(parser)))
      return NO_PROGRAM;
  } while (accept_token(parser, TOKEN_COMMA));
  if (!expect_token(parser, TOKEN_CLOSE_BRACE) ||
      !push_part(parser, accept_token(parser, TOKEN_ELSE) ? read_unit(parser) : DROP))
    return NO_PROGRAM;
  if (parser->weights.count == first_weight)
    return pop_list(parser, base, program_pick);
  size_t count = parser->parts.count - base;
  if (parser->weights.count - first_weight != count / 2)
    return failure(syntax_error(parser, place, "either every arm of 'pick' has a weight, or none has"));
  parser->parts.count = base;
  parser->weights.count = first_weight;
  return program_weighted_pick(programs_of(parser), parser->parts.items + base,
                               parser->weights.items + first_weight, count);
}
