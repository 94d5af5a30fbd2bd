// A field that is tested for many values, such as the switch, selects among many unrelated diagrams, so it
// goes first. Ties go by first mention, which keeps flags in the order in which they are drawn.
#include "common/netkat/compile/field_levels.h"

#include "common/base/memo.h"
#include "common/base/tuning.h"
#include "common/netkat/compile/overrides.h"
#include "common/netkat/lang/tabulation.h"

#include <math.h>

static int compare_fields(const void *a, const void *b, void *value_counts) {
  Field left = *(const Field *)a;
  Field right = *(const Field *)b;
  const uint32_t *counts = value_counts;
  return counts[left] == counts[right] ? ORDER(left, right) : ORDER(counts[right], counts[left]);
}

static int compare_levels(const void *a, const void *b) {
  return ORDER(*(const uint32_t *)a, *(const uint32_t *)b);
}

// The fields that the statements test swap levels, so that those of later statements come first.
static void put_later_first(const Programs *programs, const Program *statements, size_t count,
                            uint32_t *levels) {
  Handles fields = {0};
  Handles taken = {0};
  Memo seen = {0};
  while (count--)
    FOR_EACH_FIELD (field, programs->fields, program_facts(programs, statements[count]).reads)
      if (memo_find(&seen, (MemoKey){field, 0, 0}) == NO_HANDLE) {
        PUSH(fields, memo_store(&seen, (MemoKey){field, 0, 0}, field));
        PUSH(taken, levels[field]);
      }
  if (taken.count >= FEWEST_REORDERED_FIELDS) {
    qsort(taken.items, taken.count, sizeof *taken.items, compare_levels);
    for (size_t i = 0; i < fields.count; i++)
      levels[fields.items[i]] = taken.items[i];
  }
  RELEASE(fields);
  RELEASE(taken);
  memo_release(&seen);
}

static void order_overriding_runs(const Programs *programs, uint32_t *levels) {
  FieldSet flags = NO_FIELDS;
  for (Program program = 0; program < programs->facts.count; program++)
    if (program_node(programs, program)->kind == PROGRAM_CHOICE)
      flags = set_union(programs->fields, flags, program_facts(programs, program).writes);
  for (Program program = 0; program < programs->facts.count; program++) {
    const ProgramNode *node = program_node(programs, program);
    for (size_t next = 0; node->kind == PROGRAM_SEQUENCE && next < node->count;) {
      size_t run = overriding_run(programs, node->parts + next, node->count - next, flags);
      if (run)
        put_later_first(programs, node->parts + next, run, levels);
      next += run ? run : 1;
    }
  }
}

void count_tested_values(const Programs *programs, TestedCounts *counts) {
  uint32_t *by_field = RESERVE(counts->by_field, fields_count(programs->fields));
  while (counts->by_field.count < fields_count(programs->fields))
    by_field[counts->by_field.count++] = 0;
  for (; counts->counted < programs->facts.count; counts->counted++) {
    ProgramFacts facts = program_facts(programs, counts->counted);
    if (facts.size > 1 || !facts.reads)
      continue;
    if (!facts.has_expression)
      by_field[set_next(programs->fields, facts.reads, 0)]++;
    else
      FOR_EACH_FIELD (field, programs->fields, facts.reads)
        by_field[field] = (uint32_t)fmax(
            by_field[field], fmin(range_size(field_range(programs->fields, field)), MOST_TABLE_ENTRIES));
  }
}

uint32_t *choose_field_levels(const Programs *programs) {
  uint32_t count = fields_count(programs->fields);
  TestedCounts tested = {0};
  count_tested_values(programs, &tested);
  uint32_t *value_counts = tested.by_field.items;
  value_counts[CHOSEN_ARM_FIELD] = UINT32_MAX;
  Field *order = allocate(count, sizeof *order);
  for (Field field = 0; field < count; field++)
    order[field] = field;
  qsort_r(order, count, sizeof *order, compare_fields, value_counts);
  uint32_t *levels = value_counts;
  for (uint32_t level = 0; level < count; level++)
    levels[order[level]] = level;
  free(order);
  order_overriding_runs(programs, levels);
  return levels;
}
