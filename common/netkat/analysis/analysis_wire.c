#include "common/netkat/analysis/analysis_wire.h"

#include "common/wire/numbers.h"
#include "common/wire/packing.h"
#include "proto/study.pb-c.h"

#include <float.h>

static void pack_switch(NumberPacker *packer, const SwitchLoss *entry, Handles *switches) {
  PUSH(*switches, entry->at);
  pack_number(packer, entry->loss);
  pack_number(packer, entry->delivery);
}

static Pnk__Delivery *encode_delivery(Arena *arena, const Delivery *delivery) {
  const Losses *losses = &delivery->losses;
  Pnk__Delivery *message = new_message(arena, &pnk__delivery__descriptor);
  NumberPacker packer = {0};
  Handles switches = {0};
  pack_number(&packer, delivery->mean_loss);
  pack_number(&packer, delivery->mean_delivery);
  pack_switch(&packer, &delivery->worst, &switches);
  FOR_EACH (entry, losses->switches)
    pack_switch(&packer, entry, &switches);
  message->has_mean_hops = losses->hops.has_mean;
  if (losses->hops.has_mean)
    pack_number(&packer, losses->hops.mean);
  FOR_EACH (share, losses->hops.within)
    pack_number(&packer, *share);
  KEEP(*message, switches, switches, arena);
  message->numbers = finish_numbers(&packer, arena);
  return message;
}

static Pnk__Resilience *encode_resilience(Arena *arena, const Resilience *resilience) {
  const LostTrip *trip = &resilience->witness;
  Pnk__Resilience *message = new_message(arena, &pnk__resilience__descriptor);
  message->least_lossy_bound = resilience->least_lossy_bound;
  message->ingress_port = trip->ingress_port;
  LEND_WORDS(*message, hops, trip->hops);
  LEND(*message, down, trip->down);
  return message;
}

void encode_analyses(const Study *study, const Analysis *analyses, size_t count, Bytes *out) {
  Arena arena = {0};
  Pnk__Analyses message = PNK__ANALYSES__INIT;
  message.items = arena_allocate(&arena, count * sizeof(void *));
  for (const Analysis *analysis = analyses; analysis < analyses + count; analysis++) {
    Pnk__Analysis *item = message.items[message.n_items++] = new_message(&arena, &pnk__analysis__descriptor);
    item->failing_link_count = analysis->failing_link_count;
    item->unreachable_count = unreachable_count(analysis);
    if (study->asks_resilience)
      item->resilience = encode_resilience(&arena, &analysis->resilience);
    else
      item->delivery = encode_delivery(&arena, &analysis->delivery);
    if (study->open_fail) {
      NumberPacker packer = {0};
      pack_function(&packer, &analysis->formula);
      item->formula = finish_numbers(&packer, &arena);
    }
  }
  pack_message(&message.base, out);
  arena_release(&arena);
}

typedef struct {
  const Study *study;
  Traffic traffic;
  Arena *fractions;
  NumberUnpacker numbers;
} Decoding;

static Number next_number(Decoding *decoding) {
  Number number = unpack_number(&decoding->numbers, decoding->study->precision, decoding->fractions);
  decoding->numbers.is_flawed |= decoding->study->precision == EXACT && !number.is_exact;
  return number;
}

static SwitchLoss unpack_switch(Decoding *decoding, SwitchIndex at) {
  SwitchLoss entry = {at, ingress_count(decoding->study->topology, decoding->traffic, at),
                      .loss = next_number(decoding)};
  entry.delivery = next_number(decoding);
  return entry;
}

static bool decode_delivery(Decoding *decoding, const Pnk__Delivery *message, Delivery *delivery) {
  if (!message->numbers || !message->n_switches ||
      !are_below(message->switches, message->n_switches, decoding->study->topology->switches.count))
    return false;
  Losses *losses = &delivery->losses;
  decoding->numbers = (NumberUnpacker){.message = message->numbers};
  delivery->mean_loss = next_number(decoding);
  delivery->mean_delivery = next_number(decoding);
  delivery->worst = unpack_switch(decoding, message->switches[0]);
  for (size_t i = 1; i < message->n_switches; i++)
    PUSH(losses->switches, unpack_switch(decoding, message->switches[i]));
  losses->hops.has_mean = message->has_mean_hops;
  if (losses->hops.has_mean)
    losses->hops.mean = next_number(decoding);
  while (has_more_numbers(&decoding->numbers))
    PUSH(losses->hops.within, next_number(decoding));
  return has_unpacked_all(&decoding->numbers);
}

static bool decode_resilience(const Topology *topology, const Pnk__Resilience *message,
                              Resilience *resilience) {
  LostTrip *trip = &resilience->witness;
  resilience->least_lossy_bound = message->least_lossy_bound;
  trip->ingress_port = message->ingress_port;
  if (!are_below(message->down, message->n_down, topology->links.count))
    return false;
  APPEND_ITEMS(trip->down, message->down, message->n_down);
  size_t used = 0;
  bool is_valid = TAKE_WORDS(trip->hops, message, hops);
  FOR_EACH (hop, trip->hops)
    is_valid = is_valid && hop->at < topology->switches.count &&
               claim(&used, hop->down_count, message->n_down) &&
               (hop->taken == NO_LINK || hop->taken < topology->links.count);
  return is_valid;
}

static bool decode_formula(const Pnk__Numbers *message, RationalFunction *formula) {
  NumberUnpacker numbers = {.message = message};
  if (message)
    unpack_function(&numbers, formula);
  return message && has_unpacked_all(&numbers) && is_present(formula);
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
  return message->delivery && decode_delivery(decoding, message->delivery, &analysis->delivery) &&
         (!decoding->study->open_fail || decode_formula(message->formula, &analysis->formula));
}

bool decode_analyses(const Study *study, JobRange tasks, const Bytes *bytes, Analysis *analyses,
                     Error *error) {
  Arena arena = {0};
  Decoding decoding = {.study = study};
  const Pnk__Analyses *message =
      unpack_message(&pnk__analyses__descriptor, bytes->items, bytes->count, &arena, error);
  bool is_valid = message && message->n_items == tasks.count;
  for (size_t i = 0; i < tasks.count && is_valid; i++) {
    decoding.traffic = study_parameters(study, tasks.first + i).traffic;
    is_valid = decode_analysis(&decoding, message->items[i], &analyses[i]);
  }
  for (size_t i = 0; i < tasks.count && !is_valid; i++)
    analysis_release(&analyses[i]);
  arena_release(&arena);
  return is_valid || malformed(error, "a result of the study is malformed");
}
