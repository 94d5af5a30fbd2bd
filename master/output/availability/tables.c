// The answer of `pnk availability`, for people.
#include "master/output/availability/exit_report.h"
#include "master/output/availability/interval_text.h"
#include "master/output/availability/pair_report.h"
#include "master/output/availability/report.h"
#include "master/output/report/study_report.h"
#include "master/output/report/table.h"

#include <ctype.h>
#include <inttypes.h>

static const char *label_of(const Study *study, SwitchIndex at) {
  return study->topology->switches.items[at].label;
}

static void add_rational(Table *table, const Study *study, const Availability *answer, Rational number) {
  table_add_number(table, number_from_rational(answer->rationals, number, study->precision));
}

void add_interval(Table *table, const Study *study, const Availability *answer, Interval interval) {
  if (interval.exact != NO_RATIONAL)
    add_rational(table, study, answer, interval.exact);
  else
    table_add(table, interval_text(interval).text);
}

// The caller frees it.
static char *worst_pair_text(const Study *study, const AvailabilityTask *task) {
  char *target = destination_text(study->topology, view_list(worst_target_of(task)->switches),
                                  worst_target_of(task)->prefix);
  char *text = format_string("%s to %s", label_of(study, task->answer.worst_source), target);
  free(target);
  return text;
}

static void write_title(const AvailabilityRequest *request, const AvailabilityTask *task, FILE *out) {
  char *title = title_of_task(request, task);
  write_printable(title, out);
  free(title);
}

static void add_headings(Table *table, const Study *study, const AvailabilityTask *task) {
  table_add(table, "");
  table_add(table, "mean");
  char *worst = worst_pair_text(study, task);
  if (task->answer.max.lower > 0)
    table_add_format(table, "worst (%s)", worst);
  else
    table_add(table, "worst");
  free(worst);
}

static void write_lone_result(const AvailabilityRequest *request, const AvailabilityTask *task, FILE *out) {
  static const struct {
    const char *heading;
    Phrase (*text)(Interval);
  } rows[] = {{"availability", availability_text}, {"nines", nines_text}, {"downtime a year", downtime_text}};
  const Study *study = &request->study;
  const Availability *answer = &task->answer;
  size_t switches = study->topology->switches.count, risks = task->question.risks->count;
  uint64_t pairs = task->pair_count;
  write_title(request, task, out);
  fprintf(out, ": %zu switch%s, %" PRIu64 " pair%s, %zu risk%s\n", switches, plural(switches, "es"), pairs,
          plural(pairs, "s"), risks, plural(risks, "s"));
  // A lone pair is its own worst.
  Interval columns[] = {answer->mean, answer->max};
  size_t count = pairs > 1 ? LENGTH(columns) : 1;
  Table table = {.column_count = 1 + count};
  if (pairs > 1)
    add_headings(&table, study, task);
  for (size_t row = 0; row < LENGTH(rows); row++) {
    table_add(&table, rows[row].heading);
    for (size_t i = 0; i < count; i++)
      table_add(&table, rows[row].text(columns[i]).text);
  }
  table_add(&table, "unavailability");
  for (size_t i = 0; i < count; i++)
    add_interval(&table, study, &task->answer, columns[i]);
  table_finish(&table, out);
}

static void write_result_table(const AvailabilityRequest *request, FILE *out) {
  static const char *const headings[] = {
      "scheme",          "routes", "to",          "fail",           "availability", "nines",
      "downtime a year", "worst",  "worst nines", "worst downtime", "worst pair"};
  const Study *study = &request->study;
  Table table = table_headed(headings, LENGTH(headings));
  FOR_EACH (task, request->tasks) {
    char *destination = destination_text(study->topology, task->destination, task->prefix);
    char *worst = worst_pair_text(study, task);
    table_add(&table, task->question.scheme->name);
    table_add(&table, route_mode_name(task->question.routes));
    table_add(&table, has_destination(task) ? destination : "all");
    if (study_failure_source(study, task->fail) == FAILS_OWN)
      table_add(&table, "own");
    else
      add_rational(&table, study, &task->answer, task->fail);
    Interval intervals[] = {task->answer.mean, task->answer.max};
    for (size_t i = 0; i < LENGTH(intervals); i++) {
      table_add(&table, availability_text(intervals[i]).text);
      table_add(&table, nines_text(intervals[i]).text);
      table_add(&table, downtime_text(intervals[i]).text);
    }
    table_add(&table, task->answer.max.lower > 0 ? worst : "-");
    free(destination);
    free(worst);
  }
  table_finish(&table, out);
}

static void write_savings(const Study *study, const AvailabilityTask *task, FILE *out) {
  const Availability *answer = &task->answer;
  if (!answer->savings.count) {
    fputs("\nRemoving no single risk is proved to lower the mean.\n", out);
    return;
  }
  fputs("\nIf one risk never failed, the mean would fall by:\n", out);
  Table table = table_headed((const char *[]){"risk", "share", "downtime a year", "unavailability"}, 4);
  FOR_EACH (item, answer->savings) {
    char *name = risk_name(study->topology, &task->question.risks->items[item->risk]);
    table_add(&table, name);
    free(name);
    long double share = 100 * item->saving.lower / answer->mean.upper;
    table_add_format(&table, "%s%.3Lg%%", answer->stop == NOT_STOPPED ? "" : ">", share);
    table_add(&table, downtime_text(item->saving).text);
    add_interval(&table, study, &task->answer, item->saving);
  }
  table_finish(&table, out);
}

void add_cut_cell(Table *table, const AvailabilityQuestion *question, const Cut *cut) {
  char *text = names_of_risks(question->topology, question->risks, view_list(cut->risks), "  +  ");
  table_add(table, cut->risks.count ? text : "nothing: packets are lost even with all of it up");
  free(text);
}

static void write_cuts(const Study *study, const AvailabilityTask *task, FILE *out) {
  const Availability *answer = &task->answer;
  char *worst = worst_pair_text(study, task);
  fputs(answer->cuts.count            ? "\nThe likeliest cuts from "
        : answer->stop == NOT_STOPPED ? "\nThere is no cut from "
                                      : "\nNo cut has been found from ",
        out);
  write_printable(worst, out);
  free(worst);
  fputs(answer->cuts.count ? ":\n" : ".\n", out);
  if (!answer->cuts.count)
    return;
  Table table = table_headed((const char *[]){"probability", "what is down"}, 2);
  FOR_EACH (cut, answer->cuts) {
    add_rational(&table, study, &task->answer, cut->probability);
    add_cut_cell(&table, &task->question, cut);
  }
  table_finish(&table, out);
}

static void write_sources(const Study *study, const Availability *answer, FILE *out) {
  static const char *const headings[] = {"switch", "availability", "nines", "downtime a year",
                                         "unavailability"};
  Table table = table_headed(headings, LENGTH(headings));
  Handles sources = sources_worst_first(answer);
  FOR_EACH (at, sources) {
    Interval mean = answer->by_switch.items[*at].mean;
    table_add(&table, label_of(study, *at));
    table_add(&table, availability_text(mean).text);
    table_add(&table, nines_text(mean).text);
    table_add(&table, downtime_text(mean).text);
    add_interval(&table, study, answer, mean);
  }
  RELEASE(sources);
  fputc('\n', out);
  table_finish(&table, out);
}

static void write_verdict(const AvailabilityTask *task, FILE *out) {
  static const char *const verdicts[] = {[REQUIREMENT_MET] = "Met: every pair reaches",
                                         [REQUIREMENT_MISSED] = "Not met: the worst pair does not reach",
                                         [REQUIREMENT_OPEN] = "Not proved: the worst pair may not reach"};
  const AvailabilityQuestion *question = &task->question;
  fprintf(out, "%s %s.\n", verdicts[judge_requirement(question, &task->answer)],
          level_text(question->topology->rationals, question->allowed).text);
}

static void write_details(const AvailabilityRequest *request, const AvailabilityTask *task, FILE *out) {
  const AvailabilityQuestion *question = &task->question;
  const char *stop = stop_text(task->answer.stop);
  bool has_verdict = question->allowed != NO_RATIONAL;
  if (request->tasks.count > 1 && (stop || has_verdict || question->saving_count || question->cut_count ||
                                   request->shows_switches || request->shows_pairs || request->shows_exits)) {
    fputc('\n', out);
    write_title(request, task, out);
    fputs(":\n", out);
  }
  if (stop)
    fprintf(out, "%c%s.\n", toupper(*stop), stop + 1);
  if (has_verdict)
    write_verdict(task, out);
  if (question->cut_count)
    write_cuts(&request->study, task, out);
  if (question->saving_count)
    write_savings(&request->study, task, out);
  if (request->shows_exits)
    write_exit_shares(&request->study, task, out);
  if (request->shows_switches)
    write_sources(&request->study, &task->answer, out);
  if (request->shows_pairs)
    write_pairs(&request->study, task, out);
}

void write_availability_text(const void *result, FILE *out) {
  const AvailabilityRequest *request = result;
  write_titled_formulas(&request->formulas, out);
  if (request->shows_only_formulas)
    return;
  fputs(request->formulas.list.count ? "\n" : "", out);
  if (request->tasks.count > 1)
    write_result_table(request, out);
  else
    write_lone_result(request, request->tasks.items, out);
  if (request->risks.count == 1 && !request->risks.items->count)
    fputs("Nothing can fail here; --fail and --switch-fail give the probabilities.\n", out);
  FOR_EACH (task, request->tasks)
    write_details(request, task, out);
}
