// Numbers as people write them, read exactly.
#pragma once

#include "common/base/error.h"
#include "common/base/rational.h"

enum { LONGEST_NUMERAL = 100000, LARGEST_EXPONENT = 100000 };

// Reads `1/3`, `0.25`, `.8`, `1e-9` or `25%`. The error quotes the text; callers add the place.
bool read_number(Rationals *table, const char *text, size_t length, Rational *number, Error *error);

// The same, and at most 1.
bool read_probability(Rationals *table, const char *text, size_t length, Rational *number, Error *error);

// Digits only, from 0 to 2^63-1.
bool read_natural(const char *text, size_t length, uint64_t *number, Error *error);

// `24/25`, or `1`. The caller frees it.
char *format_fraction(mpq_srcptr value);

// Rounded to that many significant digits, at any magnitude: `0.96`, `1e-5000`. The caller frees it.
char *format_decimal(mpq_srcptr value, int digits);
