// `plan`: has the ranks try choices of candidates, and reports the best.
#include "master/commands/changed_network.h"
#include "master/commands/commands.h"
#include "master/commands/network_options.h"
#include "master/commands/plan_options.h"
#include "master/commands/search_options.h"

static void show_count(void *cluster, const Choices *choices) {
  char *text = format_string("%zu choices tried", choices->answered_count);
  cluster_show_status(cluster, text);
  free(text);
}

static bool search(Session *session, SearchLimits limits, PlanResult *result) {
  Cluster *cluster = session->cluster;
  cluster_allow_stop(cluster, limits.time_limit);
  cluster_set_phase(cluster, "planning");
  bool done = find_plan(&result->question,
                        (PlanSearch){limits.effort, limits.seed, result->precision, {show_count, cluster}},
                        cluster_runner(cluster), &result->plan, &session->error);
  cluster_show_status(cluster, NULL);
  if (done) {
    note_early_stop(session, result->plan.stop);
    build_choice(&result->question, candidates_of(&result->plan.choices, result->plan.chosen),
                 &result->built);
  }
  return done;
}

// The search keeps only the worst of each choice, and the report names links.
static bool answer_loads(Session *session, PlanResult *result) {
  const Runner *runner = cluster_runner(session->cluster);
  if (!answer_load(&result->before.question, runner, &result->before.answer, &session->error) ||
      !answer_load(&result->built.load, runner, &result->answer_after, &session->error))
    return false;
  return judge_changed_load(session, load_after_plan(result));
}

bool plan_command(Session *session) {
  PlanResult result = {0};
  SearchLimits limits;
  bool done =
      read_search_limits(session, &limits) && read_plan_question(session, &result) && finish_input(session) &&
      check_changed_outputs(
          session, result.question.load ? &result.before.question.demands : &result.availability.demands,
          false) &&
      search(session, limits, &result) && (!result.question.load || answer_loads(session, &result)) &&
      write_changed_network(session, result.built.variant.joined, false, &result.advice);
  if (done)
    session_report(session, &PLAN_VIEWS, &result);
  plan_result_release(&result);
  return done;
}
