// The answer of `diff`, for people.
#include "master/output/diff/diff.h"

#include "master/output/availability/interval_text.h"
#include "master/output/availability/pair_report.h"
#include "master/output/availability/report.h"
#include "master/output/load/load_phrases.h"

#include <string.h>

static Numeral usage_text(const Diff *diff, When when, Usage usage) {
  const LoadResult *load = &diff->sides[when].load;
  return usage.utilisation != NO_RATIONAL ? utilisation_text(load, usage.utilisation)
                                          : volume_text(load, usage.load);
}

static void write_totals(const Diff *diff, FILE *out) {
  Table table = table_headed((const char *[]){"", "before", "after"}, 3);
  const LoadResult *loads[] = {&diff->sides[BEFORE].load, &diff->sides[AFTER].load};
  if (diff->has_loads) {
    table_add(&table, "fullest link, with nothing else failed");
    for (When when = BEFORE; when < SIDE_COUNT; when++)
      table_add(&table, usage_text(diff, when, loads[when]->answer.intact).text);
    table_add(&table, "fullest link, at worst");
    for (When when = BEFORE; when < SIDE_COUNT; when++)
      table_add(&table, usage_text(diff, when, loads[when]->answer.worst).text);
    table_add(&table, "traffic lost, at worst");
    for (When when = BEFORE; when < SIDE_COUNT; when++)
      table_add(&table, volume_text(loads[when], loads[when]->answer.worst_lost).text);
  }
  table_add(&table, "mean availability");
  for (When when = BEFORE; when < SIDE_COUNT; when++)
    table_add(&table, availability_text(task_of(&diff->sides[when])->answer.mean).text);
  table_add(&table, "mean downtime a year");
  for (When when = BEFORE; when < SIDE_COUNT; when++)
    table_add(&table, downtime_text(task_of(&diff->sides[when])->answer.mean).text);
  table_finish(&table, out);
}

// How links or pairs are listed. A change and its like in the other direction share a row.
typedef struct {
  const char *titles[2]; // for the better, and for the worse
  const char *headings[5];
  bool (*is_listed)(const Diff *diff, size_t change, bool are_worse);
  bool (*is_reverse)(const Diff *diff, size_t change, size_t other);
  void (*add_row)(Table *table, const Diff *diff, size_t change, bool is_both_ways);
} ChangeKind;

static void write_changes(const Diff *diff, const ChangeKind *kind, size_t count, bool are_worse, FILE *out) {
  Handles left = {0};
  for (uint32_t change = (uint32_t)count; change--;)
    if (kind->is_listed(diff, change, are_worse))
      PUSH(left, change);
  if (!left.count)
    return;
  fprintf(out, "\n%s:\n", kind->titles[are_worse]);
  Table table = table_headed(kind->headings, LENGTH(kind->headings));
  for (size_t rows = shown_rows(are_worse); rows && left.count; rows--) {
    uint32_t change = POP(left);
    size_t place = left.count;
    while (place && !kind->is_reverse(diff, change, left.items[place - 1]))
      place--;
    if (place)
      memmove(left.items + place - 1, left.items + place, (left.count-- - place) * sizeof *left.items);
    kind->add_row(&table, diff, change, place);
  }
  table_finish(&table, out);
  if (left.count)
    fprintf(out, "and %zu more; --csv lists every change\n", left.count);
  RELEASE(left);
}

// One that is gone has no load to show, and nor has a new one that carries nothing.
static bool is_link_listed(const Diff *diff, size_t index, bool are_worse) {
  const LinkChange *change = &diff->links.items[index];
  return change->is_worse == are_worse && change->sides[AFTER] && (are_worse || change->sides[BEFORE]);
}

static Rational worst_load(const LinkLoad *link) { return link ? link->worst.load : NO_RATIONAL; }

static bool is_reverse_link(const Diff *diff, size_t index, size_t other) {
  const LinkChange *a = &diff->links.items[index], *b = &diff->links.items[other];
  const LinkLoad *there = a->sides[AFTER], *back = b->sides[AFTER];
  return a->rise == b->rise && worst_load(a->sides[BEFORE]) == worst_load(b->sides[BEFORE]) &&
         there->worst.load == back->worst.load && is_same_list(there->cause, back->cause) &&
         topology_reverse_link(cabling_of(diff->sides[AFTER].network->topology), there->from, there->link) ==
             back->link;
}

static void add_link_row(Table *table, const Diff *diff, size_t index, bool is_both_ways) {
  const LinkChange *change = &diff->links.items[index];
  const LoadQuestion *question = &diff->sides[AFTER].load.question;
  char *name = link_text(question->topology, change->sides[AFTER]->link, is_both_ways);
  char *cause = cause_text(question, change->sides[AFTER]->cause);
  table_add(table, name);
  for (When when = BEFORE; when < SIDE_COUNT; when++)
    table_add(table, change->sides[when] ? usage_text(diff, when, change->sides[when]->worst).text : "new");
  table_add(table, *cause ? cause : "-");
  table_add(table, change->is_regression ? "regression" : "");
  free(name);
  free(cause);
}

static bool is_pair_listed(const Diff *diff, size_t index, bool are_worse) {
  return diff->pairs.items[index].is_worse == are_worse;
}

static const PairRow *row_after(const Diff *diff, size_t index) {
  return &task_of(&diff->sides[AFTER])->pairs.rows.items[diff->pairs.items[index].rows[AFTER]];
}

static bool is_reverse_pair(const Diff *diff, size_t index, size_t other) {
  const PairChange *a = &diff->pairs.items[index], *b = &diff->pairs.items[other];
  if (a->rise != b->rise || a->is_regression != b->is_regression || a->is_cut_off != b->is_cut_off)
    return false;
  const AvailabilityTask *task = task_of(&diff->sides[AFTER]);
  const PairRow *there = row_after(diff, index), *back = row_after(diff, other);
  return !there->prefix && !back->prefix &&
         is_same_list(view_list(task->question.targets.items[there->target].switches),
                      only_switch(&back->source)) &&
         is_same_list(view_list(task->question.targets.items[back->target].switches),
                      only_switch(&there->source)) &&
         (float)interval_of_row(task, there).upper == (float)interval_of_row(task, back).upper &&
         there->allowed == back->allowed &&
         strcmp(there->name ? there->name : "", back->name ? back->name : "") == 0;
}

static void add_pair_row(Table *table, const Diff *diff, size_t index, bool is_both_ways) {
  const PairChange *change = &diff->pairs.items[index];
  const AvailabilityTask *after = task_of(&diff->sides[AFTER]);
  const PairRow *row = row_after(diff, index);
  char *pair = pair_text(after, row);
  table_add_format(table, "%s%s%s%s", row->name ? row->name : "", row->name ? ": " : "", pair,
                   is_both_ways ? " and back" : "");
  free(pair);
  for (When when = BEFORE; when < SIDE_COUNT; when++) {
    const AvailabilityTask *task = task_of(&diff->sides[when]);
    table_add(table, downtime_text(interval_of_row(task, &task->pairs.rows.items[change->rows[when]])).text);
  }
  if (row->cut != NO_HANDLE)
    add_cut_cell(table, &after->question, &after->pairs.cuts.items[row->cut]);
  else
    table_add(table, "-");
  if (change->is_regression && !change->is_cut_off)
    table_add_format(table, "regression: %s %s",
                     row->verdict == REQUIREMENT_MISSED ? "below" : "not proved to reach",
                     level_text(after->answer.rationals, row->allowed).text);
  else
    table_add(table, change->is_cut_off ? "regression: cut off" : "");
}

static const ChangeKind LINK_CHANGES = {{"Links that get emptier at worst", "Links that get fuller at worst"},
                                        {"link", "before", "after", "when this fails", ""},
                                        is_link_listed,
                                        is_reverse_link,
                                        add_link_row};
static const ChangeKind PAIR_CHANGES = {
    {"Pairs with less downtime a year", "Pairs with more downtime a year"},
    {"pair", "before", "after", "likeliest cut", ""},
    is_pair_listed,
    is_reverse_pair,
    add_pair_row};

static void write_verdict(const Diff *diff, FILE *out) {
  size_t links = diff->link_regressions, pairs = diff->pair_regressions;
  fputc('\n', out);
  if (!diff->links.count && !diff->pairs.count)
    fputs(diff->has_loads ? "No link or pair differs.\n" : "No pair differs.\n", out);
  if (links)
    fprintf(out, "Regression: %zu link%s fuller, and above %s.\n", links, links == 1 ? " is" : "s are",
            limit_text(&diff->sides[AFTER].load).text);
  if (pairs)
    fprintf(out, "Regression: %zu pair%s cut off, or below a service level that was met.\n", pairs,
            pairs == 1 ? " is" : "s are");
  if (!links && !pairs)
    fputs("No regression.\n", out);
}

void write_diff_text(const void *result, FILE *out) {
  const Diff *diff = result;
  write_printable(diff->title, out);
  fputc('\n', out);
  write_totals(diff, out);
  for (int are_worse = true; are_worse >= false; are_worse--) {
    write_changes(diff, &LINK_CHANGES, diff->links.count, are_worse, out);
    write_changes(diff, &PAIR_CHANGES, diff->pairs.count, are_worse, out);
  }
  write_verdict(diff, out);
}
