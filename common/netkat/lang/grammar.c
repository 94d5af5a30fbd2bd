// Recursive descent, with a function for each rule. Lists and cascades are read in loops, onto the
// parser's stacks, so only real nesting recurses.
#include "common/netkat/lang/grammar_rules.h"

// So that a compiler that runs out of memory can say where. Predicates and assignments are never the cause.
static Program placed(Parser *parser, Position start, Program program) {
  if (program != NO_PROGRAM && !is_predicate(parser, program) &&
      program_node(programs_of(parser), program)->count)
    programs_note_place(programs_of(parser), program, parser->source.path, start.line, start.column);
  return program;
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

Program read_predicate(Parser *parser, Rule *rule, const char *role) {
  const char *start = parser->token.start;
  Program result = rule(parser);
  if (result != NO_PROGRAM && !is_predicate(parser, result))
    return failure(syntax_error(parser, start, "%s must be a predicate", role));
  return result;
}

static Program negation(Parser *parser) {
  Program operand = read_predicate(parser, read_unit, "the operand of 'not'");
  return operand == NO_PROGRAM ? operand : program_not(programs_of(parser), operand);
}

static Program group(Parser *parser) {
  Program inner = read_program(parser);
  return inner != NO_PROGRAM && expect_token(parser, TOKEN_CLOSE) ? inner : NO_PROGRAM;
}

static Program any_unit(Parser *parser) {
  switch (parser->token.kind) {
  case TOKEN_NAME: return read_named(parser);
  case TOKEN_IF:
  case TOKEN_CASE: return read_conditional(parser);
  case TOKEN_SKIP: return take_token(parser), SKIP;
  case TOKEN_DROP: return take_token(parser), DROP;
  case TOKEN_NOT: return take_token(parser), negation(parser);
  case TOKEN_WHILE: return take_token(parser), read_while(parser);
  case TOKEN_DO: return take_token(parser), read_do(parser);
  case TOKEN_VAR: return take_token(parser), read_var(parser);
  case TOKEN_CHOOSE: return read_choose(parser, take_token(parser).start);
  case TOKEN_PICK: return read_pick(parser, take_token(parser).start);
  case TOKEN_OPEN: return take_token(parser), group(parser);
  default: return failure(unexpected_token(parser, "a program"));
  }
}

Program read_unit(Parser *parser) {
  Position start = position_of(parser, parser->token.start);
  return placed(parser, start, nested(parser, any_unit));
}

static Program sequence(Parser *parser) {
  size_t base = parser->parts.count;
  Position first = position_of(parser, parser->token.start);
  bool after_and = false;
  do {
    const char *start = parser->token.start;
    if (!push_part(parser, read_unit(parser)))
      return NO_PROGRAM;
    bool before_and = parser->token.kind == TOKEN_AND;
    if ((after_and || before_and) && !is_predicate(parser, LAST(parser->parts)))
      return failure(
          syntax_error(parser, start, "an operand of 'and' must be a predicate; ';' joins programs"));
    after_and = before_and;
  } while (accept_token(parser, TOKEN_SEMICOLON) || accept_token(parser, TOKEN_AND));
  return placed(parser, first, pop_list(parser, base, program_sequence));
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
  Position first = position_of(parser, start);
  Program result = disjunction(parser);
  if (result != NO_PROGRAM && accept_token(parser, TOKEN_FLIP)) {
    Rational chance = RATIONAL_ZERO;
    if (!read_chance(parser, &chance) || !expect_token(parser, TOKEN_CLOSE_BRACKET))
      return NO_PROGRAM;
    Program second = nested(parser, read_program);
    result = second == NO_PROGRAM
                 ? second
                 : placed(parser, first, program_flip(programs_of(parser), result, chance, second));
  }
  return result == NO_PROGRAM ? result : within_limits(parser, start, result);
}
