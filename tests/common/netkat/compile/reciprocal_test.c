#include "common/netkat/compile/reciprocal.h"
#include "tests/unit.h"

#include <math.h>

static long double largest_error(long double least, long double most) {
  enum { POINTS = 2000 };
  Exponentials terms = {0};
  expand_reciprocal(least, most, &terms);
  long double largest = 0;
  for (int point = 0; point <= POINTS; point++) {
    long double x = least * powl(most / least, (long double)point / POINTS), sum = 0;
    FOR_EACH (term, terms)
      sum += term->weight * decay_of(*term, x);
    largest = fmaxl(largest, fabsl(sum * x - 1));
  }
  RELEASE(terms);
  return largest;
}

TEST(the_sum_is_the_reciprocal_over_the_whole_range) {
  const long double ranges[][2] = {{1, 1}, {1, 129}, {1, 1e5L}, {1e-9L, 3}, {7e20L, 1e60L}};
  for (size_t i = 0; i < LENGTH(ranges); i++)
    assert_true(largest_error(ranges[i][0], ranges[i][1]) < RECIPROCAL_ERROR);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(the_sum_is_the_reciprocal_over_the_whole_range)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
