// Matches the pairs of the two sides, and lists those that are proved to differ.
#include "master/output/diff/diff.h"

#include "common/base/memo.h"
#include "master/output/availability/pair_report.h"
#include "master/output/report/study_report.h"

#include <string.h>

// Gives rows keys that are the same on both sides.
typedef struct {
  const Diff *diff;
  Interner texts;
  Handles
      targets[SIDE_COUNT]; // by target: its bound, and its switches unless they own a prefix, among the texts
} RowKeys;

static uint32_t key_of_number(RowKeys *keys, const AvailabilityTask *task, Rational number) {
  if (number == NO_RATIONAL)
    return NO_HANDLE;
  double value = (double)fraction_to_float(rational_value(task->answer.rationals, number));
  return intern(&keys->texts, &value, sizeof value);
}

static void add_target_keys(RowKeys *keys, When when) {
  const DiffSide *side = &keys->diff->sides[when];
  const AvailabilityTask *task = task_of(side);
  Handles words = {0};
  RESERVE(keys->targets[when], task->question.targets.count);
  FOR_EACH (target, task->question.targets) {
    words.count = 0;
    for (size_t i = 0; !target->prefix && i < target->switches.count; i++)
      PUSH(words, side->names.items[target->switches.items[i]]);
    sort_into_set(&words);
    PUSH(words, key_of_number(keys, task, target->has_own_bound ? target->within : NO_RATIONAL));
    PUSH(keys->targets[when], intern(&keys->texts, words.items, words.count * sizeof *words.items));
  }
  RELEASE(words);
}

static MemoKey key_of_row(RowKeys *keys, When when, uint32_t index) {
  const DiffSide *side = &keys->diff->sides[when];
  const AvailabilityTask *task = task_of(side);
  const PairRow *row = &task->pairs.rows.items[index];
  MemoKey key = {keys->targets[when].items[row->target], side->names.items[row->source], NO_HANDLE};
  if (!side->availability.customers.count && !row->prefix)
    return key;
  char *prefix = labels_of(task->question.topology, (SwitchSet){0}, row->prefix);
  uint32_t customer[] = {row->name ? intern(&keys->texts, row->name, strlen(row->name)) : NO_HANDLE,
                         key_of_number(keys, task, row->allowed),
                         intern(&keys->texts, prefix, strlen(prefix))};
  free(prefix);
  key.c = intern(&keys->texts, customer, sizeof customer);
  return key;
}

// 1 or -1 if the second is proved to be above or below the first, and else 0.
static int proved_order(const AvailabilityTask *tasks[SIDE_COUNT], Interval before, Interval after) {
  if (before.exact != NO_RATIONAL && after.exact != NO_RATIONAL)
    return mpq_cmp(rational_value(tasks[AFTER]->answer.rationals, after.exact),
                   rational_value(tasks[BEFORE]->answer.rationals, before.exact));
  long double slack = 1 + 2 * INTERVAL_ROUNDING;
  return (after.lower > before.upper * slack) - (before.lower > after.upper * slack);
}

static bool is_cut_off(const DiffSide *side, const PairRow *row) {
  return side->is_cut_off && side->is_cut_off[row->pair];
}

static void add_change(Diff *diff, uint32_t earlier, uint32_t later) {
  const AvailabilityTask *tasks[] = {task_of(&diff->sides[BEFORE]), task_of(&diff->sides[AFTER])};
  const PairRow *rows[] = {&tasks[BEFORE]->pairs.rows.items[earlier], &tasks[AFTER]->pairs.rows.items[later]};
  Interval before = interval_of_row(tasks[BEFORE], rows[BEFORE]),
           after = interval_of_row(tasks[AFTER], rows[AFTER]);
  PairChange change = {{earlier, later},
                       .is_cut_off = is_cut_off(&diff->sides[AFTER], rows[AFTER]) &&
                                     !is_cut_off(&diff->sides[BEFORE], rows[BEFORE])};
  change.is_regression = change.is_cut_off || (rows[BEFORE]->verdict == REQUIREMENT_MET &&
                                               rows[AFTER]->verdict != REQUIREMENT_MET);
  int order = proved_order(tasks, before, after);
  if (!order && !change.is_regression)
    return;
  change.is_worse = change.is_regression || order > 0;
  change.rise =
      (float)((after.lower + after.upper - before.lower - before.upper) / 2); // equal ones tie as floats
  diff->pair_regressions += change.is_regression;
  PUSH(diff->pairs, change);
}

static int order_pair_changes(const void *first, const void *second) {
  const PairChange *a = first, *b = second;
  int order = ORDER_CHANGES(a, b);
  return order ? order : ORDER(a->rows[AFTER], b->rows[AFTER]);
}

// Mostly the two sides have the same rows in the same order, and then no index is built.
void find_pair_changes(Diff *diff) {
  RowKeys keys = {.diff = diff};
  add_target_keys(&keys, BEFORE);
  add_target_keys(&keys, AFTER);
  size_t earlier_count = task_of(&diff->sides[BEFORE])->pairs.rows.count;
  Memo earlier_rows = {0};
  for (uint32_t row = 0; row < task_of(&diff->sides[AFTER])->pairs.rows.count; row++) {
    MemoKey key = key_of_row(&keys, AFTER, row),
            same = row < earlier_count ? key_of_row(&keys, BEFORE, row) : key;
    bool is_in_place = row < earlier_count && memcmp(&key, &same, sizeof key) == 0;
    for (uint32_t i = is_in_place || earlier_rows.count ? 0 : (uint32_t)earlier_count; i--;)
      memo_store(&earlier_rows, key_of_row(&keys, BEFORE, i), i);
    uint32_t earlier = is_in_place ? row : memo_find(&earlier_rows, key);
    if (earlier != NO_HANDLE)
      add_change(diff, earlier, row);
  }
  qsort(RESERVE(diff->pairs, 1), diff->pairs.count, sizeof(PairChange), order_pair_changes);
  memo_release(&earlier_rows);
  interner_release(&keys.texts);
  RELEASE(keys.targets[BEFORE]);
  RELEASE(keys.targets[AFTER]);
}
