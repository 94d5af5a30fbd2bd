#include "common/jobs/batch.h"

#include "common/wire/packing.h"
#include "proto/cluster.pb-c.h"

void encode_batch(const Batch *batch, Bytes *out) {
  Arena arena = {0};
  Pnk__Batch message = PNK__BATCH__INIT;
  message.version = WIRE_VERSION;
  message.kind = batch->kind;
  message.part_size = batch->part_size;
  message.is_cached = batch->is_cached;
  message.may_stop = batch->may_stop;
  message.is_watched = batch->is_watched;
  message.max_memory = batch->max_memory;
  message.n_firsts = message.n_counts = message.n_descriptions = batch->count;
  message.firsts = arena_allocate(&arena, batch->count * sizeof *message.firsts);
  message.counts = arena_allocate(&arena, batch->count * sizeof *message.counts);
  message.descriptions = arena_allocate(&arena, batch->count * sizeof *message.descriptions);
  for (size_t i = 0; i < batch->count; i++) {
    message.firsts[i] = batch->ranges[i].first;
    message.counts[i] = batch->ranges[i].count;
    message.descriptions[i] =
        (ProtobufCBinaryData){batch->descriptions[i].count, batch->descriptions[i].items};
  }
  pack_message(&message.base, out);
  arena_release(&arena);
}

bool decode_batch(const Bytes *bytes, Arena *arena, Batch *batch, Error *error) {
  const Pnk__Batch *message =
      unpack_message(&pnk__batch__descriptor, bytes->items, bytes->count, arena, error);
  if (!message || !check_wire_version(message->version, error))
    return false;
  size_t count = message->n_firsts;
  if (!count || message->n_counts != count || message->n_descriptions != count || !message->part_size)
    return malformed(error, "the batch's ranges are missing or incomplete");
  *batch = (Batch){.kind = message->kind,
                   .part_size = message->part_size,
                   .is_cached = message->is_cached,
                   .may_stop = message->may_stop,
                   .is_watched = message->is_watched,
                   .max_memory = message->max_memory,
                   .count = count,
                   .ranges = arena_allocate(arena, count * sizeof(JobRange)),
                   .descriptions = arena_allocate(arena, count * sizeof(Bytes))};
  for (size_t i = 0; i < count; i++) {
    if (!message->counts[i] || message->counts[i] > UINT32_MAX || message->firsts[i] > INT64_MAX)
      return malformed(error, "a range's start or size is out of bounds");
    batch->ranges[i] = (JobRange){message->firsts[i], message->counts[i]};
    batch->descriptions[i] = (Bytes){message->descriptions[i].data, message->descriptions[i].len, 0};
  }
  return true;
}
