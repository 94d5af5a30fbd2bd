#include "master/cluster/dispatch.h"

#include "common/base/clock.h"
#include "master/cluster/broadcast.h"

#include <math.h>

// How soon a waiting master notices a deadline or Ctrl-C, and a worker's silence.
#define STOP_SECONDS 0.01
#define ROLL_CALL_SECONDS 0.25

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
  WorkerLog *log = &self->logs[rank - 1];
  Overhead out = log->overheads[log->answered++ % BATCHES_AT_A_WORKER];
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

static void hear_reply(Dispatch *self, const Message *message) {
  uint32_t worker = message->peer - 1;
  const JobRanges *asked = scheduler_awaited(self->scheduler, worker);
  self->logs[worker].begun = 0;
  if (!asked) {
    run_failed(&self->active->fault, "sent a reply to no batch");
    ranks_blame(self->ranks, message->peer, &self->active->fault);
  } else if (scheduler_is_moot(self->scheduler, worker)) {
    self->logs[worker].answered++;
    scheduler_answered(self->scheduler, worker, 0, 0);
  } else {
    take_reply(self, message, asked);
  }
}

// Of a watched batch. If no job was begun, the rank was dead before it got them.
static void blame_last_job_begun(Dispatch *self, uint32_t rank) {
  size_t index = self->logs[rank - 1].begun - 1;
  FOR_EACH (jobs, *scheduler_awaited(self->scheduler, rank - 1)) {
    if (index < jobs->count) {
      record_failure(
          self->active, rank, (JobRange){jobs->first + index, 1},
          &(Error){STATUS_RUN_FAILED, copy_string("this is the second rank to die of it, so the run stops")});
      return;
    }
    index -= jobs->count;
  }
}

static void hear_hangup(Dispatch *self, uint32_t rank) {
  Cluster *cluster = self->active->cluster;
  uint32_t worker = rank - 1;
  bool had_jobs = scheduler_batches_at(self->scheduler, worker) > 0;
  if (scheduler_is_watched(self->scheduler, worker) && self->logs[worker].begun &&
      !scheduler_is_moot(self->scheduler, worker))
    blame_last_job_begun(self, rank);
  scheduler_lose(self->scheduler, worker);
  // If the master died of the same job, nobody would be left to name it.
  if (!had_jobs || self->active->fault.message || scheduler_present_workers(self->scheduler) ||
      !ranks_replace(self->ranks, rank))
    return;
  self->logs[worker] = (WorkerLog){0};
  for (SharedInput *input = cluster->inputs; input < cluster->inputs + cluster->kinds.count; input++)
    if (worker < input->is_at_worker.count)
      input->is_at_worker.items[worker] = false;
}

static void hear_message(Dispatch *self, const Message *message) {
  const Rank *rank = &self->ranks->each[message->peer];
  WorkerLog *log = &self->logs[message->peer - 1];
  bool is_stale = rank->stale_batches > 0;
  if (rank->is_gone || !ranks_hear(self->ranks, message, &self->active->fault))
    return;
  log->heard_at = message->kind == MESSAGE_REPLY ? self->waited : fmax(log->heard_at, self->waited);
  log->begun += message->kind == MESSAGE_BEGUN && !is_stale;
  if (message->kind == MESSAGE_HANGUP)
    hear_hangup(self, message->peer);
  else if (message->kind == MESSAGE_REPLY && !is_stale)
    hear_reply(self, message);
  scheduler_set_absent(self->scheduler, message->peer - 1, !can_take_jobs(rank));
}

bool hear_worker(Dispatch *self, double seconds) {
  Message message;
  double start = clock_seconds();
  bool has_come = self->ranks->channel->receive(self->ranks->channel, seconds, &message);
  self->waited += fmin(clock_seconds() - start, seconds);
  if (has_come) {
    hear_message(self, &message);
    RELEASE(message.bytes);
  }
  return has_come;
}

static void call_the_roll(Dispatch *self) {
  Ranks *ranks = self->ranks;
  double patience = ranks->patience + slowest_transfer_seconds(ranks->channel->arriving_bytes);
  for (uint32_t worker = 0; worker + 1 < ranks->count; worker++) {
    if (scheduler_batches_at(self->scheduler, worker) &&
        self->waited >= self->logs[worker].heard_at + patience) {
      ranks_note_silence(ranks, worker + 1);
      scheduler_set_absent(self->scheduler, worker, true);
    }
  }
  self->next_roll_call = self->waited + ROLL_CALL_SECONDS;
}

void wait_for_worker(Dispatch *self) {
  flush_cache(self->active);
  hear_worker(self, self->active->round->may_stop ? STOP_SECONDS : ROLL_CALL_SECONDS);
  if (self->waited >= self->next_roll_call)
    call_the_roll(self);
}
