// Numbers keep every bit between ranks, and a table that extends another leaves that one as it is.
#include "common/base/interner.h"
#include "common/wire/numbers.h"
#include "tests/unit.h"

#include <float.h>

TEST(floats_and_fractions_come_back_as_they_were) {
  const long double floats[] = {0,       1, 1.0L / 3, 1e-4000L, 1e-305L / 3, 1 - LDBL_EPSILON, LDBL_TRUE_MIN,
                                LDBL_MAX};
  Rationals *here = rationals_new(), *there = rationals_new();
  Rational tiny = rational_from_float(here, 1e-300L);
  NumberPacker packer = {0};
  for (size_t i = 0; i < LENGTH(floats); i++)
    pack_float(&packer, floats[i]);
  pack_rational(&packer, here, NO_RATIONAL);
  pack_rational(&packer, here, RATIONAL_ZERO);
  pack_rational(&packer, here, tiny);
  Arena arena = {0};
  NumberUnpacker unpacker = {.message = finish_numbers(&packer, &arena)};
  for (size_t i = 0; i < LENGTH(floats); i++)
    assert_true(unpack_float(&unpacker) == floats[i]);
  assert_int_equal(unpack_rational(&unpacker, there), NO_RATIONAL);
  assert_int_equal(unpack_rational(&unpacker, there), RATIONAL_ZERO);
  assert_false(has_unpacked_all(&unpacker));
  assert_true(mpq_equal(unpack_fraction(&unpacker), rational_value(here, tiny)));
  assert_true(has_unpacked_all(&unpacker));
  unpack_float(&unpacker);
  assert_false(has_unpacked_all(&unpacker));
  arena_release(&arena);
  rationals_free(here);
  rationals_free(there);
}

TEST(a_fraction_over_zero_or_beyond_its_limbs_is_flawed) {
  int64_t sizes[][2] = {{1, 0}, {1, 1}, {1, -2}, {INT64_MAX, 1}};
  for (size_t i = 0; i < LENGTH(sizes); i++) {
    Pnk__Numbers message = {.n_sizes = 2, .sizes = sizes[i], .n_limbs = 1, .limbs = (uint64_t[]){7}};
    NumberUnpacker unpacker = {.message = &message};
    assert_null(unpack_fraction(&unpacker));
    assert_true(unpacker.is_flawed);
  }
}

TEST(an_extension_keeps_the_handles_of_its_base) {
  Rationals *base = rationals_new();
  Rational third = rational_fraction(base, 1, 3);
  Rationals *middle = rationals_extend(base);
  Rational rest = rational_complement(middle, third);
  Rationals *top = rationals_extend(middle);
  assert_int_equal(rational_add(top, third, third), rest);
  assert_int_equal(rational_complement(top, rest), third);
  assert_int_equal(rational_add(top, third, rest), RATIONAL_ONE);
  assert_int_equal(rational_multiply(top, third, third), rest + 1);
  assert_int_equal(rationals_count(base), third + 1);
  assert_int_equal(rationals_count(middle), rest + 1);
  rationals_free(top);
  rationals_free(middle);
  rationals_free(base);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(floats_and_fractions_come_back_as_they_were),
                                     cmocka_unit_test(a_fraction_over_zero_or_beyond_its_limbs_is_flawed),
                                     cmocka_unit_test(an_extension_keeps_the_handles_of_its_base)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
