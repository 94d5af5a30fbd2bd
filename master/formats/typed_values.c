#include "master/formats/typed_values.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool respell_double(const char *text, char spelt[DOUBLE_TEXT_SIZE]) {
  char *end;
  errno = 0;
  double value = strtod(text, &end);
  if (end == text || *end || errno || strpbrk(text, "xX"))
    return false;
  *spelt = '\0';
  // A decimal of up to DBL_DIG digits survives as a double, and %g drops the zeros that pad it.
  for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG && !isnan(value); digits++) {
    snprintf(spelt, DOUBLE_TEXT_SIZE, "%.*g", digits, value == 0 ? 0 : value);
    if (strtod(spelt, NULL) == value)
      break;
  }
  return true;
}

bool read_truth(const char *text, bool *truth) {
  *truth = strcasecmp(text, "true") == 0 || strcmp(text, "1") == 0;
  return *truth || strcasecmp(text, "false") == 0 || strcmp(text, "0") == 0;
}
