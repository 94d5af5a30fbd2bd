// `diff`: has `load` and `availability` answered for both networks, and reports what differs.
#include "common/availability/engine_choice.h"
#include "common/availability/sameness.h"
#include "master/commands/availability_answers.h"
#include "master/commands/commands.h"
#include "master/commands/diff_options.h"
#include "master/output/availability/report.h"

// A pair that is cut off with nothing else failed is unavailable at least as often as nothing else fails.
static bool may_be_cut_off(const AvailabilityTask *task) {
  long double intact = 1;
  FOR_EACH (risk, *task->question.risks)
    if (risk->probability != RATIONAL_ONE)
      intact *= complement_to_float(rational_value(task->answer.rationals, risk->probability));
  return task->answer.max.upper * (1 + INTERVAL_ROUNDING) >= intact;
}

// Asks the same question with only the risks that are certain. No limit on time stops that.
static bool find_cut_off_pairs(DiffSide *side, Error *error) {
  const AvailabilityTask *task = task_of(side);
  if (!may_be_cut_off(task))
    return true;
  VECTOR(Risk) certain = {0};
  FOR_EACH (risk, *task->question.risks)
    if (risk->probability == RATIONAL_ONE)
      PUSH(certain, *risk);
  Risks risks = risks_from_items(task->question.topology, certain.items, certain.count);
  AvailabilityQuestion question = task->question;
  question.risks = &risks;
  question.precision = question.is_exact = false;
  Availability answer = {0};
  bool done = answer_question(&question, &IN_PROCESS, (Observer){0}, &answer, error);
  side->is_cut_off = allocate_zeroed(task->pair_count, sizeof(bool));
  for (size_t pair = 0; pair < answer.by_pair.count; pair++)
    side->is_cut_off[pair] = answer.by_pair.items[pair].lower >= 1;
  availability_release(&answer);
  risks_release(&risks);
  return done;
}

static bool answer_pairs(Session *session, DiffSide *side, double seconds) {
  AvailabilityTask *task = task_of(side);
  task->question.allowed = NO_RATIONAL; // the rows have it
  limit_job_memory(session, &side->availability);
  cluster_allow_stop(session->cluster, seconds);
  bool done = answer_tasks(session, &side->availability) &&
              (!task->question.lists_pairs || find_cut_off_pairs(side, &session->error));
  if (done && task->answer.stop)
    session_note(session, "%s, but a change may be missing", stop_text(task->answer.stop));
  return done;
}

// No pair can differ, so none is listed.
static bool answer_mean_of_both(Session *session, DiffSide *before, DiffSide *after) {
  AvailabilityTask *asked = task_of(before);
  asked->question.lists_pairs = false;
  pair_list_release(&asked->pairs);
  if (!answer_pairs(session, before, before->availability.time_limit))
    return false;
  Availability *same = &task_of(after)->answer;
  *same = (Availability){rationals_extend(after->network->topology->rationals), .stop = asked->answer.stop};
  same->mean = adopt_interval(same, &asked->answer, asked->answer.mean);
  return true;
}

// Only the table for people has them.
static bool find_shown_cuts(Session *session, Diff *diff) {
  AvailabilityTask *task = task_of(&diff->sides[AFTER]);
  Handles rows = {0};
  size_t counts[2] = {0};
  FOR_EACH (change, diff->pairs)
    if (counts[change->is_worse]++ < 2 * shown_rows(change->is_worse) && !change->is_cut_off)
      PUSH(rows, change->rows[AFTER]);
  bool done = flag_value(session, FLAG_JSON) || flag_value(session, FLAG_CSV) ||
              find_cuts_of_pairs(&task->question, cluster_runner(session->cluster), view_list(rows),
                                 &task->answer, &task->pairs, &session->error);
  RELEASE(rows);
  return done;
}

static bool answer_diff(Session *session, Diff *diff) {
  cluster_set_phase(session->cluster, "routing");
  for (When when = BEFORE; diff->has_loads && when < SIDE_COUNT; when++) {
    LoadResult *load = &diff->sides[when].load;
    if (!answer_load(&load->question, cluster_runner(session->cluster), &load->answer, &session->error))
      return false;
  }
  if (diff->has_loads)
    find_link_changes(diff);
  DiffSide *before = &diff->sides[BEFORE], *after = &diff->sides[AFTER];
  if (is_same_list(view_list(before->names), view_list(after->names)) &&
      have_same_connectivity(&task_of(before)->question, &task_of(after)->question))
    return answer_mean_of_both(session, before, after);
  double seconds = before->availability.time_limit / SIDE_COUNT;
  if (!answer_pairs(session, before, seconds) || !answer_pairs(session, after, seconds))
    return false;
  find_pair_changes(diff);
  return find_shown_cuts(session, diff);
}

bool diff_command(Session *session) {
  Diff diff = {0};
  Interner pipes = {0};
  session->pipes = &pipes;
  bool done = read_diff(session, &diff) && answer_diff(session, &diff);
  if (done) {
    session->is_refuted = diff.link_regressions || diff.pair_regressions;
    session_report(session, &DIFF_VIEWS, &diff);
  }
  diff_release(&diff);
  interner_release(&pipes);
  return done;
}
