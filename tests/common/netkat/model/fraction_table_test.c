// Tables of fractions: what they hold, and which limbs are no table.
#include "common/netkat/model/fraction_table.h"
#include "tests/unit.h"

#include <string.h>

TEST(a_leaf_shares_a_denominator_and_reads_back_in_lowest_terms) {
  Rationals *rationals = rationals_new();
  Weights *weights = weights_new(rationals, EXACT_WEIGHTS);
  Rational half = rational_fraction(rationals, 1, 2);
  Rational third = rational_fraction(rationals, 1, 3);
  Rational sixth = rational_fraction(rationals, 1, 6);
  Rational leaves[] = {half, third, sixth, RATIONAL_ONE, third, sixth, half};
  FractionTable table = {0};
  fraction_table_add_leaf(&table, rationals, leaves, 3);
  fraction_table_add_leaf(&table, rationals, leaves + 3, 1);
  fraction_table_add_leaf(&table, rationals, leaves + 4, 3);
  assert_int_equal(count_fractions(table.limbs.items, table.limbs.count), 4);
  Weight first = lend_fractions(table.limbs.items, table.limbs.count, weights);
  for (size_t i = 0; i < LENGTH(leaves); i++) {
    FractionView fraction = weight_fraction(weights, first + table.positions.items[i]);
    assert_int_equal(mpz_get_ui(mpq_denref(&fraction)), leaves[i] == RATIONAL_ONE ? 1 : 6);
    assert_int_equal(weight_to_rational(weights, first + table.positions.items[i]), leaves[i]);
  }
  fraction_table_release(&table);
  weights_free(weights);
  rationals_free(rationals);
}

static mp_limb_t header(uint32_t length, uint32_t back) {
  mp_limb_t limb;
  memcpy(&limb, &(PackedInteger){length, back}, sizeof limb);
  return limb;
}

#define COUNT(...) count_fractions((mp_limb_t[]){__VA_ARGS__}, LENGTH(((mp_limb_t[]){__VA_ARGS__})))

TEST(limbs_that_are_no_probabilities_are_refused) {
  assert_int_equal(COUNT(header(1, 0), 6, header(1, 2), 3, header(1, 4), 6), 2);
  assert_int_equal(COUNT(header(1, 0), 6, header(1, 2), 7), 0);
  assert_int_equal(COUNT(header(1, 0), 6, header(1, 2), 0), 0);
  assert_int_equal(COUNT(header(1, 0), 0, header(1, 2), 3), 0);
  assert_int_equal(COUNT(header(1, 0), 6, header(0, 2)), 0);
  assert_int_equal(COUNT(header(1, 0), 6, header(2, 2), 3), 0);
  assert_int_equal(COUNT(header(1, 0), 6, header(1, 1), 3), 0);
  assert_int_equal(COUNT(header(1, 2), 3), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_leaf_shares_a_denominator_and_reads_back_in_lowest_terms),
      cmocka_unit_test(limbs_that_are_no_probabilities_are_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
