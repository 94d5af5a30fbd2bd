// Batches are sized by the recent pace of jobs: long enough to hide a round trip, and shorter toward the end
// so that all ranks finish together.
#include "master/cluster/scheduler_internal.h"

#include "common/base/tuning.h"
#include "common/jobs/batch.h"

#include <math.h>

// A worker's share comes in about this many, even where it is small.
enum { FEWEST_BATCHES = BATCHES_AT_A_WORKER + 1 };

// The least work that is worth so many workers, the last of which waits for the input and for the master to
// reach all the others.
static double work_for(Forecast forecast, uint32_t workers) {
  double steps = forecast.is_relayed ? log2(workers) : workers - 1;
  return workers * (ROUND_TRIP_SECONDS + steps * forecast.input_seconds +
                    FEWEST_BATCHES * workers * MASTER_SECONDS_FOR_A_BATCH);
}

uint32_t count_useful_workers(Forecast forecast, uint32_t workers) {
  uint32_t count = forecast.work_seconds ? workers > 0 : workers;
  while (count < workers && forecast.work_seconds >= work_for(forecast, count + 1))
    count++;
  return count;
}

Scheduler *scheduler_new(const JobGroup *groups, size_t count, uint32_t workers, Forecast forecast) {
  Scheduler *self = allocate(1, sizeof *self);
  *self = (Scheduler){.end = SIZE_MAX,
                      .backlogs = allocate_zeroed(workers, sizeof(Backlog)),
                      .workers = workers,
                      .trusted = count_useful_workers(forecast, workers),
                      .forecast = forecast};
  for (size_t i = 0; i < count; i++)
    job_queue_push_front(&self->waiting, groups[i]);
  job_queue_sort(&self->waiting);
  self->share = self->waiting.jobs / (workers + 1) + 1;
  if (forecast.work_seconds)
    self->pace = (Pace){LOOK_SECONDS, self->waiting.cost * LOOK_SECONDS / forecast.work_seconds};
  return self;
}

void scheduler_free(Scheduler *self) {
  for (uint32_t worker = 0; worker < self->workers; worker++)
    for (size_t i = 0; i < self->backlogs[worker].count; i++)
      assignment_release(&self->backlogs[worker].batches[i].jobs);
  RELEASE(self->waiting.groups);
  RELEASE(self->suspects.groups);
  free(self->backlogs);
  free(self);
}

static void note(Pace *pace, double seconds, double cost) {
  *pace = (Pace){0.75 * pace->seconds + seconds, 0.75 * pace->cost + cost};
}

static bool is_known(Pace pace) { return pace.seconds > 0 && pace.cost > 0; }

// 0 while the pace is unknown.
static double cost_within(Pace pace, double seconds) {
  return is_known(pace) ? seconds * pace.cost / pace.seconds : 0;
}

static bool is_left_to_workers(const Scheduler *self) {
  return scheduler_present_workers(self) && (is_cut(self) || self->forecast.is_for_workers);
}

static bool has_work_for(const Scheduler *self, uint32_t workers) {
  return self->waiting.cost >= cost_within(self->pace, work_for(self->forecast, workers));
}

static bool shipping_pays(const Scheduler *self) {
  return scheduler_present_workers(self) && (is_left_to_workers(self) || has_work_for(self, 1));
}

static bool has_short_jobs(const Scheduler *self) {
  return job_queue_next_cost(&self->waiting) <= cost_within(self->pace, OWN_PART_SECONDS);
}

static bool master_works(const Scheduler *self) {
  return !is_left_to_workers(self) && (self->workers < CROWD || !shipping_pays(self) || has_short_jobs(self));
}

static uint32_t least_busy(const Scheduler *self) {
  uint32_t best = NO_WORKER;
  for (uint32_t worker = 0; worker < self->enlisted; worker++) {
    const Backlog *backlog = &self->backlogs[worker];
    if (backlog->is_absent)
      continue;
    if (!backlog->count)
      return worker;
    if (backlog->count < BATCHES_AT_A_WORKER && !backlog->batches[0].is_watched &&
        (best == NO_WORKER || backlog->cost < self->backlogs[best].cost))
      best = worker;
  }
  return best;
}

static uint32_t choose_worker(const Scheduler *self) {
  if (self->enlisted < self->trusted)
    return self->enlisted;
  if (!shipping_pays(self))
    return NO_WORKER;
  uint32_t worker = least_busy(self);
  if (worker != NO_WORKER && !self->backlogs[worker].count)
    return worker;
  if (self->enlisted < self->workers) {
    if (!self->batches_out && worker == NO_WORKER) // all that were enlisted are absent, or on moot batches
      return self->enlisted;
    if (!is_known(self->pace))
      return NO_WORKER;
    if (has_work_for(self, self->enlisted + 1))
      return self->enlisted;
  }
  // No worker is promised more than its share, so the last few jobs go to whoever is free first.
  double share = (self->waiting.cost + self->cost_out) / (self->enlisted + master_works(self));
  bool fits =
      worker != NO_WORKER && self->backlogs[worker].cost + job_queue_next_cost(&self->waiting) <= share;
  return fits ? worker : NO_WORKER;
}

// Where neighbours are cheaper together, each rank keeps to a stretch of its own, and then helps with the
// longest that is left. Returns how many jobs it may take.
static size_t turn_to_stretch(Scheduler *self, size_t next) {
  return self->forecast.favours_neighbours && !is_cut(self)
             ? job_queue_turn_to(&self->waiting, next, self->share)
             : SIZE_MAX;
}

static SentBatch fill_batch(Scheduler *self, JobQueue *queue, size_t most_jobs) {
  double workers = fmax(self->trusted, self->enlisted);
  double share = queue->cost / (FEWEST_BATCHES * (workers + 1));
  // With shorter ones, the master could not keep up with all its workers.
  double least_seconds = fmax(ROUND_TRIP_SECONDS / 2, workers * MASTER_SECONDS_FOR_A_BATCH);
  double most_cost =
      fmin(cost_within(self->pace, BATCH_SECONDS), fmax(share, cost_within(self->pace, least_seconds)));
  return (SentBatch){job_queue_assign(queue, most_jobs, most_cost), self->batches_made++,
                     .is_watched = queue == &self->suspects};
}

static uint32_t idle_worker(const Scheduler *self) {
  uint32_t worker = least_busy(self);
  if (worker != NO_WORKER && !self->backlogs[worker].count)
    return worker;
  return self->enlisted < self->workers ? self->enlisted : NO_WORKER;
}

// No other batch goes out before it, so that some worker is soon idle.
static const JobRanges *next_batch_to_redo(Scheduler *self, const SentBatch *overdue, uint32_t *worker) {
  if ((*worker = idle_worker(self)) == NO_WORKER)
    return NULL;
  if (!overdue)
    return add_to_backlog(self, *worker, fill_batch(self, &self->suspects, SIZE_MAX));
  SentBatch repeat = *overdue;
  repeat.jobs = assignment_copy(&overdue->jobs);
  self->has_repeats = true;
  return add_to_backlog(self, *worker, repeat);
}

const JobRanges *scheduler_next_batch(Scheduler *self, uint32_t *worker) {
  while (self->enlisted < self->workers && self->backlogs[self->enlisted].is_absent)
    self->enlisted++;
  const SentBatch *overdue = find_overdue_batch(self);
  if (overdue || self->suspects.jobs)
    return next_batch_to_redo(self, overdue, worker);
  if (!self->waiting.jobs || (self->waiting.jobs == 1 && master_works(self)) ||
      (*worker = choose_worker(self)) == NO_WORKER)
    return NULL;
  size_t stretch = turn_to_stretch(self, self->backlogs[*worker].next);
  return add_to_backlog(self, *worker, fill_batch(self, &self->waiting, stretch));
}

uint32_t scheduler_part_size(const Scheduler *self, uint32_t worker) {
  const SentBatch *batch = &self->backlogs[worker].batches[self->backlogs[worker].count - 1];
  double jobs = cost_within(self->pace, BATCH_SECONDS / 4) / batch->jobs.costs.items[0];
  return batch->is_watched ? 1 : (uint32_t)fmin(fmax(jobs, 1), LARGEST_PART);
}

void scheduler_answered(Scheduler *self, uint32_t worker, size_t done, double seconds) {
  double cost = settle_batch(self, worker, done);
  if (cost > 0)
    note(&self->pace, seconds, cost);
}

JobRange scheduler_next_own(Scheduler *self) {
  if (!scheduler_present_workers(self))
    take_over_batches(self);
  if (!self->waiting.jobs || !master_works(self))
    return (JobRange){0};
  Pace pace = is_known(self->own_pace) ? self->own_pace : self->pace;
  turn_to_stretch(self, self->own_next);
  JobGroup group = job_queue_pop_front(&self->waiting, LARGEST_PART, cost_within(pace, OWN_PART_SECONDS));
  self->own_cost = cost_of(group);
  self->own_next = group.jobs.first + group.jobs.count;
  return group.jobs;
}

void scheduler_did_own(Scheduler *self, double seconds) {
  note(&self->pace, seconds, self->own_cost);
  note(&self->own_pace, seconds, self->own_cost);
}

void scheduler_cut(Scheduler *self, size_t job) {
  self->end = job < self->end ? job : self->end;
  job_queue_cut(&self->waiting, self->end);
  job_queue_cut(&self->suspects, self->end);
}
