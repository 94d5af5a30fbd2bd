#include "common/availability/question_wire.h"

#include "common/network/risk_wire.h"
#include "common/wire/packing.h"
#include "proto/availability.pb-c.h"

enum {
  TARGET_FIRST_SOURCE,
  TARGET_SOURCE_COUNT,
  TARGET_SWITCH_COUNT,
  TARGET_BOUND,
  TARGET_PREFIX,
  TARGET_SWITCHES
};

void flatten_pairs(const AvailabilityQuestion *question, Handles *sources, Handles *targets) {
  FOR_EACH (source, question->sources)
    APPEND_ITEMS(*sources, ((uint32_t[]){source->at, source->weight}), 2);
  FOR_EACH (target, question->targets) {
    PUSH(*targets, target->first_source);
    PUSH(*targets, target->source_count);
    PUSH(*targets, (uint32_t)target->switches.count);
    PUSH(*targets, target->has_own_bound ? target->within : NO_RATIONAL);
    PUSH(*targets, target->prefix);
    APPEND(*targets, target->switches);
  }
}

void encode_question(const AvailabilityQuestion *question, bool with_pairs, Bytes *out) {
  Pnk__AvailabilityQuestion message = PNK__AVAILABILITY_QUESTION__INIT;
  message.network = encode_network(question->topology, question->scheme->table);
  message.scheme = (char *)question->scheme->name;
  LEND_WORDS(message, risks, *question->risks);
  message.has_fixed_routes = question->routes == ROUTES_FIXED;
  LEND(message, via, question->via);
  LEND(message, through, question->through);
  message.lists_exits = question->lists_exits;
  message.has_within = question->within != NO_RATIONAL;
  message.within = question->within;
  message.memory = question->memory;
  Handles sources = {0}, targets = {0};
  if (with_pairs) {
    message.precision = question->precision;
    message.is_exact = question->is_exact;
    message.has_allowed = question->allowed != NO_RATIONAL;
    message.allowed = question->allowed;
    message.saving_count = question->saving_count;
    message.cut_count = question->cut_count;
    message.lists_pairs = question->lists_pairs;
    message.only_cuts = question->only_cuts;
    flatten_pairs(question, &sources, &targets);
  }
  LEND(message, sources, sources);
  LEND(message, targets, targets);
  pack_message(&message.base, out);
  free(message.network.data);
  RELEASE(sources);
  RELEASE(targets);
}

bool replace_pairs(AvailabilityQuestion *question, Handles sources, Handles targets) {
  FOR_EACH (target, question->targets)
    RELEASE(target->switches);
  question->sources.count = question->targets.count = 0;
  const Topology *topology = question->topology;
  for (size_t i = 0; i + 1 < sources.count; i += 2) {
    PairSource source = {sources.items[i], sources.items[i + 1]};
    if (source.at >= topology->switches.count || source.weight >= rationals_count(topology->rationals))
      return false;
    PUSH(question->sources, source);
  }
  for (size_t used = 0; used < targets.count;) {
    const uint32_t *row = targets.items + used;
    if (!claim(&used, TARGET_SWITCHES, targets.count) ||
        !claim(&used, row[TARGET_SWITCH_COUNT], targets.count) ||
        (size_t)row[TARGET_FIRST_SOURCE] + row[TARGET_SOURCE_COUNT] > question->sources.count ||
        (row[TARGET_BOUND] != NO_RATIONAL && row[TARGET_BOUND] >= rationals_count(topology->rationals)))
      return false;
    PUSH(question->targets, {{0},
                             row[TARGET_FIRST_SOURCE],
                             row[TARGET_SOURCE_COUNT],
                             row[TARGET_BOUND] != NO_RATIONAL,
                             row[TARGET_BOUND],
                             row[TARGET_PREFIX]});
    APPEND_ITEMS(LAST(question->targets).switches, row + TARGET_SWITCHES, row[TARGET_SWITCH_COUNT]);
    if (!rises_below(view_list(LAST(question->targets).switches), topology->switches.count) ||
        !is_prefix_of(topology, row[TARGET_PREFIX],
                      (SwitchSet){row + TARGET_SWITCHES, row[TARGET_SWITCH_COUNT]}))
      return false;
  }
  return sources.count % 2 == 0;
}

static bool decode_message(const Pnk__AvailabilityQuestion *message, DecodedQuestion *decoded) {
  const Topology *topology = decoded->network.topology;
  const Scheme *scheme = scheme_or_table(message->scheme, decoded->network.table);
  if (!scheme || !risks_from_words(topology, (IndexList){message->risks, message->n_risks}, &decoded->risks))
    return false;
  decoded->question = (AvailabilityQuestion){
      .topology = topology,
      .risks = &decoded->risks,
      .scheme = scheme,
      .routes = message->has_fixed_routes ? ROUTES_FIXED : ROUTES_RECOMPUTED,
      .within = message->has_within ? message->within : NO_RATIONAL,
      .precision = message->precision,
      .is_exact = message->is_exact,
      .allowed = message->has_allowed ? message->allowed : NO_RATIONAL,
      .saving_count = message->saving_count,
      .cut_count = message->cut_count,
      .lists_pairs = message->lists_pairs,
      .lists_exits = message->lists_exits,
      .only_cuts = message->only_cuts,
      .memory = message->memory,
  };
  uint32_t known = rationals_count(topology->rationals);
  return (message->has_fixed_routes || scheme->protocol) &&
         (!message->has_within || message->within < known) &&
         (!message->has_allowed || message->allowed < known) && message->precision >= 0 &&
         TAKE_WORDS(decoded->question.via, message, via) &&
         rises_below(view_list(decoded->question.via), topology->switches.count) &&
         TAKE_WORDS(decoded->question.through, message, through) &&
         rises_below(view_list(decoded->question.through), count_exits(topology)) &&
         replace_pairs(&decoded->question, (Handles){message->sources, message->n_sources, 0},
                       (Handles){message->targets, message->n_targets, 0});
}

bool decode_question(const uint8_t *bytes, size_t size, DecodedQuestion *decoded, Error *error) {
  *decoded = (DecodedQuestion){0};
  Arena arena = {0};
  const Pnk__AvailabilityQuestion *message =
      unpack_message(&pnk__availability_question__descriptor, bytes, size, &arena, error);
  bool is_valid =
      message && decode_network(message->network, &decoded->network, error) &&
      (decode_message(message, decoded) || malformed(error, "a question that does not fit its topology"));
  arena_release(&arena);
  return is_valid;
}

void decoded_question_release(DecodedQuestion *decoded) {
  availability_question_release(&decoded->question);
  risks_release(&decoded->risks);
  decoded_network_release(&decoded->network);
}
