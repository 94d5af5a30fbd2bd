#include "common/netkat/lang/substitution.h"

#include "common/base/memo.h"

typedef struct {
  Programs *programs;
  const Program *arguments;
  size_t budget;
  Error *error;
  Memo done;
  Handles stack;
} Substitution;

// Whether a node's part has to be a predicate.
static bool part_is_guard(const ProgramNode *node, size_t index) {
  switch (node->kind) {
  case PROGRAM_NOT:
  case PROGRAM_OR: return true;
  case PROGRAM_CASE:
  case PROGRAM_PICK:
  case PROGRAM_WHILE:
  case PROGRAM_DO_WHILE: return index % 2 == 0 && index + 1 < node->count;
  default: return false;
  }
}

static Program refuse(Substitution *substitution, const char *reason) {
  bad_input(substitution->error, "%s", reason);
  return NO_PROGRAM;
}

static Program replace_in(Substitution *substitution, Program program) {
  Programs *programs = substitution->programs;
  if (!program_facts(programs, program).has_parameter)
    return program;
  const ProgramNode *node = program_node(programs, program);
  if (node->kind == PROGRAM_PARAMETER)
    return substitution->arguments[node->value];
  MemoKey key = {program, 0, 0};
  Program known = memo_find(&substitution->done, key);
  if (known != NO_PROGRAM)
    return known;
  if (substitution->budget < node->count)
    return refuse(substitution,
                  "expanding the parameters of definitions takes more steps than the limit allows");
  substitution->budget -= node->count;

  size_t base = substitution->stack.count;
  for (size_t i = 0; i < node->count; i++) {
    Program part = replace_in(substitution, node->parts[i]);
    if (part == NO_PROGRAM)
      return NO_PROGRAM;
    if (part_is_guard(node, i) && !program_facts(programs, part).is_predicate)
      return refuse(substitution, "an argument is used as a guard, but is not a predicate");
    PUSH(substitution->stack, part);
  }
  substitution->stack.count = base;
  return memo_store(&substitution->done, key,
                    program_rebuild(programs, node, substitution->stack.items + base));
}

Program substitute(Programs *programs, Program body, const Program *arguments, size_t *budget, Error *error) {
  Substitution substitution = {
      .programs = programs, .arguments = arguments, .budget = *budget, .error = error};
  Program result = replace_in(&substitution, body);
  *budget = substitution.budget;
  memo_release(&substitution.done);
  RELEASE(substitution.stack);
  return result;
}
