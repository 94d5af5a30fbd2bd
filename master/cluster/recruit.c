// When workers join a round. Those that are running join at once, in case the first job is long, until
// that has wasted too much time on small rounds. Otherwise the master starts alone, and calls on them,
// or starts them, when the pace of its first jobs promises enough work.
#include "master/cluster/round.h"

#include <math.h>
#include <time.h>

#define SECONDS_BETWEEN_LOOKS 2e-3
#define TOLERATED_WASTE 5e-3
#define TOLERATED_SHARE_OF_WASTE 0.02
#define SHORTEST_JOB_TO_SHIP 10e-6
#define WORK_FOR_RUNNING_WORKERS 5e-3
#define WORK_FOR_NEW_WORKERS 50e-3
#define WORK_FOR_EACH_NEW_WORKER 2e-3

// Unlike the wall clock, it does not make small work look large on a busy machine.
static double cpu_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static bool joins_at_once(const Pass *round, double now) {
  const Cluster *cluster = round->cluster;
  const Team *team = &cluster->team;
  bool reaches_an_unused_rank =
      !team->jobs[team->ranks - 1] && schedule_waiting_jobs(round->schedule) >= team->ranks;
  return team->ranks > 1 &&
         (reaches_an_unused_rank ||
          cluster->wasted < TOLERATED_WASTE + TOLERATED_SHARE_OF_WASTE * (now - cluster->joined));
}

// 0 if the jobs are too short to ship.
static double work_ahead(const Pass *round) {
  size_t waiting = schedule_waiting_jobs(round->schedule);
  double pace = (cpu_seconds() - round->start_cpu) / (double)round->done;
  return pace >= SHORTEST_JOB_TO_SHIP && waiting > 1 ? pace * (double)waiting : 0;
}

// Work that came before counts too, since more such rounds are likely.
static void consider_growing(Cluster *cluster, double ahead) {
  double expected = ahead + cluster->stats.job_seconds;
  if (expected < WORK_FOR_NEW_WORKERS)
    return;
  if (!cluster->cores)
    cluster->cores = usable_cores();
  if (expected < WORK_FOR_NEW_WORKERS + WORK_FOR_EACH_NEW_WORKER * cluster->cores)
    return;
  cluster->may_grow = false;
  Error error = {0};
  if (cluster->cores > 1 && !team_grow(&cluster->team, cluster->cores, &error)) {
    error_prefix(&error, "going on with one rank: ");
    progress_warn(cluster->progress, error.message);
  }
  error_clear(&error);
}

static bool looks_worth_while(Pass *round, double now) {
  Cluster *cluster = round->cluster;
  if (!round->done) {
    round->start_cpu = cpu_seconds();
    return joins_at_once(round, now);
  }
  if (cpu_seconds() - round->start_cpu < SECONDS_BETWEEN_LOOKS / 2)
    return false;
  double ahead = work_ahead(round);
  if (ahead >= WORK_FOR_RUNNING_WORKERS && cluster->may_grow)
    consider_growing(cluster, ahead);
  return ahead >= WORK_FOR_RUNNING_WORKERS && cluster->team.ranks > 1;
}

void consider_recruiting(Pass *round, double now) {
  Cluster *cluster = round->cluster;
  bool possible = !cluster->out_of_step && (cluster->may_grow || cluster->team.ranks > 1) &&
                  schedule_waiting_jobs(round->schedule) > 1;
  round->next_recruiting = possible ? now + SECONDS_BETWEEN_LOOKS : INFINITY;
  if (!possible || !looks_worth_while(round, now))
    return;
  round->workers = allocate_zeroed(cluster->team.ranks - 1, sizeof *round->workers);
  schedule_add_workers(round->schedule, cluster->team.ranks - 1);
}

void note_waste(Pass *round, double now) {
  if (round->workers)
    round->cluster->wasted += fmax(0, now - round->start - round->seconds);
}
