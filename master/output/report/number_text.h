// Numbers as text. None is ever rounded to 0 or to 1.
#pragma once

#include "common/netkat/analysis/number.h"

// Returned by value: `printf("%s", count_text(3).text)`.
typedef struct {
  char text[48];
} Numeral;

Numeral count_text(uint64_t count);

// To 15 digits. It has a point or an exponent, so that typed languages read a whole number as a float too.
Numeral number_for_programs(Number number);

// Its fraction, if it is exact and that is short; else to 9 digits, or ">0.999999999".
Numeral number_for_people(Number number);

// Whether it is exact, and number_for_people() rounds it all the same.
bool has_long_fraction(Number number);
