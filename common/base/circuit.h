// Symbolic weights as straight-line code, which is run again for each switch of a shape. With inputs p and
// 1-p in registers 0 and 1, q and 1-q in 2 and 3, and the constant 0 in 4, "both links are down" is one
// instruction: r6 = r0 * r2 + r4.
#pragma once

#include "common/base/weight.h"

typedef struct {
  uint32_t result, a, b, c; // registers: result = a * b + c
} Instruction;

// The registers are the inputs, then the constants, then the rest.
typedef struct {
  uint32_t input_count, register_count;
  VECTOR(Real) constants;
  Handles fractions; // the same constants, exactly: Rationals of the weights' table
  VECTOR(Instruction) code;
  Handles outputs; // registers
} Circuit;

// `inputs` are the probabilities that stood in the program, and `outputs` are symbolic weights.
Circuit circuit_of(Weights *weights, const Handles *inputs, const Handles *outputs);
void circuit_release(Circuit *circuit);

// The inputs are in place.
void circuit_run(const Circuit *circuit, Real *registers);

// As many doubles as fill a cache line, each for another switch. Lanes do not affect each other.
enum { LANES = 8 };
typedef double Lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double))));

// Whether it is long enough for vectors to pay, and has no constant that could magnify an underflow.
bool circuit_suits_lanes(const Circuit *circuit);

void circuit_run_lanes(const Circuit *circuit, Lanes *registers);

// Copies one lane's outputs. False if one is so small that an underflow on the way could have changed it.
bool circuit_read_lane(const Circuit *circuit, const Lanes *registers, size_t lane, double *outputs);
