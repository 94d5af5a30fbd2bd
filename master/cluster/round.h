// A round in progress. It takes what it can from the cache (round_cache.c). The master then does the rest
// alone (round.c) until workers look worth their cost, and from there on all ranks share it (dispatch.c).
// Whoever does a job, its outcome is recorded in outcomes.c.
#pragma once

#include "common/jobs/reply.h"
#include "master/cluster/cluster_internal.h"
#include "master/cluster/scheduler.h"

typedef struct {
  JobContext context;
  Cluster *cluster;
  const Round *round;
  uint32_t kind_number;
  JobRanges undone;  // when the master stopped working alone; the first jobs are last
  CacheKey *keys;    // by job, if there is a cache
  double last_flush; // of the cache
  double seconds;    // that jobs took, on all ranks
  JobStats stats;    // of those jobs
  Error bad_input;   // of the first job known to have some,
  size_t failed_job; //   which is this one
  Error fault;       // ends the round at once
} ActiveRound;

// own_jobs.c

// Encodes the round's input, unless that is done.
SharedInput *shared_input(ActiveRound *active);

bool has_stopped(const ActiveRound *active, double now);

// Whether an earlier call of that, or a job's poll, has found so. Jobs may then have been cut short.
static inline bool was_stopped(const ActiveRound *active) {
  return active->round->may_stop && active->cluster->stop.reason;
}

// A context for a call of the kind.
JobContext *context_for(ActiveRound *active, JobRange jobs);

// Runs, merges and records jobs on the master. `now` is the time, before and after. Returns the jobs'
// seconds.
double run_own_jobs(ActiveRound *active, JobRange jobs, double *now);

// dispatch.c

// Does the undone jobs on all ranks. They would take one rank `work_seconds`, which is 0 if that is unknown.
void dispatch_jobs(ActiveRound *active, double work_seconds);

// outcomes.c

// The part's results are needed only with a cache, and then kept if `is_whole`.
void record_part(ActiveRound *active, uint32_t rank, const ReplyPart *part, bool is_whole, Shipping shipping);

// Takes over `failure`, which came from running these jobs.
void record_failure(ActiveRound *active, uint32_t rank, JobRange jobs, Error *failure);

static inline bool has_failed(const ActiveRound *active) {
  return active->bad_input.message || active->fault.message;
}

// round_cache.c

// Merges the results that the cache has, and lists the other jobs as undone. Returns how many it had.
size_t restore_from_cache(ActiveRound *active);

void store_in_cache(ActiveRound *active, const ReplyPart *part);
void flush_cache(ActiveRound *active);
