#include "common/jobs/reply.h"

#include "common/wire/packing.h"
#include "proto/cluster.pb-c.h"

#include <math.h>

static Pnk__Reply__Part *write_part(const ReplyPart *part, Arena *arena) {
  Pnk__Reply__Part *message = arena_allocate(arena, sizeof *message);
  pnk__reply__part__init(message);
  message->count = part->jobs.count;
  message->results = (ProtobufCBinaryData){part->results.count, part->results.items};
  message->seconds = part->seconds;
  message->arms = part->stats.arms;
  message->model_seconds = part->stats.model_seconds;
  message->merge_seconds = part->stats.merge_seconds;
  message->solve_seconds = part->stats.solve_seconds;
  return message;
}

void encode_reply(const Reply *reply, Bytes *out) {
  Arena arena = {0};
  Pnk__Reply message = PNK__REPLY__INIT;
  message.version = WIRE_VERSION;
  message.n_parts = reply->count;
  message.parts = arena_allocate(&arena, reply->count * sizeof(Pnk__Reply__Part *));
  for (size_t i = 0; i < reply->count; i++)
    message.parts[i] = write_part(&reply->parts[i], &arena);
  Pnk__Reply__Failure failure = PNK__REPLY__FAILURE__INIT;
  failure.status = reply->failure.status;
  failure.message = reply->failure.message;
  failure.job = reply->failed_job;
  message.failure = failure.message ? &failure : NULL;
  message.was_cancelled = reply->was_cancelled;
  message.coding_seconds = reply->coding_seconds;
  message.peak_bytes = reply->peak_bytes;
  pack_message(&message.base, out);
  arena_release(&arena);
}

static bool is_duration(double seconds) { return isfinite(seconds) && seconds >= 0; }

// A place in a batch's ranges.
typedef struct {
  const JobRange *range, *end;
  size_t answered; // of that range
} Cursor;

static bool read_part(const Pnk__Reply__Part *message, Cursor *next, ReplyPart *part, Error *error) {
  if (next->range == next->end || !message->count || message->count > next->range->count - next->answered)
    return malformed(error, "the answers do not fit the batch");
  if (!is_duration(message->seconds) ||
      !isfinite(message->model_seconds + message->merge_seconds + message->solve_seconds))
    return malformed(error, "a time is not a duration");
  *part =
      (ReplyPart){{next->range->first + next->answered, message->count},
                  {message->results.data, message->results.len, 0},
                  message->seconds,
                  {message->arms, message->model_seconds, message->merge_seconds, message->solve_seconds}};
  next->answered += message->count;
  if (next->answered == next->range->count)
    *next = (Cursor){next->range + 1, next->end, 0};
  return true;
}

static bool read_failure(const Pnk__Reply__Failure *failure, Cursor next, Reply *reply, Error *error) {
  if (failure->status != STATUS_BAD_INPUT && failure->status != STATUS_RUN_FAILED)
    return malformed(error, "a failure has an unknown status");
  if (next.range == next.end || failure->job < next.range->first + next.answered ||
      failure->job >= next.range->first + next.range->count)
    return malformed(error, "a failure is not of the next jobs");
  reply->failure = (Error){failure->status, failure->message};
  reply->failed_job = failure->job;
  return true;
}

bool decode_reply(const Bytes *bytes, const JobRange *asked, size_t asked_count, Arena *arena, Reply *reply,
                  Error *error) {
  const Pnk__Reply *message =
      unpack_message(&pnk__reply__descriptor, bytes->items, bytes->count, arena, error);
  if (!message || !check_wire_version(message->version, error))
    return false;
  if (!message->n_parts && !message->failure && !message->was_cancelled)
    return malformed(error, "it answers no job");
  if (!is_duration(message->coding_seconds))
    return malformed(error, "a time is not a duration");
  *reply = (Reply){.parts = arena_allocate(arena, message->n_parts * sizeof(ReplyPart)),
                   .count = message->n_parts,
                   .was_cancelled = message->was_cancelled,
                   .coding_seconds = message->coding_seconds,
                   .peak_bytes = message->peak_bytes};
  Cursor next = {asked, asked + asked_count, 0};
  for (size_t i = 0; i < reply->count; i++)
    if (!read_part(message->parts[i], &next, &reply->parts[i], error))
      return false;
  return !message->failure || read_failure(message->failure, next, reply, error);
}
