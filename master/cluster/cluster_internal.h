// The cluster's state, and the one shape that compile jobs and the tasks of a sweep both take.
#pragma once

#include "common/wire/batch.h"
#include "common/wire/reply.h"
#include "master/cluster/cache.h"
#include "master/cluster/cluster.h"
#include "master/cluster/job_key.h"
#include "master/cluster/job_log.h"
#include "master/cluster/progress.h"
#include "master/cluster/team.h"

// Independent items, numbered from 0. Each function keeps the item's result where the caller wants it.
typedef struct Work Work;
struct Work {
  const char *noun;
  size_t count;
  Diagrams *diagrams; // that replies are decoded into; NULL in a sweep
  uint64_t *arms;     // the jobs that each finished item stands for; NULL if one each
  bool (*perform)(Work *work, size_t item, Error *error);
  void (*encode_batch)(Work *work, BatchHeader header, bool is_workers_first, Bytes *out);
  void (*accept)(Work *work, size_t item, const Reply *reply, size_t position);
  CacheKey (*key)(Work *work, size_t item);
  void (*encode_result)(Work *work, size_t item, Bytes *out);
  bool (*decode_result)(Work *work, size_t item, const Bytes *bytes);
};

struct Cluster {
  ClusterOptions options;
  const SweepKind *sweep_kind;
  Team team;
  bool may_grow;    // the size of the work has yet to decide on workers
  uint32_t cores;   // that it may grow to; 0 until that matters
  bool out_of_step; // a failed round left batches unanswered, so workers get no more
  double wasted;    // seconds that workers have added to rounds too small for them
  Encoder *encoder;
  Progress *progress;
  Cache *cache;
  JobKeys keys;
  JobLog log;
  double joined, serial_since; // moments
  ClusterStats stats;
  // For when memory runs out.
  void *spare;
  const char *phase;
  const char *own_noun; // of the item that the master is doing, or NULL
  size_t own_item;
};

// Does every item once, here or on a worker. Of several that fail, the error is that of the first.
bool run_work(Cluster *cluster, Work *work, Error *error);
