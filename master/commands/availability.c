// `availability`: has the questions answered, and reports.
#include "common/availability/engine_choice.h"
#include "common/availability/formula.h"
#include "common/availability/question_jobs.h"
#include "common/availability/summary.h"
#include "common/base/tuning.h"
#include "master/commands/availability_options.h"
#include "master/commands/commands.h"
#include "master/commands/formula_options.h"
#include "master/output/availability/interval_text.h"
#include "master/output/availability/report.h"
#include "master/output/drawing/drawing.h"

// What a job may keep without --max-memory. It is no share of the machine, so that the place where a run
// stops is the same everywhere.
#define DEFAULT_MEMORY ((size_t)1 << 30)

// The allocator's padding, and the block that an arena takes before it is seen to be too large.
#define RESERVED_MEMORY ((size_t)64 << 20)

// The other half is for the network, the results, and tables while they grow.
static size_t memory_for_a_job(size_t max_memory) {
  if (max_memory == SIZE_MAX)
    return DEFAULT_MEMORY;
  return max_memory > 2 * RESERVED_MEMORY ? (max_memory - RESERVED_MEMORY) / 2 : max_memory / 8;
}

static void show_interval(void *cluster, const Availability *so_far, bool searches_cuts) {
  if (searches_cuts)
    cluster_set_phase(cluster, "searching for cuts");
  char *text = format_string("unavailability %s, worst %s", interval_text(so_far->mean).text,
                             interval_text(so_far->max).text);
  cluster_show_status(cluster, text);
  free(text);
}

static bool answer_in_turn(Session *session, AvailabilityRequest *request) {
  const Runner *runner = cluster_runner(session->cluster);
  bool done = true;
  for (size_t i = 0; done && i < request->tasks.count; i++) {
    AvailabilityTask *task = &request->tasks.items[i];
    cluster_set_phase(session->cluster, "searching");
    done = answer_question(&task->question, runner, (Observer){show_interval, session->cluster},
                           &task->answer, &session->error);
    cluster_show_status(session->cluster, NULL);
  }
  return done;
}

static bool answer_side_by_side(Session *session, AvailabilityRequest *request) {
  size_t count = request->tasks.count;
  AvailabilityQuestion *questions = allocate(count, sizeof *questions);
  Availability *answers = allocate_zeroed(count, sizeof *answers);
  for (size_t i = 0; i < count; i++)
    questions[i] = request->tasks.items[i].question;
  cluster_set_phase(session->cluster, "searching");
  bool done = answer_questions((QuestionList){questions, count, request->shows_switches},
                               cluster_runner(session->cluster), answers, &session->error);
  for (size_t i = 0; i < count; i++) {
    if (!is_answered(&answers[i]))
      summarise_ignorance(&questions[i], request->shows_switches, &answers[i]);
    request->tasks.items[i].answer = answers[i];
  }
  free(questions);
  free(answers);
  return done;
}

// A question about all pairs has rounds enough for every rank. The ranks play no part in the choice, so that
// a run can be resumed on others.
static bool has_many_small_questions(const AvailabilityRequest *request) {
  return request->tasks.count >= MANY_TASKS && request->tasks.items->destination.count;
}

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

static bool answer_and_report(Session *session, AvailabilityRequest *request) {
  cluster_allow_stop(session->cluster, request->time_limit);
  FOR_EACH (task, request->tasks)
    task->question.memory = memory_for_a_job(cluster_runner(session->cluster)->budget.memory);
  if (request->study.open_fail && !find_formulas(session, request))
    return false;
  if (!(has_many_small_questions(request) ? answer_side_by_side : answer_in_turn)(session, request))
    return false;
  const char *stop = NULL;
  FOR_EACH (task, request->tasks) {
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
