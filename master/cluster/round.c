// A round from start to end, and the part of it in which the master works alone.
#include "master/cluster/round.h"

#include "common/base/clock.h"
#include "common/base/tuning.h"

#include <assert.h>
#include <math.h>

// Work that came before counts too, since more such rounds are likely.
static void consider_growing(Cluster *cluster, double seconds_ahead) {
  double expected = seconds_ahead + cluster->stats.job_seconds;
  if (expected < WORK_FOR_NEW_WORKERS)
    return;
  if (!cluster->cores)
    cluster->cores = usable_cores();
  if (expected < WORK_FOR_NEW_WORKERS + WORK_FOR_EACH_NEW_WORKER * cluster->cores)
    return;
  cluster->may_grow = false;
  Error error = {0};
  if (cluster->cores > 1 && !ranks_grow(&cluster->ranks, cluster->cores, &error)) {
    error_prefix(&error, "going on with one rank: ");
    progress_warn(cluster->progress, error.message);
  }
  error_clear(&error);
}

static bool has_workers(const Cluster *cluster) { return cluster->ranks.count > 1 && !cluster->has_fault; }

static double shipping_seconds(const ActiveRound *active) {
  return SECONDS_FOR_A_DESCRIBED_ITEM * (double)active->round->described_items;
}

static bool is_worth_workers(const ActiveRound *active, double seconds_ahead) {
  Cluster *cluster = active->cluster;
  if (seconds_ahead < 2 * LOOK_SECONDS || seconds_ahead < 4 * shipping_seconds(active))
    return false;
  if (cluster->may_grow)
    consider_growing(cluster, seconds_ahead);
  return has_workers(cluster);
}

// How far the master had come when it looked at its pace.
typedef struct {
  size_t done;
  double seconds;
} Look;

// The first jobs may compile what the others reuse, so the pace since the last look counts if it is faster.
// The CPU time caps it too, so that a busy machine does not make a small run look large.
static double seconds_for_a_job(const ActiveRound *active, Look now, Look last) {
  double overall = fmin(now.seconds, clock_cpu_seconds() - active->cluster->cpu_at_join) / (double)now.done;
  return fmin(overall, (now.seconds - last.seconds) / (double)(now.done - last.done));
}

// Goes on until the jobs are done, or are worth sharing, and returns the seconds of work that are left. Short
// jobs are shared only if two looks in a row say so, since either may have met one that compiles a shape.
static double work_alone(ActiveRound *active, size_t left, double now) {
  Cluster *cluster = active->cluster;
  double next_look = cluster->may_grow || has_workers(cluster) ? now + LOOK_SECONDS : INFINITY;
  double size = 1;
  Look last = {.seconds = active->seconds};
  double last_pace = active->round->has_short_jobs ? 0 : INFINITY;
  for (size_t done = 0; left && !has_failed(active) && !has_stopped(active, now);) {
    if (now >= next_look && left > 1) {
      Look look = {done, active->seconds};
      double pace = seconds_for_a_job(active, look, last);
      double ahead = fmin(pace, last_pace) * (double)left;
      if (is_worth_workers(active, ahead))
        return ahead;
      last = look;
      last_pace = active->round->has_short_jobs ? pace : INFINITY;
      next_look = now + LOOK_SECONDS;
    }
    JobRange *next = &LAST(active->undone);
    JobRange jobs = {next->first, (size_t)fmin(size, (double)next->count)};
    *next = (JobRange){next->first + jobs.count, next->count - jobs.count};
    active->undone.count -= !next->count;
    done += jobs.count;
    left -= jobs.count;
    double growth = fmin(OWN_PART_SECONDS / run_own_jobs(active, jobs, &now), 4);
    size = fmin(fmax((double)jobs.count * growth, 1), LARGEST_PART);
  }
  return 0;
}

static uint32_t number_of_kind(JobKinds kinds, const JobKind *kind) {
  uint32_t number = 0;
  while (number < kinds.count && kinds.items[number] != kind)
    number++;
  assert(number < kinds.count);
  return number;
}

static void add_to_stats(const ActiveRound *active, double seconds) {
  ClusterStats *stats = &active->cluster->stats;
  double scale = active->seconds > seconds ? seconds / active->seconds : 1;
  stats->job_seconds += seconds;
  stats->model_seconds += scale * active->stats.model_seconds;
  stats->merge_seconds += scale * active->stats.merge_seconds;
  stats->solve_seconds += scale * active->stats.solve_seconds;
}

static void do_undone_jobs(ActiveRound *active, size_t count) {
  Cluster *cluster = active->cluster;
  double start = clock_seconds();
  double tolerated = TOLERATED_WASTE_SECONDS + TOLERATED_SHARE_OF_WASTE * (start - cluster->joined);
  bool wakes_a_crowd = active->round->has_short_jobs && cluster->ranks.count - 1 > FEW_WORKERS;
  bool starts_alone =
      !has_workers(cluster) ||
      (!cluster->options.always_distributes &&
       (wakes_a_crowd || count < 2 || cluster->wasted + shipping_seconds(active) > tolerated));
  double work_seconds = starts_alone ? work_alone(active, count, start) : 0;
  if (!active->undone.count || has_failed(active) || has_stopped(active, start))
    return;
  dispatch_jobs(active, work_seconds);
  cluster->wasted += fmax(0, clock_seconds() - start - active->seconds);
  cluster->has_fault = active->fault.message != NULL;
}

bool run_cluster_round(Cluster *cluster, const Round *round, Error *error) {
  ActiveRound active = {
      .cluster = cluster, .round = round, .kind_number = number_of_kind(cluster->kinds, round->kind)};
  double start = clock_seconds();
  double starting_before = cluster->ranks.start_seconds;
  if (cluster->options.job_log)
    PUSH(cluster->log, (LogRow){.kind = LOGGED_SERIAL, .seconds = start - cluster->serial_since});
  cluster->inputs[active.kind_number].is_current &= round->has_same_input;
  size_t cached = cluster->cache ? restore_from_cache(&active) : 0;
  if (!cluster->cache && round->count)
    PUSH(active.undone, (JobRange){0, round->count});
  progress_begin_count(cluster->progress, round->kind->noun, cached, round->count);
  do_undone_jobs(&active, round->count - cached);
  flush_cache(&active);
  progress_begin_count(cluster->progress, NULL, 0, 0);
  cluster->serial_since = clock_seconds();
  add_to_stats(&active, cluster->serial_since - start - (cluster->ranks.start_seconds - starting_before));
  RELEASE(active.undone);
  free(active.keys);
  if (!has_failed(&active))
    return true;
  error_clear(error); // it may be a compiler's own, and so have been set by a job
  *error = active.fault.message ? active.fault : active.bad_input;
  if (active.fault.message)
    error_clear(&active.bad_input);
  return false;
}
