#include "worker/worker.h"

#include "common/base/clock.h"
#include "common/base/footprint.h"
#include "common/base/platform.h"
#include "common/jobs/batch.h"
#include "common/jobs/notice.h"
#include "common/jobs/reply.h"
#include "common/wire/packing.h"
#include "worker/pulse.h"
#include "worker/relaying.h"

#include <limits.h>
#include <math.h>
#include <unistd.h>

// A large message moves only while both ends attend to it, and a poll costs about a microsecond.
#define SECONDS_BETWEEN_POLLS 1e-3

// Of one kind of job.
typedef struct {
  Bytes input;
  void *state; // what the kind made of the input; NULL until a batch needs it
} Opened;

typedef struct {
  JobContext context;
  Inbox inbox;
  Relaying relaying;
  JobKinds kinds;
  Opened *opened; // by kind
  Message new_input;
  const JobKind *kind; // of the batch at hand, or NULL
  double next_poll;
  void *spare;
} Worker;

typedef VECTOR(ReplyPart) ReplyParts;

static void tell_master(Worker *worker, MessageKind kind, Bytes bytes) {
  worker->inbox.channel->send(worker->inbox.channel, (Message){.kind = kind, .bytes = bytes});
}

static void send_notice(Worker *worker, const char *fault, bool is_out_of_memory) {
  char host[HOST_NAME_MAX + 1] = "";
  gethostname(host, sizeof host - 1);
  Bytes bytes = {0};
  encode_notice((Notice){host, measure_footprint().peak, fault, is_out_of_memory}, &bytes);
  tell_master(worker, MESSAGE_NOTICE, bytes);
}

static void report_fault(Worker *worker, const char *fault, bool is_out_of_memory) {
  char *jobs = worker->kind ? name_jobs(worker->kind, worker->context.at_hand) : NULL;
  char *placed = jobs ? format_string("%s: %s", jobs, fault) : copy_string(fault);
  send_notice(worker, placed, is_out_of_memory);
  free(placed);
  free(jobs);
}

// The master may yet abort the run for another worker's sake, and Open MPI 4's mpirun can hang if it finds a
// rank in MPI_Finalize then. A master of an earlier release sends no such word.
static void await_release(Inbox *inbox) {
  const double longest_seconds = 30;
  for (double deadline = clock_seconds() + longest_seconds;
       !inbox->is_released && clock_seconds() < deadline;)
    inbox_listen(inbox, deadline - clock_seconds());
}

static void take_leave(Worker *worker) {
  while (!worker->inbox.is_dismissed)
    inbox_listen(&worker->inbox, INFINITY);
  relaying_finish(&worker->relaying, worker->inbox.channel);
  tell_master(worker, MESSAGE_STOP, (Bytes){0});
  if (links_workers(worker->inbox.channel))
    await_release(&worker->inbox);
  worker->inbox.channel->close(worker->inbox.channel);
}

static void report_exhaustion(void *context) {
  Worker *worker = context;
  memory_on_exhaustion(NULL, NULL);
  free(worker->spare);
  lift_memory_limit();
  report_fault(worker, "", true);
  take_leave(worker);
  platform_exit_at_once(STATUS_OK); // the master's status is the run's
}

static bool is_cancelled(Worker *worker, double now) {
  if (now >= worker->next_poll) {
    worker->next_poll = now + SECONDS_BETWEEN_POLLS;
    inbox_listen(&worker->inbox, 0);
  }
  return worker->inbox.cancellations || worker->inbox.is_dismissed;
}

static StopReason poll_master(void *worker) {
  return is_cancelled(worker, clock_seconds()) ? STOP_CANCELLED : NOT_STOPPED;
}

static void close_state(const JobKind *kind, Opened *opened) {
  if (opened->state)
    kind->close(opened->state);
  opened->state = NULL;
}

static bool open_state(Worker *worker, Opened *opened, Error *error) {
  if (worker->new_input.kind == MESSAGE_INPUT) {
    close_state(worker->kind, opened);
    RELEASE(opened->input);
    opened->input = worker->new_input.bytes;
    worker->new_input = (Message){0};
  }
  if (!opened->state)
    opened->state = worker->kind->open(&opened->input, error);
  return opened->state != NULL;
}

// False if the batch ends here.
static bool run_part(Worker *worker, void *state, JobRange jobs, ReplyParts *parts, Reply *reply) {
  worker->context.stats = (JobStats){.arms = jobs.count};
  worker->context.at_hand = jobs;
  ReplyPart part = {.jobs = jobs};
  double start = clock_seconds();
  if (!worker->kind->run(state, jobs, &worker->context, &part.results, &reply->failure)) {
    reply->failed_job = worker->context.at_hand.first;
    RELEASE(part.results);
    return false;
  }
  part.seconds = clock_seconds() - start;
  part.stats = worker->context.stats;
  PUSH(*parts, part);
  return true;
}

// Fails on a bad message. The failure of a job goes into the reply.
static bool run_batch(Worker *worker, const Batch *batch, ReplyParts *parts, Reply *reply, Error *error) {
  void *state = worker->opened[batch->kind].state;
  double deadline = clock_seconds() + LONGEST_BATCH_SECONDS;
  for (size_t i = 0; i < batch->count; i++) {
    JobRange left = worker->context.at_hand = batch->ranges[i];
    double start = clock_seconds();
    if (worker->kind->decode_jobs && !worker->kind->decode_jobs(state, left, &batch->descriptions[i], error))
      return false;
    reply->coding_seconds += clock_seconds() - start;
    while (left.count) {
      double now = clock_seconds();
      JobRange part = {left.first, left.count < batch->part_size ? left.count : batch->part_size};
      if (is_cancelled(worker, now) || (parts->count && now > deadline))
        return true;
      if (batch->is_watched)
        tell_master(worker, MESSAGE_BEGUN, (Bytes){0});
      if (!run_part(worker, state, part, parts, reply))
        return true;
      left = (JobRange){left.first + part.count, left.count - part.count};
    }
  }
  return true;
}

static bool send_reply(Worker *worker, Reply *reply, const ReplyParts *parts, Error *error) {
  reply->parts = parts->items;
  reply->count = parts->count;
  reply->was_cancelled = worker->inbox.cancellations || worker->inbox.is_dismissed;
  reply->peak_bytes = measure_footprint().peak;
  Bytes bytes = {0};
  encode_reply(reply, &bytes);
  if (bytes.count > LARGEST_MESSAGE) {
    RELEASE(bytes);
    return run_failed(error, "its result is larger than the 2 GiB that a message can hold; use -j 1");
  }
  tell_master(worker, MESSAGE_REPLY, bytes);
  return true;
}

static bool begin_batch(Worker *worker, const Batch *batch, Error *error) {
  if (batch->kind >= worker->kinds.count || !worker->kinds.items[batch->kind])
    return malformed(error, "its kind of job is unknown");
  worker->kind = worker->kinds.items[batch->kind];
  worker->context = (JobContext){.budget = {batch->max_memory ? batch->max_memory : SIZE_MAX, INFINITY,
                                            batch->may_stop ? poll_master : NULL, worker},
                                 .is_cached = batch->is_cached,
                                 .at_hand = batch->ranges[0]};
  limit_memory(batch->max_memory);
  return open_state(worker, &worker->opened[batch->kind], error);
}

static bool answer_batch(Worker *worker, const Bytes *bytes, Error *error) {
  Arena arena = {0};
  Batch batch;
  Reply reply = {0};
  ReplyParts parts = {0};
  worker->kind = NULL;
  bool understood = decode_batch(bytes, &arena, &batch, error) && begin_batch(worker, &batch, error) &&
                    run_batch(worker, &batch, &parts, &reply, error);
  bool answered =
      understood ? send_reply(worker, &reply, &parts, error) : error_prefix(error, "got a bad message: ");
  if (understood && reply.failure.message)
    close_state(worker->kind, &worker->opened[batch.kind]);
  error_clear(&reply.failure);
  FOR_EACH (part, parts)
    RELEASE(part->results);
  RELEASE(parts);
  arena_release(&arena);
  return answered;
}

static void keep_input(Worker *worker, Message input) {
  RELEASE(worker->new_input.bytes);
  worker->new_input = input;
}

static bool follow_relay(Worker *worker, const Bytes *order, Error *error) {
  Arena arena = {0};
  Relay relay = {0};
  bool is_valid = links_workers(worker->inbox.channel) ? decode_relay(order, &arena, &relay, error)
                                                       : malformed(error, "this worker can reach no other");
  if (is_valid)
    keep_input(worker, relay_input(&worker->relaying, &worker->inbox, relay));
  arena_release(&arena);
  return is_valid || error_prefix(error, "got a bad message: ");
}

// False if the worker is to stop. Even one that has been dismissed relays, since others wait for that.
static bool handle(Worker *worker, Message message, Error *error) {
  bool goes_on = true;
  switch (message.kind) {
  case MESSAGE_INPUT: keep_input(worker, message); return true;
  case MESSAGE_RELAY: goes_on = follow_relay(worker, &message.bytes, error); break;
  case MESSAGE_BATCH:
    goes_on = worker->inbox.is_dismissed || answer_batch(worker, &message.bytes, error);
    break;
  case MESSAGE_CANCEL: break;
  case MESSAGE_STOP:
  case MESSAGE_HANGUP: goes_on = false; break;
  default: goes_on = run_failed(error, "got a message of the unknown kind %u", message.kind);
  }
  RELEASE(message.bytes);
  return goes_on;
}

ExitStatus serve_master(Channel *channel, JobKinds kinds) {
  Worker worker = {.inbox.channel = with_pulse(channel),
                   .kinds = kinds,
                   .opened = allocate_zeroed(kinds.count, sizeof(Opened)),
                   .spare = allocate(SPARE_BYTES, 1)};
  memory_on_exhaustion(report_exhaustion, &worker);
  send_notice(&worker, NULL, false);
  Error fault = {0};
  while (handle(&worker, inbox_take_order(&worker.inbox), &fault))
    continue;
  if (fault.message)
    report_fault(&worker, fault.message, false);
  error_clear(&fault);
  take_leave(&worker);
  memory_on_exhaustion(NULL, NULL);
  for (uint32_t kind = 0; kind < kinds.count; kind++) {
    close_state(kinds.items[kind], &worker.opened[kind]);
    RELEASE(worker.opened[kind].input);
  }
  free(worker.opened);
  RELEASE(worker.new_input.bytes);
  inbox_release(&worker.inbox);
  free(worker.spare);
  return worker.inbox.is_orphaned ? STATUS_RUN_FAILED : STATUS_OK;
}
