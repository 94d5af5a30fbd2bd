// Step counts, against a dense solver and against closed forms.
#include "tests/common/markov/chains.h"
#include "tests/unit.h"

static StepCounts count_steps(const Chain *chain, Precision precision, const Transitions *start,
                              size_t horizon) {
  StepCounts counts = {0};
  Error error = {0};
  assert_true(chain_count_steps(chain, precision, start, horizon, &counts, &error));
  assert_int_equal(counts.within.count, horizon);
  return counts;
}

static StepCounts count_steps_from_first(const Chain *chain, Precision precision, size_t horizon) {
  Transition first = {0, RATIONAL_ONE};
  return count_steps(chain, precision, &(Transitions){&first, 1, 1}, horizon);
}

// A mean is no probability: it may be near 1 where the true one is 1.
static bool means_agree(const Chain *chain, Precision precision, Rational actual, Rational expected) {
  if (actual == NO_RATIONAL || expected == NO_RATIONAL)
    return actual == expected;
  Rational scale = inverse_power(chain, 7, 30);
  return agrees(chain, precision, rational_multiply(chain->weights->rationals, actual, scale),
                rational_multiply(chain->weights->rationals, expected, scale));
}

static void check_random_chain(uint64_t seed) {
  Random random = {seed};
  Chain chain = chain_new();
  ChainShape shape = {1 + random_below(&random, 16), 3, 1 + random_below(&random, 5), 4, seed % 4 ? 0 : 50};
  add_random_rows(&chain, &random, shape);
  Transition entries[] = {{random_below(&random, shape.states), number(&chain, "1/3")},
                          {random_below(&random, shape.states), number(&chain, "2/3")}};
  Transitions start = {entries, 2, 2};
  size_t horizon = random_below(&random, 9);
  StepCounts expected = count_steps_densely(&chain, &start, horizon);
  for (Precision precision = APPROXIMATE; precision <= EXACT; precision++) {
    StepCounts counts = count_steps(&chain, precision, &start, horizon);
    if (!means_agree(&chain, precision, counts.mean, expected.mean))
      fail_msg("seed %lu, precision %d: the mean", seed, precision);
    for (size_t i = 0; i < horizon; i++)
      if (!agrees(&chain, precision, counts.within.items[i], expected.within.items[i]))
        fail_msg("seed %lu, precision %d: within %zu steps", seed, precision, i + 1);
    RELEASE(counts.within);
  }
  RELEASE(expected.within);
  chain_free(&chain);
}

TEST(random_chains) {
  Seeds seeds = seeds_to_try(1500);
  for (uint64_t seed = seeds.first; seed < seeds.end; seed++)
    check_random_chain(seed);
}

TEST(only_moves_between_states_are_steps) {
  Chain chain = chain_new();
  add_move(&chain, 1);
  add_move(&chain, 2);
  add_move(&chain, DELIVERY_EXIT);
  for (Precision precision = APPROXIMATE; precision <= EXACT; precision++) {
    StepCounts counts = count_steps_from_first(&chain, precision, 3);
    assert_int_equal(counts.mean, number(&chain, "2"));
    assert_memory_equal(counts.within.items, ((Rational[]){RATIONAL_ZERO, RATIONAL_ONE, RATIONAL_ONE}),
                        3 * sizeof(Rational));
    RELEASE(counts.within);
  }
  chain_free(&chain);
}

TEST(a_loop_is_never_sure_to_have_ended) {
  enum { HORIZON = 20000 };
  Chain chain = chain_new();
  add_fork(&chain, DELIVERY_EXIT, number(&chain, "9/10"), 0);
  StepCounts counts = count_steps_from_first(&chain, APPROXIMATE, HORIZON);
  assert_true(rational_compare(chain.weights->rationals, LAST(counts.within), RATIONAL_ONE) < 0);
  assert_true(agrees(&chain, APPROXIMATE, LAST(counts.within),
                     rational_complement(chain.weights->rationals, inverse_power(&chain, 10, HORIZON + 1))));
  RELEASE(counts.within);
  chain_free(&chain);
}

TEST(a_loop_that_rarely_ends_has_an_accurate_mean) {
  Chain chain = chain_new();
  add_move(&chain, 1);
  add_fork(&chain, DELIVERY_EXIT, inverse_power(&chain, 10, 24), 0);
  for (Precision precision = APPROXIMATE; precision <= EXACT; precision++) {
    StepCounts counts = count_steps_from_first(&chain, precision, 0);
    assert_true(agrees(&chain, precision, counts.mean, number(&chain, "1999999999999999999999999")));
  }
  chain_free(&chain);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(random_chains),
      cmocka_unit_test(only_moves_between_states_are_steps),
      cmocka_unit_test(a_loop_is_never_sure_to_have_ended),
      cmocka_unit_test(a_loop_that_rarely_ends_has_an_accurate_mean),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
