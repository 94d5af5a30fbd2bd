// The reader of sheets by itself, and the numbers and units in their cells.
#include "common/base/numeral.h"
#include "master/input/sheets/failure_columns.h"
#include "tests/unit.h"

#include <string.h>

static void assert_has(const char *text, const char *part) {
  if (!text || !strstr(text, part))
    fail_msg("'%s' lacks '%s'", text ? text : "", part);
}

static void assert_value(const Rationals *table, Rational number, const char *expected) {
  char *text = format_fraction(rational_value(table, number));
  assert_string_equal(text, expected);
  free(text);
}

// Spells a list of groups as "name=fail ", or gives the error.
static void assert_groups(const char *text, const char *expected) {
  Rationals *table = rationals_new();
  Error error = {0};
  char *spelt;
  size_t size;
  FILE *out = open_memory_stream(&spelt, &size);
  Sheet sheet = sheet_of(&(SheetText){.file = "g.csv", .text = text}, (Intake){0}, &error);
  FailureColumns columns;
  Lifetime defaults = NO_LIFETIME;
  if (sheet_open(&sheet, &(SheetLayout){.what = "a list", .needed = {"group|srlg"}}) &&
      find_failure_columns(&sheet, NULL, &defaults, &columns)) {
    size_t group = sheet_column(&sheet, "group|srlg", CELLS_TEXT);
    for (Rational fail; sheet_next(&sheet) && sheet_failure(&sheet, &columns, table, &fail);)
      gmp_fprintf(out, "%s=%Qd ", sheet_name(&sheet, group), rational_value(table, fail));
  }
  sheet_close(&sheet);
  close_memory_stream(out);
  if (error.message)
    assert_has(error.message, expected);
  else
    assert_string_equal(spelt, expected);
  free(spelt);
  error_clear(&error);
  rationals_free(table);
}

TEST(rows_are_read_under_any_layout) {
  assert_groups("Risks 2024;;\n\nSRLG;Owner;Availability (%)\nduct 1;x;99,5\n;y;\nTotal;;\n",
                "duct 1=1/200 ");
  assert_groups("group MTBF(days) mttr_h\n# checked\nduct 3 8\n", "duct=1/10 ");
}

TEST(errors_have_a_line) {
  assert_groups("group,fail\na,0.1\n\nb,2\n", "g.csv:4: fail: '2' is not a probability");
  assert_groups("group,fail\na,0.1\ngroup,fail\n", "a=1/10 ");
  assert_groups("group,Group,fail\n", "columns 1 and 2");
  assert_groups("group,mtbf\n", "no column gives a repair time");
  assert_groups("name,fail\n", "a list needs a header row with group");
}

TEST(a_guarded_name_reads_back) {
  assert_groups("group,fail\n'=x,0\n''-1,0\n's-Hertogenbosch,0\n'R&amp;D,0\nR&amp;D,0\n",
                "=x=0 '-1=0 's-Hertogenbosch=0 R&amp;D=0 R&D=0 ");
  assert_true(needs_formula_guard("@a") && needs_formula_guard("'+") && needs_formula_guard("&lt;"));
  assert_false(needs_formula_guard("AT&T") || needs_formula_guard("'s") || needs_formula_guard(""));
}

TEST(units_are_converted_exactly) {
  static const struct {
    const char *text;
    Dimension wanted;
    const char *value; // NULL if refused
  } CASES[] = {{"10G", DIMENSION_RATE, "10000000000"},
               {"400 Mbit/s", DIMENSION_RATE, "400000000"},
               {"2.5GbE", DIMENSION_RATE, "2500000000"},
               {"1e3 kbps", DIMENSION_RATE, "1000000"},
               {"1 MB/s", DIMENSION_RATE, "8000000"},
               {"100m", DIMENSION_RATE, "100000000"},
               {"1 GB", DIMENSION_RATE, NULL},
               {"70 km", DIMENSION_RATE, NULL},
               {"1/2 mi", DIMENSION_DISTANCE, "100584/125"},
               {"2 m", DIMENSION_TIME, "120"},
               {"12 months", DIMENSION_TIME, "31536000"},
               {"5 %", DIMENSION_NONE, "1/20"},
               {"km", DIMENSION_DISTANCE, NULL},
               {"-1 h", DIMENSION_TIME, NULL}};
  Rationals *table = rationals_new();
  for (size_t i = 0; i < LENGTH(CASES); i++) {
    Error error = {0};
    Quantity quantity;
    assert_int_equal(read_quantity(table, CASES[i].text, CASES[i].wanted, &quantity, &error),
                     !!CASES[i].value);
    if (CASES[i].value)
      assert_value(table, quantity.value, CASES[i].value);
    else
      assert_has(error.message, CASES[i].text);
    error_clear(&error);
  }
  rationals_free(table);
}

// Numerals that fit machine words take a shorter way, so each length on both sides of that is tried.
TEST(numerals_of_any_length_are_in_lowest_terms) {
  static const char *const DIGITS[] = {"1844674407370955161600", "9999999999999999999999",
                                       "6250000000000000000000", "0000000000000000000032"};
  Rationals *table = rationals_new();
  mpq_t expected;
  mpq_init(expected);
  for (size_t i = 0; i < LENGTH(DIGITS); i++)
    for (int length = 1; DIGITS[i][length - 1]; length++)
      for (int places = 0; places < 42; places++) {
        char *digits = format_string("%.*s", length, DIGITS[i]);
        mpz_set_str(mpq_numref(expected), digits, 10);
        mpz_ui_pow_ui(mpq_denref(expected), 10, (unsigned long)places + (unsigned long)length);
        char *texts[] = {format_string("0.%se-%d", digits, places), NULL};
        gmp_asprintf(&texts[1], "%s/%Zd", digits, mpq_denref(expected));
        mpq_canonicalize(expected);
        for (size_t t = 0; t < LENGTH(texts); t++) {
          Rational number;
          assert_true(read_number(table, texts[t], strlen(texts[t]), &number, &(Error){0}));
          assert_int_equal(number, rational_intern(table, expected));
          free(texts[t]);
        }
        free(digits);
      }
  mpq_clear(expected);
  rationals_free(table);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(rows_are_read_under_any_layout),
      cmocka_unit_test(errors_have_a_line),
      cmocka_unit_test(a_guarded_name_reads_back),
      cmocka_unit_test(units_are_converted_exactly),
      cmocka_unit_test(numerals_of_any_length_are_in_lowest_terms),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
