// What the grammar's files share. Each rule returns NO_PHRASE, or false, on error. Programs and numbers have
// one grammar, since `(a + b) < c` and `(p; q)` start alike.
#pragma once

#include "common/netkat/lang/forms.h"

typedef Phrase Rule(Parser *);

// grammar.c

// A program, or whatever else may stand in parentheses.
Phrase read_phrase(Parser *parser);

// The same between two delimiters, where `<` is a comparison even in a `check`.
Phrase read_enclosed(Parser *parser);

// A term that needs no parentheses.
Phrase read_unit(Parser *parser);

// Holds the rule to the limit on nesting.
Phrase nested(Parser *parser, Rule *rule);

static inline Phrase finish_compound(Parser *parser, ProgramKind kind, SourcePlace place, size_t base) {
  return finish_form(parser, (Form){FORM_COMPOUND, kind, .place = place}, base);
}

// grammar_numbers.c

// A comparison, an assignment, or a sum.
Phrase read_relation(Parser *parser);
Phrase read_sum(Parser *parser);

// Pushes the ends of `A..B`.
bool read_range(Parser *parser);

// grammar_names.c

// A name, with its index or its arguments.
Phrase read_named(Parser *parser);

// Pushes the fields of `f`, `f[i]` or `f[A..B]`.
bool read_fields(Parser *parser);

// Whether a name that is also a keyword is one here. The last two are for the token at hand.
bool starts_declaration(Token token);
bool starts_repetition(const Parser *parser);
bool starts_cost(const Parser *parser);

// grammar_keywords.c. Each starts at its keyword.
Phrase read_conditional(Parser *parser);
Phrase read_while(Parser *parser);
Phrase read_do(Parser *parser);
Phrase read_var(Parser *parser);
Phrase read_choose(Parser *parser);
Phrase read_pick(Parser *parser);
Phrase read_for(Parser *parser);
Phrase read_cost(Parser *parser);

// grammar_declarations.c. Each starts after its keyword.
bool read_definition(Parser *parser);
bool read_constant(Parser *parser);
bool read_field_declaration(Parser *parser);
