#include "master/cluster/broadcast.h"

#include "common/base/tuning.h"
#include "common/jobs/relay.h"

#include <math.h>

// A rank that is well takes its step of a relay within this time, beside that of the bytes.
#define RELAY_STEP_SECONDS 0.25
#define SLOWEST_NETWORK 20 // times slower than BYTES_PER_SECOND

double transfer_seconds(size_t bytes) { return (double)bytes / BYTES_PER_SECOND; }

double slowest_transfer_seconds(size_t bytes) { return SLOWEST_NETWORK * transfer_seconds(bytes); }

// A binomial tree over stretches of ranks. Launchers fill one host after another, so only its first few steps
// cross the network.
static void order_relays(Channel *channel, Relay relay, const uint32_t *ranks, size_t count) {
  uint32_t targets[32];
  relay.targets = targets;
  for (size_t kept = count; kept > 1; kept = (kept + 1) / 2)
    targets[relay.count++] = ranks[(kept + 1) / 2];
  Bytes bytes = {0};
  encode_relay(relay, &bytes);
  channel->send(channel, (Message){.peer = ranks[0], .kind = MESSAGE_RELAY, .bytes = bytes});
  Relay onward = {.source = ranks[0], .depth = relay.depth, .step_seconds = relay.step_seconds};
  for (size_t kept = count; kept > 1; kept = (kept + 1) / 2) {
    onward.depth++;
    order_relays(channel, onward, ranks + (kept + 1) / 2, kept / 2);
  }
}

double broadcast_input(Channel *channel, Bytes input, const Handles *ranks) {
  bool is_relayed = links_workers(channel) && ranks->count > 2 &&
                    transfer_seconds(input.count * ranks->count) > RELAY_SECONDS;
  double step_seconds = RELAY_STEP_SECONDS + slowest_transfer_seconds(input.count);
  if (is_relayed)
    order_relays(channel, (Relay){.step_seconds = step_seconds}, ranks->items, ranks->count);
  for (size_t i = 0; i < (is_relayed ? 1 : ranks->count); i++)
    channel->send(channel, (Message){ranks->items[i], MESSAGE_INPUT, input, .is_lent = true});
  return is_relayed ? (log2((double)ranks->count) + 2) * step_seconds
                    : slowest_transfer_seconds(input.count * ranks->count);
}
