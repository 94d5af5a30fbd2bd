#include "common/markov/residue_weights.h"

static Residue loose_product(Residue a, Residue b, Modulus modulus) {
  return reduce_loosely((Wide)a * b, modulus);
}

// By Horner's rule, which for a few limbs is faster than GMP's division. The residues are loose.
static void reduce_integers(const IntegerList *list, Modulus modulus, Residue *residues) {
  Residue base = (Residue)(((Wide)1 << LIMB_BITS) % modulus.prime);
  for (size_t i = 0, start = 0; i < list->ends.count; start = list->ends.items[i++]) {
    Residue residue = 0;
    for (size_t limb = list->ends.items[i]; limb-- > start;)
      residue = reduce_loosely((Wide)residue * base + list->limbs.items[limb], modulus);
    residues[i] = residue;
  }
}

// One inversion of their product serves them all.
static bool invert_denominators(ResidueWeights *weights, const ResidueSystem *system, Modulus modulus) {
  size_t count = system->denominators.ends.count;
  Residue *inverses = RESERVE(weights->inverses, count);
  Residue *denominators = RESERVE(weights->scratch, count);
  reduce_integers(&system->denominators, modulus, denominators);
  Residue product = 1;
  for (size_t i = 0; i < count; i++) {
    inverses[i] = product;
    product = loose_product(product, denominators[i], modulus);
  }
  if (!(product = reduce_fully(product, modulus)))
    return false;
  Residue inverse = residue_inverse(product, modulus.prime);
  for (size_t i = count; i--;) {
    inverses[i] = loose_product(inverses[i], inverse, modulus);
    inverse = loose_product(inverse, denominators[i], modulus);
  }
  return true;
}

static void run_circuit(const Circuit *circuit, Modulus modulus, Residue *registers, Residue *outputs) {
  for (const Instruction *step = circuit->code.items, *end = step + circuit->code.count; step < end; step++)
    registers[step->result] =
        reduce_loosely((Wide)registers[step->a] * registers[step->b] + registers[step->c], modulus);
  for (size_t i = 0, count = circuit->outputs.count; i < count; i++)
    outputs[i] = reduce_fully(registers[circuit->outputs.items[i]], modulus);
}

static void run_calls(ResidueWeights *weights, const ResidueSystem *system, Modulus modulus) {
  const Residue *fractions = weights->items.items;
  Residue *outputs = weights->items.items + system->denominator_of.count;
  const uint32_t *probability = system->probabilities.items;
  for (size_t call = 0; call < system->calls.count; call++) {
    const Circuit *circuit = called_circuit(system, call);
    Residue *registers = RESERVE(weights->scratch, circuit->register_count);
    for (size_t input = 0; input < circuit->input_count; input += 2) {
      registers[input] = fractions[*probability++];
      registers[input + 1] = modulus.prime + 1 - registers[input];
    }
    for (size_t i = 0; i < circuit->fractions.count; i++)
      registers[circuit->input_count + i] = fractions[circuit->fractions.items[i]];
    run_circuit(circuit, modulus, registers, outputs);
    outputs += circuit->outputs.count;
  }
}

bool reduce_weights(ResidueWeights *weights, const ResidueSystem *system, Modulus modulus) {
  if (!invert_denominators(weights, system, modulus))
    return false;
  Residue *fractions = RESERVE(weights->items, count_weights(system));
  reduce_integers(&system->numerators, modulus, fractions);
  for (size_t i = 0; i < system->denominator_of.count; i++) {
    Residue inverse = weights->inverses.items[system->denominator_of.items[i]];
    fractions[i] = reduce_fully(loose_product(fractions[i], inverse, modulus), modulus);
  }
  run_calls(weights, system, modulus);
  return true;
}

void residue_weights_release(ResidueWeights *weights) {
  RELEASE(weights->items);
  RELEASE(weights->inverses);
  RELEASE(weights->scratch);
}
