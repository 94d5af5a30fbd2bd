// The state that lasts from one round to the next.
#pragma once

#include "master/cluster/cache.h"
#include "master/cluster/cluster.h"
#include "master/cluster/job_log.h"
#include "master/cluster/progress.h"
#include "master/cluster/ranks.h"

// What all jobs of a kind share, as last encoded.
typedef struct {
  Loan *encoded;
  CacheKey key;
  bool is_current; // it is that of the kind's latest round
  VECTOR(bool) is_at_worker;
} SharedInput;

struct Cluster {
  Runner runner; // first, so that its functions find the cluster
  ClusterOptions options;
  JobKinds kinds;
  SharedInput *inputs; // by kind
  Ranks ranks;
  Error bad_worker; // found while joining, and reported once the arguments have been read
  bool may_grow;    // the size of the work has yet to decide on workers
  uint32_t cores;   // that it may grow to; 0 until that matters
  bool has_fault;   // a worker has reported one, so they get no more jobs
  double wasted;    // seconds that workers have added to rounds too small for them
  Stop stop;
  Progress *progress;
  Cache *cache;
  JobLog log;
  double joined, serial_since; // moments
  double cpu_at_join;
  ClusterStats stats;
  // For when memory runs out.
  void *spare;
  const char *phase;
  const JobKind *own_kind; // of the jobs that the master is doing, or NULL
  const JobContext *own_context;
};

bool run_cluster_round(Cluster *cluster, const Round *round, Error *error);
