// `availability`: has the questions answered, and reports.
#include "common/availability/formula.h"
#include "master/commands/availability_answers.h"
#include "master/commands/availability_options.h"
#include "master/commands/commands.h"
#include "master/commands/formula_options.h"
#include "master/output/availability/report.h"
#include "master/output/drawing/drawing.h"

static bool draw(Session *session, const AvailabilityRequest *request, const AvailabilityTask *task) {
  const Topology *topology = request->study.topology;
  long double *losses = allocate(topology->switches.count, sizeof *losses);
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    const SourceAnswer *source = &task->answer.by_switch.items[at];
    losses[at] = source->sends ? source->mean.upper : -1;
  }
  char *title = title_of_task(request, task);
  cluster_set_phase(session->cluster, "drawing");
  Drawing drawing = {.topology = topology,
                     .title = title,
                     .legend = "unavailability from each switch, at most",
                     .destinations = task->destination.items,
                     .destination_count = task->destination.count,
                     .switch_losses = losses};
  bool drawn = write_drawing(&drawing, flag_value(session, FLAG_DRAW), &session->error);
  free(title);
  free(losses);
  return drawn;
}

static bool find_formulas(Session *session, AvailabilityRequest *request) {
  cluster_set_phase(session->cluster, "solving");
  FOR_EACH (task, request->tasks) {
    AvailabilityTask open = *task;
    open.fail = request->study.open_fail;
    open.question.risks = &request->open_risks;
    if (!find_unavailability_formula(&open.question, open.fail, session->network->rationals,
                                     cluster_runner(session->cluster), &task->formula, &session->error) ||
        !add_formula(session, &request->formulas, &task->formula, title_of_task(request, &open)))
      return false;
  }
  return true;
}

static bool explain_missed_levels(Session *session, AvailabilityTask *task) {
  Handles missed = {0};
  FOR_EACH (row, task->pairs.rows) {
    session->is_refuted |= flag_value(session, FLAG_CHECK) && row->verdict != REQUIREMENT_MET;
    if (row->verdict == REQUIREMENT_MISSED)
      PUSH(missed, (uint32_t)(row - task->pairs.rows.items));
  }
  if (missed.count)
    cluster_set_phase(session->cluster, "searching for cuts");
  bool done = find_cuts_of_pairs(&task->question, cluster_runner(session->cluster), view_list(missed),
                                 &task->answer, &task->pairs, &session->error);
  RELEASE(missed);
  return done;
}

static bool answer_and_report(Session *session, AvailabilityRequest *request) {
  cluster_allow_stop(session->cluster, request->time_limit);
  limit_job_memory(session, request);
  if (request->study.open_fail && !find_formulas(session, request))
    return false;
  if (!answer_tasks(session, request))
    return false;
  const char *stop = NULL;
  FOR_EACH (task, request->tasks) {
    if (!explain_missed_levels(session, task))
      return false;
    stop = stop ? stop : stop_text(task->answer.stop);
    session->is_refuted |= judge_requirement(&task->question, &task->answer) != REQUIREMENT_MET;
  }
  // A table on the terminal says it itself.
  if (stop &&
      (flag_value(session, FLAG_JSON) || flag_value(session, FLAG_CSV) || flag_value(session, FLAG_OUTPUT)))
    session_note(session, "%s", stop);
  session_report(session, &AVAILABILITY_VIEWS, request);
  return true;
}

bool availability_command(Session *session) {
  const char *picture = flag_value(session, FLAG_DRAW);
  AvailabilityRequest request = {0};
  bool done = (!picture || drawing_is_possible(picture, &session->error)) &&
              read_formula_options(session, FLAG_SYMBOLIC, "unavailability", &request.formulas) &&
              read_availability_request(session, &request);
  if (done && request.study.open_fail)
    done = can_plot(session, request.tasks.count);
  else if (done && picture && request.tasks.count > 1)
    done =
        bad_input(&session->error, "--draw shows one answer, and the lists ask for %zu", request.tasks.count);
  done = done && answer_and_report(session, &request) &&
         (!picture || cluster_was_terminated(session->cluster) ||
          (request.study.open_fail ? plot_formulas(session, &request.formulas)
                                   : draw(session, &request, request.tasks.items)));
  availability_request_release(&request);
  return done;
}
