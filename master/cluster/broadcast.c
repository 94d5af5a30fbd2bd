#include "master/cluster/broadcast.h"

#include "common/base/tuning.h"
#include "common/jobs/relay.h"

double transfer_seconds(size_t bytes) { return (double)bytes / BYTES_PER_SECOND; }

// A binomial tree over stretches of ranks. Launchers fill one host after another, so only its first few steps
// cross the network.
static void order_relays(Channel *channel, uint32_t source, const uint32_t *ranks, size_t count) {
  uint32_t targets[32];
  Relay relay = {source, 0, targets};
  for (size_t kept = count; kept > 1; kept = (kept + 1) / 2)
    targets[relay.count++] = ranks[(kept + 1) / 2];
  Bytes bytes = {0};
  encode_relay(relay, &bytes);
  channel->send(channel, (Message){.peer = ranks[0], .kind = MESSAGE_RELAY, .bytes = bytes});
  for (size_t kept = count; kept > 1; kept = (kept + 1) / 2)
    order_relays(channel, ranks[0], ranks + (kept + 1) / 2, kept / 2);
}

void broadcast_input(Channel *channel, Bytes input, const Handles *ranks) {
  bool is_relayed = links_workers(channel) && ranks->count > 2 &&
                    transfer_seconds(input.count * ranks->count) > RELAY_SECONDS;
  if (is_relayed)
    order_relays(channel, 0, ranks->items, ranks->count);
  for (size_t i = 0; i < (is_relayed ? 1 : ranks->count); i++)
    channel->send(channel, (Message){ranks->items[i], MESSAGE_INPUT, input, .is_lent = true});
}
