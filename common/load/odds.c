#include "common/load/odds.h"

void odds_sums_init(OddsSums *sums) {
  for (size_t i = 0; i < ODDS_SUM_COUNT; i++)
    mpq_init(sums->items[i]);
}

void odds_sums_release(OddsSums *sums) {
  for (size_t i = 0; i < ODDS_SUM_COUNT; i++)
    mpq_clear(sums->items[i]);
}

Odds odds_of(const LoadQuestion *question) {
  // A product of MOST_FAILURES odds between these, and the intact network's probability, stays within the
  // range of a long double. Beyond them the sums are exact.
  static const long double LEAST = 1e-70L;
  static const long double MOST = 1e70L;
  static const long double LEAST_INTACT = 1e-500L;
  const Risks *risks = &question->risks;
  Rationals *table = rationals_extend(question->topology->rationals);
  Odds odds = {question, {question->is_exact, table}, .by_risk = allocate(risks->count, sizeof(Amount))};
  long double intact = 1;
  for (size_t i = 0; i < risks->count; i++) {
    Rational fail = risks->items[i].probability;
    bool is_as_before = i && fail == risks->items[i - 1].probability;
    odds.by_risk[i] = is_as_before
                          ? odds.by_risk[i - 1]
                          : (Amount){.exact = rational_divide(table, fail, rational_complement(table, fail))};
    long double rounded = fraction_to_float(rational_value(table, odds.by_risk[i].exact));
    intact /= 1 + rounded;
    odds.arithmetic.is_exact |= rounded < LEAST || rounded > MOST || intact < LEAST_INTACT;
  }
  for (size_t i = 0; i < risks->count; i++)
    odds.by_risk[i] = amount_of(&odds.arithmetic, odds.by_risk[i].exact);
  mpq_init(odds.product);
  return odds;
}

void odds_release(Odds *odds) {
  free(odds->by_risk);
  rationals_free(odds->arithmetic.rationals);
  mpq_clear(odds->product);
}

void add_scenario_odds(Odds *odds, const Scenario *scenario, const bool has_harm[HARM_COUNT],
                       OddsSums *sums) {
  if (!odds->arithmetic.is_exact) {
    long double product = 1;
    for (uint32_t i = 0; i < scenario->count; i++)
      product *= odds->by_risk[scenario->risks[i]].rounded;
    for (size_t harm = 0; harm < HARM_COUNT; harm++)
      odds->rounded[2 * harm + has_harm[harm]] += product;
    return;
  }
  // The sums without a harm are needed only to keep rounding away from 1.
  if (!has_harm[HARM_OVERLOAD] && !has_harm[HARM_LOSS])
    return;
  mpq_set_ui(odds->product, 1, 1);
  for (uint32_t i = 0; i < scenario->count; i++)
    mpq_mul(odds->product, odds->product,
            rational_value(odds->arithmetic.rationals, odds->by_risk[scenario->risks[i]].exact));
  for (size_t harm = 0; harm < HARM_COUNT; harm++)
    if (has_harm[harm])
      mpq_add(sums->items[2 * harm + 1], sums->items[2 * harm + 1], odds->product);
}

void flush_odds(Odds *odds, OddsSums *sums) {
  Rationals *table = odds->arithmetic.rationals;
  for (size_t i = 0; i < ODDS_SUM_COUNT; i++) {
    mpq_add(sums->items[i], sums->items[i],
            rational_value(table, rational_from_float(table, odds->rounded[i])));
    odds->rounded[i] = 0;
  }
}

// Carries the probabilities of exactly 0 to `most` failures through the risks, over one denominator.
static void bound_exactly(const LoadQuestion *question, const OddsSums *sums, uint32_t most, Rationals *table,
                          ProbabilityBounds *bounds) {
  mpz_t exactly[MOST_FAILURES + 1];
  mpz_t survives;
  mpq_t intact;
  mpq_t tried;
  for (uint32_t j = 0; j <= most; j++)
    mpz_init_set_ui(exactly[j], j == 0);
  mpz_init(survives);
  mpq_inits(intact, tried, NULL);
  mpq_set_ui(intact, 1, 1);
  for (size_t i = 0; i < question->risks.count; i++) {
    mpq_srcptr fail = rational_value(table, question->risks.items[i].probability);
    mpz_sub(survives, mpq_denref(fail), mpq_numref(fail));
    for (uint32_t j = most; j; j--) {
      mpz_mul(exactly[j], exactly[j], survives);
      mpz_addmul(exactly[j], exactly[j - 1], mpq_numref(fail));
    }
    mpz_mul(exactly[0], exactly[0], survives);
    mpz_mul(mpq_numref(intact), mpq_numref(intact), survives);
    mpz_mul(mpq_denref(intact), mpq_denref(intact), mpq_denref(fail));
  }
  mpz_set(mpq_denref(tried), mpq_denref(intact));
  for (uint32_t j = 0; j <= most; j++) {
    mpz_add(mpq_numref(tried), mpq_numref(tried), exactly[j]);
    mpz_clear(exactly[j]);
  }
  mpq_canonicalize(tried);
  mpq_canonicalize(intact);
  Rational untried = rational_complement(table, rational_intern(table, tried));
  for (size_t harm = 0; harm < HARM_COUNT; harm++) {
    mpq_mul(tried, intact, sums->items[2 * harm + 1]);
    bounds[harm].lower = rational_intern(table, tried);
    bounds[harm].upper = rational_add(table, bounds[harm].lower, untried);
  }
  mpq_clears(intact, tried, NULL);
  mpz_clear(survives);
}

// Of a probability and its complement, the smaller is known to more decimal places.
static Rational from_smaller(Rationals *table, long double probability, long double complement) {
  return probability <= complement ? rational_from_float(table, probability)
                                   : rational_complement(table, rational_from_float(table, complement));
}

static void bound_in_floats(const LoadQuestion *question, const OddsSums *sums, uint32_t most,
                            Rationals *table, ProbabilityBounds *bounds) {
  long double exactly[MOST_FAILURES + 1] = {1};
  long double intact = 1;
  long double untried = 0;
  for (size_t i = 0; i < question->risks.count; i++) {
    Rational probability = question->risks.items[i].probability;
    long double fails = fraction_to_float(rational_value(table, probability));
    long double survives = complement_to_float(rational_value(table, probability));
    untried += exactly[most] * fails;
    for (uint32_t j = most; j; j--)
      exactly[j] = exactly[j] * survives + exactly[j - 1] * fails;
    exactly[0] *= survives;
    intact *= survives;
  }
  for (size_t harm = 0; harm < HARM_COUNT; harm++) {
    long double harmed = intact * fraction_to_float(sums->items[2 * harm + 1]);
    long double safe = intact * fraction_to_float(sums->items[2 * harm]);
    bounds[harm] = (ProbabilityBounds){from_smaller(table, harmed, safe + untried),
                                       from_smaller(table, harmed + untried, safe)};
  }
}

void bound_harms(const Odds *odds, const OddsSums *sums, uint32_t max_failures, Rationals *table,
                 ProbabilityBounds bounds[HARM_COUNT]) {
  (odds->arithmetic.is_exact ? bound_exactly : bound_in_floats)(odds->question, sums, max_failures, table,
                                                                bounds);
}
