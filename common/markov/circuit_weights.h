// Exact weights that are not written out. They are the outputs of circuits, and only their residues are ever
// computed.
#pragma once

#include "common/base/circuit.h"

// A circuit's inputs are probabilities, each followed by its complement. They are those of independent coins
// that are drawn once at most, so an output is linear in each of them.
typedef struct {
  VECTOR(const Circuit *) circuits;
  Handles calls;         // the circuit of each
  Handles probabilities; // call after call, and without the complements
  uint32_t output_count; // of all calls, which have the weights from FIRST_APPENDED_WEIGHT on
} CircuitWeights;

static inline void circuit_weights_release(CircuitWeights *weights) {
  RELEASE(weights->circuits);
  RELEASE(weights->calls);
  RELEASE(weights->probabilities);
}
