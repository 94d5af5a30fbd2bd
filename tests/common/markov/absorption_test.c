// Absorption probabilities, against a dense solver and against closed forms.
#include "tests/common/markov/chains.h"
#include "tests/unit.h"

static Rows absorb(const Chain *chain, Precision precision, const uint32_t *wanted, size_t count) {
  Rows absorbed = {0};
  Error error = {0};
  assert_true(absorb_as_fractions(chain, precision, wanted, count, &absorbed, &error));
  assert_int_equal(absorbed.ends.count, count);
  return absorbed;
}

static void assert_distribution(const Chain *chain, Row row) {
  Rational total = RATIONAL_ZERO;
  for (size_t i = 0; i < row.count; i++) {
    assert_true(is_exit(row.items[i].target) && (i == 0 || row.items[i - 1].target < row.items[i].target));
    assert_int_not_equal(row.items[i].weight, RATIONAL_ZERO);
    total = rational_add(chain->weights->rationals, total, row.items[i].weight);
  }
  assert_int_equal(total, RATIONAL_ONE);
}

static void check_random_chain(uint64_t seed, Random *random, ChainShape shape) {
  Chain chain = chain_new();
  add_random_rows(&chain, random, shape);
  Rational *expected = absorb_densely(&chain, shape.exits);
  Handles wanted = {0};
  for (uint32_t left = one_in(random, 3) ? 2 * shape.states : 1 + random_below(random, 3); left; left--)
    PUSH(wanted, random_below(random, shape.states));
  for (Precision precision = APPROXIMATE; precision <= EXACT; precision++) {
    Rows absorbed = absorb(&chain, precision, wanted.items, wanted.count);
    for (size_t i = 0; i < wanted.count; i++) {
      assert_distribution(&chain, row_at(&absorbed, i));
      for (uint32_t exit = 0; exit < shape.exits; exit++)
        if (!agrees(&chain, precision, chance_of(&absorbed, i, EXIT + exit),
                    expected[wanted.items[i] * shape.exits + exit]))
          fail_msg("seed %lu, precision %d, state %u, exit %u", seed, precision, wanted.items[i], exit);
    }
    rows_release(&absorbed);
  }
  RELEASE(wanted);
  free(expected);
  chain_free(&chain);
}

static void check_random_chains(uint64_t usual_count, ChainShape largest) {
  Seeds seeds = seeds_to_try(usual_count);
  for (uint64_t seed = seeds.first; seed < seeds.end; seed++) {
    Random random = {seed};
    ChainShape shape = largest;
    shape.states = 1 + random_below(&random, largest.states);
    shape.exits = 1 + random_below(&random, largest.exits);
    shape.most_transitions = 1 + random_below(&random, largest.most_transitions);
    check_random_chain(seed, &random, shape);
  }
}

TEST(small_random_chains) { check_random_chains(3000, (ChainShape){10, 4, 5, 4, 0}); }
TEST(larger_random_chains) { check_random_chains(100, (ChainShape){50, 3, 8, 8, 0}); }
TEST(random_chains_with_many_exits) { check_random_chains(300, (ChainShape){25, 40, 6, 3, 0}); }
TEST(random_chains_with_rare_transitions) { check_random_chains(200, (ChainShape){14, 20, 5, 5, 60}); }
TEST(random_chains_beyond_the_range_of_floats) { check_random_chains(40, (ChainShape){8, 20, 5, 4, 6000}); }

static void assert_first_state_gives(Chain *chain, uint32_t exit, Rational expected) {
  for (Precision precision = APPROXIMATE; precision <= EXACT; precision++) {
    Rows absorbed = absorb(chain, precision, (uint32_t[]){0}, 1);
    assert_true(agrees(chain, precision, chance_of(&absorbed, 0, exit), expected));
    assert_distribution(chain, row_at(&absorbed, 0));
    rows_release(&absorbed);
  }
  chain_free(chain);
}

TEST(runs_that_never_end_are_lost) {
  Chain chain = chain_new();
  add_fork(&chain, 1, number(&chain, "1/3"), DELIVERY_EXIT);
  add_move(&chain, 2);
  add_move(&chain, 1);
  assert_first_state_gives(&chain, LOSS_EXIT, number(&chain, "1/3"));
}

TEST(a_sole_exit_is_certain_however_rarely_it_is_offered) {
  Chain chain = chain_new();
  add_move(&chain, 1);
  add_fork(&chain, DELIVERY_EXIT, inverse_power(&chain, 10, 400), 0);
  assert_first_state_gives(&chain, DELIVERY_EXIT, RATIONAL_ONE);
}

TEST(a_long_chain_of_diamonds_needs_no_stack) {
  enum { DIAMONDS = 16384 };
  Chain chain = chain_new();
  for (uint32_t first = 0; first < 3 * DIAMONDS; first += 3) {
    add_fork(&chain, first + 1, number(&chain, "1/2"), first + 2);
    add_move(&chain, first + 3);
    add_fork(&chain, first + 3, number(&chain, "999/1000"), LOSS_EXIT);
  }
  add_move(&chain, DELIVERY_EXIT);
  Rational expected = number(&chain, "1999/2000");
  for (int power = 1; power < DIAMONDS; power *= 2)
    expected = rational_multiply(chain.weights->rationals, expected, expected);
  assert_first_state_gives(&chain, DELIVERY_EXIT, expected);
}

// With odds of 2 to 1 against each step, the gambler gains n coins with probability 1/(2^(n+1) - 1).
TEST(one_component_may_span_thousands_of_orders_of_magnitude) {
  enum { COINS = 20000 };
  Chain chain = chain_new();
  for (uint32_t coins = 0; coins < COINS; coins++)
    add_fork(&chain, coins + 1 < COINS ? coins + 1 : DELIVERY_EXIT, number(&chain, "1/3"),
             coins ? coins - 1 : LOSS_EXIT);
  Rational power = inverse_power(&chain, 2, COINS + 1);
  assert_first_state_gives(
      &chain, DELIVERY_EXIT,
      rational_divide(chain.weights->rationals, power, rational_complement(chain.weights->rationals, power)));
}

TEST(every_state_may_have_an_exit_of_its_own) {
  enum { STATES = 20000 };
  Chain chain = chain_new();
  for (uint32_t i = 0; i < STATES; i++)
    add_fork(&chain, EXIT + 1 + i, rational_fraction(chain.weights->rationals, 1, STATES + 1 - i),
             i + 1 < STATES ? i + 1 : 0);
  assert_first_state_gives(&chain, EXIT + STATES, rational_fraction(chain.weights->rationals, 1, STATES));
}

TEST(rows_are_appended) {
  for (Precision precision = APPROXIMATE; precision <= EXACT; precision++) {
    Chain chain = chain_new();
    end_row(&chain.rows);
    Rows absorbed = absorb(&chain, precision, NULL, 0);
    add_transition(&absorbed, DELIVERY_EXIT, RATIONAL_ONE);
    end_row(&absorbed);
    assert_true(absorb_as_fractions(&chain, precision, (uint32_t[]){0}, 1, &absorbed, &(Error){0}));
    assert_int_equal(chance_of(&absorbed, 0, DELIVERY_EXIT), RATIONAL_ONE);
    assert_int_equal(chance_of(&absorbed, 1, LOSS_EXIT), RATIONAL_ONE);
    rows_release(&absorbed);
    chain_free(&chain);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(small_random_chains),
      cmocka_unit_test(larger_random_chains),
      cmocka_unit_test(random_chains_with_many_exits),
      cmocka_unit_test(random_chains_with_rare_transitions),
      cmocka_unit_test(random_chains_beyond_the_range_of_floats),
      cmocka_unit_test(runs_that_never_end_are_lost),
      cmocka_unit_test(a_sole_exit_is_certain_however_rarely_it_is_offered),
      cmocka_unit_test(a_long_chain_of_diamonds_needs_no_stack),
      cmocka_unit_test(one_component_may_span_thousands_of_orders_of_magnitude),
      cmocka_unit_test(every_state_may_have_an_exit_of_its_own),
      cmocka_unit_test(rows_are_appended),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
