#include "common/tune/search.h"

#include "common/base/tuning.h"

#include <math.h>
#include <sys/param.h>

typedef struct {
  ChainJobs *jobs;
  SearchGoal goal;
  const Runner *runner;
  Metric *best;
  double best_peak;
  uint32_t best_count; // of changed cables
} MetricSearch;

static bool is_over(const MetricSearch *search) {
  return search->best_peak <= search->jobs->leg.good_enough || poll_budget(&search->runner->budget);
}

static void copy_metrics(const ChainJobs *jobs, Metric *to, const Metric *from) {
  memmove(to, from, jobs->settings.count * sizeof *to);
}

static void take_best(MetricSearch *search) {
  const ChainJobs *jobs = search->jobs;
  for (const MetricChain *chain = jobs->chains; chain < jobs->chains + jobs->chain_count; chain++) {
    uint32_t count = count_changed_cables(&jobs->settings, chain->best);
    if (!is_better(chain->best_peak, count, search->best_peak, search->best_count))
      continue;
    copy_metrics(jobs, search->best, chain->best);
    search->best_peak = chain->best_peak;
    search->best_count = count;
  }
  if (search->goal.observer.on_progress)
    search->goal.observer.on_progress(search->goal.observer.context, search->best_peak);
}

static int lowest_peak_first(const void *a, const void *b, void *chains) {
  uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
  int order = ORDER(((MetricChain *)chains)[first].best_peak, ((MetricChain *)chains)[second].best_peak);
  return order ? order : ORDER(first, second);
}

static void replace_worse_chains(ChainJobs *jobs) {
  size_t count = jobs->chain_count, kept = count - (size_t)((double)count * SHARE_OF_REPLACED_CHAINS);
  uint32_t *order = allocate(count, sizeof *order);
  for (uint32_t i = 0; i < count; i++)
    order[i] = i;
  qsort_r(order, count, sizeof *order, lowest_peak_first, jobs->chains);
  for (size_t i = kept; i < count; i++)
    copy_chain(jobs, &jobs->chains[order[i]], &jobs->chains[order[i - kept]]);
  free(order);
}

// All alike, with room to fall and to rise.
static void start_afresh(ChainJobs *jobs) {
  Metric metric = (2 * MIN(FRESH_CEILING, judge_of(jobs)->ceiling) + 1) / 3;
  for (size_t i = 0; i < jobs->chain_count; i++)
    for (size_t setting = 0; setting < jobs->settings.count; setting++)
      jobs->chains[i].last[setting] = stored_metric(&jobs->settings.items[setting], metric);
}

// More effort buys more chains, which more ranks can share. Each leg routes every scenario once or twice, so
// where that is slow there are fewer of both.
static void size_population(const MetricSearch *search, size_t *chain_count, uint32_t *leg_count) {
  double effort = search->goal.effort;
  double job_count =
      SHARE_FOR_STARTS * effort * STEPS_FOR_TUNING / (double)(2 * judge_of(search->jobs)->steps_to_start + 1);
  double chains = MIN(CHAINS_FOR_AN_EFFORT * effort, job_count / FEWEST_LEGS);
  *chain_count = 2 * (size_t)MAX(1, MIN(chains, MOST_CHAINS) / 2);
  *leg_count = (uint32_t)MAX(FEWEST_LEGS, MIN(job_count / (double)*chain_count, MOST_LEGS));
}

// Cools the chains once, with this share of the work.
static bool run_cycle(MetricSearch *search, bool is_anchored, double share, Error *error) {
  ChainJobs *jobs = search->jobs;
  Leg *leg = &jobs->leg;
  size_t chain_count;
  size_population(search, &chain_count, &leg->count);
  make_chains(jobs, chain_count);
  if (!is_anchored && may_start_afresh(jobs->question, &jobs->settings))
    start_afresh(jobs);
  leg->is_anchored = is_anchored;
  leg->count = (uint32_t)ceil(leg->count * MIN(1, 4 * share));
  double part = search->goal.effort * share / (double)(leg->count * chain_count);
  double count = (double)jobs->settings.count;
  leg->moves = 1 + (uint64_t)(part * count * MIN(MOVES_FOR_TWO_SETTINGS * count, MOST_MOVES_FOR_A_SETTING));
  leg->steps = 1 + (uint64_t)(part * STEPS_FOR_TUNING);
  for (leg->index = 0; leg->index < leg->count && !is_over(search); leg->index++, leg->round++) {
    Round round = {&CHAIN_JOBS, jobs, chain_count, .has_same_input = leg->round, .may_stop = true};
    if (!run_round(search->runner, &round, error))
      return false;
    take_best(search);
    replace_worse_chains(jobs);
  }
  return true;
}

// A short search near the given metrics comes first, since a few changes may do all that many can.
bool search_metrics(ChainJobs *jobs, double given_peak, SearchGoal goal, const Runner *runner, Metric *best,
                    Error *error) {
  MetricSearch search = {jobs, goal, runner, .best_peak = given_peak};
  search.best = best;
  jobs->leg = (Leg){.good_enough = goal.bound * (1 + PEAK_TIE)};
  if (!jobs->settings.count || !jobs->question->max_changes || is_over(&search))
    return true;
  if (limits_changes(jobs->question, &jobs->settings))
    return run_cycle(&search, true, 1, error);
  return run_cycle(&search, true, SHARE_NEAR_GIVEN_METRICS, error) &&
         run_cycle(&search, false, 1 - SHARE_NEAR_GIVEN_METRICS, error);
}
