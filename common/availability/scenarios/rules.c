#include "common/availability/scenarios/rules.h"

// Asking whether to stop reads the clock, so it is done about once in a millisecond.
enum { EFFORT_OF_A_STEP = 64, EFFORT_BETWEEN_POLLS = 1 << 15 };
// Leaves room in a Length to add two of them.
enum { LIMIT_BITS = 126 };

static Length to_length(mpz_srcptr number) {
  Length length = 0;
  mpz_export(&length, NULL, -1, sizeof length, 0, 0, number);
  return length;
}

static bool scale_lengths(SearchRules *rules, Error *error) {
  const Topology *topology = rules->topology;
  mpz_t scale, limit, length;
  mpz_inits(scale, limit, length, NULL);
  mpz_set_ui(scale, 1);
  FOR_EACH (given, topology->lengths)
    mpz_lcm(scale, scale, mpq_denref(rational_value(topology->rationals, *given)));
  mpq_srcptr within = rational_value(topology->rationals, rules->question->within);
  mpz_mul(limit, mpq_numref(within), scale);
  mpz_fdiv_q(limit, limit, mpq_denref(within));
  bool fits = mpz_sizeinbase(limit, 2) <= LIMIT_BITS;
  rules->limit = fits ? to_length(limit) : 0;
  for (LinkIndex link = 0; fits && link < topology->links.count; link++) {
    Rational given = topology->lengths.count ? topology->lengths.items[link] : RATIONAL_ONE;
    scale_to_integer(length, rational_value(topology->rationals, given), scale);
    rules->lengths[link] = mpz_cmp(length, limit) > 0 ? rules->limit + 1 : to_length(length);
  }
  mpz_clears(scale, limit, length, NULL);
  return fits || bad_input(error, "--within is more than 37 digits long in the unit that all lengths are "
                                  "multiples of: lower it, or round the lengths");
}

bool rules_init(SearchRules *rules, const AvailabilityQuestion *question, bool is_exact, Error *error) {
  const Topology *topology = question->topology;
  const Risks *risks = question->risks;
  *rules = (SearchRules){
      .question = question,
      .topology = topology,
      .risks = risks,
      .arithmetic = {is_exact, rationals_extend(topology->rationals)},
      .fails = allocate(risks->count, sizeof(Amount)),
      .holds = allocate(risks->count, sizeof(Amount)),
      .status = allocate_zeroed(risks->count, sizeof(uint8_t)),
      .is_via = allocate(topology->switches.count, sizeof(bool)),
      .lengths = allocate_zeroed(topology->links.count, sizeof(Length)),
      .budget = UNLIMITED,
  };
  Arithmetic *arithmetic = &rules->arithmetic;
  for (RiskIndex risk = 0; risk < risks->count; risk++) {
    Rational fail = risks->items[risk].probability;
    rules->fails[risk] = amount_of(arithmetic, fail);
    rules->holds[risk] = amount_of(arithmetic, rational_complement(arithmetic->rationals, fail));
  }
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    rules->is_via[at] = !question->via.count;
  FOR_EACH (via, question->via)
    rules->is_via[*via] = true;
  if (question->within == NO_RATIONAL || scale_lengths(rules, error))
    return true;
  rules_release(rules);
  return false;
}

void rules_release(SearchRules *rules) {
  rationals_free(rules->arithmetic.rationals);
  free(rules->fails);
  free(rules->holds);
  free(rules->status);
  free(rules->is_via);
  free(rules->lengths);
  *rules = (SearchRules){0};
}

bool take_step(SearchRules *rules, size_t bytes) {
  if (bytes + (rules->arithmetic.is_exact ? rationals_bytes(rules->arithmetic.rationals) : 0) >
      rules->budget.memory)
    rules->stop = STOP_MEMORY;
  rules->steps++;
  rules->effort += EFFORT_OF_A_STEP;
  if (rules->effort >= EFFORT_BETWEEN_POLLS && !rules->stop) {
    rules->effort = 0;
    rules->stop = poll_budget(&rules->budget);
  }
  return !rules->stop;
}
