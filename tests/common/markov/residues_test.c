// Exact solutions from residues, against a dense solver, on primes that must be avoided, and as damaged
// bytes.
#include "common/markov/fraction_jobs.h"
#include "common/markov/residue_wire.h"
#include "common/markov/residues.h"
#include "tests/common/markov/chains.h"
#include "tests/support/through_bytes.h"
#include "tests/unit.h"

static const uint32_t FIRST_STATE = 0;
static const States ONLY_FIRST = {&FIRST_STATE, 1};

static ResiduePlan *plan_for(const Chain *chain, States wanted) {
  System system = {.weights = chain->weights, .rows = &chain->rows};
  Components components = components_find_uncertain(&chain->rows, wanted);
  ResiduePlan *plan = residue_plan_new(residue_system_of(&system, NULL, &components, wanted, LOSS_EXIT));
  components_release(&components);
  return plan;
}

static Rows solve(const Chain *chain, States wanted, const Runner *runner) {
  ResiduePlan *plan = plan_for(chain, wanted);
  Rows solution = {0};
  assert_true(solve_by_residues(plan, runner, chain->weights->rationals, &solution, &(Error){0}));
  residue_plan_free(plan);
  return solution;
}

static void check_against_dense_solver(Chain *chain, States wanted, uint32_t exits, const Runner *runner) {
  Rational *expected = absorb_densely(chain, exits);
  Rows solution = solve(chain, wanted, runner);
  for (size_t i = 0; i < wanted.count; i++)
    for (uint32_t exit = 1; exit < exits; exit++)
      assert_int_equal(chance_of(&solution, i, EXIT + exit), expected[wanted.items[i] * exits + exit]);
  rows_release(&solution);
  free(expected);
  chain_free(chain);
}

static void check_random_chains(uint64_t usual_count, ChainShape largest) {
  Seeds seeds = seeds_to_try(usual_count);
  for (uint64_t seed = seeds.first; seed < seeds.end; seed++) {
    Random random = {seed};
    ChainShape shape = largest;
    shape.states = 1 + random_below(&random, largest.states);
    shape.exits = 1 + random_below(&random, largest.exits);
    Chain chain = chain_new();
    add_random_rows(&chain, &random, shape);
    Handles wanted = {0};
    for (uint32_t left = 1 + random_below(&random, 2 * shape.states); left; left--)
      PUSH(wanted, random_below(&random, shape.states));
    check_against_dense_solver(&chain, (States){wanted.items, wanted.count}, shape.exits,
                               seed % 2 ? &THROUGH_BYTES : &IN_PROCESS);
    RELEASE(wanted);
  }
}

TEST(small_random_chains) { check_random_chains(1500, (ChainShape){10, 4, 4, 4, 0}); }
TEST(chains_whose_factors_have_a_dense_corner) { check_random_chains(30, (ChainShape){50, 3, 14, 8, 0}); }
TEST(chains_with_long_weights) { check_random_chains(100, (ChainShape){12, 6, 5, 5, 80}); }

static Rational first_prime_times(Chain *chain, uint64_t numerator, uint64_t denominator) {
  Rationals *rationals = chain->weights->rationals;
  uint64_t prime = previous_prime((1ULL << PRIME_BITS) + 1);
  return rational_multiply(rationals, rational_fraction(rationals, prime, 1),
                           rational_fraction(rationals, numerator, denominator));
}

TEST(a_prime_that_divides_a_denominator_is_passed_over) {
  Chain chain = chain_new();
  Rational rare = rational_divide(chain.weights->rationals, RATIONAL_ONE, first_prime_times(&chain, 1, 1));
  add_fork(&chain, LOSS_EXIT, rare, 1);
  add_fork(&chain, 0, number(&chain, "1/3"), DELIVERY_EXIT);
  check_against_dense_solver(&chain, ONLY_FIRST, 2, &THROUGH_BYTES);
}

TEST(a_prime_that_divides_a_pivot_is_passed_over) {
  for (uint32_t length = 1; length <= 2; length++) {
    Chain chain = chain_new();
    add_fork(&chain, length, first_prime_times(&chain, 1, 1ULL << 60), length - 1);
    if (length == 2)
      add_move(&chain, 0);
    add_fork(&chain, LOSS_EXIT, number(&chain, "1/3"), DELIVERY_EXIT);
    check_against_dense_solver(&chain, ONLY_FIRST, 2, &THROUGH_BYTES);
  }
}

// The visits of a run that leaves with probability 10^-200.
TEST(a_value_may_be_far_above_1) {
  Chain chain = chain_new();
  Rational rare = inverse_power(&chain, 10, 200);
  add_transition(&chain.rows, DELIVERY_EXIT, RATIONAL_ONE);
  add_fork(&chain, LOSS_EXIT, rare, 1);
  add_move(&chain, 0);
  Rows solution = solve(&chain, ONLY_FIRST, &IN_PROCESS);
  assert_int_equal(chance_of(&solution, 0, DELIVERY_EXIT),
                   rational_divide(chain.weights->rationals, RATIONAL_ONE, rare));
  rows_release(&solution);
  chain_free(&chain);
}

static Chain small_cycle(void) {
  Chain chain = chain_new();
  add_fork(&chain, LOSS_EXIT, inverse_power(&chain, 7, 40), 1);
  add_fork(&chain, 0, number(&chain, "1/3"), DELIVERY_EXIT);
  return chain;
}

TEST(one_wrong_residue_is_an_error_and_no_answer) {
  Chain chain = small_cycle();
  ResiduePlan *plan = plan_for(&chain, ONLY_FIRST);
  mpz_t multiple;
  mpz_init(multiple);
  multiply_out(&plan->bound, multiple);
  ResidueTable table;
  assert_true(find_residues(&plan->solver, multiple, &IN_PROCESS, &table, &(Error){0}));
  Rational value;
  for (size_t prime = 0; prime < table.prime_count; prime++) {
    Error error = {0};
    table.numerators[prime] ^= 1;
    assert_false(find_lowest_terms(&table, &THROUGH_BYTES, chain.weights->rationals, &value, &error));
    assert_non_null(strstr(error.message, "disagree"));
    error_clear(&error);
    table.numerators[prime] ^= 1;
  }
  assert_true(find_lowest_terms(&table, &THROUGH_BYTES, chain.weights->rationals, &value, &(Error){0}));
  residue_table_release(&table);
  mpz_clear(multiple);
  residue_plan_free(plan);
  chain_free(&chain);
}

TEST(a_damaged_system_is_refused_or_safe_to_solve) {
  Chain chain = small_cycle();
  ResiduePlan *plan = plan_for(&chain, ONLY_FIRST);
  Bytes bytes = {0};
  encode_residue_system(&plan->system, &plan->bound.factors.items[0], &bytes);
  size_t refused = 0, solved = 0;
  for (size_t bit = 0; bit < 8 * bytes.count; bit++) {
    Error error = {0};
    Bytes results = {0};
    bytes.items[bit / 8] ^= 1 << bit % 8;
    void *opened = PRIME_JOBS.open(&bytes, &error);
    refused += !opened;
    if (opened) {
      solved += PRIME_JOBS.run(opened, (JobRange){0, 1}, NULL, &results, &error);
      PRIME_JOBS.close(opened);
    }
    bytes.items[bit / 8] ^= 1 << bit % 8;
    RELEASE(results);
    error_clear(&error);
  }
  assert_true(refused > 0 && solved > 0);
  RELEASE(bytes);
  residue_plan_free(plan);
  chain_free(&chain);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(small_random_chains),
                                     cmocka_unit_test(chains_whose_factors_have_a_dense_corner),
                                     cmocka_unit_test(chains_with_long_weights),
                                     cmocka_unit_test(a_prime_that_divides_a_denominator_is_passed_over),
                                     cmocka_unit_test(a_prime_that_divides_a_pivot_is_passed_over),
                                     cmocka_unit_test(a_value_may_be_far_above_1),
                                     cmocka_unit_test(one_wrong_residue_is_an_error_and_no_answer),
                                     cmocka_unit_test(a_damaged_system_is_refused_or_safe_to_solve)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
