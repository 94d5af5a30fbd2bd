#include "common/netkat/compile/shared_draws.h"

#include "common/base/tuning.h"

// Shared parts are visited once for each use.
enum { LARGEST_REWRITTEN = 10000 };

// `state` is what the innermost loop keeps from round to round. No other field may become part of a state.
static Program rewrite(Programs *programs, Program program, FieldSet live, FieldSet state) {
  Fields *fields = programs->fields;
  const ProgramNode *node = program_node(programs, program);
  ProgramFacts facts = program_facts(programs, program);
  FieldSet before = live_before(programs, program, live);
  bool is_loop = node->kind == PROGRAM_WHILE || node->kind == PROGRAM_DO_WHILE;
  if (is_loop)
    live = state = set_union(fields, live, facts.reads);
  if (!facts.is_random || (!facts.has_loop && set_difference(fields, live, state) != NO_FIELDS))
    return program;
  if (node->kind == PROGRAM_CHOICE && node->count >= NARROWEST_SHARED_DRAW &&
      sets_meet(fields, set_difference(fields, live, before), state) &&
      set_difference(fields, before, state) == NO_FIELDS)
    return program_do_while(programs, program, DROP);
  Program *parts = allocate(node->count, sizeof *parts);
  for (size_t i = node->count; i--;) {
    parts[i] = rewrite(programs, node->parts[i], live, state);
    if (node->kind == PROGRAM_SEQUENCE)
      live = live_before(programs, node->parts[i], live);
  }
  program = program_rebuild(programs, node, parts);
  free(parts);
  return program;
}

Program set_wide_draws_apart(Programs *programs, Program program, FieldSet live) {
  ProgramFacts facts = program_facts(programs, program);
  return facts.has_loop && facts.size <= LARGEST_REWRITTEN ? rewrite(programs, program, live, NO_FIELDS)
                                                           : program;
}
