// A field that is tested for many values, such as the switch, selects among many unrelated diagrams, so it
// goes first. Ties go by first mention, which keeps flags in the order in which they are drawn.
#include "common/compile/field_levels.h"

static int compare_fields(const void *a, const void *b, void *value_counts) {
  Field left = *(const Field *)a;
  Field right = *(const Field *)b;
  const uint32_t *counts = value_counts;
  return counts[left] == counts[right] ? ORDER(left, right) : ORDER(counts[right], counts[left]);
}

uint32_t *choose_field_levels(const Programs *programs) {
  uint32_t count = fields_count(programs->fields);
  uint32_t *value_counts = allocate_zeroed(count, sizeof *value_counts);
  for (Program program = 0; program < programs->facts.count; program++) {
    ProgramFacts facts = program_facts(programs, program);
    if (facts.size == 1 && facts.reads)
      value_counts[set_next(programs->fields, facts.reads, 0)]++;
  }
  value_counts[CHOSEN_ARM_FIELD] = UINT32_MAX;
  Field *order = allocate(count, sizeof *order);
  for (Field field = 0; field < count; field++)
    order[field] = field;
  qsort_r(order, count, sizeof *order, compare_fields, value_counts);
  uint32_t *levels = value_counts;
  for (uint32_t level = 0; level < count; level++)
    levels[order[level]] = level;
  free(order);
  return levels;
}
