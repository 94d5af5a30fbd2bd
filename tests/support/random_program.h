// Seeded random programs over the whole language, on a few fields and values so that tests often match.
#pragma once

#include "common/netkat/lang/program.h"
#include "tests/support/random.h"

typedef struct {
  Programs *programs;
  Random random;
  uint32_t field_count; // the fields are named f0, f1, ..., and made when they are first drawn
  uint32_t value_count; // the values are 0, 1, ...; at least 2
} Generator;

Field numbered_field(Programs *programs, uint32_t number);

Field random_field(Generator *generator);
Value random_value(Generator *generator);
// Now and then 0 or 1.
Rational random_chance(Generator *generator);

// A `depth` of 3 or 4 gives some tens of nodes.
Program random_predicate(Generator *generator, unsigned depth);
Program random_program(Generator *generator, unsigned depth);
