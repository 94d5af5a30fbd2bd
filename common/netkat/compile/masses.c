#include "common/netkat/compile/masses.h"

#include "common/markov/integers.h"

#include <math.h>

void masses_init(Masses *masses, Diagrams *diagrams) {
  *masses = (Masses){.diagrams = diagrams, .weights = diagrams->weights};
  mpq_init(masses->scratch);
}

void masses_release(Masses *masses) {
  FOR_EACH (integer, masses->integers)
    mpz_clear(integer);
  RELEASE(masses->integers);
  RELEASE(masses->reals);
  RELEASE(masses->formulas);
  RELEASE(masses->expansion);
  memo_release(&masses->decays);
  memo_release(&masses->common_denominators);
  mpq_clear(masses->scratch);
}

static mpq_srcptr fraction_of(const Masses *masses, Rational number) {
  return rational_value(masses->weights->rationals, number);
}

// Of all weights in the diagram, as a whole number.
static Rational common_denominator(Masses *masses, Fdd fdd) {
  MemoKey key = {fdd, 0, 0};
  Rational known = memo_find(&masses->common_denominators, key);
  if (known != NO_RATIONAL)
    return known;
  const FddNode *node = fdd_node(masses->diagrams, fdd);
  Rational multiple = is_leaf(node) ? RATIONAL_ONE : common_denominator(masses, node->otherwise);
  for (size_t i = 0; i < node->count; i++) {
    mpz_srcptr factor =
        is_leaf(node)
            ? mpq_denref(fraction_of(masses, leaf_outcomes(node)[i].weight))
            : mpq_numref(fraction_of(masses, common_denominator(masses, node_branches(node)[i].child)));
    if (!mpz_divisible_p(mpq_numref(fraction_of(masses, multiple)), factor)) {
      mpq_set(masses->scratch, fraction_of(masses, multiple));
      mpz_lcm(mpq_numref(masses->scratch), mpq_numref(masses->scratch), factor);
      multiple = rational_intern(masses->weights->rationals, masses->scratch);
    }
  }
  return memo_store(&masses->common_denominators, key, multiple);
}

static void cover_totals(Masses *masses, const Timeline *timeline, mpz_ptr multiple) {
  if (!timeline->has_shares) {
    for (uint32_t count = 2; count <= timeline->arm_count; count++)
      mpz_lcm_ui(multiple, multiple, count);
    return;
  }
  Memo seen = {0};
  Handles totals = {0};
  PUSH(totals, RATIONAL_ZERO);
  FOR_EACH (event, timeline->events)
    for (size_t i = event->arm == NO_ARM ? 0 : totals.count; i--;) {
      Rational total = rational_add(masses->weights->rationals, totals.items[i], event->share);
      if (memo_find(&seen, (MemoKey){total, 0, 0}) != NO_HANDLE)
        continue;
      PUSH(totals, memo_store(&seen, (MemoKey){total, 0, 0}, total));
      raise_to_multiple(multiple, mpq_numref(fraction_of(masses, total)));
    }
  RELEASE(totals);
  memo_release(&seen);
}

Denominators denominators_of(Masses *masses, const Timeline *timeline) {
  Denominators found = {0};
  mpz_inits(found.of_totals, found.product, found.primes, NULL);
  if (masses->weights->kind != EXACT_WEIGHTS)
    return found;
  mpz_set_ui(found.of_totals, 1);
  cover_totals(masses, timeline, found.of_totals);
  mpz_set(found.product, found.of_totals);
  mpz_set(found.primes, found.of_totals);
  FOR_EACH (event, timeline->events) {
    PUSH(found.by_event, common_denominator(masses, event->fdd));
    mpz_srcptr factor = mpq_numref(fraction_of(masses, LAST(found.by_event)));
    mpz_mul(found.product, found.product, factor);
    raise_to_multiple(found.primes, factor);
  }
  return found;
}

void denominators_release(Denominators *denominators) {
  RELEASE(denominators->by_event);
  mpz_clears(denominators->of_totals, denominators->product, denominators->primes, NULL);
}

// Valid until the next mass is made.
static mpz_ptr integer_of(const Masses *masses, Mass mass) { return &masses->integers.items[mass]; }

// In exact weights, `value` is 0 or 1.
static Mass new_mass(Masses *masses, Weight value) {
  Mass mass = (Mass)masses->count;
  masses->count += masses->width;
  if (masses->weights->kind == ROUNDED_WEIGHTS) {
    RESERVE(masses->reals, masses->count);
    for (size_t i = mass; i < masses->count; i++)
      masses->reals.items[i] = weight_value(masses->weights, value);
  } else if (masses->weights->kind == SYMBOLIC_WEIGHTS) {
    RESERVE(masses->formulas, masses->count);
    for (size_t i = mass; i < masses->count; i++)
      masses->formulas.items[i] = value;
  } else {
    if (mass == masses->integers.count) {
      PUSH(masses->integers, {0});
      mpz_init(&LAST(masses->integers));
    }
    mpz_set_ui(integer_of(masses, mass), value == RATIONAL_ONE);
  }
  return mass;
}

void masses_restart(Masses *masses, const Denominators *denominators) {
  masses->denominators = denominators;
  masses->count = masses->expansion.count = 0;
  masses->width = 1;
  new_mass(masses, RATIONAL_ONE);
}

typedef struct {
  long double least, most;
} Totals;

static Totals range_of_totals(const Masses *masses, const Timeline *timeline) {
  Totals totals = {INFINITY, 0};
  FOR_EACH (event, timeline->events)
    if (event->arm != NO_ARM) {
      long double share = fraction_to_float(fraction_of(masses, event->share));
      totals = (Totals){fminl(totals.least, share), totals.most + share};
    }
  return totals;
}

bool can_expand_masses(const Masses *masses, const Timeline *timeline) {
  Totals totals = range_of_totals(masses, timeline);
  return totals.least > 0x1p-200L && totals.most < 0x1p200L;
}

void masses_restart_expanded(Masses *masses, const Timeline *timeline) {
  Totals totals = range_of_totals(masses, timeline);
  expand_reciprocal(totals.least, totals.most, &masses->expansion);
  memo_clear(&masses->decays);
  masses->count = 0;
  masses->width = masses->expansion.count;
  new_mass(masses, RATIONAL_ONE);
}

static Weight weight_of_float(Masses *masses, long double value) {
  return weight_of_constant(masses->weights, rational_from_float(masses->weights->rationals, value));
}

Mass mass_zero(Masses *masses) { return new_mass(masses, RATIONAL_ZERO); }

Mass mass_of_weight(Masses *masses, uint32_t position, Weight weight) {
  if (masses->weights->kind != EXACT_WEIGHTS)
    return new_mass(masses, weight);
  Mass mass = mass_zero(masses);
  scale_to_integer(integer_of(masses, mass), fraction_of(masses, weight),
                   mpq_numref(fraction_of(masses, masses->denominators->by_event.items[position])));
  return mass;
}

Mass mass_of_reciprocal(Masses *masses, Rational total) {
  Rational reciprocal = rational_divide(masses->weights->rationals, RATIONAL_ONE, total);
  if (masses->weights->kind != EXACT_WEIGHTS)
    return new_mass(masses, weight_of_constant(masses->weights, reciprocal));
  Mass mass = mass_zero(masses);
  scale_to_integer(integer_of(masses, mass), fraction_of(masses, reciprocal),
                   masses->denominators->of_totals);
  return mass;
}

Mass mass_of_decay(Masses *masses, Rational share) {
  MemoKey key = {share, 0, 0};
  Mass mass = memo_find(&masses->decays, key);
  if (mass != NO_HANDLE)
    return mass;
  mass = mass_zero(masses);
  for (size_t i = 0; i < masses->width; i++) {
    long double decay = decay_of(masses->expansion.items[i], fraction_to_float(fraction_of(masses, share)));
    if (masses->weights->kind == ROUNDED_WEIGHTS)
      masses->reals.items[mass + i] = real_make(decay, 0);
    else
      masses->formulas.items[mass + i] = weight_of_float(masses, decay);
  }
  return memo_store(&masses->decays, key, mass);
}

void mass_add_product(Masses *masses, Mass sum, Mass a, Mass b) {
  if (masses->weights->kind == ROUNDED_WEIGHTS) {
    Real *reals = masses->reals.items;
    for (size_t i = 0; i < masses->width; i++)
      real_add_product(&reals[sum + i], reals[a + i], reals[b + i]);
  } else if (masses->weights->kind == SYMBOLIC_WEIGHTS) {
    Weight *formulas = masses->formulas.items;
    for (size_t i = 0; i < masses->width; i++)
      formulas[sum + i] =
          weight_multiply_add(masses->weights, formulas[a + i], formulas[b + i], formulas[sum + i]);
  } else {
    mpz_addmul(integer_of(masses, sum), integer_of(masses, a), integer_of(masses, b));
  }
}

// A gcd with the small `primes` takes linear time, and one with the denominator quadratic. Squaring the
// divisor takes out a high power of a prime in few rounds.
static Rational in_lowest_terms(Masses *masses, Mass numerator) {
  mpz_ptr divisor = integer_of(masses, mass_zero(masses));
  mpz_ptr above = mpq_numref(masses->scratch);
  mpz_ptr below = mpq_denref(masses->scratch);
  mpz_set(above, integer_of(masses, numerator));
  mpz_set(below, masses->denominators->product);
  for (mpz_set(divisor, masses->denominators->primes);; mpz_mul(divisor, divisor, divisor)) {
    mpz_gcd(divisor, above, divisor);
    mpz_gcd(divisor, below, divisor);
    if (mpz_cmp_ui(divisor, 1) == 0)
      return rational_intern(masses->weights->rationals, masses->scratch);
    mpz_divexact(above, above, divisor);
    mpz_divexact(below, below, divisor);
  }
}

static Mass sum_expansion(Masses *masses, Mass mass) {
  Mass sum = mass_zero(masses);
  for (size_t i = 0; i < masses->width; i++) {
    long double weight = masses->expansion.items[i].weight;
    if (masses->weights->kind == ROUNDED_WEIGHTS)
      real_add_product(&masses->reals.items[sum], masses->reals.items[mass + i], real_make(weight, 0));
    else
      masses->formulas.items[sum] =
          weight_multiply_add(masses->weights, masses->formulas.items[mass + i],
                              weight_of_float(masses, weight), masses->formulas.items[sum]);
  }
  return sum;
}

Weight mass_to_weight(Masses *masses, Mass mass) {
  if (masses->expansion.count)
    mass = sum_expansion(masses, mass);
  if (masses->weights->kind == EXACT_WEIGHTS)
    return in_lowest_terms(masses, mass);
  return masses->weights->kind == ROUNDED_WEIGHTS ? weight_of_real(masses->weights, masses->reals.items[mass])
                                                  : masses->formulas.items[mass];
}
