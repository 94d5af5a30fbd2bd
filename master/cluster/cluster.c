// The life of a run: joining, taking the options, and leaving.
#include "master/cluster/cluster_internal.h"

#include "common/base/clock.h"
#include "worker/footprint.h"

#include <signal.h>
#include <unistd.h>

enum { MOST_LOCAL_RANKS = 1000 };

// No caller is left to return an error to, so this prints.
static void report_exhaustion(void *context) {
  Cluster *cluster = context;
  memory_on_exhaustion(NULL, NULL);
  free(cluster->spare);
  limit_memory(0);
  progress_hide(cluster->progress);
  Error error = {STATUS_RUN_FAILED, describe_exhaustion(cluster->options.max_memory)};
  if (cluster->own_noun)
    error_prefix(&error, "%s %zu: ", cluster->own_noun, cluster->own_item + 1);
  else if (cluster->phase)
    error_prefix(&error, "while %s: ", cluster->phase);
  if (cluster->team.ranks > 1)
    team_blame(&cluster->team, 0, &error);
  fprintf(stderr, "pnk: %s\n", error.message);
  team_leave(&cluster->team, STATUS_RUN_FAILED);
  _exit(STATUS_RUN_FAILED);
}

Cluster *cluster_join(int argc, char **argv, const SweepKind *sweep_kind, Error *error) {
  deepen_stack();
  signal(SIGXFSZ, SIG_IGN); // past `ulimit -f`, a write then fails like any other
  Cluster *cluster = allocate_zeroed(1, sizeof *cluster);
  if (!team_join(&cluster->team, argc ? argv[0] : "pnk", sweep_kind, error)) {
    free(cluster);
    return NULL;
  }
  cluster->sweep_kind = sweep_kind;
  cluster->encoder = encoder_new();
  cluster->spare = allocate(SPARE_BYTES, 1);
  cluster->joined = cluster->serial_since = clock_seconds();
  memory_on_exhaustion(report_exhaustion, cluster);
  return cluster;
}

static bool gather_ranks(Cluster *cluster, Error *error) {
  Team *team = &cluster->team;
  uint32_t ranks = cluster->options.ranks;
  if (team->uses_mpi)
    return team_await_greetings(team, error);
  cluster->may_grow = !ranks && team->launcher.kind != MPIRUN;
  uint32_t allotted = allotted_cores();
  if (allotted && ranks > allotted) {
    char *warning =
        format_string("-j %u is more than the Slurm allocation has here; using -j %u", ranks, allotted);
    progress_warn(cluster->progress, warning);
    free(warning);
    ranks = allotted;
  }
  if (ranks > MOST_LOCAL_RANKS)
    return bad_input(error, "-j %u is too many: the most is %d", ranks, MOST_LOCAL_RANKS);
  return ranks <= 1 || team_grow(team, ranks, error);
}

bool cluster_configure(Cluster *cluster, ClusterOptions options, Error *error) {
  cluster->options = options;
  if (!options.quiet)
    cluster->progress = progress_start();
  if (!gather_ranks(cluster, error))
    return false;
  if (options.max_memory)
    limit_memory(options.max_memory);
  if (options.cache)
    cluster->cache = cache_open(options.cache, error);
  return !options.cache || cluster->cache;
}

const Runner *cluster_runner(Cluster *cluster) {
  (void)cluster;
  return &IN_PROCESS;
}

void cluster_allow_stop(Cluster *cluster, double seconds) {
  (void)cluster;
  (void)seconds;
}

StopReason cluster_stop_reason(const Cluster *cluster) {
  (void)cluster;
  return NOT_STOPPED;
}

void cluster_set_phase(Cluster *cluster, const char *phase) {
  cluster->phase = phase;
  progress_set_phase(cluster->progress, phase);
}

void cluster_hide_progress(Cluster *cluster) { progress_hide(cluster->progress); }

ClusterStats cluster_stats(Cluster *cluster) {
  Team *team = &cluster->team;
  team->peak_bytes[0] = measure_footprint().peak;
  ClusterStats stats = cluster->stats;
  stats.ranks = team->ranks;
  stats.jobs = stats.jobs_cached;
  for (uint32_t rank = 0; rank < team->ranks; rank++)
    stats.jobs += team->jobs[rank];
  stats.jobs_by_rank = team->jobs;
  stats.peak_bytes_by_rank = team->peak_bytes;
  stats.start_seconds = team->start_seconds;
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

int cluster_leave(Cluster *cluster, ExitStatus status) {
  if (!cluster)
    return (int)status;
  progress_stop(cluster->progress);
  cluster->progress = NULL;
  if (cluster->options.job_log && status <= STATUS_REFUTED)
    status = finish_job_log(cluster, status);
  memory_on_exhaustion(NULL, NULL);
  if (cluster->options.max_memory)
    limit_memory(0);
  cache_close(cluster->cache);
  team_leave(&cluster->team, status);
  job_keys_release(&cluster->keys);
  encoder_free(cluster->encoder);
  RELEASE(cluster->log);
  free(cluster->spare);
  free(cluster);
  return (int)status;
}
