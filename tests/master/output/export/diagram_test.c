// Drawings and matrices of diagrams that are built by hand.
#include "tests/unit.h"

#include "master/output/export/diagram.h"

#include <string.h>

typedef struct {
  Diagrams *diagrams;
  Field pt, sw;
  char *text;
  size_t size;
  FILE *out;
} Fixture;

static int set_up(void **state) {
  Fixture *fixture = *state = allocate_zeroed(1, sizeof *fixture);
  Fields *fields = fields_new();
  fixture->sw = field_named(fields, "sw", 2);
  fixture->pt = field_named(fields, "pt", 2);
  fixture->diagrams = diagrams_new(fields, rationals_new(), (uint32_t[]){0}, 1);
  fixture->out = open_memstream(&fixture->text, &fixture->size);
  return 0;
}

static int tear_down(void **state) {
  Fixture *fixture = *state;
  Fields *fields = fixture->diagrams->fields;
  Rationals *rationals = fixture->diagrams->rationals;
  diagrams_free(fixture->diagrams);
  fields_free(fields);
  rationals_free(rationals);
  fclose(fixture->out);
  free(fixture->text);
  free(fixture);
  return 0;
}

static const char *written(Fixture *fixture) {
  fflush(fixture->out);
  return fixture->text;
}

static Fdd either(Diagrams *diagrams, Action a, Action b) {
  Rational half = rational_fraction(diagrams->rationals, 1, 2);
  return fdd_leaf(diagrams, (Outcome[]){{a, half}, {b, half}}, 2);
}

static size_t occurrences(const char *text, const char *part) {
  size_t count = 0;
  for (; (text = strstr(text, part)); text++)
    count++;
  return count;
}

TEST(chains_of_tests_share_their_ends) {
  Fixture *fixture = *state;
  Diagrams *diagrams = fixture->diagrams;
  Branch ports[] = {{1, FDD_IDENTITY}, {2, FDD_IDENTITY}};
  Branch switches[] = {{1, fdd_branch(diagrams, fixture->pt, ports, 2, FDD_DROP)},
                       {2, fdd_branch(diagrams, fixture->pt, ports + 1, 1, FDD_DROP)}};
  write_diagram_dot(diagrams, fdd_branch(diagrams, fixture->sw, switches, 2, FDD_DROP), &(CostTable){0},
                    fixture->out);
  assert_int_equal(occurrences(written(fixture), "pt=2"), 1);
  assert_int_equal(occurrences(written(fixture), "->"), 8);
  assert_int_equal(occurrences(written(fixture), "dashed"), 4);
  assert_int_equal(occurrences(written(fixture), "shape=box"), 2);
}

TEST(a_long_fraction_is_drawn_rounded) {
  Fixture *fixture = *state;
  Rationals *rationals = fixture->diagrams->rationals;
  Rational small = rational_fraction(rationals, 1, 1000000000000);
  Rational tiny = rational_multiply(rationals, small, small);
  Outcome outcomes[] = {{ACTION_DROP, tiny}, {ACTION_IDENTITY, rational_complement(rationals, tiny)}};
  write_diagram_dot(fixture->diagrams, fdd_leaf(fixture->diagrams, outcomes, 2), &(CostTable){0},
                    fixture->out);
  assert_non_null(strstr(written(fixture), "drop @ ≈1e-24"));
}

TEST(actions_that_give_one_packet_add_up) {
  Fixture *fixture = *state;
  Diagrams *diagrams = fixture->diagrams;
  Fdd fdd = either(diagrams, ACTION_IDENTITY, action_of(&diagrams->actions, fixture->pt, 7));
  assert_true(write_diagram_matrix(diagrams, fdd, fixture->out, &(Error){0}));
  assert_string_equal(strstr(written(fixture), "% row 1"), "% row 1: drop\n% row 2: pt=7\n% row 3: pt=*\n"
                                                           "3 3 4\n1 1 1\n2 2 1\n3 2 0.5\n3 3 0.5\n");
}

TEST(a_huge_matrix_is_refused) {
  Fixture *fixture = *state;
  Diagrams *diagrams = fixture->diagrams;
  Branch branches[1000];
  for (size_t i = 0; i < LENGTH(branches); i++)
    branches[i] = (Branch){i, fdd_action(diagrams, action_of(&diagrams->actions, fixture->pt, i))};
  Fdd fdd = fdd_branch(diagrams, fixture->sw, branches, LENGTH(branches), FDD_DROP);
  Error error = {0};
  assert_false(write_diagram_matrix(diagrams, fdd, fixture->out, &error));
  assert_non_null(strstr(error.message, "too large"));
  assert_string_equal(written(fixture), "");
  error_clear(&error);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup_teardown(chains_of_tests_share_their_ends, set_up, tear_down),
      cmocka_unit_test_setup_teardown(a_long_fraction_is_drawn_rounded, set_up, tear_down),
      cmocka_unit_test_setup_teardown(actions_that_give_one_packet_add_up, set_up, tear_down),
      cmocka_unit_test_setup_teardown(a_huge_matrix_is_refused, set_up, tear_down),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
