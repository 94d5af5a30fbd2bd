#include "master/cluster/dispatch.h"

#include "common/base/clock.h"
#include "common/jobs/batch.h"
#include "master/cluster/broadcast.h"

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
  if (lacking.count && fits_a_message(self, &input->encoded->bytes, self->due.items[0].ranges->items[0])) {
    double seconds = broadcast_input(self->ranks->channel, input->encoded->bytes, &lacking);
    FOR_EACH (rank, lacking) {
      loan_hold(&self->ranks->each[*rank].input, input->encoded);
      self->logs[*rank - 1].heard_at += seconds;
    }
  }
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
                 .is_watched = scheduler_is_watched(self->scheduler, due.worker),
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
  WorkerLog *log = &self->logs[due.worker];
  log->overheads[log->sent++ % BATCHES_AT_A_WORKER] = (Overhead){size, clock_seconds() - start};
}

void send_due_batches(Dispatch *self) {
  self->due.count = 0;
  uint32_t worker;
  for (const JobRanges *ranges; (ranges = scheduler_next_batch(self->scheduler, &worker));) {
    PUSH(self->due, {worker, scheduler_part_size(self->scheduler, worker), ranges});
    if (scheduler_batches_at(self->scheduler, worker) == 1)
      self->logs[worker].heard_at = self->waited;
  }
  send_input(self);
  FOR_EACH (batch, self->due)
    if (!self->active->fault.message)
      send_batch(self, *batch);
}
