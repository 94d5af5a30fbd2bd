#include "common/jobs/relay.h"

#include "common/wire/packing.h"
#include "proto/cluster.pb-c.h"

void encode_relay(Relay relay, Bytes *out) {
  Pnk__Relay message = PNK__RELAY__INIT;
  message.source = relay.source;
  message.depth = relay.depth;
  message.step_seconds = relay.step_seconds;
  message.n_targets = relay.count;
  message.targets = (uint32_t *)relay.targets;
  pack_message(&message.base, out);
}

bool decode_relay(const Bytes *bytes, Arena *arena, Relay *relay, Error *error) {
  const Pnk__Relay *message =
      unpack_message(&pnk__relay__descriptor, bytes->items, bytes->count, arena, error);
  if (message)
    *relay =
        (Relay){message->source, message->n_targets, message->targets, message->depth, message->step_seconds};
  return message != NULL;
}
