// Checks that a phrase is what its place asks for, and settles what a name stands for there.
#include "common/netkat/lang/forms.h"

Field field_of_name(Parser *parser, uint32_t name, const char *place) {
  NameUse *use = use_of(parser, name);
  const Interner *names = &parser->module->names;
  if (use->field == NO_FIELD)
    use->field =
        field_named(programs_of(parser)->fields, name_text(parser, name), interned_size(names, name));
  if (use->field == NO_FIELD)
    syntax_error(parser, place, "there are more fields than the limit of %d", MOST_FIELDS - FIRST_USER_FIELD);
  return use->field;
}

static Field declared_field(const Parser *parser, uint32_t name) {
  const Fields *fields = programs_of(parser)->fields;
  Field field = use_of(parser, name)->field;
  field = field != NO_FIELD ? field : field_find(fields, name_text(parser, name));
  return field != NO_FIELD && has_range(fields, field) ? field : NO_FIELD;
}

static Phrase as_field(Parser *parser, Phrase phrase) {
  if (phrase.kind == PHRASE_FIELD)
    return phrase;
  if (!names_field(phrase))
    return failure(syntax_error(parser, phrase.start, "expected a field, but this is a %s",
                                phrase.kind == PHRASE_PROGRAM ? "program" : "number"));
  Field field = field_of_name(parser, phrase.name, phrase.start);
  use_of(parser, phrase.name)->is_used_as_field = true;
  return field == NO_FIELD ? NO_PHRASE
                           : (Phrase){PHRASE_FIELD, .name = phrase.name, .handle = field, phrase.start};
}

static Phrase as_number(Parser *parser, Phrase phrase) {
  if (phrase.kind == PHRASE_INTEGER || phrase.kind == PHRASE_EXPRESSION)
    return phrase;
  Field field = names_field(phrase) ? declared_field(parser, phrase.name) : NO_FIELD;
  if (field != NO_FIELD)
    return expression_phrase(expression_of_field(expressions_of(parser), field), phrase.start);
  if (phrase.handle != NO_PROGRAM && !(names_field(phrase) && use_of(parser, phrase.name)->is_used_as_field))
    return failure(syntax_error(parser, phrase.start, "expected a number, but this is a program"));
  return failure(refuse_rangeless_field(parser, phrase));
}

static Phrase as_integer(Parser *parser, Phrase phrase) {
  phrase = as_number(parser, phrase);
  if (phrase.kind != PHRASE_EXPRESSION)
    return phrase;
  const ExpressionNode *node = expression_node(expressions_of(parser), phrase.handle);
  if (node->has_symbol)
    return failure(refuse_symbol(parser, phrase.start));
  if (node->reads)
    return failure(syntax_error(
        parser, phrase.start,
        "this must be a constant, but it reads the field '%s'; `case for` tries each value",
        field_name(programs_of(parser)->fields, set_next(programs_of(parser)->fields, node->reads, 0))));
  int64_t integer;
  return number_as_integer(expressions_of(parser), phrase.handle, &integer)
             ? integer_phrase(integer, phrase.start)
             : failure(
                   refuse_number(parser, phrase.start, phrase.handle, "is not a whole number below 2^63"));
}

static Phrase as_program(Parser *parser, Phrase phrase, Role role) {
  static const char *const complaints[] = {
      [ROLE_GUARD] = "a guard must be a predicate",
      [ROLE_NOT_OPERAND] = "the operand of 'not' must be a predicate",
      [ROLE_AND_OPERAND] = "an operand of 'and' must be a predicate; ';' joins programs",
      [ROLE_OR_OPERAND] =
          "an operand of 'or' must be a predicate: the union of programs is outside the guarded fragment"};
  if (phrase.kind == PHRASE_NAME && phrase.handle == NO_PROGRAM)
    return failure(refuse_undefined_name(parser, phrase));
  if (phrase.kind != PHRASE_NAME && phrase.kind != PHRASE_PROGRAM)
    return failure(syntax_error(parser, phrase.start, "expected a program, but this is a number"));
  if (role != ROLE_PROGRAM && !program_facts(programs_of(parser), phrase.handle).is_predicate)
    return failure(syntax_error(parser, phrase.start, "%s", complaints[role]));
  return program_phrase(phrase.handle, phrase.start);
}

// The name of a program is no field's, unless that is declared.
static Phrase as_argument(const Parser *parser, Phrase phrase) {
  bool is_program =
      phrase.kind == PHRASE_PROGRAM || (phrase.kind == PHRASE_NAME && phrase.handle != NO_PROGRAM &&
                                        declared_field(parser, phrase.name) == NO_FIELD);
  return is_program ? program_phrase(phrase.handle, phrase.start) : phrase;
}

Phrase cast(Parser *parser, Phrase phrase, Role role) {
  if (phrase.kind == PHRASE_OPEN) {
    phrase.role = role;
    return phrase;
  }
  if (phrase.kind == PHRASE_ERROR || phrase.kind == PHRASE_ABSENT)
    return phrase;
  switch (role) {
  case ROLE_ANY: return phrase;
  case ROLE_ARGUMENT: return as_argument(parser, phrase);
  case ROLE_FIELD: return as_field(parser, phrase);
  case ROLE_NUMBER: return as_number(parser, phrase);
  case ROLE_INTEGER: return as_integer(parser, phrase);
  default: return as_program(parser, phrase, role);
  }
}
