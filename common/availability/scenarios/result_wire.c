#include "common/availability/scenarios/result_wire.h"

#include "common/wire/numbers.h"
#include "common/wire/packing.h"
#include "proto/availability.pb-c.h"

void encode_scenario_result(const ScenarioResult *result, const Arithmetic *arithmetic, Bytes *out) {
  NumberPacker packer = {0};
  Handles next_depths = {0}, blamed = {0};
  VECTOR(uint64_t) steps = {0};
  FOR_EACH (pair, result->pairs) {
    PUSH(next_depths, pair->next_depth);
    PUSH(steps, pair->steps);
    pack_amount(&packer, arithmetic, pair->range.loss);
    pack_amount(&packer, arithmetic, pair->range.open);
  }
  FOR_EACH (item, result->blames) {
    PUSH(blamed, item->risk);
    pack_amount(&packer, arithmetic, item->blame.loss_if_down);
    pack_amount(&packer, arithmetic, item->blame.loss_if_up);
    pack_amount(&packer, arithmetic, item->blame.open_if_down);
  }
  Arena arena = {0};
  Pnk__ScenarioResult message = PNK__SCENARIO_RESULT__INIT;
  message.stop = result->stop;
  KEEP(message, next_depths, next_depths, &arena);
  KEEP(message, steps, steps, &arena);
  KEEP(message, blamed, blamed, &arena);
  message.amounts = finish_numbers(&packer, &arena);
  PACK_LIST_ITEM(Pnk__ScenarioResults, PNK__SCENARIO_RESULTS__INIT, results, &message, out);
  arena_release(&arena);
}

// Loosely, since a sum of floats can be a little above 1.
static Amount unpack_probability(NumberUnpacker *amounts, const Arithmetic *arithmetic) {
  Amount amount = unpack_amount(amounts, arithmetic);
  amounts->is_flawed |= amount_value(arithmetic, amount) >= 2;
  return amount;
}

static bool decode_result(const Pnk__ScenarioResult *message, const ScenarioJob *job, size_t risk_count,
                          Arithmetic *arithmetic, ScenarioResult *result) {
  result->stop = message->stop;
  if (message->stop != NOT_STOPPED)
    return message->stop <= STOP_INTERRUPT;
  if (message->n_next_depths != job->pair_count || message->n_steps != job->pair_count)
    return false;
  NumberUnpacker amounts = {.message = message->amounts};
  for (size_t i = 0; i < job->pair_count; i++) {
    Amount loss = unpack_probability(&amounts, arithmetic), open = unpack_probability(&amounts, arithmetic);
    PUSH(result->pairs, {{loss, open}, message->next_depths[i], message->steps[i]});
  }
  for (size_t i = 0; i < message->n_blamed; i++) {
    Amount if_down = unpack_probability(&amounts, arithmetic),
           if_up = unpack_probability(&amounts, arithmetic);
    PUSH(result->blames, {message->blamed[i], {if_down, if_up, unpack_probability(&amounts, arithmetic)}});
  }
  return has_unpacked_all(&amounts) && are_below(message->blamed, message->n_blamed, risk_count);
}

bool decode_scenario_results(const Bytes *bytes, const ScenarioJob *jobs, size_t count, size_t risk_count,
                             Arithmetic *arithmetic, ScenarioResult *results, Error *error) {
  Arena arena = {0};
  const Pnk__ScenarioResults *list =
      unpack_message(&pnk__scenario_results__descriptor, bytes->items, bytes->count, &arena, error);
  bool is_valid = list && list->n_results == count;
  for (size_t i = 0; is_valid && i < count; i++)
    is_valid = decode_result(list->results[i], &jobs[i], risk_count, arithmetic, &results[i]);
  arena_release(&arena);
  return is_valid || malformed(error, "results that do not fit their scenario jobs");
}
