#include "worker/worker.h"

#include "common/base/clock.h"
#include "common/wire/notice.h"
#include "worker/footprint.h"
#include "worker/workshop.h"

#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

// A large message moves only while both ends attend to it.
#define SECONDS_BETWEEN_POLLS 1e-3

typedef struct {
  Channel *channel;
  VECTOR(Message) inbox; // oldest first
  bool dismissed;
  Workshop workshop;
  Encoder *encoder;
  uint64_t max_memory;
  void *spare;
  const char *noun; // "job" or "task", with the number of the one at hand; NULL before the first
  uint64_t number;
} Worker;

static void tell_master(Worker *worker, MessageKind kind, Bytes bytes) {
  worker->channel->send(worker->channel, (Message){0, kind, bytes});
}

static void send_notice(Worker *worker, const char *fault) {
  char host[HOST_NAME_MAX + 1] = "";
  gethostname(host, sizeof host - 1);
  Bytes bytes = {0};
  encode_notice((Notice){host, measure_footprint().peak, fault}, &bytes);
  tell_master(worker, MESSAGE_NOTICE, bytes);
}

static void listen_for(Worker *worker, double seconds) {
  Message message;
  if (worker->channel->receive(worker->channel, seconds, &message)) {
    worker->dismissed |= message.kind == MESSAGE_STOP || message.kind == MESSAGE_HANGUP;
    PUSH(worker->inbox, message);
  }
}

static void take_leave(Worker *worker) {
  while (!worker->dismissed)
    listen_for(worker, INFINITY);
  tell_master(worker, MESSAGE_STOP, (Bytes){0});
  worker->channel->close(worker->channel);
}

static void report_fault(Worker *worker, const char *fault) {
  char *placed = worker->noun ? format_string("%s %" PRIu64 ": %s", worker->noun, worker->number + 1, fault)
                              : copy_string(fault);
  send_notice(worker, placed);
  free(placed);
}

static void report_exhaustion(void *context) {
  Worker *worker = context;
  memory_on_exhaustion(NULL, NULL);
  free(worker->spare);
  limit_memory(0);
  report_fault(worker, describe_exhaustion(worker->max_memory));
  take_leave(worker);
  _exit(STATUS_OK); // the master's status is the run's
}

static void answer_jobs(Worker *worker, const Batch *batch, Arena *arena, Reply *reply) {
  double spent = 0;
  double polled = 0;
  while (reply->count < batch->header.count && spent < LONGEST_BATCH_SECONDS && !worker->dismissed) {
    worker->number = batch->header.first + reply->count;
    workshop_answer(&worker->workshop, batch, arena, reply);
    if (reply->failure.message)
      return;
    spent += reply->seconds[reply->count - 1];
    if (spent > polled + SECONDS_BETWEEN_POLLS) {
      polled = spent;
      listen_for(worker, 0);
    }
  }
}

static bool send_reply(Worker *worker, Reply *reply, Error *error) {
  Footprint footprint = measure_footprint();
  reply->peak_bytes = footprint.peak;
  Bytes bytes = {0};
  encode_reply(worker->encoder, reply, workshop_diagrams(&worker->workshop), &bytes);
  error_clear(&reply->failure);
  if (bytes.count > LARGEST_MESSAGE) {
    RELEASE(bytes);
    return run_failed(error, "its result is larger than the 2 GiB that a message can hold; use -j 1");
  }
  tell_master(worker, MESSAGE_REPLY, bytes);
  workshop_tidy(&worker->workshop, footprint.resident, worker->max_memory);
  return true;
}

static bool answer(Worker *worker, const Message *message, Arena *arena, Error *error) {
  double start = clock_seconds();
  worker->noun = NULL;
  if (message->kind != MESSAGE_BATCH)
    return run_failed(error, "got a message of the unknown kind %u", message->kind);
  Batch batch;
  if (!decode_batch(&message->bytes, arena, &batch, error))
    return error_prefix(error, "got a bad message: ");
  worker->noun = batch.jobs ? "job" : "task";
  worker->number = batch.header.first;
  if (batch.header.max_memory != worker->max_memory)
    limit_memory(worker->max_memory = batch.header.max_memory);
  Reply reply;
  if (!workshop_prepare(&worker->workshop, &batch, arena, &reply, error))
    return error_prefix(error, "got a bad message: ");
  reply.coding_seconds = clock_seconds() - start;
  answer_jobs(worker, &batch, arena, &reply);
  return send_reply(worker, &reply, error);
}

static bool answer_oldest(Worker *worker, Error *error) {
  Message message = worker->inbox.items[0];
  memmove(worker->inbox.items, worker->inbox.items + 1, --worker->inbox.count * sizeof message);
  Arena arena = {0};
  bool answered = answer(worker, &message, &arena, error);
  arena_release(&arena);
  RELEASE(message.bytes);
  return answered;
}

void serve_master(Channel *channel, const SweepKind *sweep_kind) {
  Worker worker = {.channel = channel,
                   .workshop = {.sweep_kind = sweep_kind},
                   .encoder = encoder_new(),
                   .spare = allocate(SPARE_BYTES, 1)};
  memory_on_exhaustion(report_exhaustion, &worker);
  send_notice(&worker, NULL);
  Error error = {0};
  while (!worker.dismissed && !error.message) {
    if (!worker.inbox.count)
      listen_for(&worker, INFINITY);
    else if (!answer_oldest(&worker, &error))
      report_fault(&worker, error.message);
  }
  take_leave(&worker);
  memory_on_exhaustion(NULL, NULL);
  error_clear(&error);
  FOR_EACH (message, worker.inbox)
    RELEASE(message->bytes);
  RELEASE(worker.inbox);
  workshop_release(&worker.workshop);
  encoder_free(worker.encoder);
  free(worker.spare);
}
