// Builds arithmetic, and the statements that take a number.
#include "common/netkat/lang/forms.h"

#include <inttypes.h>
#include <string.h>

static const ExpressionNode *node_of(const Parser *parser, Expression expression) {
  return expression_node(expressions_of(parser), expression);
}

Phrase build_index(Parser *parser, const Form *form) {
  Phrase stem = form->parts[0], index = form->parts[1];
  if (!names_field(stem))
    return failure(syntax_error(parser, stem.start, "only the name of a field can have an index"));
  if (index.integer < 0)
    return failure(syntax_error(parser, index.start, "the index %" PRId64 " is negative", index.integer));
  char *text = format_string("%s%" PRId64, name_text(parser, stem.name), index.integer);
  uint32_t name = name_of_text(parser->module, text, strlen(text));
  free(text);
  return (Phrase){PHRASE_NAME, .name = name, .handle = NO_PROGRAM, form->place.text};
}

static bool is_program(const Parser *parser, Phrase phrase) {
  return phrase.kind == PHRASE_PROGRAM
             ? phrase.name == NO_HANDLE || use_of(parser, phrase.name)->field == NO_FIELD
             : phrase.kind == PHRASE_NAME && phrase.handle != NO_PROGRAM &&
                   use_of(parser, phrase.name)->field == NO_FIELD;
}

// Where `+` or `*` joins programs, it is meant as in NetKAT.
static bool are_numbers(Parser *parser, const Form *form) {
  if (!is_program(parser, form->parts[0]) && !is_program(parser, form->parts[1]))
    return true;
  if (form->detail == EXPRESSION_SUM)
    return refuse_union(parser, form->place.text);
  return form->detail != EXPRESSION_PRODUCT || refuse_star(parser, form->place.text);
}

static bool check_divisor(Parser *parser, const char *place, Expression divisor) {
  if (node_of(parser, divisor)->reads)
    return syntax_error(parser, place, "a divisor must read no field");
  return divisor != EXPRESSION_ZERO || syntax_error(parser, place, "this divides by zero");
}

static bool check_exponent(Parser *parser, Expression base, Phrase exponent) {
  if (node_of(parser, expression_in(parser, exponent))->reads)
    return syntax_error(parser, exponent.start, "an exponent must read no field");
  exponent = cast(parser, exponent, ROLE_INTEGER);
  if (exponent.kind == PHRASE_ERROR || exponent.integer >= 0)
    return exponent.kind != PHRASE_ERROR;
  base = node_of(parser, base)->has_symbol ? at_stand_in(parser, base, exponent.start) : base;
  return base != NO_EXPRESSION && check_divisor(parser, exponent.start, base);
}

static bool check_operands(Parser *parser, const Form *form, Expression left, Phrase second) {
  ExpressionKind kind = form->detail;
  Expression right = expression_in(parser, second);
  bool has_symbol = node_of(parser, left)->has_symbol || node_of(parser, right)->has_symbol;
  if (has_symbol && kind > EXPRESSION_RATIO && kind != EXPRESSION_POWER)
    return refuse_symbol(parser, form->place.text);
  if (kind == EXPRESSION_POWER ? !check_exponent(parser, left, second)
                               : kind >= EXPRESSION_RATIO && kind <= EXPRESSION_MODULO &&
                                     !check_divisor(parser, second.start, right))
    return false;
  if (node_of(parser, left)->size + node_of(parser, right)->size >= LARGEST_EXPRESSION)
    return syntax_error(parser, form->place.text, "this expression has more parts than the limit of %d",
                        LARGEST_EXPRESSION);
  double bits = bits_of_operation(expressions_of(parser), kind, left, right);
  if (bits > MOST_BITS_OF_A_NUMBER)
    return syntax_error(parser, form->place.text,
                        "this number may have %.3g bits, which is over the limit of %d", bits,
                        MOST_BITS_OF_A_NUMBER);
  // A short loop could otherwise fill the memory with long numbers.
  return !parser->expansion || spend_parts(parser, form->place.text, bits / 64);
}

static bool calculate_in_words(ExpressionKind kind, int64_t a, int64_t b, int64_t *result) {
  switch (kind) {
  case EXPRESSION_SUM: return !__builtin_add_overflow(a, b, result);
  case EXPRESSION_DIFFERENCE: return !__builtin_sub_overflow(a, b, result);
  case EXPRESSION_PRODUCT: return !__builtin_mul_overflow(a, b, result);
  default: return false;
  }
}

Phrase build_arithmetic(Parser *parser, const Form *form) {
  Expressions *table = expressions_of(parser);
  if (!are_numbers(parser, form))
    return NO_PHRASE;
  Phrase left = cast(parser, form->parts[0], ROLE_NUMBER), right = cast(parser, form->parts[1], ROLE_NUMBER);
  if (left.kind == PHRASE_ERROR || right.kind == PHRASE_ERROR)
    return NO_PHRASE;
  if (left.kind == PHRASE_INTEGER && right.kind == PHRASE_INTEGER) {
    int64_t result;
    if (calculate_in_words(form->detail, left.integer, right.integer, &result))
      return integer_phrase(result, left.start);
    if (form->detail == EXPRESSION_RATIO && left.integer >= 0 && right.integer > 0) {
      Rational fraction =
          rational_fraction(table->rationals, (uint64_t)left.integer, (uint64_t)right.integer);
      return expression_phrase(expression_of_rational(table, fraction, false), left.start);
    }
  }
  Expression first = expression_in(parser, left);
  if (!check_operands(parser, form, first, right))
    return NO_PHRASE;
  return expression_phrase(expression_make(table, form->detail, first, expression_in(parser, right)),
                           left.start);
}

static bool is_constant(const Parser *parser, Phrase phrase) {
  return phrase.kind == PHRASE_INTEGER ||
         (phrase.kind == PHRASE_EXPRESSION && is_number(expressions_of(parser), phrase.handle));
}

// OTHER_VALUE for a number outside a declared range. For a field with no range, such a number is an error.
static bool read_field_value(Parser *parser, Field field, Phrase number, Value *value) {
  const Fields *fields = programs_of(parser)->fields;
  int64_t integer = number.integer;
  bool is_natural =
      (number.kind == PHRASE_INTEGER || number_as_integer(expressions_of(parser), number.handle, &integer)) &&
      integer >= 0;
  *value = is_natural && field_can_hold(fields, field, (Value)integer) ? (Value)integer : OTHER_VALUE;
  if (is_natural || has_range(fields, field))
    return true;
  Expression expression = expression_in(parser, number);
  __mpq_struct exact = number_value(expressions_of(parser), expression);
  return refuse_number(parser, number.start, expression,
                       mpq_cmp_si(&exact, INT64_MAX, 1) > 0
                           ? "is above the largest value, 9223372036854775807"
                           : "is not a natural number");
}

static Program test_of(Parser *parser, Phrase name, Phrase number) {
  Phrase field = cast(parser, name, ROLE_FIELD);
  Value value;
  if (field.kind == PHRASE_ERROR || !read_field_value(parser, field.handle, number, &value))
    return NO_PROGRAM;
  return value == OTHER_VALUE ? DROP : program_test(programs_of(parser), field.handle, value);
}

// NO_EXPRESSION on error.
static Expression without_symbol(Parser *parser, Phrase number) {
  number = cast(parser, number, ROLE_NUMBER);
  if (number.kind == PHRASE_ERROR)
    return NO_EXPRESSION;
  Expression expression = expression_in(parser, number);
  return node_of(parser, expression)->has_symbol ? (refuse_symbol(parser, number.start), NO_EXPRESSION)
                                                 : expression;
}

static Program comparison_of(Parser *parser, const Form *form, ExpressionKind kind, bool is_swapped) {
  Phrase a = form->parts[0], b = form->parts[1];
  if (kind == EXPRESSION_EQUALS && names_field(a) && is_constant(parser, b))
    return test_of(parser, a, b);
  if (kind == EXPRESSION_EQUALS && names_field(b) && is_constant(parser, a))
    return test_of(parser, b, a);
  Expression sides[2];
  if ((sides[is_swapped] = without_symbol(parser, a)) == NO_EXPRESSION ||
      (sides[!is_swapped] = without_symbol(parser, b)) == NO_EXPRESSION)
    return NO_PROGRAM;
  Programs *programs = programs_of(parser);
  Program comparison =
      program_comparison(programs, expression_make(&programs->expressions, kind, sides[0], sides[1]));
  if (program_facts(programs, comparison).has_expression)
    programs_note_place(programs, comparison, source_of(parser, form->place.text).path,
                        form->place.position.line, form->place.position.column);
  return comparison;
}

Phrase build_comparison(Parser *parser, const Form *form) {
  TokenKind symbol = form->detail;
  bool is_equality = symbol == TOKEN_IS || symbol == TOKEN_IS_NOT;
  bool is_negated = symbol == TOKEN_IS_NOT || symbol == TOKEN_AT_MOST || symbol == TOKEN_AT_LEAST;
  Program predicate = comparison_of(parser, form, is_equality ? EXPRESSION_EQUALS : EXPRESSION_BELOW,
                                    symbol == TOKEN_ABOVE || symbol == TOKEN_AT_MOST);
  if (is_negated && predicate != NO_PROGRAM)
    predicate = predicate <= SKIP ? SKIP - predicate : program_not(programs_of(parser), predicate);
  return program_phrase(predicate, form->place.text);
}

static Program assignment_of(Parser *parser, Field field, Phrase number) {
  if (!is_constant(parser, number)) {
    Expression expression = without_symbol(parser, number);
    return expression == NO_EXPRESSION ? NO_PROGRAM
                                       : program_computation(programs_of(parser), field, expression);
  }
  Value value;
  if (!read_field_value(parser, field, number, &value))
    return NO_PROGRAM;
  // A bare `drop` would pass for a predicate.
  return value == OTHER_VALUE
             ? program_then(programs_of(parser), DROP,
                            program_assign(programs_of(parser), field,
                                           field_range(programs_of(parser)->fields, field).lowest))
             : program_assign(programs_of(parser), field, value);
}

Phrase build_assignment(Parser *parser, const Form *form) {
  return program_phrase(assignment_of(parser, form->parts[0].handle, form->parts[1]), form->place.text);
}

// A new field starts at a constant, so the old value of `var f <- f + 1` has to be tested for.
static Program var_from_own_value(Parser *parser, Field field, Phrase start, Program body) {
  Programs *programs = programs_of(parser);
  Expressions *table = &programs->expressions;
  FieldRange range = field_range(programs->fields, field);
  if (!spend_parts(parser, start.start, 4 * range_size(range)))
    return NO_PROGRAM;
  Handles parts = {0};
  for (Value value = range.lowest; value <= range.highest; value++) {
    Expression fixed = expression_replace(table, start.handle, expression_of_field(table, field),
                                          expression_of_integer(table, (int64_t)value));
    PUSH(parts, program_test(programs, field, value));
    PUSH(parts, program_var(programs, field, range.lowest,
                            program_then(programs, program_computation(programs, field, fixed), body)));
  }
  PUSH(parts, DROP);
  Program program = program_case(programs, parts.items, parts.count);
  RELEASE(parts);
  return program;
}

static Program var_of(Parser *parser, Field field, Phrase start, Program body) {
  Programs *programs = programs_of(parser);
  Program assignment = assignment_of(parser, field, start);
  if (assignment == NO_PROGRAM)
    return NO_PROGRAM;
  const ProgramNode *node = program_node(programs, assignment);
  if (node->kind == PROGRAM_ASSIGN)
    return program_var(programs, field, node->value, body);
  if (set_has(programs->fields, program_facts(programs, assignment).reads, field))
    return var_from_own_value(parser, field, start, body);
  return program_var(programs, field, field_range(programs->fields, field).lowest,
                     program_then(programs, assignment, body));
}

Phrase build_var(Parser *parser, const Form *form) {
  Program body = form->parts[form->count - 1].handle;
  for (size_t i = form->count - 2; i-- && body != NO_PROGRAM;)
    body = var_of(parser, form->parts[i].handle, form->parts[form->count - 2], body);
  return program_phrase(body, form->place.text);
}

Phrase build_cost(Parser *parser, const Form *form) {
  Phrase amount = form->parts[0];
  Expression expression = at_stand_in(parser, expression_in(parser, amount), amount.start);
  if (expression == NO_EXPRESSION)
    return NO_PHRASE;
  const ExpressionNode *node = node_of(parser, expression);
  if (node->reads)
    return failure(syntax_error(parser, amount.start,
                                "a cost must read no field; write an arm for each value, with `case for`"));
  if (node->right)
    return failure(
        refuse_number(parser, amount.start, expression, "is negative, and a cost must be 0 or more"));
  return program_phrase(program_cost(programs_of(parser), node->left), form->place.text);
}
