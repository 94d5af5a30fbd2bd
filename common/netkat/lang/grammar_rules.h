// What the grammar's files share. Each rule returns NO_PROGRAM, or false, on error.
#pragma once

#include "common/netkat/lang/grammar.h"

typedef Program Rule(Parser *);
typedef Program ListConstructor(Programs *, const Program *, size_t);

static inline Programs *programs_of(const Parser *parser) { return parser->module->programs; }

static inline Program failure(bool reported) {
  (void)reported;
  return NO_PROGRAM;
}

static inline bool is_predicate(const Parser *parser, Program program) {
  return program_facts(programs_of(parser), program).is_predicate;
}

static inline bool push_part(Parser *parser, Program part) {
  PUSH(parser->parts, part);
  return part != NO_PROGRAM;
}

static inline Program pop_list(Parser *parser, size_t base, ListConstructor *construct) {
  size_t count = parser->parts.count - base;
  parser->parts.count = base;
  return construct(programs_of(parser), parser->parts.items + base, count);
}

// A term that needs no parentheses.
Program read_unit(Parser *parser);

// `role` starts the message if what the rule reads is no predicate: "a guard".
Program read_predicate(Parser *parser, Rule *rule, const char *role);

bool read_value(Parser *parser, Value *value);
bool read_chance(Parser *parser, Rational *value);

// A test, an assignment, or the use of a definition.
Program read_named(Parser *parser);

// This one starts at its keyword, and the others after theirs, which was at `place`.
Program read_conditional(Parser *parser);
Program read_while(Parser *parser);
Program read_do(Parser *parser);
Program read_var(Parser *parser);
Program read_choose(Parser *parser, const char *place);
Program read_pick(Parser *parser, const char *place);
