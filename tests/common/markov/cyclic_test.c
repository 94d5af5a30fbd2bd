// The five floating-point methods for a cyclic component, each on its own and as the solver combines them.
#include "common/markov/elimination.h"
#include "common/markov/iteration.h"
#include "common/markov/krylov.h"
#include "common/markov/ordering.h"
#include "common/markov/peeling.h"
#include "common/markov/refinement.h"
#include "tests/common/markov/chains.h"
#include "tests/unit.h"

#include <math.h>

enum { SIDES = 2, LARGEST_BLOCK = 80, MOST_SWEEPS = 400, METHODS = 5 };

typedef struct {
  uint32_t degree;
  long double leak; // of every fourth state
  int rarest;       // some weights are scaled by a power of 2, down to this one
} BlockShape;

static Real random_weight(Random *random, int rarest) {
  Real weight = real_make((1 + random_below(random, 1000)) / 1000.0L, 0);
  int exponent = rarest && one_in(random, 4) ? (int)random_below(random, (uint32_t)rarest) : 0;
  return real_multiply(weight, real_make(scalbnl(1, -exponent), 0));
}

// A ring makes it strongly connected.
static Block random_block(Random *random, BlockShape shape) {
  Block block = {.is_transposed = one_in(random, 2)};
  uint32_t size = 2 + random_below(random, LARGEST_BLOCK - 1);
  pattern_restart(&block.pattern);
  for (uint32_t row = 0; row < size; row++) {
    for (uint32_t i = 0; i < shape.degree; i++) {
      PUSH(block.pattern.columns, (row + 1 + (i ? random_below(random, size - 1) : 0)) % size);
      PUSH(block.weights, random_weight(random, shape.rarest));
    }
    pattern_end_row(&block.pattern);
    PUSH(block.leaks, real_multiply(random_weight(random, 0), real_make(row % 4 ? 0 : shape.leak, 0)));
  }
  return block;
}

typedef struct {
  unsigned tried, iterated, refined, peeled, by_krylov;
} Tally;

static void assert_near(uint64_t seed, const Real *actual, const Real *expected, size_t count,
                        long double tolerance) {
  for (size_t i = 0; i < count; i++)
    if (!(fabsl(real_at_scale(real_divide(actual[i], expected[i]), 0) - 1) <= tolerance))
      fail_msg("seed %lu, entry %zu, tolerance %Lg", seed, i, tolerance);
}

// Elimination is the reference here; the absorption tests hold it against exact arithmetic.
static void compare_methods(uint64_t seed, BlockShape shape, Tally *tally) {
  Random random = {seed};
  Block block = random_block(&random, shape);
  size_t size = block.pattern.size;
  Real given[METHODS][SIDES * LARGEST_BLOCK] = {0};
  for (size_t i = 0; i < SIDES * size; i++)
    if (i % size == 0 || one_in(&random, 9))
      given[0][i] = random_weight(&random, shape.rarest);
  for (size_t method = 1; method < METHODS; method++)
    memcpy(given[method], given[0], sizeof given[0]);
  uint32_t *pivots = ordering_find(&block.pattern).pivots;
  solve_by_elimination(&block, pivots, (Sides){given[0], SIDES});
  size_t iterated = solve_by_iteration(&block, (Sides){given[1], SIDES}, MOST_SWEEPS);
  size_t refined = 0;
  KeptFactors factors = {0};
  assert_true(solve_by_refinement(&block, pivots, &factors, (Sides){given[2], SIDES}, &refined, &(Error){0}));
  kept_factors_release(&factors);
  assert_near(seed, given[1], given[0], iterated * size, 1e-13L);
  assert_near(seed, given[2], given[0], refined * size, 3e-16L);
  size_t peeled = solve_by_peeling(&block, (Sides){given[3], SIDES}) ? SIDES : 0;
  assert_near(seed, given[3], given[0], peeled * size, 1e-16L);
  size_t by_krylov = solve_by_krylov(&block, (Sides){given[4], SIDES}, MOST_SWEEPS);
  assert_near(seed, given[4], given[0], by_krylov * size, 1e-13L);
  *tally = (Tally){tally->tried + SIDES, tally->iterated + iterated, tally->refined + refined,
                   tally->peeled + peeled, tally->by_krylov + by_krylov};
  free(pivots);
  pattern_release(&block.pattern);
  RELEASE(block.weights);
  RELEASE(block.leaks);
}

static Tally compare_on_shape(BlockShape shape) {
  Tally tally = {0};
  Seeds seeds = seeds_to_try(60);
  for (uint64_t seed = seeds.first; seed < seeds.end; seed++)
    compare_methods(seed, shape, &tally);
  return tally;
}

TEST(every_method_solves_an_ordinary_component) {
  Tally tally = compare_on_shape((BlockShape){8, 1, 0});
  assert_int_equal(tally.iterated, tally.tried);
  assert_int_equal(tally.refined, tally.tried);
  assert_int_equal(tally.by_krylov, tally.tried);
}

TEST(bicgstab_solves_a_loop_with_long_runs) {
  Tally tally = compare_on_shape((BlockShape){2, 1e-2L, 0});
  assert_true(tally.by_krylov > tally.tried * 9 / 10);
}

TEST(umfpack_solves_a_loop_that_leaves_once_in_a_trillion_steps) {
  Tally tally = compare_on_shape((BlockShape){4, 1e-11L, 0});
  assert_int_equal(tally.iterated, 0);
  assert_true(tally.refined > tally.tried * 9 / 10);
}

TEST(all_but_elimination_give_up_where_doubles_see_no_way_out) {
  Tally tally = compare_on_shape((BlockShape){4, 1e-25L, 0});
  assert_int_equal(tally.iterated + tally.refined + tally.by_krylov, 0);
}

// Half of the blocks are transposed, and it takes none of those.
TEST(peeling_solves_a_thin_component_however_rarely_runs_leave) {
  Tally tally = compare_on_shape((BlockShape){2, 1e-25L, 60});
  assert_true(tally.peeled > tally.tried / 4);
}

TEST(whatever_is_accepted_is_accurate) {
  const BlockShape shapes[] = {{1, 1, 0},   {2, 1e-3L, 10},  {2, 1e-15L, 0}, {2, 1, 60},
                               {3, 1, 200}, {2, 1e-6L, 900}, {3, 1, 9000}};
  for (size_t i = 0; i < LENGTH(shapes); i++)
    compare_on_shape(shapes[i]);
}

// Every state leaves with probability 10^-rarity.
static Chain dense_chain(uint32_t exits, unsigned rarity) {
  enum { STATES = 150, DEGREE = 8 };
  Chain chain = chain_new();
  Random random = {rarity};
  Rational leaving = inverse_power(&chain, 10, rarity);
  Rational share =
      rational_multiply(chain.weights->rationals, rational_complement(chain.weights->rationals, leaving),
                        rational_fraction(chain.weights->rationals, 1, DEGREE));
  for (uint32_t state = 0; state < STATES; state++) {
    for (uint32_t i = 0; i < DEGREE; i++)
      add_transition(&chain.rows, i ? random_below(&random, STATES) : (state + 1) % STATES, share);
    add_transition(&chain.rows, EXIT + state % exits, leaving);
    end_row(&chain.rows);
  }
  return chain;
}

static void compare_precisions(uint32_t exits, unsigned rarity) {
  Chain chain = dense_chain(exits, rarity);
  Rows rows[2] = {0};
  for (Precision precision = APPROXIMATE; precision <= EXACT; precision++)
    assert_true(absorb_as_fractions(&chain, precision, (uint32_t[]){0}, 1, &rows[precision], &(Error){0}));
  for (uint32_t exit = EXIT; exit < EXIT + exits; exit++)
    assert_true(agrees(&chain, APPROXIMATE, chance_of(&rows[APPROXIMATE], 0, exit),
                       chance_of(&rows[EXACT], 0, exit)));
  rows_release(&rows[APPROXIMATE]);
  rows_release(&rows[EXACT]);
  chain_free(&chain);
}

// These rarities reach the three methods in turn, and many exits reach their transposes.
TEST(dense_chains_agree_with_exact_arithmetic) {
  const unsigned rarities[] = {1, 12, 25};
  for (size_t i = 0; i < LENGTH(rarities); i++) {
    compare_precisions(2, rarities[i]);
    compare_precisions(20, rarities[i]);
  }
}

TEST(the_order_of_rounding_errors_does_not_show) {
  Random random = {7};
  Block block = random_block(&random, (BlockShape){6, 1e-3L, 0});
  uint32_t size = block.pattern.size;
  uint32_t pivots[2][LARGEST_BLOCK];
  Real solutions[2][LARGEST_BLOCK] = {{REAL_ONE}, {REAL_ONE}};
  for (uint32_t i = 0; i < size; i++)
    pivots[0][i] = pivots[1][size - 1 - i] = i;
  for (size_t i = 0; i < 2; i++) {
    size_t solved = 0;
    KeptFactors factors = {0};
    assert_true(
        solve_by_refinement(&block, pivots[i], &factors, (Sides){solutions[i], 1}, &solved, &(Error){0}));
    assert_true(are_factors_of(&factors, &block));
    block.is_transposed ^= true;
    assert_false(are_factors_of(&factors, &block));
    block.is_transposed ^= true;
    kept_factors_release(&factors);
    assert_int_equal(solved, 1);
  }
  assert_near(7, solutions[0], solutions[1], size, 0);
  pattern_release(&block.pattern);
  RELEASE(block.weights);
  RELEASE(block.leaks);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_method_solves_an_ordinary_component),
      cmocka_unit_test(bicgstab_solves_a_loop_with_long_runs),
      cmocka_unit_test(umfpack_solves_a_loop_that_leaves_once_in_a_trillion_steps),
      cmocka_unit_test(all_but_elimination_give_up_where_doubles_see_no_way_out),
      cmocka_unit_test(peeling_solves_a_thin_component_however_rarely_runs_leave),
      cmocka_unit_test(whatever_is_accepted_is_accurate),
      cmocka_unit_test(dense_chains_agree_with_exact_arithmetic),
      cmocka_unit_test(the_order_of_rounding_errors_does_not_show),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
