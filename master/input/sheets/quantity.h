// Numbers with units, read exactly: `70 km`, `10G`, `400 Mbit/s`, `4 h`.
#pragma once

#include "common/base/error.h"
#include "common/base/rational.h"

enum { SECONDS_PER_HOUR = 3600, SECONDS_PER_YEAR = 365 * 24 * SECONDS_PER_HOUR };

typedef enum {
  DIMENSION_NONE,     // a bare number
  DIMENSION_DISTANCE, // in metres
  DIMENSION_TIME,     // in seconds
  DIMENSION_RATE,     // in bit/s
} Dimension;

typedef struct {
  Rational value;
  Dimension dimension;
} Quantity;

// Reads a bare number, or one with a unit of the `wanted` dimension. With DIMENSION_NONE, any unit will do.
// The error quotes the text; callers add the place.
bool read_quantity(Rationals *table, const char *text, Dimension wanted, Quantity *quantity, Error *error);

// The same, where a bare number has the unit of its column's title, which may be "" or "%".
bool read_titled_quantity(Rationals *table, const char *text, const char *title_unit, Dimension wanted,
                          Quantity *quantity, Error *error);

// Reads the number, and leaves `unit` at what follows it in the text, which may be "". A `%` is applied.
bool read_number_and_unit(Rationals *table, const char *text, Rational *number, const char **unit,
                          Error *error);

// One of it is `numerator / denominator` of its dimension's own unit.
typedef struct {
  Dimension dimension;
  uint64_t numerator, denominator;
} Unit;

// Its dimension is DIMENSION_NONE if there is no such unit. `wanted` tells whether "m" is a metre, a minute
// or a megabit per second.
Unit unit_named(const char *name, Dimension wanted);

static inline Rational unit_size(Rationals *table, Unit unit) {
  return rational_fraction(table, unit.numerator, unit.denominator);
}
