// A sum is built from the shortest denominators to the longest, and those of about one length are first made
// equal. States at the same depth then come to share a denominator, and a term costs one multiplication.
#include "common/markov/exact_values.h"

#include "common/base/tuning.h"

void adder_init(Adder *adder, size_t exit_count) {
  *adder = (Adder){.slots = allocate_zeroed(exit_count, sizeof *adder->slots)};
  mpz_inits(adder->multiple, adder->factor, adder->scratch, NULL);
}

void adder_release(Adder *adder) {
  RELEASE(adder->terms);
  free(adder->slots);
  mpz_clears(adder->multiple, adder->factor, adder->scratch, NULL);
}

void clear_shares(Values *values) {
  FOR_EACH (share, values->shares)
    mpz_clear(share->numerator);
  RELEASE(values->shares);
}

void end_use(Values *values) {
  if (--values->uses)
    return;
  clear_shares(values);
  mpz_clear(values->denominator);
}

mpz_ptr numerator_for(Adder *adder, Values *values, uint32_t exit) {
  uint32_t *slot = &adder->slots[exit - EXIT];
  if (*slot >= values->shares.count || values->shares.items[*slot].exit != exit) {
    *slot = (uint32_t)values->shares.count;
    PUSH(values->shares, (Share){.exit = exit});
    mpz_init(LAST(values->shares).numerator);
  }
  return values->shares.items[*slot].numerator;
}

// Valid until `factor` is next written.
static mpz_srcptr whole_weight(Adder *adder, const Term *term, mpz_srcptr scale) {
  if (are_equal(mpq_denref(&term->weight), scale))
    return mpq_numref(&term->weight);
  scale_to_integer(adder->factor, &term->weight, scale);
  return adder->factor;
}

// The same values, over a multiple of their denominator.
static void raise_denominator(Adder *adder, Values *values, mpz_srcptr multiple) {
  if (are_equal(values->denominator, multiple))
    return;
  if (values->shares.count)
    mpz_divexact(adder->scratch, multiple, values->denominator);
  FOR_EACH (share, values->shares)
    mpz_mul(share->numerator, share->numerator, adder->scratch);
  mpz_set(values->denominator, multiple);
}

static void add_term(Adder *adder, const Term *term, mpz_srcptr scale, Values *sum) {
  Values *known = term->values;
  mpz_srcptr factor = whole_weight(adder, term, scale);
  if (known->uses > 1 && mpz_size(sum->denominator) <= known->own_size + NEAR_DENOMINATOR_LIMBS) {
    raise_denominator(adder, known, sum->denominator);
  } else if (!are_equal(known->denominator, sum->denominator)) {
    mpz_divexact(adder->scratch, sum->denominator, known->denominator);
    mpz_mul(adder->factor, factor, adder->scratch);
    factor = adder->factor;
  }
  FOR_EACH (share, known->shares)
    mpz_addmul(numerator_for(adder, sum, share->exit), factor, share->numerator);
  if (known->reduced_size > sum->reduced_size)
    sum->reduced_size = known->reduced_size;
  end_use(known);
}

static void add_shortest_terms(Adder *adder, mpz_srcptr scale, Values *sum) {
  size_t shortest = SIZE_MAX;
  FOR_EACH (term, adder->terms)
    shortest = term->values->own_size < shortest ? term->values->own_size : shortest;
  mpz_set(adder->multiple, sum->denominator);
  FOR_EACH (term, adder->terms)
    if (term->values->own_size <= shortest + NEAR_DENOMINATOR_LIMBS)
      raise_to_multiple(adder->multiple, term->values->denominator);
  raise_denominator(adder, sum, adder->multiple);
  size_t left = 0;
  FOR_EACH (term, adder->terms) {
    if (term->values->own_size <= shortest + NEAR_DENOMINATOR_LIMBS)
      add_term(adder, term, scale, sum);
    else
      adder->terms.items[left++] = *term;
  }
  adder->terms.count = left;
}

void sum_terms(Adder *adder, mpz_srcptr scale, Values *sum) {
  mpz_init_set_ui(sum->denominator, 1);
  size_t left = 0;
  FOR_EACH (term, adder->terms) {
    if (term->values) {
      adder->terms.items[left++] = *term;
      continue;
    }
    mpz_ptr numerator = numerator_for(adder, sum, term->exit);
    mpz_add(numerator, numerator, whole_weight(adder, term, scale));
  }
  for (adder->terms.count = left; adder->terms.count;)
    add_shortest_terms(adder, scale, sum);
}

static void reduce(Adder *adder, Values *values) {
  mpz_set(adder->factor, values->denominator);
  FOR_EACH (share, values->shares)
    mpz_gcd(adder->factor, adder->factor, share->numerator);
  FOR_EACH (share, values->shares)
    mpz_divexact(share->numerator, share->numerator, adder->factor);
  mpz_divexact(values->denominator, values->denominator, adder->factor);
}

// A gcd costs far more than a sum. So it waits until the denominator has doubled in length.
void consider_reducing(Adder *adder, Values *values) {
  values->own_size = mpz_size(values->denominator);
  if (values->own_size <= 2 * values->reduced_size)
    return;
  reduce(adder, values);
  values->own_size = values->reduced_size = mpz_size(values->denominator);
}
