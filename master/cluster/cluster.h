// What the commands see of the ranks: one process, mpirun, srun and -j all look the same from here.
#pragma once

#include "master/cluster/stop.h"
#include "worker/kinds.h"

enum { MOST_LOCAL_RANKS = 1024 }; // for -j

typedef struct {
  uint32_t ranks;          // -j, up to MOST_LOCAL_RANKS; 0 lets the size of the work decide
  const char *cache;       // --cache, or NULL
  uint64_t cache_size;     // --cache-size, in bytes; 0 is the default
  uint64_t max_memory;     // --max-memory, in bytes for each rank; 0 is what the machine has
  const char *job_log;     // --job-log, or NULL: a CSV of each job's time and message sizes, for replay
  bool always_distributes; // --distribute always: the master runs no job itself
  bool quiet;              // no progress
} ClusterOptions;

typedef struct {
  uint32_t ranks;
  uint64_t jobs, jobs_cached;
  const uint64_t *jobs_by_rank; // compiled there, so cached jobs are in none
  const uint64_t *peak_bytes_by_rank;
  double start_seconds; // starting MPI
  double job_seconds;   // wall time inside rounds, starting MPI aside
  // The parts of job_seconds that jobs gave to these phases, each in proportion to its time on all ranks.
  double model_seconds, merge_seconds, solve_seconds;
} ClusterStats;

typedef struct Cluster Cluster;

// The first thing that `main` does, before it reads its arguments, so that usage errors appear once.
// Under a launcher it starts MPI; on every rank but 0 it then serves the master, and exits.
// `program` is argv[0]. Returns NULL on error.
Cluster *cluster_join(const char *program, JobKinds kinds, Error *error);

// Called once, before any input is read.
bool cluster_configure(Cluster *cluster, ClusterOptions options, Error *error);

// Runs rounds of any kind on all ranks: run_round(cluster_runner(cluster), &round, error).
const Runner *cluster_runner(Cluster *cluster);

// From now on Ctrl-C does not end the process, unless it is pressed twice. It stops the rounds that may stop,
// as does the passing of `seconds`, which may be INFINITY. A later call gives later rounds a time of their
// own.
void cluster_allow_stop(Cluster *cluster, double seconds);

// Whether that Ctrl-C came through mpirun. It may then as well have been SIGTERM, which replaces no file.
bool cluster_was_terminated(const Cluster *cluster);

// Copies a few words for the progress line, such as the interval reached so far. NULL removes them.
void cluster_show_status(Cluster *cluster, const char *text);

// Whether `count` independent analyses are better handed out whole than one switch at a time.
bool cluster_prefers_whole_tasks(const Cluster *cluster, size_t count);

// Whether standard output is known to be a terminal. mpirun gives its ranks one, wherever its own output
// goes.
bool cluster_writes_to_terminal(const Cluster *cluster);

// Names what the master is doing, for progress reports: "reading", "solving". The text must stay valid.
void cluster_set_phase(Cluster *cluster, const char *phase);

// Ends any progress bar, so that the command can print.
void cluster_hide_progress(Cluster *cluster);

// Valid until the next call on the cluster.
ClusterStats cluster_stats(Cluster *cluster);

// Releases the workers, ends MPI, frees the cluster, and returns what `main` should. NULL is allowed.
int cluster_leave(Cluster *cluster, ExitStatus status);
