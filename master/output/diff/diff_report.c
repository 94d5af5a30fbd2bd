// The answer of `diff`, as JSON and CSV.
#include "master/output/diff/diff.h"

#include "master/output/availability/exit_report.h"
#include "master/output/availability/pair_report.h"
#include "master/output/availability/report.h"

static const char *const SIDE_KEYS[] = {[BEFORE] = "before", [AFTER] = "after"};

static void put_side(Writer *json, const Diff *diff, When when) {
  const DiffSide *side = &diff->sides[when];
  const Availability *answer = &task_of(side)->answer;
  begin_object(json, SIDE_KEYS[when]);
  put_load_number(json, "utilisation", &side->load,
                  diff->has_loads ? side->load.answer.worst.utilisation : NO_RATIONAL);
  put_load_number(json, "lost", &side->load, diff->has_loads ? side->load.answer.worst_lost : NO_RATIONAL);
  put_interval(json, &side->availability.study, answer, "unavailability", answer->mean);
  put_unsettled(json, &task_of(side)->unsettled, side->availability.study.precision);
  put_text(json, "stopped_by", stop_name(answer->stop));
  end_object(json);
}

// All but the cause, which CSV has in one cell.
static void put_link_change(Writer *writer, const Diff *diff, const LinkChange *change) {
  When named = change->sides[AFTER] ? AFTER : BEFORE;
  put_link_ends(writer, diff->sides[named].network->topology, change->sides[named]->link);
  for (When when = BEFORE; when < SIDE_COUNT; when++)
    put_load_number(writer, SIDE_KEYS[when], &diff->sides[when].load,
                    change->sides[when] ? change->sides[when]->worst.utilisation : NO_RATIONAL);
  begin_object(writer, "load");
  for (When when = BEFORE; when < SIDE_COUNT; when++)
    put_load_number(writer, SIDE_KEYS[when], &diff->sides[when].load,
                    change->sides[when] ? change->sides[when]->worst.load : NO_RATIONAL);
  end_object(writer);
  put_bool(writer, "is_regression", change->is_regression);
}

static IndexList cause_of(const LinkChange *change) {
  return change->sides[AFTER] ? change->sides[AFTER]->cause : (IndexList){0};
}

static void put_pair_change(Writer *writer, const Diff *diff, const PairChange *change) {
  const DiffSide *after = &diff->sides[AFTER];
  const PairRow *row = &task_of(after)->pairs.rows.items[change->rows[AFTER]];
  put_pair_ends(writer, task_of(after), row);
  for (When when = BEFORE; when < SIDE_COUNT; when++) {
    const AvailabilityTask *task = task_of(&diff->sides[when]);
    put_interval(writer, &diff->sides[when].availability.study, &task->answer, SIDE_KEYS[when],
                 interval_of_row(task, &task->pairs.rows.items[change->rows[when]]));
  }
  put_level(writer, &after->availability.study, task_of(after), row);
  put_bool(writer, "is_cut_off", change->is_cut_off);
  put_bool(writer, "is_regression", change->is_regression);
}

static void write_members(const void *result, Writer *json) {
  const Diff *diff = result;
  put_side(json, diff, BEFORE);
  put_side(json, diff, AFTER);
  begin_object(json, "regressions");
  put_count(json, "links", diff->link_regressions);
  put_count(json, "pairs", diff->pair_regressions);
  end_object(json);
  begin_array(json, "links");
  FOR_EACH (change, diff->links) {
    begin_object(json, NULL);
    put_link_change(json, diff, change);
    put_cause(json, "cause", &diff->sides[AFTER].load.question, cause_of(change));
    end_object(json);
  }
  end_array(json);
  begin_array(json, "pairs");
  FOR_EACH (change, diff->pairs) {
    begin_object(json, NULL);
    put_pair_change(json, diff, change);
    end_object(json);
  }
  end_array(json);
}

static void write_rows(const void *result, Writer *csv) {
  const Diff *diff = result;
  FOR_EACH (change, diff->links) {
    char *cause = cause_text(&diff->sides[AFTER].load.question, cause_of(change));
    begin_object(csv, NULL);
    put_text(csv, "kind", "link");
    put_link_change(csv, diff, change);
    put_text(csv, "cause", cause);
    end_object(csv);
    free(cause);
  }
  FOR_EACH (change, diff->pairs) {
    begin_object(csv, NULL);
    put_text(csv, "kind", "pair");
    put_pair_change(csv, diff, change);
    end_object(csv);
  }
}

const Views DIFF_VIEWS = {write_diff_text, write_members, write_rows};
