#include "common/netkat/compile/overrides.h"

#include "common/base/tuning.h"

// `if a then skip else p`
static bool is_inverted(const ProgramNode *node) { return arm_count(node) == 1 && arm_body(node, 0) == SKIP; }

// The fields that a conditional assigns whenever it does anything. None, if it is of another form.
static FieldSet overridden_by(const Programs *programs, Program statement) {
  const ProgramNode *node = program_node(programs, statement);
  if (node->kind != PROGRAM_CASE || program_facts(programs, statement).may_drop)
    return NO_FIELDS;
  if (is_inverted(node))
    return program_facts(programs, otherwise_part(node)).kills;
  FieldSet kills = otherwise_part(node) == SKIP ? ALL_FIELDS : NO_FIELDS;
  for (size_t arm = 0; arm < arm_count(node) && kills; arm++)
    kills = set_intersection(programs->fields, kills, program_facts(programs, arm_body(node, arm)).kills);
  return kills;
}

size_t overriding_run(const Programs *programs, const Program *statements, size_t count, FieldSet flags) {
  FieldSet written = NO_FIELDS;
  size_t length = 0;
  for (; count >= SHORTEST_OVERRIDING_RUN && length < count; length++) {
    FieldSet overridden = overridden_by(programs, statements[length]);
    ProgramFacts facts = program_facts(programs, statements[length]);
    if (!overridden || sets_meet(programs->fields, flags, facts.reads) ||
        set_difference(programs->fields, written, overridden) ||
        sets_meet(programs->fields, written, facts.reads))
      break;
    written = set_union(programs->fields, written, facts.writes);
  }
  return length >= SHORTEST_OVERRIDING_RUN ? length : 0;
}

Program run_as_case(Programs *programs, const Program *statements, size_t count) {
  Handles parts = {0};
  while (count--) {
    const ProgramNode *node = program_node(programs, statements[count]);
    if (is_inverted(node)) {
      PUSH(parts, program_not(programs, arm_guard(node, 0)));
      PUSH(parts, otherwise_part(node));
    } else {
      for (size_t i = 0; i + 1 < node->count; i++)
        PUSH(parts, node->parts[i]);
    }
  }
  PUSH(parts, SKIP);
  Program merged = program_case(programs, parts.items, parts.count);
  RELEASE(parts);
  return merged;
}
