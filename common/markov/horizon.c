// Only the states that hold mass are visited. Exact masses are integers over one denominator.
#include "common/markov/horizon.h"

#include "common/base/real.h"
#include "common/markov/integers.h"

typedef struct {
  const Chain *chain;
  const Components *components;
  Precision precision;
  // Masses are by state, in two halves that take turns; a last one is the mass that has succeeded.
  size_t state_count, now, next, success;
  Handles holding, reached; // the states with mass in each half
  bool *is_reached;
  bool has_lost;
  Real *reals;
  mpz_ptr integers;
  mpz_t denominator, scale, factor;
} Walk;

// Where the mass that a target gets is kept, or SIZE_MAX if it can no longer succeed.
static size_t arrive_at(Walk *walk, uint32_t target) {
  if (place_of(walk->components, target) == LOSS_EXIT) {
    walk->has_lost = true;
    return SIZE_MAX;
  }
  if (is_exit(target))
    return walk->success;
  if (!walk->is_reached[target]) {
    walk->is_reached[target] = true;
    PUSH(walk->reached, target);
  }
  return walk->next + target;
}

static void spread_real(Walk *walk, size_t source, Row row) {
  Real mass = walk->reals[source];
  walk->reals[source] = REAL_ZERO;
  for (size_t i = 0; i < row.count; i++) {
    size_t sink = arrive_at(walk, row.items[i].target);
    if (sink != SIZE_MAX)
      real_add_product(&walk->reals[sink], mass, weight_value(walk->chain->weights, row.items[i].weight));
  }
}

static void spread_integer(Walk *walk, size_t source, Row row) {
  for (size_t i = 0; i < row.count; i++) {
    size_t sink = arrive_at(walk, row.items[i].target);
    if (sink == SIZE_MAX)
      continue;
    FractionView weight = weight_fraction(walk->chain->weights, row.items[i].weight);
    scale_to_integer(walk->factor, &weight, walk->scale);
    mpz_addmul(walk->integers + sink, walk->integers + source, walk->factor);
  }
  mpz_clear(walk->integers + source);
  mpz_init(walk->integers + source);
}

// The start is the row of one more state.
static Row row_of(const Walk *walk, Row start, uint32_t state) {
  return state < walk->chain->rows.ends.count ? row_at(&walk->chain->rows, state) : start;
}

static void extend_denominator(Walk *walk, Row start) {
  mpz_set_ui(walk->scale, 1);
  FOR_EACH (state, walk->holding) {
    Row row = row_of(walk, start, *state);
    for (size_t i = 0; i < row.count; i++) {
      FractionView weight = weight_fraction(walk->chain->weights, row.items[i].weight);
      raise_to_multiple(walk->scale, mpq_denref(&weight));
    }
  }
  mpz_mul(walk->denominator, walk->denominator, walk->scale);
  mpz_mul(walk->integers + walk->success, walk->integers + walk->success, walk->scale);
}

static void advance(Walk *walk, Row start) {
  if (walk->precision == EXACT)
    extend_denominator(walk, start);
  FOR_EACH (state, walk->holding)
    (walk->precision == EXACT ? spread_integer : spread_real)(walk, walk->now + *state,
                                                              row_of(walk, start, *state));
  Handles emptied = walk->holding;
  walk->holding = walk->reached;
  walk->reached = emptied;
  walk->reached.count = 0;
  walk->next = walk->now;
  walk->now = walk->state_count - walk->now;
  FOR_EACH (state, walk->holding)
    walk->is_reached[*state] = false;
}

static Rational success_so_far(const Walk *walk) {
  Rationals *rationals = walk->chain->weights->rationals;
  if (walk->precision == EXACT)
    return rational_from_integers(rationals, walk->integers + walk->success, walk->denominator);
  if (!walk->has_lost && !walk->holding.count)
    return RATIONAL_ONE;
  Real success = walk->reals[walk->success];
  Real almost_one = {1 - LDBL_EPSILON / 2, 0};
  return rational_from_real(rationals, real_at_scale(success, 0) < 1 ? success : almost_one);
}

void find_success_within(const Chain *chain, Precision precision, const Components *components, Row start,
                         size_t horizon, Handles *within) {
  size_t count = chain->rows.ends.count + 1;
  size_t integer_count = precision == EXACT ? 2 * count + 1 : 0;
  Walk walk = {.chain = chain,
               .components = components,
               .precision = precision,
               .state_count = count,
               .next = count,
               .success = 2 * count,
               .is_reached = allocate_zeroed(count, sizeof(bool)),
               .reals = allocate_zeroed(2 * count + 1 - integer_count, sizeof(Real)),
               .integers = integers_new(integer_count)};
  mpz_init_set_ui(walk.denominator, 1);
  mpz_inits(walk.scale, walk.factor, NULL);
  PUSH(walk.holding, (uint32_t)count - 1);
  if (precision == EXACT)
    mpz_set_ui(walk.integers + count - 1, 1);
  else
    walk.reals[count - 1] = REAL_ONE;
  // Neither entering the start nor taking an exit is a step.
  advance(&walk, start);
  advance(&walk, start);
  for (size_t steps = 1; steps <= horizon; steps++) {
    bool is_settled = steps > 1 && !walk.holding.count;
    advance(&walk, start);
    PUSH(*within, is_settled ? LAST(*within) : success_so_far(&walk));
  }
  mpz_clears(walk.denominator, walk.scale, walk.factor, NULL);
  integers_free(walk.integers, integer_count);
  free(walk.reals);
  free(walk.is_reached);
  RELEASE(walk.holding);
  RELEASE(walk.reached);
}
