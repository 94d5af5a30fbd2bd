// The declarations that give a name its meaning: let, const and field.
#include "common/base/numeral.h"
#include "common/netkat/lang/grammar_rules.h"

#include <inttypes.h>
#include <string.h>

// NO_HANDLE on error.
static uint32_t take_name(Parser *parser, const char *expected) {
  if (parser->token.kind != TOKEN_NAME)
    return unexpected_token(parser, expected), NO_HANDLE;
  Token word = take_token(parser);
  return name_of_text(parser->module, word.start, word.length);
}

static void define(Parser *parser, Definition definition) {
  use_of(parser, definition.name)->definition = (uint32_t)parser->module->definitions.count;
  PUSH(parser->module->definitions, definition);
}

static bool read_parameters(Parser *parser, Handles *names) {
  do {
    const char *start = parser->token.start;
    uint32_t name = take_name(parser, "the name of a parameter");
    if (name == NO_HANDLE)
      return false;
    if (use_of(parser, name)->slot != NO_HANDLE)
      return syntax_error(parser, start, "two parameters are called '%s'", name_text(parser, name));
    use_of(parser, name)->slot = parser->slot_count++;
    PUSH(*names, name);
  } while (accept_token(parser, TOKEN_COMMA));
  return expect_token(parser, TOKEN_CLOSE);
}

static Phrase read_body(Parser *parser) {
  Phrase body = read_phrase(parser);
  if (body.kind == PHRASE_INTEGER || body.kind == PHRASE_EXPRESSION)
    return failure(
        syntax_error(parser, body.start, "expected a program, but this is a number; `const` names those"));
  return cast(parser, body, ROLE_PROGRAM);
}

bool read_definition(Parser *parser) {
  if ((parser->defining = take_name(parser, "a name")) == NO_HANDLE)
    return false;
  Handles parameters = {0};
  bool has_head = (!accept_token(parser, TOKEN_OPEN) || read_parameters(parser, &parameters)) &&
                  expect_token(parser, TOKEN_IS);
  Definition definition = {has_head ? read_body(parser) : NO_PHRASE, parser->defining,
                           (uint32_t)parameters.count, false};
  FOR_EACH (name, parameters)
    use_of(parser, *name)->slot = NO_HANDLE;
  RELEASE(parameters);
  parser->slot_count = 0;
  parser->defining = NO_HANDLE;
  if (definition.body.kind != PHRASE_ERROR)
    define(parser, definition);
  return definition.body.kind != PHRASE_ERROR;
}

static bool apply_setting(Parser *parser, const Setting *setting, Phrase *value) {
  bool is_negative = setting->value[0] == '-';
  const char *digits = setting->value + is_negative;
  Rational magnitude;
  if (!read_number(programs_of(parser)->rationals, digits, strlen(digits), &magnitude, parser->error))
    return error_prefix(parser->error, "the value of %s: ", setting->name);
  *value =
      expression_phrase(expression_of_rational(expressions_of(parser), magnitude, is_negative), value->start);
  return true;
}

// The compiler tells the symbol's probabilities apart by their values at this number, so it must be one at
// which no two formulas of a program agree by chance. It is near the constant's own value, at which the
// program's probabilities are valid.
static Expression stand_in_near(Expressions *table, Expression value) {
  Expression nudge = expression_of_rational(
      table, rational_fraction(table->rationals, 3037000493U, UINT64_C(18446744073709551557)), false);
  if (value == EXPRESSION_ZERO)
    return nudge;
  return expression_make(table, EXPRESSION_PRODUCT, value,
                         expression_make(table, EXPRESSION_DIFFERENCE, EXPRESSION_ONE, nudge));
}

static Phrase leave_open(Parser *parser, Phrase value) {
  Programs *programs = programs_of(parser);
  if (programs->stand_in == NO_EXPRESSION)
    programs->stand_in = stand_in_near(&programs->expressions, expression_in(parser, value));
  return expression_phrase(expression_of_symbol(&programs->expressions), value.start);
}

bool read_constant(Parser *parser) {
  const Module *module = parser->module;
  const char *start = parser->token.start;
  uint32_t name = take_name(parser, "the name of a constant");
  if (name == NO_HANDLE || !expect_token(parser, TOKEN_IS))
    return false;
  if (use_of(parser, name)->is_used_as_field)
    return syntax_error(parser, start, "'%s' is a field already, so a constant needs another name",
                        name_text(parser, name));
  Phrase value = cast(parser, read_sum(parser), ROLE_NUMBER);
  if (value.kind == PHRASE_ERROR)
    return false;
  if (value.kind == PHRASE_EXPRESSION && expression_node(expressions_of(parser), value.handle)->reads)
    return syntax_error(parser, value.start, "a constant must read no field");
  FOR_EACH (setting, module->settings)
    if (strcmp(setting->name, name_text(parser, name)) == 0 && !apply_setting(parser, setting, &value))
      return false;
  if (module->symbol && strcmp(module->symbol, name_text(parser, name)) == 0)
    value = leave_open(parser, value);
  int64_t integer;
  if (value.kind == PHRASE_EXPRESSION && is_number(expressions_of(parser), value.handle) &&
      number_as_integer(expressions_of(parser), value.handle, &integer))
    value = integer_phrase(integer, value.start);
  define(parser, (Definition){value, name, .is_constant = true});
  return true;
}

// What was built before the declaration knows nothing of the range.
static bool may_leave_range(const Programs *programs, Field field, FieldRange range) {
  for (Program program = 0; program < programs->facts.count; program++) {
    const ProgramNode *node = program_node(programs, program);
    bool assigns = node->kind == PROGRAM_ASSIGN || node->kind == PROGRAM_VAR;
    if (node->field == field && (node->kind == PROGRAM_COMPUTATION ||
                                 (assigns && (node->value < range.lowest || node->value > range.highest))))
      return true;
  }
  return false;
}

static bool declare(Parser *parser, Phrase field, FieldRange range, Field first_new) {
  Fields *fields = programs_of(parser)->fields;
  FieldRange old = field_range(fields, field.handle);
  const char *name = field_name(fields, field.handle);
  if (has_range(fields, field.handle))
    return (old.lowest == range.lowest && old.highest == range.highest) ||
           syntax_error(parser, field.start, "'%s' has the range %" PRIu64 "..%" PRIu64 " already", name,
                        old.lowest, old.highest);
  if (field.handle < first_new && may_leave_range(programs_of(parser), field.handle, range))
    return syntax_error(
        parser, field.start,
        "an earlier line may give '%s' a value outside this range; declare the field before it", name);
  declare_range(fields, field.handle, range);
  // The same call may now give another program.
  interner_release(&parser->module->calls);
  return true;
}

bool read_field_declaration(Parser *parser) {
  size_t base = parser->parts.count;
  Field first_new = fields_count(programs_of(parser)->fields);
  do {
    if (!read_fields(parser))
      return false;
  } while (accept_token(parser, TOKEN_COMMA));
  if (!expect_token(parser, TOKEN_COLON) || !read_range(parser))
    return false;
  Phrase highest = POP(parser->parts), lowest = POP(parser->parts);
  if (lowest.integer < 0 || lowest.integer > highest.integer)
    return syntax_error(
        parser, lowest.start, "the range %" PRId64 "..%" PRId64 " %s", lowest.integer, highest.integer,
        lowest.integer < 0 ? "starts below 0, and a field holds natural numbers" : "is empty");
  bool is_valid = true;
  for (size_t i = base; is_valid && i < parser->parts.count; i++)
    is_valid = declare(parser, parser->parts.items[i],
                       (FieldRange){(Value)lowest.integer, (Value)highest.integer}, first_new);
  parser->parts.count = base;
  return is_valid;
}
