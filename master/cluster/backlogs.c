#include "master/cluster/scheduler_internal.h"

#include <string.h>

const JobRanges *add_to_backlog(Scheduler *self, uint32_t worker, SentBatch batch) {
  Backlog *backlog = &self->backlogs[worker];
  backlog->batches[backlog->count] = batch;
  backlog->next = LAST(batch.jobs.ranges).first + LAST(batch.jobs.ranges).count;
  backlog->cost += batch.jobs.cost;
  self->cost_out += batch.jobs.cost;
  self->batches_out++;
  self->enlisted += worker == self->enlisted;
  return &backlog->batches[backlog->count++].jobs.ranges;
}

static void make_moot(Scheduler *self, SentBatch *batch) {
  if (!batch->is_moot)
    self->cost_out = --self->batches_out ? self->cost_out - batch->jobs.cost : 0;
  batch->is_moot = true;
}

static SentBatch *copy_at(const Scheduler *self, uint32_t worker, size_t number) {
  Backlog *backlog = &self->backlogs[worker];
  for (SentBatch *batch = backlog->batches; batch < backlog->batches + backlog->count; batch++)
    if (batch->number == number && !batch->is_moot)
      return batch;
  return NULL;
}

static bool has_copy(const Scheduler *self, size_t number, bool at_present_worker) {
  for (uint32_t worker = 0; worker < self->enlisted; worker++)
    if (!(at_present_worker && self->backlogs[worker].is_absent) && copy_at(self, worker, number))
      return true;
  return false;
}

// Every copy of the batch becomes moot. Returns the cost of the jobs that were done.
static double requeue(Scheduler *self, SentBatch *batch, size_t done, JobQueue *queue) {
  make_moot(self, batch);
  for (uint32_t worker = 0; self->has_repeats && worker < self->enlisted; worker++) {
    SentBatch *copy = copy_at(self, worker, batch->number);
    if (copy)
      make_moot(self, copy);
  }
  double cost = job_queue_take_back(queue, &batch->jobs, done);
  if (is_cut(self))
    job_queue_cut(queue, self->end);
  return cost;
}

double settle_batch(Scheduler *self, uint32_t worker, size_t done) {
  Backlog *backlog = &self->backlogs[worker];
  SentBatch *batch = backlog->batches;
  double cost =
      batch->is_moot ? 0 : requeue(self, batch, done, batch->is_watched ? &self->suspects : &self->waiting);
  backlog->cost = --backlog->count ? backlog->cost - batch->jobs.cost : 0;
  assignment_release(&batch->jobs);
  memmove(batch, batch + 1, backlog->count * sizeof *batch);
  return cost;
}

const SentBatch *find_overdue_batch(const Scheduler *self) {
  for (uint32_t worker = 0; self->absent && worker < self->enlisted; worker++) {
    const Backlog *backlog = &self->backlogs[worker];
    for (size_t i = 0; backlog->is_absent && i < backlog->count; i++)
      if (!backlog->batches[i].is_moot && !has_copy(self, backlog->batches[i].number, true))
        return &backlog->batches[i];
  }
  return NULL;
}

void take_over_batches(Scheduler *self) {
  for (const SentBatch *batch; (batch = find_overdue_batch(self));)
    requeue(self, (SentBatch *)batch, 0, &self->waiting);
  while (self->suspects.jobs)
    job_queue_push_front(&self->waiting, job_queue_pop_front(&self->suspects, SIZE_MAX, INFINITY));
}

void scheduler_set_absent(Scheduler *self, uint32_t worker, bool is_absent) {
  self->absent += (uint32_t)is_absent - self->backlogs[worker].is_absent;
  self->backlogs[worker].is_absent = is_absent;
}

uint32_t scheduler_present_workers(const Scheduler *self) { return self->workers - self->absent; }

void scheduler_lose(Scheduler *self, uint32_t worker) {
  Backlog *backlog = &self->backlogs[worker];
  scheduler_set_absent(self, worker, true);
  for (bool is_in_hand = true; backlog->count; is_in_hand = false) {
    SentBatch *batch = backlog->batches;
    bool was_moot = batch->is_moot;
    make_moot(self, batch);
    if (!was_moot && !has_copy(self, batch->number, false))
      requeue(self, batch, 0, is_in_hand ? &self->suspects : &self->waiting);
    settle_batch(self, worker, 0);
  }
}

bool scheduler_is_watched(const Scheduler *self, uint32_t worker) {
  return self->backlogs[worker].count && self->backlogs[worker].batches[0].is_watched;
}

bool scheduler_is_moot(const Scheduler *self, uint32_t worker) {
  return self->backlogs[worker].batches[0].is_moot;
}

const JobRanges *scheduler_awaited(const Scheduler *self, uint32_t worker) {
  return scheduler_batches_at(self, worker) ? &self->backlogs[worker].batches[0].jobs.ranges : NULL;
}

size_t scheduler_batches_at(const Scheduler *self, uint32_t worker) {
  return worker < self->workers ? self->backlogs[worker].count : 0;
}

size_t scheduler_batches_out(const Scheduler *self) { return self->batches_out; }

bool scheduler_is_finished(const Scheduler *self) {
  if (self->waiting.jobs || self->suspects.jobs)
    return false;
  if (!is_cut(self))
    return !self->batches_out;
  for (const Backlog *backlog = self->backlogs; backlog < self->backlogs + self->enlisted; backlog++)
    for (const SentBatch *batch = backlog->batches; batch < backlog->batches + backlog->count; batch++)
      FOR_EACH (jobs, batch->jobs.ranges)
        if (!batch->is_moot && jobs->first < self->end)
          return false;
  return true;
}
