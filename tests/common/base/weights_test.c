// Rounded weights: one handle for one value, no underflow, and fractions that sum to 1 again.
#include "common/base/weight.h"
#include "tests/unit.h"

static int set_up(void **state) {
  *state = weights_new(rationals_new(), ROUNDED_WEIGHTS);
  return 0;
}

static int tear_down(void **state) {
  Weights *weights = *state;
  rationals_free(weights->rationals);
  weights_free(weights);
  return 0;
}

static Weight fraction(Weights *weights, uint64_t above, uint64_t below) {
  return weight_of_probability(weights, rational_fraction(weights->rationals, above, below));
}

// 2^-(2^squarings)
static Weight tiny(Weights *weights, int squarings) {
  Weight weight = fraction(weights, 1, 2);
  while (squarings--)
    weight = weight_multiply(weights, weight, weight);
  return weight;
}

TEST(equal_values_have_equal_handles_at_any_scale) {
  Weights *weights = *state;
  Weight quarter = fraction(weights, 1, 4);
  assert_int_equal(tiny(weights, 1), quarter);
  assert_int_equal(weight_of_real(weights, (Real){SCALE_UNIT / 4, -1}), quarter);
  assert_int_equal(
      weight_sum(weights, (Weight[]){quarter, quarter, fraction(weights, 1, 2)}, 3, sizeof(Weight)),
      RATIONAL_ONE);
}

TEST(a_weight_far_below_any_float_survives_packing) {
  Weights *weights = *state;
  Weight weight = weight_multiply(weights, tiny(weights, 20), fraction(weights, 1, 3));
  PackedReal packed = real_pack(weight_value(weights, weight));
  assert_int_equal(packed.digits, 0xaaaaaaaaaaaaaaabU);
  assert_int_equal(packed.exponent, -(1 << 20) - 65);
  assert_int_equal(weight_of_real(weights, real_unpack(packed)), weight);
}

TEST(the_largest_weight_pays_for_rounding) {
  Weights *weights = *state;
  Weight distribution[] = {tiny(weights, 7), RATIONAL_ONE};
  weights_to_fractions(weights, distribution, 2, sizeof(Weight));
  mpq_srcptr small = rational_value(weights->rationals, distribution[0]);
  assert_int_equal(mpz_cmp_ui(mpq_numref(small), 1), 0);
  assert_int_equal(mpz_scan1(mpq_denref(small), 0), 128);
  assert_int_equal(distribution[1], rational_complement(weights->rationals, distribution[0]));
}

TEST(a_complement_near_zero_keeps_its_digits) {
  Weights *weights = *state;
  mpq_srcptr nearly_one =
      rational_value(weights->rationals, rational_fraction(weights->rationals, UINT64_MAX - 1, UINT64_MAX));
  Real rest = real_complement(nearly_one, real_from_fraction(nearly_one));
  assert_true(real_at_scale(rest, 0) == 1 / (long double)UINT64_MAX);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(equal_values_have_equal_handles_at_any_scale),
      cmocka_unit_test(a_weight_far_below_any_float_survives_packing),
      cmocka_unit_test(the_largest_weight_pays_for_rounding),
      cmocka_unit_test(a_complement_near_zero_keeps_its_digits),
  };
  return cmocka_run_group_tests(tests, set_up, tear_down);
}
