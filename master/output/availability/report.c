#include "master/output/availability/report.h"

#include "master/output/availability/exit_report.h"
#include "master/output/availability/pair_report.h"
#include "master/output/report/study_report.h"
#include "master/output/report/text.h"

const char *route_mode_name(RouteMode routes) { return routes == ROUTES_FIXED ? "fixed" : "recomputed"; }

static int worse_first(const void *left, const void *right, void *by_switch) {
  SwitchIndex a = *(const SwitchIndex *)left, b = *(const SwitchIndex *)right;
  const SourceAnswer *answers = by_switch;
  // As floats, since equal switches differ by rounding in their last digits.
  int order = ORDER((float)answers[b].mean.lower, (float)answers[a].mean.lower);
  if (!order)
    order = ORDER((float)answers[b].mean.upper, (float)answers[a].mean.upper);
  return order ? order : ORDER(a, b);
}

Handles sources_worst_first(const Availability *answer) {
  Handles sources = {0};
  RESERVE(sources, answer->by_switch.count);
  for (SwitchIndex at = 0; at < answer->by_switch.count; at++)
    if (answer->by_switch.items[at].sends)
      PUSH(sources, at);
  qsort_r(sources.items, sources.count, sizeof *sources.items, worse_first, answer->by_switch.items);
  return sources;
}

void put_answer_number(Writer *writer, const Study *study, const Availability *answer, const char *key,
                       Rational number) {
  put_number(writer, key, number_from_rational(answer->rationals, number, study->precision));
}

void put_interval(Writer *writer, const Study *study, const Availability *answer, const char *key,
                  Interval interval) {
  put_interval_in(writer, answer->rationals, study->precision, key, interval);
}

void put_interval_in(Writer *writer, const Rationals *table, Precision precision, const char *key,
                     Interval interval) {
  begin_object(writer, key);
  if (interval.exact != NO_RATIONAL) {
    put_number(writer, "lower", number_from_rational(table, interval.exact, precision));
    put_number(writer, "upper", number_from_rational(table, interval.exact, precision));
  } else {
    Arena arena = {0};
    put_number(writer, "lower", keep_float(&arena, interval.lower));
    put_number(writer, "upper", keep_float(&arena, interval.upper));
    arena_release(&arena);
  }
  end_object(writer);
}

// Both are null for no destination.
static void put_switches(Writer *writer, const Topology *topology, const char *key, const char *id_key,
                         SwitchSet switches, uint32_t prefix) {
  char *labels = labels_of(topology, switches, prefix),
       *identifiers = identifiers_of(topology, switches, prefix);
  put_text(writer, key, switches.count || prefix ? labels : NULL);
  put_text(writer, id_key, switches.count || prefix ? identifiers : NULL);
  free(labels);
  free(identifiers);
}

static void put_risk(Writer *writer, const AvailabilityQuestion *question, const char *key, RiskIndex risk) {
  char *name = risk_name(question->topology, &question->risks->items[risk]);
  put_text(writer, key, name);
  free(name);
}

void put_cut(Writer *writer, const char *key, const Study *study, const AvailabilityTask *task,
             const Cut *cut) {
  begin_object(writer, key);
  begin_array(writer, "risks");
  FOR_EACH (risk, cut->risks)
    put_risk(writer, &task->question, NULL, *risk);
  end_array(writer);
  put_answer_number(writer, study, &task->answer, "probability", cut->probability);
  end_object(writer);
}

static void put_savings_and_cuts(Writer *writer, const Study *study, const AvailabilityTask *task) {
  begin_array(writer, "savings");
  FOR_EACH (item, task->answer.savings) {
    begin_object(writer, NULL);
    put_risk(writer, &task->question, "risk", item->risk);
    put_interval(writer, study, &task->answer, "saving", item->saving);
    end_object(writer);
  }
  end_array(writer);
  begin_array(writer, "cuts");
  FOR_EACH (cut, task->answer.cuts)
    put_cut(writer, NULL, study, task, cut);
  end_array(writer);
}

static void put_summary(Writer *writer, const Study *study, const AvailabilityTask *task) {
  const AvailabilityQuestion *question = &task->question;
  const Availability *answer = &task->answer;
  put_text(writer, "scheme", question->scheme->name);
  put_text(writer, "routes", route_mode_name(question->routes));
  put_switches(writer, study->topology, "to", "to_id", task->destination, task->prefix);
  put_answer_number(writer, study, answer, "fail", task->fail);
  put_count(writer, "risks", question->risks->count);
  put_count(writer, "pairs", task->pair_count);
  begin_object(writer, "worst");
  put_switches(writer, study->topology, "from", "from_id", only_switch(&answer->worst_source), NO_PREFIX);
  put_switches(writer, study->topology, "to", "to_id", view_list(worst_target_of(task)->switches),
               worst_target_of(task)->prefix);
  end_object(writer);
  put_bool(writer, "converged", answer->stop == NOT_STOPPED);
  put_text(writer, "stopped_by", stop_name(answer->stop));
  begin_object(writer, "unavailability");
  put_interval(writer, study, answer, "mean", answer->mean);
  put_interval(writer, study, answer, "max", answer->max);
  end_object(writer);
  put_unsettled(writer, &task->unsettled, study->precision);
  if (question->allowed != NO_RATIONAL)
    put_bool(writer, "meets_requirement", judge_requirement(question, answer) == REQUIREMENT_MET);
  put_savings_and_cuts(writer, study, task);
}

static void put_sources(Writer *json, const Study *study, const Availability *answer) {
  Handles sources = sources_worst_first(answer);
  begin_array(json, "by_switch");
  FOR_EACH (at, sources) {
    begin_object(json, NULL);
    put_switches(json, study->topology, "switch", "id", only_switch(at), NO_PREFIX);
    put_interval(json, study, answer, "unavailability", answer->by_switch.items[*at].mean);
    end_object(json);
  }
  end_array(json);
  RELEASE(sources);
}

static void write_members(const void *result, Writer *json) {
  const AvailabilityRequest *request = result;
  begin_array(json, "results");
  FOR_EACH (task, request->tasks) {
    begin_object(json, NULL);
    put_summary(json, &request->study, task);
    put_formula(json, &request->formulas, (size_t)(task - request->tasks.items));
    if (request->shows_switches)
      put_sources(json, &request->study, &task->answer);
    if (request->shows_exits)
      put_exit_shares(json, &request->study, task);
    if (request->shows_pairs)
      put_pairs(json, &request->study, task);
    end_object(json);
  }
  end_array(json);
}

static void write_pair_rows(const AvailabilityRequest *request, const AvailabilityTask *task, Writer *csv) {
  Handles rows = pairs_worst_first(task);
  FOR_EACH (row, rows) {
    begin_object(csv, NULL);
    put_summary(csv, &request->study, task);
    put_formula(csv, &request->formulas, (size_t)(task - request->tasks.items));
    put_pair(csv, "pair", &request->study, task, &task->pairs.rows.items[*row]);
    end_object(csv);
  }
  RELEASE(rows);
}

static void write_exit_rows(const AvailabilityRequest *request, const AvailabilityTask *task, Writer *csv) {
  Handles exits = exits_by_share(task);
  FOR_EACH (exit, exits) {
    begin_object(csv, NULL);
    put_summary(csv, &request->study, task);
    put_formula(csv, &request->formulas, (size_t)(task - request->tasks.items));
    put_exit_share(csv, &request->study, task, *exit);
    end_object(csv);
  }
  RELEASE(exits);
}

// The row of each switch, exit or pair repeats the summary.
static void write_rows(const void *result, Writer *csv) {
  const AvailabilityRequest *request = result;
  const Study *study = &request->study;
  FOR_EACH (task, request->tasks) {
    if (request->shows_pairs || request->shows_exits) {
      (request->shows_pairs ? write_pair_rows : write_exit_rows)(request, task, csv);
      continue;
    }
    Handles sources = sources_worst_first(&task->answer);
    for (size_t i = 0; i < (request->shows_switches ? sources.count : 1); i++) {
      begin_object(csv, NULL);
      put_summary(csv, study, task);
      put_formula(csv, &request->formulas, (size_t)(task - request->tasks.items));
      if (request->shows_switches) {
        put_text(csv, "switch", study->topology->switches.items[sources.items[i]].label);
        put_interval(csv, study, &task->answer, "switch_unavailability",
                     task->answer.by_switch.items[sources.items[i]].mean);
      }
      end_object(csv);
    }
    RELEASE(sources);
  }
}

const Views AVAILABILITY_VIEWS = {write_availability_text, write_members, write_rows};
