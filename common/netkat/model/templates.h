// Shapes that were compiled with symbols for their probabilities, and their evaluation for each switch.
#pragma once

#include "common/markov/circuit_weights.h"
#include "common/netkat/model/forwarding.h"
#include "common/netkat/model/hops.h"

// A shape, and how its weights follow from the probabilities.
typedef struct {
  Handles shape_words;
  uint32_t shape; // in `hops`, or NO_HANDLE until it is there
  Circuit circuit;
  bool suits_lanes;
  uint32_t waiting[LANES], waiting_count; // forwardings of `hops`, to be evaluated together
} Template;

// A link's probability of failing, and the complement, as a lane takes them.
typedef struct {
  double down, up;
} LaneInputs;

// A zeroed one is empty. It serves one table of numbers.
typedef struct {
  Interner keys; // the part of a forwarding's key that decides its shape
  VECTOR(Template) templates;
  size_t bytes;
  Handles unfinished; // templates that may have forwardings waiting
  VECTOR(Real) registers;
  VECTOR(Lanes) lanes;
  VECTOR(LaneInputs) inputs; // by Rational of that table, and 0 until needed: GMP's are slow to fetch
} Templates;

void templates_release(Templates *templates);

// NO_HANDLE if the forwarding's shape has none yet.
uint32_t find_template(const Templates *templates, const Forwarding *forwarding);

// Takes over the words and the circuit, whose inputs are each slot's probability and its complement.
uint32_t add_template(Templates *templates, const Forwarding *forwarding, Handles shape_words,
                      Circuit circuit);

// Gives one of the forwardings of `hops` its diagram, at the latest in finish_evaluations().
void evaluate_soon(Templates *templates, Hops *hops, uint32_t template, uint32_t forwarding);
void finish_evaluations(Templates *templates, Hops *hops);

// Instead of those two, for symbolic `hops`: the diagram's weights are the outputs of one more call.
void call_circuit(Templates *templates, Hops *hops, uint32_t template, uint32_t forwarding,
                  CircuitWeights *weights);

// For when `hops` has been emptied.
void templates_forget_hops(Templates *templates);
