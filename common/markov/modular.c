// The matrix is (P - L)(I - U), where P holds the pivots. The prime is small enough for a whole row of
// products to fit 128 bits, so each sum is reduced once.
#include "common/markov/modular.h"

#include "common/markov/ordering.h"

#include <stdbool.h>

typedef unsigned __int128 Wide;

static uint64_t multiply(uint64_t a, uint64_t b, uint64_t prime) { return (uint64_t)((Wide)a * b % prime); }

static uint64_t invert(uint64_t residue, uint64_t prime) {
  int64_t cofactor = 0;
  int64_t next_cofactor = 1;
  for (uint64_t remainder = prime, next = residue; next;) {
    uint64_t quotient = remainder / next;
    uint64_t rest = remainder % next;
    int64_t rest_cofactor = cofactor - (int64_t)quotient * next_cofactor;
    remainder = next, next = rest;
    cofactor = next_cofactor, next_cofactor = rest_cofactor;
  }
  return (uint64_t)(cofactor < 0 ? cofactor + (int64_t)prime : cofactor);
}

static uint64_t first_prime(uint32_t size) {
  if (size < 1U << 12)
    return (1ULL << 58) - 27;
  return size < 1U << 20 ? (1ULL << 54) - 33 : (1ULL << 48) - 59;
}

static uint64_t previous_prime(uint64_t prime) {
  mpz_t candidate;
  mpz_init_set_ui(candidate, prime);
  do
    mpz_sub_ui(candidate, candidate, 2);
  while (!mpz_probab_prime_p(candidate, 25));
  prime = mpz_get_ui(candidate);
  mpz_clear(candidate);
  return prime;
}

// False if the prime divides the pivot.
static bool factor_row(ModularFactors *factors, const IntegerBlock *block, uint32_t row, Wide *sums) {
  const Fill *fill = &factors->fill;
  const size_t *starts = fill->factors.starts.items;
  const uint32_t *columns = fill->factors.columns.items;
  uint64_t *entries = factors->entries;
  uint64_t prime = factors->prime;
  uint32_t source = fill->order[row];
  for (size_t i = starts[row]; i < starts[row + 1]; i++)
    sums[columns[i]] = 0;
  sums[row] = prime - mpz_fdiv_ui(block->diagonal + source, prime);
  for (size_t i = block->pattern.starts.items[source]; i < block->pattern.starts.items[source + 1]; i++)
    sums[fill->ranks[block->pattern.columns.items[i]]] += mpz_fdiv_ui(block->weights + i, prime);
  for (size_t i = starts[row]; i < fill->middles[row]; i++) {
    uint32_t above = columns[i];
    uint64_t weight = entries[i] = (uint64_t)(sums[above] % prime);
    for (size_t j = fill->middles[above], end = starts[above + 1]; j < end; j++)
      sums[columns[j]] += (Wide)weight * entries[j];
  }
  uint64_t negated_pivot = (uint64_t)(sums[row] % prime);
  if (!negated_pivot)
    return false;
  uint64_t inverse = factors->inverse_pivots[row] = invert(prime - negated_pivot, prime);
  for (size_t i = fill->middles[row]; i < starts[row + 1]; i++)
    entries[i] = multiply((uint64_t)(sums[columns[i]] % prime), inverse, prime);
  return true;
}

ModularFactors modular_factor(const IntegerBlock *block) {
  uint32_t size = block->pattern.size;
  uint32_t *pivots = ordering_find(&block->pattern).pivots;
  ModularFactors factors = {.prime = first_prime(size), .fill = fill_find(&block->pattern, pivots)};
  free(pivots);
  factors.entries = allocate(factors.fill.factors.columns.count, sizeof(uint64_t));
  factors.inverse_pivots = allocate(size, sizeof(uint64_t));
  factors.work = allocate(size, sizeof(uint64_t));
  Wide *sums = allocate(size, sizeof *sums);
  for (uint32_t row = 0; row < size;) {
    if (!factor_row(&factors, block, row++, sums)) {
      factors.prime = previous_prime(factors.prime);
      row = 0;
    }
  }
  free(sums);
  return factors;
}

static uint64_t add_dot_product(const ModularFactors *factors, size_t start, size_t end, Wide sum) {
  const uint32_t *columns = factors->fill.factors.columns.items;
  for (size_t i = start; i < end; i++)
    sum += (Wide)factors->entries[i] * factors->work[columns[i]];
  return (uint64_t)(sum % factors->prime);
}

void modular_solve(const ModularFactors *factors, uint64_t *side) {
  const Fill *fill = &factors->fill;
  const size_t *starts = fill->factors.starts.items;
  uint64_t *work = factors->work;
  for (uint32_t row = 0; row < fill->factors.size; row++)
    work[row] = multiply(add_dot_product(factors, starts[row], fill->middles[row], side[fill->order[row]]),
                         factors->inverse_pivots[row], factors->prime);
  for (uint32_t row = fill->factors.size; row--;)
    side[fill->order[row]] = work[row] =
        add_dot_product(factors, fill->middles[row], starts[row + 1], work[row]);
}

void modular_release(ModularFactors *factors) {
  fill_release(&factors->fill);
  free(factors->entries);
  free(factors->inverse_pivots);
  free(factors->work);
}
