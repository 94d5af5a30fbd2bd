// Recursive descent, with a function for each rule. Lists and cascades are read in loops, onto the
// parser's stacks, so only real nesting recurses.
#include "common/lang/grammar.h"

#include "common/base/numeral.h"
#include "common/base/suggestion.h"
#include "common/lang/substitution.h"

#include <string.h>

typedef Program Rule(Parser *);
typedef Program ListConstructor(Programs *, const Program *, size_t);

static Program unit(Parser *parser);

static Programs *programs_of(const Parser *parser) { return parser->module->programs; }

static Program failure(bool reported) {
  (void)reported;
  return NO_PROGRAM;
}

static bool is_predicate(const Parser *parser, Program program) {
  return program_facts(programs_of(parser), program).is_predicate;
}

static bool push_part(Parser *parser, Program part) {
  PUSH(parser->parts, part);
  return part != NO_PROGRAM;
}

static Program pop_list(Parser *parser, size_t base, ListConstructor *construct) {
  size_t count = parser->parts.count - base;
  parser->parts.count = base;
  return construct(programs_of(parser), parser->parts.items + base, count);
}

static Program nested(Parser *parser, Rule *rule) {
  const char *start = parser->token.start;
  if (parser->nesting == DEEPEST_NESTING)
    return failure(syntax_error(parser, start, "nesting is deeper than the limit of %d", DEEPEST_NESTING));
  parser->nesting++;
  Program result = rule(parser);
  parser->nesting--;
  return result;
}

static Program predicate(Parser *parser, Rule *rule, const char *role) {
  const char *start = parser->token.start;
  Program result = rule(parser);
  if (result != NO_PROGRAM && !is_predicate(parser, result))
    return failure(syntax_error(parser, start, "%s must be a predicate", role));
  return result;
}

static Program guard(Parser *parser) { return predicate(parser, read_program, "a guard"); }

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

static bool natural(Parser *parser, Value *value) {
  if (parser->token.kind != TOKEN_NUMBER)
    return unexpected_token(parser, "a natural number");
  Token number = take_token(parser);
  return read_natural(number.start, number.length, value, parser->error) ||
         locate_error(parser->error, parser->source, number.start);
}

static bool probability(Parser *parser, Rational *value) {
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
  if (!field_of(parser, name, &field) || !natural(parser, &value))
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

static Program named(Parser *parser) {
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

static bool missing_else(Parser *parser, TokenKind branch) {
  if (branch != TOKEN_CASE && branch != TOKEN_PICK)
    return expect_token(parser, TOKEN_ELSE);
  return syntax_error(parser, parser->token.start,
                      "expected the 'else' of an 'if'; the '%s' after its 'then' takes any 'else' before "
                      "here, so put that in parentheses",
                      token_spelling(branch));
}

// `if` and `case` differ only in whether `else` may be left out, and any cascade of them is one case.
static Program conditional(Parser *parser) {
  size_t base = parser->parts.count;
  for (;;) {
    bool needs_else = take_token(parser).kind == TOKEN_IF;
    if (!push_part(parser, guard(parser)) || !expect_token(parser, TOKEN_THEN))
      return NO_PROGRAM;
    TokenKind branch = parser->token.kind;
    if (!push_part(parser, unit(parser)))
      return NO_PROGRAM;
    if (!accept_token(parser, TOKEN_ELSE)) {
      if (needs_else)
        return failure(missing_else(parser, branch));
      push_part(parser, DROP);
      break;
    }
    if (parser->token.kind != TOKEN_IF && parser->token.kind != TOKEN_CASE) {
      if (!push_part(parser, unit(parser)))
        return NO_PROGRAM;
      break;
    }
  }
  return pop_list(parser, base, program_case);
}

static Program while_loop(Parser *parser) {
  Program condition = guard(parser);
  if (condition == NO_PROGRAM || !expect_token(parser, TOKEN_DO))
    return NO_PROGRAM;
  Program body = unit(parser);
  return body == NO_PROGRAM ? body : program_while(programs_of(parser), condition, body);
}

static Program do_loop(Parser *parser) {
  Program body = unit(parser);
  if (body == NO_PROGRAM || !expect_token(parser, TOKEN_WHILE))
    return NO_PROGRAM;
  Program condition = predicate(parser, unit, "a guard");
  return condition == NO_PROGRAM ? condition : program_do_while(programs_of(parser), body, condition);
}

static Program local_variable(Parser *parser) {
  Field field = 0;
  Value value = 0;
  if (!read_field(parser, &field) || !expect_token(parser, TOKEN_ASSIGN) || !natural(parser, &value) ||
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

static Program choose(Parser *parser, const char *place) {
  size_t base = parser->parts.count;
  size_t first_weight = parser->weights.count;
  if (!expect_token(parser, TOKEN_OPEN_BRACE))
    return NO_PROGRAM;
  do {
    Rational weight = RATIONAL_ZERO;
    if (!push_part(parser, read_program(parser)))
      return NO_PROGRAM;
    if (accept_token(parser, TOKEN_AT)) {
      if (!probability(parser, &weight))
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

static Program pick(Parser *parser, const char *place) {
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
      !push_part(parser, accept_token(parser, TOKEN_ELSE) ? unit(parser) : DROP))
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

static Program negation(Parser *parser) {
  Program operand = predicate(parser, unit, "the operand of 'not'");
  return operand == NO_PROGRAM ? operand : program_not(programs_of(parser), operand);
}

static Program group(Parser *parser) {
  Program inner = read_program(parser);
  return inner != NO_PROGRAM && expect_token(parser, TOKEN_CLOSE) ? inner : NO_PROGRAM;
}

static Program any_unit(Parser *parser) {
  switch (parser->token.kind) {
  case TOKEN_NAME: return named(parser);
  case TOKEN_IF:
  case TOKEN_CASE: return conditional(parser);
  case TOKEN_SKIP: return take_token(parser), SKIP;
  case TOKEN_DROP: return take_token(parser), DROP;
  case TOKEN_NOT: return take_token(parser), negation(parser);
  case TOKEN_WHILE: return take_token(parser), while_loop(parser);
  case TOKEN_DO: return take_token(parser), do_loop(parser);
  case TOKEN_VAR: return take_token(parser), local_variable(parser);
  case TOKEN_CHOOSE: return choose(parser, take_token(parser).start);
  case TOKEN_PICK: return pick(parser, take_token(parser).start);
  case TOKEN_OPEN: return take_token(parser), group(parser);
  default: return failure(unexpected_token(parser, "a program"));
  }
}

static Program unit(Parser *parser) { return nested(parser, any_unit); }

static Program sequence(Parser *parser) {
  size_t base = parser->parts.count;
  bool after_and = false;
  do {
    const char *start = parser->token.start;
    if (!push_part(parser, unit(parser)))
      return NO_PROGRAM;
    bool before_and = parser->token.kind == TOKEN_AND;
    if ((after_and || before_and) && !is_predicate(parser, LAST(parser->parts)))
      return failure(
          syntax_error(parser, start, "an operand of 'and' must be a predicate; ';' joins programs"));
    after_and = before_and;
  } while (accept_token(parser, TOKEN_SEMICOLON) || accept_token(parser, TOKEN_AND));
  return pop_list(parser, base, program_sequence);
}

static Program disjunction(Parser *parser) {
  size_t base = parser->parts.count;
  do {
    const char *start = parser->token.start;
    if (!push_part(parser, sequence(parser)))
      return NO_PROGRAM;
    bool is_operand = parser->parts.count > base + 1 || parser->token.kind == TOKEN_OR;
    if (is_operand && !is_predicate(parser, LAST(parser->parts)))
      return failure(syntax_error(parser, start,
                                  "an operand of 'or' must be a predicate: the union of programs is outside "
                                  "the guarded fragment"));
  } while (accept_token(parser, TOKEN_OR));
  return pop_list(parser, base, program_or);
}

static Program within_limits(Parser *parser, const char *start, Program program) {
  ProgramFacts facts = program_facts(programs_of(parser), program);
  if (facts.depth > DEEPEST_PROGRAM)
    return failure(syntax_error(
        parser, start, "with its names expanded, this nests deeper than the limit of %d", DEEPEST_PROGRAM));
  if (facts.size > LARGEST_PROGRAM)
    return failure(syntax_error(parser, start,
                                "with its names expanded, this is larger than the limit of %u parts",
                                LARGEST_PROGRAM));
  return program;
}

Program read_program(Parser *parser) {
  const char *start = parser->token.start;
  Program result = disjunction(parser);
  if (result != NO_PROGRAM && accept_token(parser, TOKEN_FLIP)) {
    Rational chance = RATIONAL_ZERO;
    if (!probability(parser, &chance) || !expect_token(parser, TOKEN_CLOSE_BRACKET))
      return NO_PROGRAM;
    Program second = nested(parser, read_program);
    result = second == NO_PROGRAM ? second : program_flip(programs_of(parser), result, chance, second);
  }
  return result == NO_PROGRAM ? result : within_limits(parser, start, result);
}
