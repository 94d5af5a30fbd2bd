// The scheduler's state. backlogs.c keeps track of the batches that are out, and of those that must be done
// again. scheduler.c decides what goes out next.
#pragma once

#include "master/cluster/job_queue.h"

#define NO_WORKER UINT32_MAX

typedef struct {
  Assignment jobs;
  size_t number; // a repeat has that of its original
  bool is_watched, is_moot;
} SentBatch;

typedef struct {
  SentBatch batches[BATCHES_AT_A_WORKER]; // oldest first
  size_t count;
  double cost;
  size_t next; // the job after the last that it was given, or 0
  bool is_absent;
} Backlog;

// Recent sums, in which each new measurement counts for a quarter.
typedef struct {
  double seconds, cost;
} Pace;

struct Scheduler {
  JobQueue waiting;
  JobQueue suspects;      // a worker has died with these in hand
  size_t end;             // jobs from here on are given up
  size_t share, own_next; // the jobs for each rank at the start, and the one after the master's last
  Backlog *backlogs;
  uint32_t workers, absent;
  uint32_t enlisted; // those that have had a batch, or were absent at their turn, are the first few
  uint32_t trusted;  // get a batch before anything is known of the pace
  size_t batches_out, batches_made;
  bool has_repeats;
  double cost_out, own_cost;
  Pace pace, own_pace;
  Forecast forecast;
};

static inline bool is_cut(const Scheduler *self) { return self->end != SIZE_MAX; }

const JobRanges *add_to_backlog(Scheduler *self, uint32_t worker, SentBatch batch);

// Removes the worker's oldest batch, and queues all but the first `done` of its jobs again. Returns the cost
// of those done, which is 0 if the batch is moot.
double settle_batch(Scheduler *self, uint32_t worker, size_t done);

// A batch that only absent workers have, or NULL.
const SentBatch *find_overdue_batch(const Scheduler *self);

// Queues the suspects and every overdue batch for the master.
void take_over_batches(Scheduler *self);
