// The one way to hand out work. A round is a number of independent jobs of one kind, numbered from 0. The
// kind says how they are encoded, run and merged; the scheduler, cache, progress and job log serve every
// kind.
//
//   master                               worker
//   encode_input  -- once ------------>  open
//   encode_jobs   -- with each range ->  decode_jobs
//   merge         <-- results ---------  run
//
// The master runs jobs too, on the round's own state, so one rank encodes no input unless there is a cache.
// Ranges may be cut anywhere and merged in any order: neither may change the answer.
// A new kind is one file, and one line in worker/kinds.c.
#pragma once

#include "common/base/budget.h"
#include "common/base/error.h"
#include "common/base/vector.h"

typedef struct {
  size_t first, count;
} JobRange;

// What --stats reports of the inside of jobs, on whichever rank they ran.
typedef struct {
  uint64_t arms; // preset to the number of jobs; overwritten by a kind whose job compiles many arms
  double model_seconds, merge_seconds, solve_seconds;
} JobStats;

// Given afresh to each call of run, run_here and merge.
typedef struct {
  // Its memory is this rank's. It polls only if the round may stop. A job that is called off returns true
  // with what it has, and such a result is merged, but not cached.
  Budget budget;
  bool is_cached; // the range is one job, whose result must suit any job that has the same key
  JobStats stats;
  JobRange at_hand; // named if the call fails or runs out of memory; preset to the range, and may be narrowed
} JobContext;

// Encoders append to `out`. Decoders must refuse bytes that they cannot trust, with an error.
typedef struct {
  const char *name; // part of each cache key: change it when old results would be misread
  const char *noun; // of one job, for progress and errors: "job", "task"

  // What all jobs share, such as a topology. A worker keeps what `open` made of it for as long as later
  // rounds of this kind have the same input, but closes it after a failure. `open` returns NULL on error.
  void (*encode_input)(void *state, Bytes *out);
  void *(*open)(const Bytes *input, Error *error);
  void (*close)(void *state);

  // Optional: what a range needs besides, such as its programs or this round's threshold. The worker then
  // runs that range, in one or more parts, before it decodes another. `bytes` outlives those runs.
  void (*encode_jobs)(void *state, JobRange jobs, Bytes *out);
  bool (*decode_jobs)(void *state, JobRange jobs, const Bytes *bytes, Error *error);

  // Runs the jobs in order, up to the first that fails, and encodes their results together. `state` is the
  // round's on the master, and what `open` returned on a worker.
  bool (*run)(void *state, JobRange jobs, JobContext *context, Bytes *results, Error *error);
  // Takes in what one call of `run` encoded. It may fold the results in and keep none. If it refuses a cached
  // result the job is run again, so a refusal must leave the answer as it was.
  bool (*merge)(void *state, JobRange jobs, const JobContext *context, const Bytes *results, Error *error);
  // Optional: `run` and then `merge` on the master, without the bytes between them.
  bool (*run_here)(void *state, JobRange jobs, JobContext *context, Error *error);

  // Optional: a job's cost, above 0 and in any unit, so that the longest go first. Not asked on one rank.
  double (*cost)(void *state, size_t job);
  // Optional: all that a job's result depends on, which is hashed into its cache key. The default is the
  // input, the job's number and what `encode_jobs` says of it.
  void (*encode_key)(void *state, size_t job, Bytes *out);
  // For a kind with no `cost`: a job is cheaper on the rank that did the one before it.
  bool favours_neighbours;
  // Optional, for progress and errors: what the master is doing during a round, and after it.
  const char *phase, *next_phase;
} JobKind;

typedef struct {
  const JobKind *kind;
  void *state; // the master's; the caller keeps it
  size_t count;
  bool has_same_input; // as the last round of this kind, which saves encoding it again to find that out
  bool has_short_jobs; // so the master may as well try a few before it wakes a crowd of workers
  bool may_stop;       // at the runner's deadline, or at Ctrl-C

  // Where describing the jobs may take the master as long as running them: what it goes through, such as a
  // topology's links. Else 0.
  size_t described_items;
} Round;

// What code in common is given to run its rounds: the cluster, or IN_PROCESS. Rounds do not nest, so a job
// that has rounds of its own gives them to in_process_runner().
typedef struct Runner Runner;
struct Runner {
  // Runs and merges every job once. Of several jobs with bad input, the error is that of the first.
  bool (*run)(const Runner *runner, const Round *round, Error *error);

  Budget budget; // from which each job's is made
  // Optional: how many ranks would share a long round. It may choose a method, but never an answer.
  uint32_t (*count_ranks)(const Runner *runner);
  bool has_cache, always_distributes;
};

static inline uint32_t runner_ranks(const Runner *runner) {
  return runner->count_ranks ? runner->count_ranks(runner) : 1;
}

static inline bool run_round(const Runner *runner, const Round *round, Error *error) {
  return runner->run(runner, round, error);
}

// Runs a round at once, on this rank, with no cache. IN_PROCESS has no limits.
Runner in_process_runner(Budget budget);
extern const Runner IN_PROCESS;

JobContext job_context(const Runner *runner, const Round *round, JobRange jobs);

// "job 5" or "jobs 5 to 9", counting from 1. The caller frees it.
char *name_jobs(const JobKind *kind, JobRange jobs);

// Runs a range on the round's own state and merges it, by `run_here` if the kind has it.
bool run_and_merge(const Round *round, JobRange jobs, JobContext *context, Error *error);
