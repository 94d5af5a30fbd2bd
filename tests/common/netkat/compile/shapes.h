// Random programs of the shapes for which the compiler has special paths, and near misses of them.
#pragma once

#include "common/netkat/lang/program.h"

typedef enum {
  SHAPE_ANY,      // the whole language, with no pattern
  SHAPE_FAILOVER, // coins, then picks, then wiring
  SHAPE_NETWORK,  // a loop over `f; case sw=...; case sw=...`
  SHAPE_ROTATED,  // `f; p; while g do (t; f; p)`
  SHAPE_WIDE,     // wide cases and disjunctions, with loops around and inside them
  SHAPE_LONG,     // sequences of hundreds of statements
  SHAPE_COMPUTED, // fields with ranges, and expressions over them
} Shape;

// `programs` must be new.
Program random_program_of_shape(Programs *programs, Shape shape, uint64_t seed);
