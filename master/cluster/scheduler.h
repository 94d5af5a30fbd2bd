// The scheduling policy: who does which jobs next. It has no clock and sends nothing, so that tests and the
// replay of a job log make the very same decisions.
//
// The caller loops: send every batch that is due; take in a reply if one has come; else do some jobs itself;
// else wait for a reply. Workers are numbered from 0.
#pragma once

#include "common/jobs/job_kind.h"

typedef VECTOR(JobRange) JobRanges;

// Consecutive jobs of about the same cost.
typedef struct {
  JobRange jobs;
  double cost; // of each: above 0, in any unit
} JobGroup;

enum { BATCHES_AT_A_WORKER = 2 }; // the one in hand, and the next

typedef struct Scheduler Scheduler;

// What is known before the first batch.
typedef struct {
  double work_seconds;     // that all the jobs would take on one rank, or 0
  double input_seconds;    // that sending the input to one more worker takes
  bool favours_neighbours; // as the JobKind says
  bool is_relayed;         // workers pass the input on, so those that have it double at each step
  bool is_for_workers;     // the master does no job, however short
} Forecast;

// How many of them get a first batch at once.
uint32_t count_useful_workers(Forecast forecast, uint32_t workers);

// The costliest jobs go first, and equal ones by their numbers. There may be no workers.
Scheduler *scheduler_new(const JobGroup *groups, size_t count, uint32_t workers, Forecast forecast);
void scheduler_free(Scheduler *self);

// The next batch to send, and to whom. NULL if none is due. Valid until it is answered.
const JobRanges *scheduler_next_batch(Scheduler *self, uint32_t *worker);

// How many jobs of that batch the worker should run between two looks at its clock.
uint32_t scheduler_part_size(const Scheduler *self, uint32_t worker);

// Whether a rank has died of that batch's jobs. The worker then has no other.
bool scheduler_is_watched(const Scheduler *self, uint32_t worker);

// The batch that the worker will answer next, or NULL, and how many it has.
const JobRanges *scheduler_awaited(const Scheduler *self, uint32_t worker);
size_t scheduler_batches_at(const Scheduler *self, uint32_t worker);

// Whether another rank has done or taken over that batch, so that this answer must not be merged.
bool scheduler_is_moot(const Scheduler *self, uint32_t worker);

// The worker did the first `done` jobs of that batch in `seconds`, and the rest wait again.
void scheduler_answered(Scheduler *self, uint32_t worker, size_t done, double seconds);

// A few jobs for the master; empty if it should wait.
JobRange scheduler_next_own(Scheduler *self);
void scheduler_did_own(Scheduler *self, double seconds);

// Gives up this job and all later ones, wherever they are. The earlier ones are left to the workers.
void scheduler_cut(Scheduler *self, size_t job);

// An absent worker gets no batch, and those that it has are repeated by the first to be idle. The first
// answer counts. The master takes them over only if all are absent, since it could not hear that answer
// meanwhile.
void scheduler_set_absent(Scheduler *self, uint32_t worker, bool is_absent);
uint32_t scheduler_present_workers(const Scheduler *self);

// The worker is absent, and will never answer. It may have died of its first batch, so those jobs are watched
// from now on, and the master does them only if all workers are absent.
void scheduler_lose(Scheduler *self, uint32_t worker);

// Moot ones do not count.
size_t scheduler_batches_out(const Scheduler *self);
bool scheduler_is_finished(const Scheduler *self);
