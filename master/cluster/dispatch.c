// The master's loop while it shares a round: batches out, replies in, and jobs of its own when no worker
// needs it.
#include "master/cluster/dispatch.h"

#include "common/base/clock.h"
#include "common/base/tuning.h"
#include "master/cluster/broadcast.h"

#include <math.h>

// For the jobs that are called off to hand in what they have. Open MPI 5 allows the whole answer 0.25 s.
#define CANCEL_SECONDS 1.0
#define HURRIED_CANCEL_SECONDS 0.05

typedef VECTOR(JobGroup) JobGroups;

// Costs are rounded to three bits, so that neighbours of about the same cost stay together.
static void group_by_cost(const Round *round, JobRange jobs, JobGroups *groups) {
  for (size_t job = jobs.first; job < jobs.first + jobs.count; job++) {
    int exponent;
    double fraction = frexp(fmin(fmax(round->kind->cost(round->state, job), 1e-100), 1e100), &exponent);
    double cost = ldexp(floor(8 * fraction), exponent);
    if (job > jobs.first && LAST(*groups).cost == cost)
      LAST(*groups).jobs.count++;
    else
      PUSH(*groups, (JobGroup){{job, 1}, cost});
  }
}

static Scheduler *schedule_undone(ActiveRound *active, uint32_t ranks, double work_seconds) {
  const SharedInput *input = shared_input(active);
  size_t unsent = input->is_at_worker.count < ranks - 1 ? input->encoded->bytes.count : 0;
  Forecast forecast = {work_seconds, transfer_seconds(unsent), active->round->kind->favours_neighbours,
                       links_workers(active->cluster->ranks.channel),
                       active->cluster->options.always_distributes};
  size_t useful_ranks = 1 + count_useful_workers(forecast, ranks - 1);
  bool asks_costs =
      active->round->kind->cost && count_jobs(&active->undone) <= MOST_SORTED_JOBS_FOR_A_RANK * useful_ranks;
  JobGroups groups = {0};
  FOR_EACH (jobs, active->undone) {
    if (asks_costs)
      group_by_cost(active->round, *jobs, &groups);
    else
      PUSH(groups, (JobGroup){*jobs, 1});
  }
  Scheduler *scheduler = scheduler_new(groups.items, groups.count, ranks - 1, forecast);
  RELEASE(groups);
  for (uint32_t rank = 1; rank < ranks; rank++)
    scheduler_set_absent(scheduler, rank - 1, !can_take_jobs(&active->cluster->ranks.each[rank]));
  return scheduler;
}

static void take_step(Dispatch *self) {
  ActiveRound *active = self->active;
  send_due_batches(self);
  bool expects_word = scheduler_batches_out(self->scheduler) ||
                      scheduler_present_workers(self->scheduler) + 1 < self->ranks->count;
  if (active->fault.message || (expects_word && hear_worker(self, 0)))
    return;
  JobRange own = scheduler_next_own(self->scheduler);
  if (own.count)
    scheduler_did_own(self->scheduler, run_own_jobs(active, own, &(double){clock_seconds()}));
  else
    wait_for_worker(self);
}

// What is not answered in time is left for later rounds to pass over.
static void cancel_batches(Dispatch *self) {
  Ranks *ranks = self->ranks;
  for (uint32_t rank = 1; rank < ranks->count; rank++)
    if (scheduler_awaited(self->scheduler, rank - 1))
      ranks->channel->send(ranks->channel, (Message){.peer = rank, .kind = MESSAGE_CANCEL});
  double seconds = self->active->cluster->stop.is_terminated ? HURRIED_CANCEL_SECONDS : CANCEL_SECONDS;
  double deadline = clock_seconds() + seconds;
  while (was_stopped(self->active) && scheduler_batches_out(self->scheduler) &&
         !self->active->fault.message && clock_seconds() < deadline)
    wait_for_worker(self);
  for (uint32_t rank = 1; rank < ranks->count; rank++)
    ranks->each[rank].stale_batches += (uint32_t)scheduler_batches_at(self->scheduler, rank - 1);
}

void dispatch_jobs(ActiveRound *active, double work_seconds) {
  Ranks *ranks = &active->cluster->ranks;
  Dispatch self = {active, ranks, schedule_undone(active, ranks->count, work_seconds),
                   .logs = allocate_zeroed(ranks->count - 1, sizeof(WorkerLog))};
  while (!active->fault.message && !scheduler_is_finished(self.scheduler) &&
         !has_stopped(active, clock_seconds())) {
    take_step(&self);
    // Earlier jobs still get their chance to fail, so that the error is the same on any number of ranks.
    if (active->bad_input.message)
      scheduler_cut(self.scheduler, active->failed_job);
  }
  if (!active->fault.message)
    cancel_batches(&self);
  scheduler_free(self.scheduler);
  free(self.logs);
  RELEASE(self.due);
}
