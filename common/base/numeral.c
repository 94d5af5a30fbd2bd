#include "common/base/numeral.h"

#include <string.h>

enum { LONGEST_QUOTE = 40 };

typedef struct {
  const char *next, *end;
} Cursor;

static bool refuse(Error *error, const char *text, size_t length, const char *reason) {
  bool cut = length > LONGEST_QUOTE;
  return bad_input(error, "'%.*s%s' %s", cut ? LONGEST_QUOTE : (int)length, text, cut ? "..." : "", reason);
}

static bool take(Cursor *cursor, char wanted) {
  bool found = cursor->next < cursor->end && *cursor->next == wanted;
  cursor->next += found;
  return found;
}

static bool at_digit(const Cursor *cursor) {
  return cursor->next < cursor->end && *cursor->next >= '0' && *cursor->next <= '9';
}

// Appends a run of digits to `number`, and returns their count.
static long take_digits(Cursor *cursor, mpz_ptr number) {
  long count = 0;
  while (at_digit(cursor)) {
    unsigned long group = 0;
    unsigned long scale = 1;
    for (; at_digit(cursor) && scale < 1000000000000000000U; scale *= 10, count++)
      group = group * 10 + (unsigned long)(*cursor->next++ - '0');
    mpz_mul_ui(number, number, scale);
    mpz_add_ui(number, number, group);
  }
  return count;
}

static const char *const NOT_A_NUMBER = "is not a number such as 1/3, 0.25, 1e-9 or 25%";

// The scanners return the reason for refusing the text, or NULL.
static const char *scan_exponent(Cursor *cursor, long *exponent) {
  bool negative = !take(cursor, '+') && take(cursor, '-');
  if (!at_digit(cursor))
    return NOT_A_NUMBER;
  long size = 0;
  while (at_digit(cursor))
    if ((size = size * 10 + (*cursor->next++ - '0')) > LARGEST_EXPONENT)
      return "has an exponent beyond the limit of 100000";
  *exponent += negative ? -size : size;
  return NULL;
}

static const char *scan_number(Cursor *cursor, mpq_ptr value) {
  long whole = take_digits(cursor, mpq_numref(value));
  if (whole && take(cursor, '/')) {
    mpz_set_ui(mpq_denref(value), 0);
    if (!take_digits(cursor, mpq_denref(value)))
      return NOT_A_NUMBER;
    return mpz_sgn(mpq_denref(value)) ? NULL : "divides by zero";
  }
  long exponent = take(cursor, '.') ? -take_digits(cursor, mpq_numref(value)) : 0;
  if (!whole && !exponent)
    return NOT_A_NUMBER;
  const char *problem = take(cursor, 'e') || take(cursor, 'E') ? scan_exponent(cursor, &exponent) : NULL;
  exponent -= take(cursor, '%') ? 2 : 0;
  mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)labs(exponent));
  if (exponent > 0) {
    mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
    mpz_set_ui(mpq_denref(value), 1);
  }
  return problem;
}

// Most numerals fit machine words, where lowest terms cost a few shifts and multiplications.
__extension__ typedef unsigned __int128 Wide;
enum { DIGITS_IN_WIDE = 38 };

// Appends digits to `number` while it fits, and returns their count.
static int take_word(Cursor *cursor, uint64_t *number) {
  int count = 0;
  for (; at_digit(cursor) && *number < UINT64_MAX / 10 && count <= DIGITS_IN_WIDE; count++)
    *number = *number * 10 + (uint64_t)(*cursor->next++ - '0');
  return count;
}

static Rational intern_words(Rationals *table, uint64_t numerator, Wide denominator) {
  mp_limb_t limbs[] = {numerator, (mp_limb_t)denominator, (mp_limb_t)(denominator >> 64)};
  mpq_t value;
  mpz_roinit_n(mpq_numref(value), limbs, 1);
  mpz_roinit_n(mpq_denref(value), limbs + 1, 2);
  return rational_intern(table, value);
}

// digits / 10^places, whose only common factors are 2 and 5.
static Rational intern_decimal(Rationals *table, uint64_t digits, int places) {
  int twos = places;
  int fives = places;
  for (; twos && digits % 2 == 0; twos--)
    digits /= 2;
  for (; fives && digits % 5 == 0; fives--)
    digits /= 5;
  Wide denominator = (Wide)1 << twos;
  while (fives--)
    denominator *= 5;
  return intern_words(table, digits, denominator);
}

// NO_RATIONAL for a numeral that is too long for words, or is none.
static Rational read_short_number(Rationals *table, Cursor cursor) {
  uint64_t digits = 0;
  int whole = take_word(&cursor, &digits);
  if (whole && take(&cursor, '/')) {
    uint64_t below = 0;
    take_word(&cursor, &below);
    if (!digits || !below || cursor.next != cursor.end)
      return NO_RATIONAL;
    mp_limb_t limb = digits;
    uint64_t divisor = mpn_gcd_1(&limb, 1, below);
    return intern_words(table, digits / divisor, below / divisor);
  }
  long exponent = take(&cursor, '.') ? -take_word(&cursor, &digits) : 0;
  if ((!whole && !exponent) ||
      ((take(&cursor, 'e') || take(&cursor, 'E')) && scan_exponent(&cursor, &exponent)))
    return NO_RATIONAL;
  exponent -= take(&cursor, '%') ? 2 : 0;
  bool fits = cursor.next == cursor.end && exponent <= 0 && exponent >= -DIGITS_IN_WIDE;
  return fits ? intern_decimal(table, digits, (int)-exponent) : NO_RATIONAL;
}

bool read_number(Rationals *table, const char *text, size_t length, Rational *number, Error *error) {
  if (length > LONGEST_NUMERAL)
    return refuse(error, text, length, "is longer than the limit of 100000 characters for a number");
  if (length && text[0] == '-')
    return refuse(error, text, length, "is negative");
  Cursor cursor = {text, text + length};
  Rational quick = read_short_number(table, cursor);
  if (quick != NO_RATIONAL) {
    *number = quick;
    return true;
  }
  mpq_t value;
  mpq_init(value);
  const char *problem = scan_number(&cursor, value);
  if (!problem && cursor.next != cursor.end)
    problem = *cursor.next == ',' ? "has a decimal comma; write a decimal point" : NOT_A_NUMBER;
  if (!problem) {
    mpq_canonicalize(value);
    *number = rational_intern(table, value);
  }
  mpq_clear(value);
  return !problem || refuse(error, text, length, problem);
}

bool read_probability(Rationals *table, const char *text, size_t length, Rational *number, Error *error) {
  if (!read_number(table, text, length, number, error))
    return false;
  return rational_compare(table, *number, RATIONAL_ONE) <= 0 ||
         refuse(error, text, length, "is not a probability: it is above 1");
}

bool read_natural(const char *text, size_t length, uint64_t *number, Error *error) {
  Cursor cursor = {text, text + length};
  uint64_t value = 0;
  while (at_digit(&cursor)) {
    if (value > INT64_MAX / 10 || (value = value * 10 + (uint64_t)(*cursor.next++ - '0')) > INT64_MAX)
      return refuse(error, text, length, "is above the largest value, 9223372036854775807");
  }
  *number = value;
  return (length && cursor.next == cursor.end) || refuse(error, text, length, "is not a natural number");
}

char *format_fraction(mpq_srcptr value) {
  size_t size = mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10) + 3;
  return mpq_get_str(allocate(size, 1), 10, value);
}

char *format_decimal(mpq_srcptr value, int digits) {
  mpf_t rounded;
  mpf_init2(rounded, 64 + 4 * (mp_bitcnt_t)digits);
  mpf_set_q(rounded, value);
  size_t size = (size_t)digits + 32;
  char *text = allocate(size, 1);
  gmp_snprintf(text, size, "%.*Fg", digits, rounded);
  mpf_clear(rounded);
  return text;
}
