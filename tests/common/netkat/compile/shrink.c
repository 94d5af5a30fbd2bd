// Greedy: any part may give way to one of its own parts, to `skip`, to `drop`, or to itself less one item.
#include "tests/common/netkat/compile/shrink.h"

#include <string.h>

Program replace_part(Programs *programs, Program program, Program old, Program replacement) {
  if (program <= old)
    return program == old ? replacement : program;
  const ProgramNode *node = program_node(programs, program);
  Program *parts = copy_array(node->parts, node->count, sizeof *parts);
  for (size_t i = 0; i < node->count; i++)
    parts[i] = replace_part(programs, parts[i], old, replacement);
  program = program_rebuild(programs, node, parts);
  free(parts);
  return program;
}

void list_parts(const Programs *programs, Program program, Handles *parts) {
  bool *occurs = allocate_zeroed(program + 1, sizeof *occurs);
  occurs[program] = true;
  for (Program part = program + 1; part--;) {
    const ProgramNode *node = program_node(programs, part);
    for (size_t i = 0; occurs[part] && i < node->count; i++)
      occurs[node->parts[i]] = true;
    if (occurs[part])
      PUSH(*parts, part);
  }
  free(occurs);
}

static void list_smaller(Programs *programs, Program program, Handles *smaller) {
  const ProgramNode *node = program_node(programs, program);
  PUSH(*smaller, SKIP);
  PUSH(*smaller, DROP);
  for (size_t i = 0; i < node->count; i++)
    PUSH(*smaller, node->parts[i]);
  size_t step = node->kind == PROGRAM_CASE || node->kind == PROGRAM_PICK ? 2 : 1;
  bool is_list = step == 2 || node->kind == PROGRAM_SEQUENCE || node->kind == PROGRAM_OR;
  for (size_t i = 0; is_list && node->count > step + 1 && i + step <= node->count; i += step) {
    Program *parts = copy_array(node->parts, node->count, sizeof *parts);
    memmove(parts + i, parts + i + step, (node->count - i - step) * sizeof *parts);
    PUSH(*smaller, program_make(programs, node->kind, 0, 0, parts, NULL, node->count - step));
    free(parts);
  }
}

// Returns `program` if no smaller form of `part` fails.
static Program shrink_part(Programs *programs, Program program, Program part, Fails *fails, void *context) {
  Handles smaller = {0};
  list_smaller(programs, part, &smaller);
  Program result = program;
  for (size_t i = 0; i < smaller.count && result == program; i++) {
    Program candidate = replace_part(programs, program, part, smaller.items[i]);
    if (candidate != program && fails(programs, candidate, context))
      result = candidate;
  }
  RELEASE(smaller);
  return result;
}

Program shrink(Programs *programs, Program program, Fails *fails, void *context) {
  for (Program before = NO_PROGRAM; program != before;) {
    before = program;
    Handles parts = {0};
    list_parts(programs, program, &parts);
    FOR_EACH (part, parts)
      if (*part > SKIP)
        program = shrink_part(programs, program, *part, fails, context);
    RELEASE(parts);
  }
  return program;
}
