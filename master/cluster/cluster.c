// The life of a run: joining, taking the options, and leaving.
#include "master/cluster/cluster_internal.h"

#include "common/base/activity.h"
#include "common/base/clock.h"
#include "common/base/footprint.h"
#include "common/base/platform.h"
#include "common/base/tuning.h"

#include <signal.h>
#include <unistd.h>

#define DEFAULT_CACHE_BYTES ((uint64_t)4 << 30)

// No caller is left to return an error to, so this prints.
static void report_exhaustion(void *context) {
  Cluster *cluster = context;
  memory_on_exhaustion(NULL, NULL);
  free(cluster->spare);
  lift_memory_limit();
  progress_hide(cluster->progress);
  Error error = {STATUS_RUN_FAILED, describe_exhaustion()};
  if (cluster->own_kind)
    error_prefix(&error, "%s: ", name_jobs(cluster->own_kind, cluster->own_context->at_hand));
  else if (cluster->phase)
    error_prefix(&error, "while %s: ", cluster->phase);
  ranks_blame(&cluster->ranks, 0, &error);
  fprintf(stderr, "pnk: %s\n", error.message);
  ranks_leave(&cluster->ranks, STATUS_RUN_FAILED);
  platform_exit_at_once(STATUS_RUN_FAILED);
}

static bool run_on_cluster(const Runner *runner, const Round *round, Error *error) {
  Cluster *cluster = (Cluster *)runner;
  if (round->kind->phase)
    cluster_set_phase(cluster, round->kind->phase);
  bool done = run_cluster_round(cluster, round, error);
  if (round->kind->next_phase)
    cluster_set_phase(cluster, round->kind->next_phase);
  return done;
}

static StopReason poll_cluster(void *cluster) {
  return check_stop(&((Cluster *)cluster)->stop, clock_seconds());
}

static uint32_t count_ranks(const Runner *runner) {
  const Cluster *cluster = (const Cluster *)runner;
  return cluster->may_grow ? usable_cores() : cluster->ranks.count;
}

Cluster *cluster_join(const char *program, JobKinds kinds, Error *error) {
  if (platform_owns_process())
    signal(SIGXFSZ, SIG_IGN); // past `ulimit -f`, a write then fails like any other
  Cluster *cluster = allocate_zeroed(1, sizeof *cluster);
  if (!ranks_join(&cluster->ranks, program, kinds, error)) {
    free(cluster);
    return NULL;
  }
  cluster->runner =
      (Runner){run_on_cluster, {SIZE_MAX, INFINITY, poll_cluster, cluster}, .count_ranks = count_ranks};
  cluster->kinds = kinds;
  cluster->inputs = allocate_zeroed(kinds.count, sizeof *cluster->inputs);
  cluster->spare = allocate(SPARE_BYTES, 1);
  if (cluster->ranks.uses_mpi)
    ranks_await_greetings(&cluster->ranks, &cluster->bad_worker);
  cluster->cpu_at_join = clock_cpu_seconds();
  cluster->joined = cluster->serial_since = clock_seconds();
  memory_on_exhaustion(report_exhaustion, cluster);
  return cluster;
}

static bool gather_ranks(Cluster *cluster, Error *error) {
  Ranks *ranks = &cluster->ranks;
  uint32_t wanted = cluster->options.ranks;
  if (ranks->uses_mpi)
    return !cluster->bad_worker.message || run_failed(error, "%s", cluster->bad_worker.message);
  cluster->may_grow = !wanted && ranks->launcher.kind == NO_LAUNCHER && platform_owns_process();
  if (cluster->may_grow && cluster->options.always_distributes) {
    wanted = usable_cores() > 2 ? usable_cores() : 2;
    cluster->may_grow = false;
  }
  uint32_t allotted = cluster->options.ranks ? allotted_cores() : 0;
  if (allotted && wanted > allotted) {
    char *warning =
        format_string("-j %u is more than the Slurm allocation has here; using -j %u", wanted, allotted);
    progress_warn(cluster->progress, warning);
    free(warning);
    wanted = allotted;
  }
  return wanted <= 1 || ranks_grow(ranks, wanted, error);
}

bool cluster_configure(Cluster *cluster, ClusterOptions options, Error *error) {
  cluster->options = options;
  cluster->runner.budget.memory = options.max_memory ? options.max_memory : SIZE_MAX;
  if (!options.quiet)
    cluster->ranks.progress = cluster->progress = progress_start();
  if (!ranks_read_patience(&cluster->ranks, error) || !gather_ranks(cluster, error))
    return false;
  if (options.always_distributes && cluster->ranks.count < 2)
    return bad_input(error,
                     "--distribute always needs a worker beside the master, and this run has one rank");
  limit_memory(options.max_memory);
  cluster->runner.always_distributes = options.always_distributes;
  cluster->runner.has_cache = options.cache != NULL;
  if (options.cache)
    cluster->cache =
        cache_open(options.cache, options.cache_size ? options.cache_size : DEFAULT_CACHE_BYTES, error);
  return !options.cache || cluster->cache;
}

const Runner *cluster_runner(Cluster *cluster) { return &cluster->runner; }

void cluster_allow_stop(Cluster *cluster, double seconds) {
  stop_allow(&cluster->stop, seconds, cluster->ranks.launcher);
}

bool cluster_was_terminated(const Cluster *cluster) { return cluster->stop.is_terminated; }

// The cache keeps a task whole, and so cannot reuse it after an edit. With one, the choice must not
// depend on the ranks either, so that a run can be resumed on others.
bool cluster_prefers_whole_tasks(const Cluster *cluster, size_t count) {
  if (count >= MANY_TASKS || cluster->cache)
    return count >= MANY_TASKS;
  return count > 1 && count >= (size_t)TASKS_FOR_EACH_RANK * count_ranks(&cluster->runner);
}

bool cluster_writes_to_terminal(const Cluster *cluster) {
  return cluster->ranks.launcher.kind != MPIRUN && isatty(STDOUT_FILENO);
}

void cluster_set_phase(Cluster *cluster, const char *phase) {
  cluster->phase = phase;
  progress_set_phase(cluster->progress, phase);
}

void cluster_show_status(Cluster *cluster, const char *text) { progress_set_status(cluster->progress, text); }

void cluster_hide_progress(Cluster *cluster) { progress_hide(cluster->progress); }

ClusterStats cluster_stats(Cluster *cluster) {
  Ranks *ranks = &cluster->ranks;
  ranks->peak_bytes[0] = measure_footprint().peak;
  ClusterStats stats = cluster->stats;
  stats.ranks = ranks->count;
  stats.jobs = stats.jobs_cached;
  for (uint32_t rank = 0; rank < ranks->count; rank++)
    stats.jobs += ranks->jobs[rank];
  stats.jobs_by_rank = ranks->jobs;
  stats.peak_bytes_by_rank = ranks->peak_bytes;
  stats.start_seconds = ranks->start_seconds;
  return stats;
}

static ExitStatus finish_job_log(Cluster *cluster, ExitStatus status) {
  PUSH(cluster->log, (LogRow){.kind = LOGGED_SERIAL, .seconds = clock_seconds() - cluster->serial_since});
  Error error = {0};
  if (!write_job_log(&cluster->log, cluster->options.job_log, &error)) {
    fprintf(stderr, "pnk: %s\n", error.message);
    status = error.status;
  }
  error_clear(&error);
  return status;
}

static void finish_cache(Cluster *cluster) {
  Error error = {0};
  if (cluster->cache && !cache_finish(cluster->cache, &error))
    progress_warn(NULL, error.message);
  error_clear(&error);
  cache_close(cluster->cache);
}

int cluster_leave(Cluster *cluster, ExitStatus status) {
  if (!cluster)
    return (int)status;
  progress_hide(cluster->progress);
  if (cluster->options.job_log && status <= STATUS_REFUTED)
    status = finish_job_log(cluster, status);
  memory_on_exhaustion(NULL, NULL);
  lift_memory_limit();
  finish_cache(cluster);
  ranks_leave(&cluster->ranks, status);
  progress_stop(cluster->progress);
  for (uint32_t kind = 0; kind < cluster->kinds.count; kind++) {
    loan_hold(&cluster->inputs[kind].encoded, NULL);
    RELEASE(cluster->inputs[kind].is_at_worker);
  }
  free(cluster->inputs);
  error_clear(&cluster->bad_worker);
  RELEASE(cluster->log);
  free(cluster->spare);
  free(cluster);
  return (int)status;
}
