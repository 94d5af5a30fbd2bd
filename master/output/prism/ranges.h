// The numbers that each variable takes in the model. They are its field's own values, unless those are
// too large or too far apart for PRISM: then they are the values' ranks.
#pragma once

#include "master/output/prism/automaton.h"

// For a field that is neither given nor set, which the automaton marks with OTHER_VALUE.
#define UNSET_NUMBER (-1)

typedef struct {
  VECTOR(Value) values; // that are assigned, rising
  bool may_be_unset, is_renumbered;
  int64_t lowest, highest;
} Range;

// A range for each variable, from the start and from the edges of these states.
Range *find_ranges(const Automaton *automaton, const Handles *states);
void ranges_free(Range *ranges, const Automaton *automaton);

// False if the variable never holds the value.
bool number_in_range(const Range *range, Value value, int64_t *number);

static inline bool is_constant(const Range *range) { return range->lowest == range->highest; }
