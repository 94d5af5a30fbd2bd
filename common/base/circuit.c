#include "common/base/circuit.h"

#include "common/base/tuning.h"

#include <assert.h>

#define FOR_EVER NO_HANDLE

typedef struct {
  const Weights *weights;
  Circuit circuit;
  uint32_t *last_uses; // by formula: the last formula that reads it, plus one; 0 if none does; or FOR_EVER
  uint32_t *registers; // by formula
  Handles free_registers;
} Assembler;

static bool is_number(Formula formula) {
  return formula.b == FORMULA_PROBABILITY || formula.b == FORMULA_CONSTANT;
}

static void note_use(Assembler *assembler, Weight weight, uint32_t use) {
  if (weight & INEXACT_WEIGHT && !assembler->last_uses[weight ^ INEXACT_WEIGHT])
    assembler->last_uses[weight ^ INEXACT_WEIGHT] = use;
}

static void find_last_uses(Assembler *assembler, const Handles *outputs) {
  FOR_EACH (output, *outputs)
    note_use(assembler, *output, FOR_EVER);
  for (uint32_t index = (uint32_t)assembler->weights->formulas.count; index--;) {
    Formula formula = assembler->weights->formulas.items[index];
    if (!assembler->last_uses[index])
      continue;
    if (is_number(formula)) {
      assembler->last_uses[index] = FOR_EVER;
    } else {
      note_use(assembler, formula.a, index + 1);
      note_use(assembler, formula.b, index + 1);
      note_use(assembler, formula.c, index + 1);
    }
  }
}

static void place_numbers(Assembler *assembler, const Handles *inputs) {
  Circuit *circuit = &assembler->circuit;
  const Weights *weights = assembler->weights;
  Memo input_numbers = {0};
  for (uint32_t input = 0; input < inputs->count; input++)
    memo_store(&input_numbers, (MemoKey){inputs->items[input], 0, 0}, input);
  PUSH(circuit->constants, REAL_ZERO);
  PUSH(circuit->constants, REAL_ONE);
  PUSH(circuit->fractions, RATIONAL_ZERO);
  PUSH(circuit->fractions, RATIONAL_ONE);
  for (size_t index = 0; index < weights->formulas.count; index++) {
    Formula formula = weights->formulas.items[index];
    if (formula.b == FORMULA_PROBABILITY) {
      assembler->registers[index] = memo_find(&input_numbers, (MemoKey){formula.a, 0, 0});
      assert(assembler->registers[index] != NO_HANDLE);
    } else if (formula.b == FORMULA_CONSTANT && assembler->last_uses[index]) {
      assembler->registers[index] = circuit->input_count + (uint32_t)circuit->constants.count;
      PUSH(circuit->constants, real_from_fraction(rational_value(weights->rationals, formula.a)));
      PUSH(circuit->fractions, formula.a);
    }
  }
  circuit->register_count = circuit->input_count + (uint32_t)circuit->constants.count;
  memo_release(&input_numbers);
}

// Reads an operand of the formula at `index`, and frees its register if nothing later reads it.
static uint32_t take_operand(Assembler *assembler, Weight weight, size_t index) {
  if (!(weight & INEXACT_WEIGHT))
    return assembler->circuit.input_count + weight;
  weight ^= INEXACT_WEIGHT;
  if (assembler->last_uses[weight] == index + 1) {
    assembler->last_uses[weight] = FOR_EVER; // it may be this formula's next operand too
    PUSH(assembler->free_registers, assembler->registers[weight]);
  }
  return assembler->registers[weight];
}

static void emit(Assembler *assembler, Formula formula, size_t index) {
  Instruction instruction = {.a = take_operand(assembler, formula.a, index)};
  instruction.b = take_operand(assembler, formula.b, index);
  instruction.c = take_operand(assembler, formula.c, index);
  instruction.result = assembler->registers[index] =
      assembler->free_registers.count ? POP(assembler->free_registers) : assembler->circuit.register_count++;
  PUSH(assembler->circuit.code, instruction);
}

Circuit circuit_of(Weights *weights, const Handles *inputs, const Handles *outputs) {
  size_t count = weights->formulas.count;
  Assembler assembler = {weights,
                         {.input_count = (uint32_t)inputs->count},
                         .last_uses = allocate_zeroed(count, sizeof(uint32_t)),
                         .registers = allocate(count, sizeof(uint32_t))};
  find_last_uses(&assembler, outputs);
  place_numbers(&assembler, inputs);
  for (size_t index = 0; index < count; index++)
    if (assembler.last_uses[index] && !is_number(weights->formulas.items[index]))
      emit(&assembler, weights->formulas.items[index], index);
  FOR_EACH (output, *outputs)
    PUSH(assembler.circuit.outputs, take_operand(&assembler, *output, count));
  free(assembler.last_uses);
  free(assembler.registers);
  RELEASE(assembler.free_registers);
  return assembler.circuit;
}

void circuit_release(Circuit *circuit) {
  RELEASE(circuit->constants);
  RELEASE(circuit->fractions);
  RELEASE(circuit->code);
  RELEASE(circuit->outputs);
}

void circuit_run(const Circuit *circuit, Real *registers) {
  for (size_t i = 0; i < circuit->constants.count; i++)
    registers[circuit->input_count + i] = circuit->constants.items[i];
  FOR_EACH (step, circuit->code)
    registers[step->result] =
        real_add(real_multiply(registers[step->a], registers[step->b]), registers[step->c]);
}

// An underflow is an error of at most 2^-1022. Only a constant above 1 magnifies it, and a run of
// instructions passes at most two of those: the reciprocal of a pick's total, and an arm's share. So with
// these limits, even 2^32 underflows change an output by less than a relative 2^-60.
#define LARGEST_CONSTANT 0x1p40
#define SMALLEST_OUTPUT 0x1p-850

bool circuit_suits_lanes(const Circuit *circuit) {
  FOR_EACH (constant, circuit->constants)
    if (real_at_scale(*constant, 0) > LARGEST_CONSTANT)
      return false;
  return circuit->code.count >= SHORTEST_IN_LANES;
}

void circuit_run_lanes(const Circuit *circuit, Lanes *registers) {
  for (size_t i = 0; i < circuit->constants.count; i++)
    registers[circuit->input_count + i] = (Lanes){0} + (double)real_at_scale(circuit->constants.items[i], 0);
  for (const Instruction *step = circuit->code.items, *end = step + circuit->code.count; step < end; step++) {
    // Two statements, so that no compiler fuses them: hosts with and without FMA must round alike.
    Lanes product = registers[step->a] * registers[step->b];
    registers[step->result] = product + registers[step->c];
  }
}

bool circuit_read_lane(const Circuit *circuit, const Lanes *registers, size_t lane, double *outputs) {
  bool is_accurate = true;
  for (size_t i = 0; i < circuit->outputs.count; i++) {
    outputs[i] = registers[circuit->outputs.items[i]][lane];
    is_accurate &= outputs[i] >= SMALLEST_OUTPUT;
  }
  return is_accurate;
}
