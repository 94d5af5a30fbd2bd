#include "common/network/risk_wire.h"

#include "common/wire/packing.h"
#include "proto/risk.pb-c.h"

static uint32_t *new_column(Arena *arena, size_t count) {
  return arena_allocate(arena, count * sizeof(uint32_t));
}

void risks_encode(const Risks *risks, Bytes *out) {
  Arena arena = {0};
  Pnk__Risks message = PNK__RISKS__INIT;
  message.n_kinds = message.n_subjects = message.n_probabilities = risks->count;
  message.kinds = new_column(&arena, risks->count);
  message.subjects = new_column(&arena, risks->count);
  message.probabilities = new_column(&arena, risks->count);
  for (size_t i = 0; i < risks->count; i++) {
    message.kinds[i] = risks->items[i].kind;
    message.subjects[i] = risks->items[i].subject;
    message.probabilities[i] = risks->items[i].probability;
  }
  pack_message(&message.base, out);
  arena_release(&arena);
}

void demands_encode(const Demands *demands, Bytes *out) {
  Arena arena = {0};
  Pnk__Demands message = PNK__DEMANDS__INIT;
  message.n_sources = message.n_targets = message.n_volumes = demands->count;
  message.sources = new_column(&arena, demands->count);
  message.targets = new_column(&arena, demands->count);
  message.volumes = new_column(&arena, demands->count);
  for (size_t i = 0; i < demands->count; i++) {
    message.sources[i] = demands->items[i].source;
    message.targets[i] = demands->items[i].target;
    message.volumes[i] = demands->items[i].volume;
  }
  pack_message(&message.base, out);
  arena_release(&arena);
}

static bool is_positive(const Topology *topology, Rational number) {
  return number != RATIONAL_ZERO && number < rationals_count(topology->rationals);
}

static bool are_risks(const Pnk__Risks *message, const Topology *topology) {
  const size_t subject_counts[] = {[RISK_CABLE] = topology->links.count,
                                   [RISK_SWITCH] = topology->switches.count,
                                   [RISK_GROUP] = topology->srlgs.count};
  if (message->n_subjects != message->n_kinds || message->n_probabilities != message->n_kinds)
    return false;
  for (size_t i = 0; i < message->n_kinds; i++)
    if (message->kinds[i] >= LENGTH(subject_counts) ||
        message->subjects[i] >= subject_counts[message->kinds[i]] ||
        !is_positive(topology, message->probabilities[i]) ||
        rational_compare(topology->rationals, message->probabilities[i], RATIONAL_ONE) > 0)
      return false;
  return true;
}

bool risks_decode(const uint8_t *bytes, size_t size, const Topology *topology, Risks *risks, Error *error) {
  Arena arena = {0};
  const Pnk__Risks *message = unpack_message(&pnk__risks__descriptor, bytes, size, &arena, error);
  bool ok =
      message && (are_risks(message, topology) || malformed(error, "risks that do not fit their topology"));
  if (ok) {
    Risk *items = allocate(message->n_kinds, sizeof *items);
    for (size_t i = 0; i < message->n_kinds; i++)
      items[i] = (Risk){message->kinds[i], message->subjects[i], message->probabilities[i]};
    *risks = risks_from_items(topology, items, message->n_kinds);
  }
  arena_release(&arena);
  return ok;
}

static bool are_demands(const Pnk__Demands *message, const Topology *topology) {
  if (message->n_targets != message->n_sources || message->n_volumes != message->n_sources)
    return false;
  uint64_t least_pair = 0;
  for (size_t i = 0; i < message->n_sources; i++) {
    uint64_t pair = (uint64_t)message->targets[i] << 32 | message->sources[i];
    if (pair < least_pair || message->sources[i] >= topology->switches.count ||
        message->targets[i] >= topology->switches.count || !is_positive(topology, message->volumes[i]))
      return false;
    least_pair = pair + 1;
  }
  return true;
}

bool demands_decode(const uint8_t *bytes, size_t size, const Topology *topology, Demands *demands,
                    Error *error) {
  Arena arena = {0};
  const Pnk__Demands *message = unpack_message(&pnk__demands__descriptor, bytes, size, &arena, error);
  bool ok = message &&
            (are_demands(message, topology) || malformed(error, "demands that do not fit their topology"));
  if (ok) {
    *demands =
        (Demands){allocate(message->n_sources, sizeof(Demand)), message->n_sources, message->n_sources};
    for (size_t i = 0; i < demands->count; i++)
      demands->items[i] = (Demand){message->sources[i], message->targets[i], message->volumes[i]};
  }
  arena_release(&arena);
  return ok;
}
