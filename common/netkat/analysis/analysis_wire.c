#include "common/netkat/analysis/analysis_wire.h"

#include "common/wire/packing.h"
#include "proto/sweep.pb-c.h"

#include <math.h>

enum { HOP_AT, HOP_DOWN_COUNT, HOP_TAKEN, HOP_WIDTH };

static void *new_message(Arena *arena, const ProtobufCMessageDescriptor *type) {
  void *message = arena_allocate(arena, type->sizeof_message);
  protobuf_c_message_init(type, message);
  return message;
}

static void *new_pointers(Arena *arena, size_t count) {
  return arena_allocate(arena, count * sizeof(void *));
}

static Pnk__Number *encode_number(Arena *arena, Number number) {
  Pnk__Number *message = new_message(arena, &pnk__number__descriptor);
  if (!number.fraction) {
    message->value = number.value;
    return message;
  }
  size_t size =
      mpz_sizeinbase(mpq_numref(number.fraction), 16) + mpz_sizeinbase(mpq_denref(number.fraction), 16) + 3;
  message->fraction = mpq_get_str(arena_allocate(arena, size), 16, number.fraction);
  return message;
}

static Pnk__SwitchLoss *encode_switch(Arena *arena, const SwitchLoss *entry) {
  Pnk__SwitchLoss *message = new_message(arena, &pnk__switch_loss__descriptor);
  message->at = entry->at;
  message->loss = encode_number(arena, entry->loss);
  message->delivery = encode_number(arena, entry->delivery);
  return message;
}

static Pnk__Delivery *encode_delivery(Arena *arena, const Delivery *delivery) {
  const Losses *losses = &delivery->losses;
  Pnk__Delivery *message = new_message(arena, &pnk__delivery__descriptor);
  message->mean_loss = encode_number(arena, delivery->mean_loss);
  message->mean_delivery = encode_number(arena, delivery->mean_delivery);
  message->worst = encode_switch(arena, &delivery->worst);
  message->switches = new_pointers(arena, losses->switches.count);
  FOR_EACH (entry, losses->switches)
    message->switches[message->n_switches++] = encode_switch(arena, entry);
  message->mean_hops = losses->hops.has_mean ? encode_number(arena, losses->hops.mean) : NULL;
  message->within_hops = new_pointers(arena, losses->hops.within.count);
  FOR_EACH (share, losses->hops.within)
    message->within_hops[message->n_within_hops++] = encode_number(arena, *share);
  return message;
}

static Pnk__Resilience *encode_resilience(Arena *arena, const Resilience *resilience) {
  const LostTrip *trip = &resilience->witness;
  Pnk__Resilience *message = new_message(arena, &pnk__resilience__descriptor);
  message->least_lossy_bound = resilience->least_lossy_bound;
  message->ingress_port = trip->ingress_port;
  message->hops = arena_allocate(arena, HOP_WIDTH * trip->hops.count * sizeof *message->hops);
  FOR_EACH (hop, trip->hops) {
    uint32_t *row = message->hops + message->n_hops;
    row[HOP_AT] = hop->at;
    row[HOP_DOWN_COUNT] = hop->down_count;
    row[HOP_TAKEN] = hop->taken;
    message->n_hops += HOP_WIDTH;
  }
  LEND(*message, down, trip->down);
  return message;
}

void encode_analyses(const Study *study, const Analysis *analyses, size_t count, Bytes *out) {
  Arena arena = {0};
  Pnk__Analyses message = PNK__ANALYSES__INIT;
  message.items = new_pointers(&arena, count);
  for (const Analysis *analysis = analyses; analysis < analyses + count; analysis++) {
    Pnk__Analysis *item = message.items[message.n_items++] = new_message(&arena, &pnk__analysis__descriptor);
    item->failing_link_count = analysis->failing_link_count;
    item->unreachable_count = unreachable_count(analysis);
    if (study->asks_resilience)
      item->resilience = encode_resilience(&arena, &analysis->resilience);
    else
      item->delivery = encode_delivery(&arena, &analysis->delivery);
  }
  pack_message(&message.base, out);
  arena_release(&arena);
}

typedef struct {
  const Study *study;
  Traffic traffic;
  Arena *fractions;
  mpq_t scratch;
} Decoding;

static bool decode_number(Decoding *decoding, const Pnk__Number *message, Number *number) {
  if (!message)
    return false;
  Precision precision = decoding->study->precision;
  *number = number_from_double(message->value);
  if (!*message->fraction)
    return precision == APPROXIMATE && isfinite(message->value) && !signbit(message->value);
  if (mpq_set_str(decoding->scratch, message->fraction, 16) != 0 || mpq_sgn(decoding->scratch) < 0 ||
      mpz_sgn(mpq_denref(decoding->scratch)) <= 0)
    return false;
  *number = keep_fraction(decoding->fractions, decoding->scratch, precision);
  return true;
}

static bool decode_switch(Decoding *decoding, const Pnk__SwitchLoss *message, SwitchLoss *entry) {
  const Topology *topology = decoding->study->topology;
  if (!message || message->at >= topology->switches.count)
    return false;
  entry->at = message->at;
  entry->ingress_count = ingress_count(topology, decoding->traffic, entry->at);
  return decode_number(decoding, message->loss, &entry->loss) &&
         decode_number(decoding, message->delivery, &entry->delivery);
}

static bool decode_delivery(Decoding *decoding, const Pnk__Delivery *message, Delivery *delivery) {
  Losses *losses = &delivery->losses;
  losses->hops.has_mean = message->mean_hops;
  bool is_valid = decode_number(decoding, message->mean_loss, &delivery->mean_loss) &&
                  decode_number(decoding, message->mean_delivery, &delivery->mean_delivery) &&
                  decode_switch(decoding, message->worst, &delivery->worst) &&
                  (!message->mean_hops || decode_number(decoding, message->mean_hops, &losses->hops.mean));
  for (size_t i = 0; i < message->n_switches && is_valid; i++) {
    PUSH(losses->switches, {0});
    is_valid = decode_switch(decoding, message->switches[i], &LAST(losses->switches));
  }
  for (size_t i = 0; i < message->n_within_hops && is_valid; i++) {
    PUSH(losses->hops.within, {0});
    is_valid = decode_number(decoding, message->within_hops[i], &LAST(losses->hops.within));
  }
  return is_valid;
}

static bool decode_resilience(const Topology *topology, const Pnk__Resilience *message,
                              Resilience *resilience) {
  LostTrip *trip = &resilience->witness;
  resilience->least_lossy_bound = message->least_lossy_bound;
  trip->ingress_port = message->ingress_port;
  for (size_t i = 0; i < message->n_down; i++) {
    if (message->down[i] >= topology->links.count)
      return false;
    PUSH(trip->down, message->down[i]);
  }
  size_t used = 0;
  for (size_t i = 0; i + HOP_WIDTH <= message->n_hops; i += HOP_WIDTH) {
    const uint32_t *row = message->hops + i;
    if (row[HOP_AT] >= topology->switches.count || !claim(&used, row[HOP_DOWN_COUNT], message->n_down) ||
        (row[HOP_TAKEN] != NO_LINK && row[HOP_TAKEN] >= topology->links.count))
      return false;
    PUSH(trip->hops, {row[HOP_AT], row[HOP_DOWN_COUNT], row[HOP_TAKEN]});
  }
  return true;
}

static bool decode_analysis(Decoding *decoding, const Pnk__Analysis *message, Analysis *analysis) {
  decoding->fractions = &analysis->fractions;
  analysis->failing_link_count = message->failing_link_count;
  if (decoding->study->asks_resilience) {
    analysis->resilience.unreachable_count = message->unreachable_count;
    return message->resilience &&
           decode_resilience(decoding->study->topology, message->resilience, &analysis->resilience);
  }
  analysis->delivery.losses.unreachable_count = message->unreachable_count;
  return message->delivery && decode_delivery(decoding, message->delivery, &analysis->delivery);
}

bool decode_analyses(const Study *study, JobRange tasks, const Bytes *bytes, Analysis *analyses,
                     Error *error) {
  Arena arena = {0};
  Decoding decoding = {.study = study};
  mpq_init(decoding.scratch);
  const Pnk__Analyses *message =
      unpack_message(&pnk__analyses__descriptor, bytes->items, bytes->count, &arena, error);
  bool is_valid = message && message->n_items == tasks.count;
  for (size_t i = 0; i < tasks.count && is_valid; i++) {
    decoding.traffic = study_parameters(study, tasks.first + i).traffic;
    is_valid = decode_analysis(&decoding, message->items[i], &analyses[i]);
  }
  for (size_t i = 0; i < tasks.count && !is_valid; i++)
    analysis_release(&analyses[i]);
  mpq_clear(decoding.scratch);
  arena_release(&arena);
  return is_valid || malformed(error, "a result of the sweep is malformed");
}
