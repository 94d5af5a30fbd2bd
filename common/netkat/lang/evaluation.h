// Comparisons and computed assignments, for one packet.
#pragma once

#include "common/netkat/lang/enclosure.h"
#include "common/netkat/lang/program.h"

// Set the first three, and zero the rest.
typedef struct {
  Programs *programs;
  Value (*value_of)(const void *packet, Field field); // UNKNOWN_VALUE if the packet lacks it
  const void *packet;
  Field lacking; // set by a call that needed a field which the packet lacks, and otherwise left alone
  VECTOR(Enclosure) fields;
} Evaluator;

bool predicate_holds(Evaluator *evaluator, Program predicate);

// What a computed assignment assigns, or OTHER_VALUE if that is outside its field's range.
Value computed_value(Evaluator *evaluator, const ProgramNode *assignment);

static inline void evaluator_release(Evaluator *evaluator) { RELEASE(evaluator->fields); }
