// The order on programs, decided exactly and by meaning, whatever the diagrams' shapes. A declared field
// has the values of its range only.
#pragma once

#include "common/netkat/fdd/fdd.h"

typedef enum { RELATION_EQUAL, RELATION_LESS, RELATION_GREATER, RELATION_INCOMPARABLE } Relation;

static inline Relation relation_from(bool is_less_somewhere, bool is_greater_somewhere) {
  if (is_less_somewhere)
    return is_greater_somewhere ? RELATION_INCOMPARABLE : RELATION_LESS;
  return is_greater_somewhere ? RELATION_GREATER : RELATION_EQUAL;
}

typedef struct {
  bool found;
  Action input;  // gives every field that either diagram mentions
  Action output; // on the observed ones of those fields
  Rational left, right;
} Witness;

typedef struct {
  Relation relation;
  Witness less, greater; // where the left probability is the smaller, and where it is the larger
} Comparison;

// The weights must be fractions. Both diagrams record assignments to the `observed` fields, and to no others.
Comparison fdd_compare(Diagrams *diagrams, Fdd left, Fdd right, FieldSet observed);
