#include "master/output/availability/pair_report.h"

#include "master/output/availability/interval_text.h"
#include "master/output/availability/report.h"
#include "master/output/report/study_report.h"

#include <string.h>

static int worse_pair_first(const void *left, const void *right, void *context) {
  const AvailabilityTask *task = context;
  uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
  Interval first = interval_of_row(task, &task->pairs.rows.items[a]),
           second = interval_of_row(task, &task->pairs.rows.items[b]);
  int order = first.exact != NO_RATIONAL && second.exact != NO_RATIONAL && first.lower == second.lower
                  ? rational_compare(task->answer.rationals, second.exact, first.exact)
                  : ORDER(second.lower, first.lower);
  order = order ? order : ORDER(second.upper, first.upper);
  return order ? order : ORDER(a, b);
}

Handles pairs_worst_first(const AvailabilityTask *task) {
  Handles rows = {0};
  RESERVE(rows, task->pairs.rows.count);
  while (rows.count < task->pairs.rows.count)
    PUSH(rows, (uint32_t)rows.count);
  qsort_r(rows.items, rows.count, sizeof *rows.items, worse_pair_first, (void *)task);
  return rows;
}

// The caller frees it.
static char *target_text(const AvailabilityTask *task, const PairRow *row) {
  if (row->prefix)
    return labels_of(task->question.topology, (SwitchSet){0}, row->prefix);
  Bytes text = {0};
  FOR_EACH (at, task->question.targets.items[row->target].switches) {
    const char *label = task->question.topology->switches.items[*at].label;
    bytes_append(&text, "|", text.count > 0);
    bytes_append(&text, label, strlen(label));
  }
  PUSH(text, '\0');
  return (char *)text.items;
}

char *pair_text(const AvailabilityTask *task, const PairRow *row) {
  char *target = target_text(task, row);
  char *text = format_string("%s to %s", task->question.topology->switches.items[row->source].label, target);
  free(target);
  return text;
}

void put_pair_ends(Writer *writer, const AvailabilityTask *task, const PairRow *row) {
  char *target = target_text(task, row);
  put_text(writer, "from", task->question.topology->switches.items[row->source].label);
  put_text(writer, "to", target);
  put_text(writer, "name", row->name);
  free(target);
}

void put_level(Writer *writer, const Study *study, const AvailabilityTask *task, const PairRow *row) {
  if (row->allowed == NO_RATIONAL)
    put_null(writer, "sla");
  else
    put_answer_number(writer, study, &task->answer, "sla",
                      rational_complement(task->answer.rationals, row->allowed));
}

void put_pair(Writer *writer, const char *key, const Study *study, const AvailabilityTask *task,
              const PairRow *row) {
  begin_object(writer, key);
  put_pair_ends(writer, task, row);
  put_interval(writer, study, &task->answer, "unavailability", interval_of_row(task, row));
  put_level(writer, study, task, row);
  if (row->allowed == NO_RATIONAL || row->verdict == REQUIREMENT_OPEN)
    put_null(writer, "meets");
  else
    put_bool(writer, "meets", row->verdict == REQUIREMENT_MET);
  if (row->cut != NO_HANDLE)
    put_cut(writer, "cut", study, task, &task->pairs.cuts.items[row->cut]);
  end_object(writer);
}

void put_pairs(Writer *json, const Study *study, const AvailabilityTask *task) {
  Handles rows = pairs_worst_first(task);
  begin_array(json, "by_pair");
  FOR_EACH (row, rows)
    put_pair(json, NULL, study, task, &task->pairs.rows.items[*row]);
  end_array(json);
  RELEASE(rows);
}

static void add_level(Table *table, const AvailabilityTask *task, const PairRow *row) {
  static const char *const VERDICTS[] = {
      [REQUIREMENT_MET] = "yes", [REQUIREMENT_MISSED] = "no", [REQUIREMENT_OPEN] = "not proved"};
  bool has_level = row->allowed != NO_RATIONAL;
  table_add(table, has_level ? level_text(task->answer.rationals, row->allowed).text : "-");
  table_add(table, has_level ? VERDICTS[row->verdict] : "-");
}

// How many rows have a name, a level, and each verdict on it.
typedef struct {
  size_t named, levels, verdicts[REQUIREMENT_TIED];
} RowCounts;

static void write_verdicts(RowCounts counts, FILE *out) {
  size_t missed = counts.verdicts[REQUIREMENT_MISSED], open = counts.verdicts[REQUIREMENT_OPEN];
  if (missed)
    fprintf(out, "%zu of %zu service level%s %s not met.\n", missed, counts.levels,
            plural(counts.levels, "s"), missed == 1 ? "is" : "are");
  if (open)
    fprintf(out, "%zu of %zu service level%s %s not proved.\n", open, counts.levels,
            plural(counts.levels, "s"), open == 1 ? "is" : "are");
  if (counts.levels && !missed && !open)
    fputs("Every service level is met.\n", out);
}

void write_pairs(const Study *study, const AvailabilityTask *task, FILE *out) {
  RowCounts counts = {0};
  FOR_EACH (row, task->pairs.rows) {
    counts.named += row->name != NULL;
    counts.levels += row->allowed != NO_RATIONAL;
    counts.verdicts[row->verdict]++;
  }
  const OptionalColumn columns[] = {{"name", counts.named},
                                    {"pair", true},
                                    {"availability", true},
                                    {"downtime a year", true},
                                    {"unavailability", !counts.levels || study->precision == EXACT},
                                    {"level", counts.levels},
                                    {"met", counts.levels},
                                    {"likeliest cut", task->pairs.cuts.count}};
  Table table = table_of_columns(columns, LENGTH(columns));
  Handles rows = pairs_worst_first(task);
  FOR_EACH (index, rows) {
    const PairRow *row = &task->pairs.rows.items[*index];
    char *pair = pair_text(task, row);
    if (counts.named)
      table_add(&table, row->name ? row->name : "-");
    table_add(&table, pair);
    table_add(&table, availability_text(interval_of_row(task, row)).text);
    table_add(&table, downtime_text(interval_of_row(task, row)).text);
    if (!counts.levels || study->precision == EXACT)
      add_interval(&table, study, &task->answer, interval_of_row(task, row));
    if (counts.levels)
      add_level(&table, task, row);
    if (row->cut != NO_HANDLE)
      add_cut_cell(&table, &task->question, &task->pairs.cuts.items[row->cut]);
    else if (task->pairs.cuts.count)
      table_add(&table, "");
    free(pair);
  }
  RELEASE(rows);
  fputc('\n', out);
  table_finish(&table, out);
  write_verdicts(counts, out);
}
