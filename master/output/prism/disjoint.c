#include "master/output/prism/disjoint.h"

typedef struct {
  Programs *programs;
  FieldSet key_fields;
  Handles key;   // one arm's tests on the key fields
  Interner keys; // of the arms so far
} Run;

// The fields for which the guard requires one value.
static FieldSet required_fields(Programs *programs, Program guard) {
  const ProgramNode *node = program_node(programs, guard);
  if (node->kind == PROGRAM_TEST)
    return set_of(programs->fields, node->field);
  FieldSet required = NO_FIELDS;
  for (size_t i = 0; node->kind == PROGRAM_SEQUENCE && i < node->count; i++)
    required = set_union(programs->fields, required, required_fields(programs, node->parts[i]));
  return required;
}

static void collect_key(Run *run, Program guard) {
  const ProgramNode *node = program_node(run->programs, guard);
  if (node->kind == PROGRAM_TEST && set_has(run->programs->fields, run->key_fields, node->field))
    PUSH(run->key, guard);
  for (size_t i = 0; node->kind == PROGRAM_SEQUENCE && i < node->count; i++)
    collect_key(run, node->parts[i]);
}

static int compare_handles(const void *a, const void *b) {
  return ORDER(*(const uint32_t *)a, *(const uint32_t *)b);
}

// Whether the guard tests each key field once, for values that no earlier guard of the run has.
static bool joins(Run *run, Program guard) {
  Fields *fields = run->programs->fields;
  if (set_difference(fields, run->key_fields, required_fields(run->programs, guard)) != NO_FIELDS)
    return false;
  run->key.count = 0;
  collect_key(run, guard);
  if (run->key.count == 0 || run->key.count != set_size(fields, run->key_fields))
    return false;
  qsort(run->key.items, run->key.count, sizeof(Program), compare_handles);
  uint32_t earlier = interner_count(&run->keys);
  return intern(&run->keys, run->key.items, run->key.count * sizeof(Program)) == earlier;
}

size_t end_of_disjoint_arms(Programs *programs, const ProgramNode *node, size_t first) {
  if (first + 1 == arm_count(node))
    return first + 1;
  Run run = {.programs = programs,
             .key_fields =
                 set_intersection(programs->fields, required_fields(programs, arm_guard(node, first)),
                                  required_fields(programs, arm_guard(node, first + 1)))};
  size_t end = first;
  while (end < arm_count(node) && joins(&run, arm_guard(node, end)))
    end++;
  RELEASE(run.key);
  interner_release(&run.keys);
  return end > first ? end : first + 1;
}
