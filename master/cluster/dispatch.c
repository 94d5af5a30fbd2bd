// The master's loop while it shares a round: batches out, replies in, and jobs of its own when no worker
// needs it.
#include "master/cluster/round.h"

#include "common/base/clock.h"
#include "common/base/tuning.h"
#include "common/jobs/batch.h"
#include "master/cluster/broadcast.h"

#include <math.h>
#include <string.h>

// How soon a waiting master notices a deadline or Ctrl-C.
#define STOP_SECONDS 0.01

// What sending a batch, or merging a reply, has cost the master.
typedef struct {
  size_t bytes;
  double seconds;
} Overhead;

typedef struct {
  size_t sent, answered;
  Overhead overheads[BATCHES_AT_A_WORKER]; // a ring
} SentBatches;

typedef struct {
  uint32_t worker, part_size;
  const JobRanges *ranges;
} DueBatch;

typedef struct {
  ActiveRound *active;
  Ranks *ranks;
  Scheduler *scheduler;
  SentBatches *sent; // by worker
  VECTOR(DueBatch) due;
} Dispatch;

typedef VECTOR(JobGroup) JobGroups;

static size_t count_jobs(const JobRanges *ranges) {
  size_t count = 0;
  FOR_EACH (jobs, *ranges)
    count += jobs->count;
  return count;
}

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
  bool asks_costs =
      active->round->kind->cost && count_jobs(&active->undone) <= (size_t)MOST_SORTED_JOBS_FOR_A_RANK * ranks;
  JobGroups groups = {0};
  FOR_EACH (jobs, active->undone) {
    if (asks_costs)
      group_by_cost(active->round, *jobs, &groups);
    else
      PUSH(groups, (JobGroup){*jobs, 1});
  }
  const SharedInput *input = shared_input(active);
  size_t unsent = input->is_at_worker.count < ranks - 1 ? input->bytes.count : 0;
  Forecast forecast = {work_seconds, transfer_seconds(unsent), active->round->kind->favours_neighbours,
                       links_workers(active->cluster->ranks.channel),
                       active->cluster->options.always_distributes};
  Scheduler *scheduler = scheduler_new(groups.items, groups.count, ranks - 1, forecast);
  RELEASE(groups);
  return scheduler;
}

static bool fits_a_message(Dispatch *self, const Bytes *bytes, JobRange about) {
  if (bytes->count <= LARGEST_MESSAGE)
    return true;
  char *name = name_jobs(self->active->round->kind, about);
  run_failed(&self->active->fault, "%s: larger than the 2 GiB that a message can hold; use -j 1", name);
  free(name);
  return false;
}

static void send_input(Dispatch *self) {
  SharedInput *input = shared_input(self->active);
  Handles lacking = {0};
  FOR_EACH (batch, self->due) {
    while (input->is_at_worker.count <= batch->worker)
      PUSH(input->is_at_worker, false);
    if (!input->is_at_worker.items[batch->worker])
      PUSH(lacking, batch->worker + 1);
    input->is_at_worker.items[batch->worker] = true;
  }
  if (lacking.count && fits_a_message(self, &input->bytes, self->due.items[0].ranges->items[0]))
    broadcast_input(self->ranks->channel, input->bytes, &lacking);
  RELEASE(lacking);
}

static void send_batch(Dispatch *self, DueBatch due) {
  const Cluster *cluster = self->active->cluster;
  const Round *round = self->active->round;
  double start = clock_seconds();
  Batch batch = {.kind = self->active->kind_number,
                 .part_size = cluster->cache ? 1 : due.part_size,
                 .is_cached = cluster->cache != NULL,
                 .may_stop = round->may_stop,
                 .max_memory = cluster->options.max_memory,
                 .count = due.ranges->count,
                 .ranges = due.ranges->items,
                 .descriptions = allocate_zeroed(due.ranges->count, sizeof(Bytes))};
  for (size_t i = 0; round->kind->encode_jobs && i < batch.count; i++)
    round->kind->encode_jobs(round->state, batch.ranges[i], &batch.descriptions[i]);
  Bytes bytes = {0};
  encode_batch(&batch, &bytes);
  for (size_t i = 0; i < batch.count; i++)
    RELEASE(batch.descriptions[i]);
  free(batch.descriptions);
  size_t size = bytes.count;
  if (fits_a_message(self, &bytes, batch.ranges[0]))
    self->ranks->channel->send(self->ranks->channel,
                               (Message){.peer = due.worker + 1, .kind = MESSAGE_BATCH, .bytes = bytes});
  else
    RELEASE(bytes);
  SentBatches *sent = &self->sent[due.worker];
  sent->overheads[sent->sent++ % BATCHES_AT_A_WORKER] = (Overhead){size, clock_seconds() - start};
}

static void send_due_batches(Dispatch *self) {
  self->due.count = 0;
  uint32_t worker;
  for (const JobRanges *ranges; (ranges = scheduler_next_batch(self->scheduler, &worker));)
    PUSH(self->due, {worker, scheduler_part_size(self->scheduler, worker), ranges});
  send_input(self);
  FOR_EACH (batch, self->due)
    if (!self->active->fault.message)
      send_batch(self, *batch);
}

// After bad input the results are of no use, and the round's state may be unable to take them.
static bool merge_reply(ActiveRound *active, const Reply *reply, Error *error) {
  const Round *round = active->round;
  for (size_t i = 0; i < reply->count && !active->bad_input.message; i++) {
    const ReplyPart *part = &reply->parts[i];
    if (!round->kind->merge(round->state, part->jobs, context_for(active, part->jobs), &part->results, error))
      return false;
  }
  return true;
}

static void record_reply(Dispatch *self, uint32_t rank, const Reply *reply, size_t asked, Overhead back) {
  SentBatches *sent = &self->sent[rank - 1];
  Overhead out = sent->overheads[sent->answered++ % BATCHES_AT_A_WORKER];
  size_t done = 0;
  double seconds = 0;
  for (size_t i = 0; i < reply->count; i++) {
    done += reply->parts[i].jobs.count;
    seconds += reply->parts[i].seconds;
  }
  double answered = fmax((double)done, 1);
  Shipping shipping = {(double)out.bytes / (double)asked, (double)back.bytes / answered,
                       out.seconds / (double)asked, back.seconds / answered,
                       reply->coding_seconds / answered};
  for (size_t i = 0; i < reply->count; i++)
    record_part(self->active, rank, &reply->parts[i], !reply->was_cancelled, shipping);
  self->ranks->peak_bytes[rank] = reply->peak_bytes;
  scheduler_answered(self->scheduler, rank - 1, done, seconds);
  if (reply->failure.message)
    record_failure(self->active, rank, (JobRange){reply->failed_job, 1},
                   &(Error){reply->failure.status, copy_string(reply->failure.message)});
}

static void take_reply(Dispatch *self, const Message *message, const JobRanges *asked) {
  Arena arena = {0};
  Reply reply;
  Error flaw = {0};
  double start = clock_seconds();
  if (decode_reply(&message->bytes, asked->items, asked->count, &arena, &reply, &flaw) &&
      merge_reply(self->active, &reply, &flaw)) {
    Overhead back = {message->bytes.count, clock_seconds() - start};
    record_reply(self, message->peer, &reply, count_jobs(asked), back);
  } else {
    flaw.status = STATUS_RUN_FAILED;
    error_prefix(&flaw, "sent a bad message: ");
    record_failure(self->active, message->peer, asked->items[0], &flaw);
  }
  arena_release(&arena);
}

// Takes in one message, if one comes in time.
static bool hear_worker(Dispatch *self, double seconds) {
  Message message;
  if (!self->ranks->channel->receive(self->ranks->channel, seconds, &message))
    return false;
  const JobRanges *asked = scheduler_awaited(self->scheduler, message.peer - 1);
  if (message.kind == MESSAGE_REPLY && asked) {
    take_reply(self, &message, asked);
  } else {
    char *busy_with = asked ? name_jobs(self->active->round->kind, asked->items[0]) : NULL;
    ranks_hear(self->ranks, &message, busy_with, &self->active->fault);
    free(busy_with);
  }
  RELEASE(message.bytes);
  return true;
}

static void wait_for_worker(Dispatch *self) {
  flush_cache(self->active);
  hear_worker(self, self->active->round->may_stop ? STOP_SECONDS : INFINITY);
}

static void take_step(Dispatch *self) {
  ActiveRound *active = self->active;
  send_due_batches(self);
  if (active->fault.message || (scheduler_batches_out(self->scheduler) && hear_worker(self, 0)))
    return;
  JobRange own = scheduler_next_own(self->scheduler);
  if (own.count)
    scheduler_did_own(self->scheduler, run_own_jobs(active, own, &(double){clock_seconds()}));
  else
    wait_for_worker(self);
}

// Every batch is still answered, so the workers are ready for another round.
static void cancel_batches(Dispatch *self) {
  for (uint32_t rank = 1; rank < self->ranks->count; rank++)
    if (scheduler_awaited(self->scheduler, rank - 1))
      self->ranks->channel->send(self->ranks->channel, (Message){.peer = rank, .kind = MESSAGE_CANCEL});
  while (scheduler_batches_out(self->scheduler) && !self->active->fault.message)
    hear_worker(self, INFINITY);
}

void dispatch_jobs(ActiveRound *active, double work_seconds) {
  Ranks *ranks = &active->cluster->ranks;
  Dispatch self = {active, ranks, schedule_undone(active, ranks->count, work_seconds),
                   .sent = allocate_zeroed(ranks->count - 1, sizeof(SentBatches))};
  while (!active->fault.message && !scheduler_is_finished(self.scheduler) &&
         !has_stopped(active, clock_seconds())) {
    take_step(&self);
    // Earlier jobs still get their chance to fail, so that the error is the same on any number of ranks.
    if (active->bad_input.message)
      scheduler_cut(self.scheduler, active->failed_job);
  }
  if (was_stopped(active))
    cancel_batches(&self);
  scheduler_free(self.scheduler);
  free(self.sent);
  RELEASE(self.due);
}
