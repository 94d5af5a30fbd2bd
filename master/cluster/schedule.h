// The scheduling policy: who does which jobs next. It has no clock and sends nothing, so that tests
// and the replay of a job log run the very same decisions.
//
// The caller loops: send every batch that is due; take in a reply if one has come; else do some jobs
// itself; else wait for a reply. Workers are numbered from 0.
#pragma once

#include "common/base/vector.h"

#include <stdbool.h>

typedef struct {
  size_t first, count;
} Span;

// The batch in hand, and the next.
enum { BATCHES_AT_A_WORKER = 2 };

typedef struct Schedule Schedule;

// It starts with no jobs and no workers.
Schedule *schedule_new(void);
void schedule_free(Schedule *schedule);

// Quickest when each span lies before all that are waiting.
void schedule_add_jobs(Schedule *schedule, Span span);
// At most once.
void schedule_add_workers(Schedule *schedule, uint32_t count);

// False if no batch is due.
bool schedule_next_batch(Schedule *schedule, uint32_t *worker, Span *batch);

// The batch that the worker will answer next; empty if it has none.
Span schedule_awaited(const Schedule *schedule, uint32_t worker);

// The worker did the first `done` jobs of that batch in `seconds`, and the rest wait again. Encoding the
// batch and decoding the reply cost the master `overhead` seconds.
void schedule_answered(Schedule *schedule, uint32_t worker, size_t done, double seconds, double overhead);

// A few jobs for the master; empty if it should wait.
Span schedule_next_own(Schedule *schedule);
void schedule_did_own(Schedule *schedule, size_t done, double seconds);

// Gives up this job and all later ones, wherever they are.
void schedule_cut(Schedule *schedule, size_t job);

size_t schedule_waiting_jobs(const Schedule *schedule);
size_t schedule_batches_out(const Schedule *schedule);
bool schedule_is_finished(const Schedule *schedule);
