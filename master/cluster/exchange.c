// Batches out, replies in.
#include "master/cluster/round.h"

#include "common/base/clock.h"

static bool send_batch(Pass *round, uint32_t worker, Span batch, Error *error) {
  Cluster *cluster = round->cluster;
  Correspondence *record = &round->workers[worker];
  double start = clock_seconds();
  Bytes bytes = {0};
  BatchHeader header = {batch.first, (uint32_t)batch.count, cluster->options.max_memory};
  round->work->encode_batch(round->work, header, !record->sent, &bytes);
  if (bytes.count > LARGEST_MESSAGE) {
    RELEASE(bytes);
    return run_failed(error, "%s %zu is larger than the 2 GiB that a message can hold; use -j 1",
                      round->work->noun, batch.first + 1);
  }
  cluster->team.channel->send(cluster->team.channel, (Message){worker + 1, MESSAGE_BATCH, bytes});
  record->postage[record->sent++ % BATCHES_AT_A_WORKER] = (Postage){bytes.count, clock_seconds() - start};
  return true;
}

bool send_due_batches(Pass *round, Error *error) {
  uint32_t worker;
  for (Span batch; schedule_next_batch(round->schedule, &worker, &batch);)
    if (!send_batch(round, worker, batch, error))
      return false;
  return true;
}

static void log_reply(Pass *round, Span batch, const Reply *reply, Postage out, Postage back) {
  double asked = (double)batch.count;
  double answered = (double)reply->count;
  for (size_t i = 0; i < reply->count; i++) {
    round->log[batch.first + i].seconds = reply->seconds[i];
    round->log[batch.first + i].shipping =
        (Shipping){(double)out.bytes / asked, (double)back.bytes / answered, out.seconds / asked,
                   back.seconds / answered, reply->coding_seconds / answered};
  }
}

static bool take_reply(Pass *round, const Message *message, Span batch, Arena *arena, Error *error) {
  Cluster *cluster = round->cluster;
  Work *work = round->work;
  uint32_t rank = message->peer;
  double start = clock_seconds();
  Reply reply;
  if (!decode_reply(&message->bytes, batch.count, work->diagrams, arena, &reply, error)) {
    error_prefix(error, "%s %zu: sent a bad message: ", work->noun, batch.first + 1);
    return team_blame(&cluster->team, rank, error);
  }
  double seconds = 0;
  for (size_t i = 0; i < reply.count; i++) {
    work->accept(work, batch.first + i, &reply, i);
    seconds += reply.seconds[i];
  }
  Correspondence *record = &round->workers[rank - 1];
  Postage out = record->postage[record->answered++ % BATCHES_AT_A_WORKER];
  Postage back = {message->bytes.count, clock_seconds() - start};
  cluster->stats.decode_seconds += back.seconds;
  cluster->team.peak_bytes[rank] = reply.peak_bytes;
  schedule_answered(round->schedule, rank - 1, reply.count, seconds, out.seconds + back.seconds);
  ledger_record(round, (Span){batch.first, reply.count}, rank, seconds);
  if (round->log)
    log_reply(round, batch, &reply, out, back);
  if (!reply.failure.message)
    return true;
  Error failure = {reply.failure.status, copy_string(reply.failure.message)};
  return ledger_record_failure(round, batch.first + reply.count, rank, &failure, error);
}

// NULL for none.
static char *name_batch(const char *noun, Span batch) {
  if (batch.count > 1)
    return format_string("%ss %zu to %zu", noun, batch.first + 1, batch.first + batch.count);
  return batch.count ? format_string("%s %zu", noun, batch.first + 1) : NULL;
}

bool take_message(Pass *round, const Message *message, Error *error) {
  Span batch = schedule_awaited(round->schedule, message->peer - 1);
  if (message->kind == MESSAGE_REPLY && batch.count) {
    Arena arena = {0};
    bool taken = take_reply(round, message, batch, &arena, error);
    arena_release(&arena);
    return taken;
  }
  char *busy_with = name_batch(round->work->noun, batch);
  bool heard = team_hear(&round->cluster->team, message, busy_with, error);
  free(busy_with);
  return heard;
}
