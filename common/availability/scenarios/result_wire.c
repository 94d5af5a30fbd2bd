#include "common/availability/scenarios/result_wire.h"

#include "common/wire/weights.h"
#include "proto/availability.pb-c.h"

#include <math.h>

enum { DIGIT_BITS = 64, AMOUNTS_PER_PAIR = 2, AMOUNTS_PER_BLAME = 3 };

typedef struct {
  const Arithmetic *arithmetic;
  Words digits;
  VECTOR(int32_t) exponents;
  Handles positions;
  WeightWriter fractions;
} AmountWriter;

static void write_amount(AmountWriter *writer, Amount amount) {
  if (writer->arithmetic->is_exact) {
    PUSH(writer->positions, write_weight(&writer->fractions, handle_of(amount)));
    return;
  }
  int exponent;
  PUSH(writer->digits, (uint64_t)(frexpl(amount.value, &exponent) * 0x1p64L));
  PUSH(writer->exponents, exponent - DIGIT_BITS);
}

void encode_scenario_result(const ScenarioResult *result, const Arithmetic *arithmetic, Bytes *out) {
  AmountWriter writer = {.arithmetic = arithmetic};
  Handles next_depths = {0}, blamed = {0};
  Words steps = {0};
  FOR_EACH (pair, result->pairs) {
    PUSH(next_depths, pair->next_depth);
    PUSH(steps, pair->steps);
    write_amount(&writer, pair->range.loss);
    write_amount(&writer, pair->range.open);
  }
  FOR_EACH (item, result->blames) {
    PUSH(blamed, item->risk);
    write_amount(&writer, item->blame.loss_if_down);
    write_amount(&writer, item->blame.loss_if_up);
    write_amount(&writer, item->blame.open_if_down);
  }
  Pnk__ScenarioResult message = PNK__SCENARIO_RESULT__INIT, *only = &message;
  message.stop = result->stop;
  LEND(message, next_depths, next_depths);
  LEND(message, steps, steps);
  LEND(message, blamed, blamed);
  LEND(message, digits, writer.digits);
  LEND(message, exponents, writer.exponents);
  LEND(message, positions, writer.positions);
  message.fractions = finish_weights(&writer.fractions, arithmetic->rationals);
  // Protobuf reads two lists end to end as one list.
  Pnk__ScenarioResults list = PNK__SCENARIO_RESULTS__INIT;
  list.n_results = 1;
  list.results = &only;
  pack_message(&list.base, out);
  RELEASE(next_depths);
  RELEASE(blamed);
  RELEASE(steps);
  RELEASE(writer.digits);
  RELEASE(writer.exponents);
  RELEASE(writer.positions);
  weight_writer_release(&writer.fractions);
}

// NULL unless there are `count`, and all are probabilities, give or take rounding.
static Amount *read_amounts(const Pnk__ScenarioResult *message, size_t count, Arithmetic *arithmetic,
                            Arena *arena, Error *error) {
  bool is_exact = arithmetic->is_exact;
  if (is_exact ? message->n_positions != count : message->n_digits != count || message->n_exponents != count)
    return NULL;
  const Rational *fractions =
      is_exact ? read_weights(message->fractions, arithmetic->rationals, TRUST_ARITHMETIC, arena, error)
               : NULL;
  Amount *amounts = allocate(count, sizeof *amounts);
  size_t read = 0;
  for (; fractions && read < count && message->positions[read] < message->fractions->n_lengths / 2; read++)
    amounts[read] = (Amount){fractions[message->positions[read]]};
  for (; !is_exact && read < count && message->exponents[read] <= 1 - DIGIT_BITS; read++)
    amounts[read] = (Amount){ldexpl(message->digits[read], message->exponents[read])};
  if (read == count)
    return amounts;
  free(amounts);
  return NULL;
}

static bool decode_result(const Pnk__ScenarioResult *message, const ScenarioJob *job, size_t risk_count,
                          Arithmetic *arithmetic, Arena *arena, ScenarioResult *result, Error *error) {
  result->stop = message->stop;
  if (message->stop != NOT_STOPPED)
    return message->stop <= STOP_INTERRUPT;
  if (message->n_next_depths != job->pair_count || message->n_steps != job->pair_count)
    return false;
  size_t count = AMOUNTS_PER_PAIR * job->pair_count + AMOUNTS_PER_BLAME * message->n_blamed;
  Amount *amounts = read_amounts(message, count, arithmetic, arena, error), *next = amounts;
  if (!amounts)
    return false;
  RESERVE(result->pairs, job->pair_count);
  for (size_t i = 0; i < job->pair_count; i++, next += AMOUNTS_PER_PAIR)
    PUSH(result->pairs, {{next[0], next[1]}, message->next_depths[i], message->steps[i]});
  for (size_t i = 0; i < message->n_blamed && message->blamed[i] < risk_count; i++, next += AMOUNTS_PER_BLAME)
    PUSH(result->blames, {message->blamed[i], {next[0], next[1], next[2]}});
  free(amounts);
  return result->blames.count == message->n_blamed;
}

bool decode_scenario_results(const Bytes *bytes, const ScenarioJob *jobs, size_t count, size_t risk_count,
                             Arithmetic *arithmetic, ScenarioResult *results, Error *error) {
  Arena arena = {0};
  const Pnk__ScenarioResults *list =
      unpack_message(&pnk__scenario_results__descriptor, bytes->items, bytes->count, &arena, error);
  bool is_valid = list && list->n_results == count;
  for (size_t i = 0; is_valid && i < count; i++)
    is_valid = decode_result(list->results[i], &jobs[i], risk_count, arithmetic, &arena, &results[i], error);
  arena_release(&arena);
  return is_valid || malformed(error, "results that do not fit their scenario jobs");
}
