// The weights of a system, modulo one prime after another.
#pragma once

#include "common/markov/residue.h"
#include "common/markov/residue_system.h"

// A zeroed one is ready.
typedef struct {
  VECTOR(Residue) items; // by weight
  VECTOR(Residue) inverses, scratch;
} ResidueWeights;

// False if the prime divides a denominator.
bool reduce_weights(ResidueWeights *weights, const ResidueSystem *system, Modulus modulus);

void residue_weights_release(ResidueWeights *weights);
