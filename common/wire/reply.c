#include "common/wire/reply.h"

#include "common/base/clock.h"
#include "common/wire/encoder_internal.h"

#include <math.h>

void encode_reply(Encoder *encoder, const Reply *reply, const Diagrams *diagrams, Bytes *out) {
  double start = clock_seconds();
  Pnk__Reply message = PNK__REPLY__INIT;
  message.version = WIRE_VERSION;
  message.n_seconds = reply->count;
  message.seconds = reply->seconds;
  if (diagrams) {
    message.diagrams = write_diagrams(&encoder->diagrams, diagrams, NULL, reply->results, reply->count);
  } else {
    message.n_texts = message.n_arms = reply->count;
    message.texts = reply->texts;
    message.arms = reply->arms;
  }
  Pnk__Failure failure = PNK__FAILURE__INIT;
  failure.status = reply->failure.status;
  failure.message = reply->failure.message;
  message.failure = failure.message ? &failure : NULL;
  message.peak_bytes = reply->peak_bytes;
  message.coding_seconds = reply->coding_seconds + (clock_seconds() - start);
  pack_message(&message.base, out);
}

static bool is_duration(double seconds) { return isfinite(seconds) && seconds >= 0; }

static const char *flaw_of(const Pnk__Reply *message, size_t asked, bool of_jobs) {
  size_t count = message->n_seconds;
  const Pnk__Failure *failure = message->failure;
  if (failure ? count >= asked : count == 0 || count > asked)
    return "the number of answers does not fit the batch";
  if (of_jobs ? !message->diagrams : message->n_texts != count || message->n_arms != count)
    return "answers are missing";
  if (failure && failure->status != STATUS_BAD_INPUT && failure->status != STATUS_RUN_FAILED)
    return "a failure has an unknown status";
  bool timed = is_duration(message->coding_seconds);
  for (size_t i = 0; i < count; i++)
    timed &= is_duration(message->seconds[i]);
  return timed ? NULL : "a time is not a duration";
}

bool decode_reply(const Bytes *bytes, size_t asked, Diagrams *diagrams, Arena *arena, Reply *reply,
                  Error *error) {
  const Pnk__Reply *message =
      unpack_message(&pnk__reply__descriptor, bytes->items, bytes->count, arena, error);
  if (!message || !check_wire_version(message->version, error))
    return false;
  const char *flaw = flaw_of(message, asked, diagrams != NULL);
  if (flaw)
    return malformed(error, flaw);
  *reply = (Reply){.count = message->n_seconds,
                   .seconds = message->seconds,
                   .results = arena_allocate(arena, message->n_seconds * sizeof(Fdd)),
                   .texts = message->texts,
                   .arms = message->arms,
                   .coding_seconds = message->coding_seconds,
                   .peak_bytes = message->peak_bytes};
  if (message->failure)
    reply->failure = (Error){message->failure->status, message->failure->message};
  return !diagrams || read_diagrams(message->diagrams, diagrams, NULL, TRUST_ARITHMETIC, reply->results,
                                    reply->count, arena, error);
}
