#include "master/output/prism/ranges.h"

// PRISM's symbolic engines go through every number of a range, used or not.
enum { MOST_UNUSED_NUMBERS = 1 << 16, LARGEST_NUMBER = INT32_MAX - 1 };

static int compare_values(const void *a, const void *b) {
  return ORDER(*(const Value *)a, *(const Value *)b);
}

static void note_values(const Automaton *automaton, Updates updates, Range *ranges) {
  for (const Update *update; (update = first_update(automaton, updates)); updates = update->rest) {
    Range *range = &ranges[update->variable];
    if (update->value == OTHER_VALUE)
      range->may_be_unset = true;
    else if (update->value != RESTING_VALUE)
      PUSH(range->values, update->value);
  }
}

static void settle_range(Range *range) {
  Value *values = range->values.items;
  if (!values) {
    range->lowest = range->highest = UNSET_NUMBER;
    return;
  }
  qsort(values, range->values.count, sizeof *values, compare_values);
  size_t count = 1;
  for (size_t i = 1; i < range->values.count; i++)
    if (values[i] != values[count - 1])
      values[count++] = values[i];
  range->values.count = count;
  Value width = values[count - 1] - (range->may_be_unset ? 0 : values[0]) + 1;
  range->is_renumbered = values[count - 1] > LARGEST_NUMBER || width - count > MOST_UNUSED_NUMBERS;
  range->lowest = range->is_renumbered ? 0 : (int64_t)values[0];
  range->highest = (int64_t)(range->is_renumbered ? count - 1 : values[count - 1]);
  if (range->may_be_unset)
    range->lowest = UNSET_NUMBER;
}

Range *find_ranges(const Automaton *automaton, const Handles *states) {
  uint32_t count = fields_count(automaton->programs->fields);
  Range *ranges = allocate_zeroed(count, sizeof *ranges);
  note_values(automaton, automaton->start.updates, ranges);
  FOR_EACH (state, *states) {
    EdgeSpan span = state_edges(automaton, *state);
    for (uint32_t i = span.first; i < span.end; i++)
      note_values(automaton, automaton->edges.items[i].jump.updates, ranges);
  }
  for (Field variable = 0; variable < count; variable++)
    settle_range(&ranges[variable]);
  return ranges;
}

void ranges_free(Range *ranges, const Automaton *automaton) {
  for (Field variable = 0; variable < fields_count(automaton->programs->fields); variable++)
    RELEASE(ranges[variable].values);
  free(ranges);
}

bool number_in_range(const Range *range, Value value, int64_t *number) {
  if (value == RESTING_VALUE || value == OTHER_VALUE) {
    *number = range->lowest;
    return true;
  }
  const Value *values = range->values.items;
  const Value *found =
      values ? bsearch(&value, values, range->values.count, sizeof value, compare_values) : NULL;
  if (found)
    *number = range->is_renumbered ? found - values : (int64_t)value;
  return found != NULL;
}
