#include "common/base/numeral.h"
#include "tests/support/random.h"
#include "tests/unit.h"

#include <string.h>

static void assert_text(char *text, const char *expected) {
  assert_string_equal(text, expected);
  free(text);
}

TEST(probabilities_are_read_exactly) {
  static const char *const cases[][2] = {
      {"1/3", "1/3"},     {"2/6", "1/3"},     {"0.25", "1/4"}, {".8", "4/5"}, {"1e-9", "1/1000000000"},
      {"25%", "1/4"},     {"0.1%", "1/1000"}, {"1", "1"},      {"0", "0"},    {"2.5E-1", "1/4"},
      {"010/100", "1/10"}};
  Rationals *table = rationals_new();
  for (size_t i = 0; i < LENGTH(cases); i++) {
    Rational number;
    Error error = {0};
    assert_true(read_probability(table, cases[i][0], strlen(cases[i][0]), &number, &error));
    assert_text(format_fraction(rational_value(table, number)), cases[i][1]);
  }
  rationals_free(table);
}

TEST(what_is_no_probability_is_quoted_in_the_error) {
  static const char *const cases[] = {"1.5", "101%",  "1/0", "-0.5", "1e",
                                      "0x1", "1/2/3", "nan", ".",    "1e-999999999"};
  Rationals *table = rationals_new();
  for (size_t i = 0; i < LENGTH(cases); i++) {
    Rational number;
    Error error = {0};
    assert_false(read_probability(table, cases[i], strlen(cases[i]), &number, &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_non_null(strstr(error.message, cases[i]));
    error_clear(&error);
  }
  rationals_free(table);
}

TEST(naturals_end_below_two_to_the_63) {
  uint64_t number;
  Error error = {0};
  assert_true(read_natural("9223372036854775807", 19, &number, &error));
  assert_true(number == INT64_MAX);
  assert_false(read_natural("9223372036854775808", 19, &number, &error));
  error_clear(&error);
}

TEST(decimals_keep_their_digits_below_the_range_of_floats) {
  Rationals *table = rationals_new();
  Rational number;
  assert_true(read_number(table, "1.25e-6000", strlen("1.25e-6000"), &number, &(Error){0}));
  assert_text(format_decimal(rational_value(table, number), 15), "1.25e-6000");
  assert_text(format_decimal(rational_value(table, rational_fraction(table, 2, 3)), 4), "0.6667");
  rationals_free(table);
}

TEST(a_long_sum_equals_the_sum_taken_in_steps) {
  Rationals *table = rationals_new();
  Random random = {1};
  RationalSum sum;
  sum_init(&sum);
  Rational expected = RATIONAL_ZERO;
  for (int i = 0; i < 300; i++) {
    uint32_t numerator = random_below(&random, 50);
    Rational term = rational_fraction(table, numerator, 1 + random_below(&random, 90));
    sum_add(&sum, rational_value(table, term));
    expected = rational_add(table, expected, term);
  }
  assert_int_equal(sum_finish(&sum, table), expected);
  assert_int_equal(sum_finish(&sum, table), RATIONAL_ZERO);
  sum_release(&sum);
  rationals_free(table);
}

TEST(floats_convert_there_and_back) {
  static const long double values[] = {0, 1, 0.1L, 1e-4000L, 3e300L, 1 - 0x1p-60L};
  Rationals *table = rationals_new();
  for (size_t i = 0; i < LENGTH(values); i++)
    assert_true(fraction_to_float(rational_value(table, rational_from_float(table, values[i]))) == values[i]);
  rationals_free(table);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(probabilities_are_read_exactly),
      cmocka_unit_test(what_is_no_probability_is_quoted_in_the_error),
      cmocka_unit_test(naturals_end_below_two_to_the_63),
      cmocka_unit_test(decimals_keep_their_digits_below_the_range_of_floats),
      cmocka_unit_test(a_long_sum_equals_the_sum_taken_in_steps),
      cmocka_unit_test(floats_convert_there_and_back),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
