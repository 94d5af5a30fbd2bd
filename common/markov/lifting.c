// Each solution modulo the prime gives one more digit of the answer in that base. Now and then the digits
// are read as fractions, and these are checked by substitution, so the cost follows the answer's size
// and not a bound on it.
#include "common/markov/lifting.h"

#include "common/markov/modular.h"
#include "common/markov/reconstruction.h"

typedef struct {
  const IntegerBlock *block;
  uint32_t size;
  ModularFactors factors;
  uint64_t *digits;
  mpz_ptr residuals, expansions; // side = matrix * expansions + modulus * residuals
  mpz_ptr numerators;
  mpz_t modulus, denominator, scratch;
} Lifting;

static uint64_t first_prime(uint32_t size) {
  if (size < 1U << 12)
    return (1ULL << 58) - 27;
  return size < 1U << 20 ? (1ULL << 54) - 33 : (1ULL << 48) - 59;
}

static ModularFactors factor_block(const IntegerBlock *block) {
  ModularFactors factors = modular_plan(&block->pattern);
  for (uint64_t prime = first_prime(block->pattern.size);; prime = previous_prime(prime)) {
    for (size_t i = 0; i < block->pattern.columns.count; i++)
      factors.weights[i] = mpz_fdiv_ui(block->weights + i, prime);
    for (uint32_t row = 0; row < block->pattern.size; row++)
      factors.diagonal[row] = mpz_fdiv_ui(block->diagonal + row, prime);
    if (modular_factor(&factors, prime))
      return factors;
  }
}

static void lift_one_digit(Lifting *lifting) {
  const IntegerBlock *block = lifting->block;
  uint64_t prime = lifting->factors.prime;
  uint64_t *digits = lifting->digits;
  for (uint32_t row = 0; row < lifting->size; row++)
    digits[row] = mpz_fdiv_ui(lifting->residuals + row, prime);
  modular_solve(&lifting->factors, digits);
  for (uint32_t row = 0; row < lifting->size; row++) {
    mpz_ptr residual = lifting->residuals + row;
    for (size_t i = block->pattern.starts.items[row]; i < block->pattern.starts.items[row + 1]; i++)
      mpz_addmul_ui(residual, block->weights + i, digits[block->pattern.columns.items[i]]);
    mpz_submul_ui(residual, block->diagonal + row, digits[row]);
    mpz_divexact_ui(residual, residual, prime);
    mpz_addmul_ui(lifting->expansions + row, lifting->modulus, digits[row]);
  }
  mpz_mul_ui(lifting->modulus, lifting->modulus, prime);
}

// The entries share most of their denominator, so only a few need reconstruction.
static bool guess_fractions(Lifting *lifting) {
  mpz_set_ui(lifting->denominator, 1);
  size_t longest = mpz_sizeinbase(lifting->modulus, 2) - SPARE_BITS;
  for (uint32_t row = 0; row < lifting->size; row++) {
    mpz_ptr numerator = lifting->numerators + row;
    mpz_mul(numerator, lifting->expansions + row, lifting->denominator);
    mpz_mod(numerator, numerator, lifting->modulus);
    if (mpz_sizeinbase(numerator, 2) <= longest)
      continue;
    if (!reconstruct_denominator(lifting->scratch, numerator, lifting->modulus))
      return false;
    mpz_mul(lifting->denominator, lifting->denominator, lifting->scratch);
    integers_scale(lifting->numerators, row + 1, lifting->scratch);
    mpz_mod(numerator, numerator, lifting->modulus);
  }
  return true;
}

static bool guess_is_solution(Lifting *lifting, mpz_srcptr side) {
  const IntegerBlock *block = lifting->block;
  mpz_ptr sum = lifting->scratch;
  for (uint32_t row = 0; row < lifting->size; row++) {
    mpz_mul(sum, side + row, lifting->denominator);
    for (size_t i = block->pattern.starts.items[row]; i < block->pattern.starts.items[row + 1]; i++)
      mpz_addmul(sum, block->weights + i, lifting->numerators + block->pattern.columns.items[i]);
    mpz_submul(sum, block->diagonal + row, lifting->numerators + row);
    if (mpz_sgn(sum) != 0)
      return false;
  }
  return true;
}

static void solve_side(Lifting *lifting, mpz_ptr side) {
  mpz_set_ui(lifting->modulus, 1);
  for (uint32_t row = 0; row < lifting->size; row++) {
    mpz_set(lifting->residuals + row, side + row);
    mpz_set_ui(lifting->expansions + row, 0);
  }
  size_t digit_count = 0;
  do {
    for (size_t goal = digit_count + digit_count / 4 + 1; digit_count < goal; digit_count++)
      lift_one_digit(lifting);
  } while (!guess_fractions(lifting) || !guess_is_solution(lifting, side));
  for (uint32_t row = 0; row < lifting->size; row++)
    mpz_swap(side + row, lifting->numerators + row);
}

void solve_by_lifting(const IntegerBlock *block, mpz_ptr sides, size_t count, mpz_ptr denominator) {
  uint32_t size = block->pattern.size;
  Lifting lifting = {.block = block,
                     .size = size,
                     .factors = factor_block(block),
                     .digits = allocate(size, sizeof(uint64_t)),
                     .residuals = integers_new(size),
                     .expansions = integers_new(size),
                     .numerators = integers_new(size)};
  mpz_inits(lifting.modulus, lifting.denominator, lifting.scratch, NULL);
  mpz_set_ui(denominator, 1);
  for (size_t done = 0; done < count * size; done += size) {
    // Scaled by the denominator so far, a solution is mostly whole, and then needs half the digits.
    integers_scale(sides + done, size, denominator);
    solve_side(&lifting, sides + done);
    if (mpz_cmp_ui(lifting.denominator, 1) != 0) {
      integers_scale(sides, done, lifting.denominator);
      mpz_mul(denominator, denominator, lifting.denominator);
    }
  }
  mpz_clears(lifting.modulus, lifting.denominator, lifting.scratch, NULL);
  integers_free(lifting.residuals, size);
  integers_free(lifting.expansions, size);
  integers_free(lifting.numerators, size);
  free(lifting.digits);
  modular_release(&lifting.factors);
}
