// A round that the master shares: its loop is in dispatch.c, what it sends in sending.c, and what it hears,
// or fails to, in hearing.c.
#pragma once

#include "master/cluster/round.h"

// What sending a batch, or merging a reply, has cost the master.
typedef struct {
  size_t bytes;
  double seconds;
} Overhead;

typedef struct {
  size_t sent, answered;
  Overhead overheads[BATCHES_AT_A_WORKER]; // a ring
  double heard_at; // by `waited`: its last sign of life, or when one can first be expected
  size_t begun;    // jobs of a watched batch
} WorkerLog;

typedef struct {
  uint32_t worker, part_size;
  const JobRanges *ranges;
} DueBatch;

typedef struct {
  ActiveRound *active;
  Ranks *ranks;
  Scheduler *scheduler;
  WorkerLog *logs; // by worker
  VECTOR(DueBatch) due;
  // The seconds for which the master has listened. Silence is timed by these, so a master that was itself
  // busy or suspended blames nobody.
  double waited, next_roll_call;
} Dispatch;

static inline size_t count_jobs(const JobRanges *ranges) {
  size_t count = 0;
  FOR_EACH (jobs, *ranges)
    count += jobs->count;
  return count;
}

void send_due_batches(Dispatch *self);

// Takes in one message, if one comes in time.
bool hear_worker(Dispatch *self, double seconds);

// The same, and then gives up on the workers that have been silent for too long.
void wait_for_worker(Dispatch *self);
