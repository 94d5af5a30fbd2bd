// The equations x = Wx + b for the loss of a chain, with polynomials in p as weights. They stand alone, so
// they can go to any rank.
#pragma once

#include "common/formula/function_table.h"
#include "common/markov/components.h"

typedef struct {
  VECTOR(Polynomial) weights;
  Rows rows; // component by component, successors first. The only exit is LOSS_EXIT, and the last row is
             // wanted
  Handles component_ends;
} PolynomialSystem;

// The weights of the chain are Functions. `start` is a distribution over its states.
PolynomialSystem polynomial_system_of(FunctionTable *table, const Rows *chain, Row start);

void polynomial_system_release(PolynomialSystem *system);

// By Cramer's rule, neither part of the solution has a higher degree.
double bound_degree(const PolynomialSystem *system);

void encode_polynomial_system(const PolynomialSystem *system, Bytes *out);

// The system starts zeroed, and the caller releases it on error too.
bool decode_polynomial_system(const Bytes *bytes, PolynomialSystem *system, Error *error);

static inline Component polynomial_component(const PolynomialSystem *system, size_t index) {
  return component_at(&(Components){.ends = system->component_ends}, index);
}
