// Numbers with units, read exactly: `70 km`, `10G`, `400 Mbit/s`, `4 h`.
#pragma once

#include "common/base/error.h"
#include "common/base/rational.h"

typedef enum {
  DIMENSION_NONE,     // a bare number
  DIMENSION_DISTANCE, // in metres
  DIMENSION_TIME,     // in seconds; a year has 365 days
  DIMENSION_RATE,     // in bit/s
} Dimension;

typedef struct {
  Rational value;
  Dimension dimension;
} Quantity;

// Reads a bare number, or one with a unit of the `wanted` dimension. With DIMENSION_NONE, any unit will do.
// The error quotes the text; callers add the place.
bool read_quantity(Rationals *table, const char *text, Dimension wanted, Quantity *quantity, Error *error);

// One of the unit, as in "km" or "Gbit/s". Returns false if there is no such unit.
bool find_unit(Rationals *table, const char *name, Dimension wanted, Quantity *unit);
