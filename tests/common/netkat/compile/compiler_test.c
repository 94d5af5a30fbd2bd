// The compiler against the interpreter, on seeded random programs of each shape.
#include "tests/common/netkat/compile/shapes.h"
#include "tests/common/netkat/compile/trial.h"
#include "tests/unit.h"

static void try_shape(Shape shape, uint64_t usual_count) {
  Seeds seeds = seeds_to_try(usual_count);
  for (uint64_t seed = seeds.first; seed < seeds.end; seed++) {
    Programs *programs = programs_new();
    assert_compiles_rightly(programs, random_program_of_shape(programs, shape, seed), seed);
    programs_free(programs);
  }
}

TEST(any_programs) { try_shape(SHAPE_ANY, 1000); }
TEST(coins_and_picks) { try_shape(SHAPE_FAILOVER, 250); }
TEST(networks) { try_shape(SHAPE_NETWORK, 100); }
TEST(rotated_loops) { try_shape(SHAPE_ROTATED, 100); }
TEST(wide_cases) { try_shape(SHAPE_WIDE, 300); }
TEST(expressions) { try_shape(SHAPE_COMPUTED, 1000); }
TEST(long_sequences) { try_shape(SHAPE_LONG, 4); }

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_programs),  cmocka_unit_test(coins_and_picks), cmocka_unit_test(networks),
      cmocka_unit_test(rotated_loops), cmocka_unit_test(wide_cases),      cmocka_unit_test(long_sequences),
      cmocka_unit_test(expressions),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
