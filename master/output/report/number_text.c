#include "master/output/report/number_text.h"

#include "common/base/numeral.h"

#include <string.h>

enum { PROGRAM_DIGITS = 15, PEOPLE_DIGITS = 9, LONGEST_FRACTION = 21 };

static Numeral numeral_of(const char *text) {
  Numeral numeral;
  snprintf(numeral.text, sizeof numeral.text, "%s", text);
  return numeral;
}

Numeral count_text(uint64_t count) {
  Numeral numeral = {"0"};
  size_t length = 0;
  for (uint64_t rest = count; rest; rest /= 10)
    length++;
  for (; count; count /= 10)
    numeral.text[--length] = (char)('0' + count % 10);
  return numeral;
}

static Numeral rounded(Number number, int digits) {
  Numeral numeral;
  if (number.fraction) {
    char *text = format_decimal(number.fraction, digits);
    numeral = numeral_of(text);
    free(text);
  } else {
    snprintf(numeral.text, sizeof numeral.text, "%.*g", digits, number.value);
  }
  return numeral;
}

Numeral number_for_programs(Number number) {
  Numeral numeral = rounded(number, PROGRAM_DIGITS);
  if (number.value != 1 && strcmp(numeral.text, "1") == 0)
    return numeral_of(number.value < 1 ? "0.999999999999999" : "1.000000000000001");
  if (!strpbrk(numeral.text, ".e"))
    memcpy(numeral.text + strlen(numeral.text), ".0", sizeof ".0");
  return numeral;
}

static bool find_short_fraction(Number number, Numeral *numeral) {
  // GMP may count one digit too many on each side of the stroke.
  return number.is_exact &&
         mpz_sizeinbase(mpq_numref(number.fraction), 10) + mpz_sizeinbase(mpq_denref(number.fraction), 10) <=
             LONGEST_FRACTION + 2 &&
         strlen(mpq_get_str(numeral->text, 10, number.fraction)) <= LONGEST_FRACTION;
}

bool has_long_fraction(Number number) {
  Numeral numeral;
  return number.is_exact && !find_short_fraction(number, &numeral);
}

Numeral number_for_people(Number number) {
  Numeral numeral;
  if (find_short_fraction(number, &numeral))
    return numeral;
  numeral = rounded(number, PEOPLE_DIGITS);
  return number.value < 1 && strcmp(numeral.text, "1") == 0 ? numeral_of(">0.999999999") : numeral;
}
