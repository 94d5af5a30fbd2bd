// From forms to programs and numbers. Internal to common/netkat/lang. Each function gives NO_PHRASE, or
// false, on error.
#pragma once

#include "common/netkat/lang/grammar.h"

// expansion.c

// Takes its parts off the parser's stack, from `base` on. Builds the form at once unless a part is open.
Phrase finish_form(Parser *parser, Form form, size_t base);

// The same for a repetition or a range of indices, which leaves its phrases on the stack.
bool finish_list_form(Parser *parser, Form form, size_t base);

Phrase variable_phrase(Parser *parser, uint32_t name, const char *start);

// Counts work against MOST_EXPANDED_PARTS.
bool spend_parts(Parser *parser, const char *place, double count);

// roles.c

// A program becomes PHRASE_PROGRAM, a field PHRASE_FIELD, and an integer PHRASE_INTEGER.
Phrase cast(Parser *parser, Phrase phrase, Role role);

static inline bool push_part(Parser *parser, Phrase part, Role role) {
  PUSH(parser->parts, cast(parser, part, role));
  return LAST(parser->parts).kind != PHRASE_ERROR;
}

// Gives the name a field, if it has none. NO_FIELD if there are too many.
Field field_of_name(Parser *parser, uint32_t name, const char *place);

// Whether the phrase can stand for a field.
static inline bool names_field(Phrase phrase) {
  return phrase.kind == PHRASE_NAME || (phrase.kind == PHRASE_PROGRAM && phrase.name != NO_HANDLE);
}

// Of a phrase that has been cast to a number.
static inline Expression expression_in(const Parser *parser, Phrase number) {
  return number.kind == PHRASE_INTEGER ? expression_of_integer(expressions_of(parser), number.integer)
                                       : number.handle;
}

// The parts of these forms are not open.

// numbers.c
Phrase build_index(Parser *parser, const Form *form);
Phrase build_arithmetic(Parser *parser, const Form *form);
Phrase build_comparison(Parser *parser, const Form *form);
Phrase build_assignment(Parser *parser, const Form *form);
Phrase build_var(Parser *parser, const Form *form);
Phrase build_cost(Parser *parser, const Form *form);

// weights.c: a flip, a `choose` or a `pick`.
Phrase build_draw(Parser *parser, const Form *form);

// The expression with the symbol's stand-in in its place. NO_EXPRESSION on error.
Expression at_stand_in(Parser *parser, Expression expression, const char *place);
