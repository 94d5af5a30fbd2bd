#include "common/netkat/analysis/study_wire.h"

#include "common/wire/packing.h"
#include "proto/study.pb-c.h"

void encode_study(const Study *study, Bytes *out) {
  VECTOR(char *) schemes = {0};
  FOR_EACH (scheme, study->schemes)
    PUSH(schemes, (char *)(*scheme)->name);
  Pnk__Study message = PNK__STUDY__INIT;
  message.network = encode_network(study->topology, study->table);
  message.asks_resilience = study->asks_resilience;
  message.exact = study->precision == EXACT;
  message.by_switch = study->by_switch;
  message.horizon = study->horizon;
  message.open_fail = study->open_fail;
  message.only_core_fails = study->only_core_fails;
  message.baseline = study->is_baseline;
  message.anycast = study->is_anycast;
  LEND(message, sources, study->sources);
  LEND(message, schemes, schemes);
  LEND(message, destinations, study->destinations);
  LEND(message, fails, study->fails);
  LEND(message, bounds, study->bounds);
  pack_message(&message.base, out);
  free(message.network.data);
  RELEASE(schemes);
}

static bool decode_lists(const Pnk__Study *message, Study *study) {
  const Rationals *rationals = study->topology->rationals;
  size_t switch_count = study->topology->switches.count;
  bool is_valid =
      is_probability(rationals, study->open_fail) && TAKE_WORDS(study->sources, message, sources) &&
      TAKE_WORDS(study->destinations, message, destinations) && TAKE_WORDS(study->fails, message, fails) &&
      TAKE_WORDS(study->bounds, message, bounds) && rises_below(view_list(study->sources), switch_count) &&
      are_below(message->destinations, message->n_destinations, count_possible_targets(study->topology)) &&
      (!message->anycast ||
       (message->n_destinations && rises_below(view_list(study->destinations), switch_count)));
  for (size_t i = 0; i < message->n_schemes && is_valid; i++) {
    PUSH(study->schemes, scheme_or_table(message->schemes[i], study->table));
    is_valid = LAST(study->schemes);
  }
  FOR_EACH (fail, study->fails)
    is_valid = is_valid && is_probability(rationals, *fail);
  FOR_EACH (bound, study->bounds)
    is_valid &= *bound <= HIGHEST_BOUND || *bound == NO_BOUND;
  return is_valid;
}

static bool decode_message(const Pnk__Study *message, const DecodedNetwork *network, Study *study,
                           Error *error) {
  *study = (Study){network->topology,
                   network->graph,
                   network->table,
                   .asks_resilience = message->asks_resilience,
                   .by_switch = message->by_switch,
                   .only_core_fails = message->only_core_fails,
                   .is_baseline = message->baseline,
                   .is_anycast = message->anycast,
                   .precision = message->exact ? EXACT : APPROXIMATE,
                   .horizon = message->horizon,
                   .open_fail = message->open_fail};
  return decode_lists(message, study) || malformed(error, "the description of the study is malformed");
}

bool decode_study(const uint8_t *bytes, size_t size, DecodedNetwork *network, Study *study, Error *error) {
  Arena arena = {0};
  const Pnk__Study *message = unpack_message(&pnk__study__descriptor, bytes, size, &arena, error);
  bool is_valid = message && decode_network(message->network, network, error) &&
                  decode_message(message, network, study, error);
  arena_release(&arena);
  return is_valid;
}
