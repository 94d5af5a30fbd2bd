#include "master/input/formats/typed_values.h"

#include <errno.h>
#include <float.h>
#include <math.h>

// A decimal of up to DBL_DIG digits survives as a double, so it needs no conversion.
static bool is_short_decimal(Slice text) {
  size_t digits = 0;
  size_t points = 0;
  for (size_t i = 0; i < text.length; i++) {
    digits += text.start[i] >= '0' && text.start[i] <= '9';
    points += text.start[i] == '.' && i + 1 < text.length;
  }
  return digits + points == text.length && (digits <= DBL_DIG || !points);
}

static bool read_double(Slice text, double *value) {
  char *copy = memcpy(allocate_zeroed(text.length + 1, 1), text.start, text.length);
  char *end;
  errno = 0;
  *value = strtod(copy, &end);
  bool is_whole = end > copy && !*end && !errno && !strpbrk(copy, "xX");
  free(copy);
  return is_whole;
}

Slice respell_double(Slice text, char spelt[DOUBLE_TEXT_SIZE]) {
  double value;
  if (is_short_decimal(text) || !read_double(text, &value))
    return text;
  *spelt = '\0';
  // %g drops the zeros that pad a short decimal.
  for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG && !isnan(value); digits++) {
    snprintf(spelt, DOUBLE_TEXT_SIZE, "%.*g", digits, value == 0 ? 0 : value);
    if (digits == DBL_DECIMAL_DIG || strtod(spelt, NULL) == value)
      break;
  }
  return slice_of(spelt);
}

bool read_truth(Slice text, bool *truth) {
  *truth = slice_is_in_any_case(text, "true") || slice_is(text, "1");
  return *truth || slice_is_in_any_case(text, "false") || slice_is(text, "0");
}
