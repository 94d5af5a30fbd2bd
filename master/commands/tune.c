// `tune`: proves a bound, searches for metrics until it is reached or the effort is spent, and reports.
#include "common/base/clock.h"
#include "master/commands/changed_network.h"
#include "master/commands/commands.h"
#include "master/commands/network_options.h"
#include "master/commands/search_options.h"
#include "master/commands/tune_options.h"
#include "master/output/load/load_phrases.h"

// Of --time-limit. The bound is proved however early it stops, and mostly needs far less.
#define SHARE_FOR_THE_BOUND 0.25

typedef struct {
  Cluster *cluster;
  const LoadResult *before;
} Status;

static void show_peak(void *context, double peak) {
  const Status *status = context;
  Numeral figure = status->before->question.capacities.count
                       ? rounded_percentage(peak)
                       : rounded_volume(status->before, (Number){.value = peak});
  char *text = format_string("at worst %s", figure.text);
  cluster_show_status(status->cluster, text);
  free(text);
}

static bool search(Session *session, SearchLimits limits, TuneResult *result) {
  Cluster *cluster = session->cluster;
  const Runner *runner = cluster_runner(cluster);
  LoadResult *before = &result->before;
  double deadline = clock_seconds() + limits.time_limit;
  cluster_set_phase(cluster, "routing");
  if (!answer_load(&before->question, runner, &before->answer, &session->error))
    return false;
  cluster_allow_stop(cluster, SHARE_FOR_THE_BOUND * limits.time_limit);
  cluster_set_phase(cluster, "bounding");
  if (!find_load_bound(&before->question, limits.effort, runner, &result->bound, &session->error))
    return false;
  result->stop = poll_budget(&runner->budget);
  cluster_allow_stop(cluster, deadline - clock_seconds());
  cluster_set_phase(cluster, "tuning");
  SearchGoal goal = {limits.effort,
                     (double)fraction_to_float(rational_value(result->bound.rationals, result->bound.value)),
                     {show_peak, &(Status){cluster, before}}};
  bool done =
      tune_metrics(&result->question, &before->answer, goal, runner, &result->tuning, &session->error);
  cluster_show_status(cluster, NULL);
  result->stop = result->tuning.stop ? result->tuning.stop : result->stop;
  return done;
}

bool tune_command(Session *session) {
  TuneResult result = {0};
  SearchLimits limits;
  bool done = read_search_limits(session, &limits) && read_tune_question(session, &result) &&
              finish_input(session) && check_changed_outputs(session, &result.before.question.demands, true);
  result.question.seed = limits.seed;
  done = done && search(session, limits, &result);
  if (done) {
    note_early_stop(session, result.stop);
    done = judge_changed_load(session, load_after_tuning(&result)) &&
           write_changed_network(session, result.tuning.variant.joined, true, &result.advice);
  }
  if (done)
    session_report(session, &TUNE_VIEWS, &result);
  tune_result_release(&result);
  return done;
}
