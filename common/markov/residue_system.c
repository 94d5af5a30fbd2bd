#include "common/markov/residue_system.h"

typedef struct {
  ResidueSystem system;
  Weights *weights;
  bool has_circuits;
  Memo fraction_numbers; // by weight
  Interner denominators;
  uint32_t *sides; // by exit: its side, plus one
} Builder;

static void push_integer(IntegerList *list, mpz_srcptr integer) {
  if (list->limbs.count + mpz_size(integer) >= UINT32_MAX)
    memory_exhausted();
  RESERVE(list->limbs, 1);
  APPEND_ITEMS(list->limbs, mpz_limbs_read(integer), mpz_size(integer));
  PUSH(list->ends, (uint32_t)list->limbs.count);
}

static uint32_t fraction_number(Builder *builder, Weight weight) {
  ResidueSystem *system = &builder->system;
  MemoKey key = {weight, 0, 0};
  uint32_t number = memo_find(&builder->fraction_numbers, key);
  if (number != NO_HANDLE)
    return number;
  FractionView fraction = weight_fraction(builder->weights, weight);
  mpz_srcptr below = mpq_denref(&fraction);
  uint32_t denominator =
      intern(&builder->denominators, mpz_limbs_read(below), mpz_size(below) * sizeof(Limb));
  if (denominator == system->denominators.ends.count)
    push_integer(&system->denominators, below);
  push_integer(&system->numerators, mpq_numref(&fraction));
  PUSH(system->denominator_of, denominator);
  return memo_store(&builder->fraction_numbers, key, (uint32_t)system->denominator_of.count - 1);
}

static void copy_circuits(Builder *builder, const CircuitWeights *circuits) {
  ResidueSystem *system = &builder->system;
  FOR_EACH (circuit, circuits->circuits) {
    Circuit copy = {.input_count = (*circuit)->input_count, .register_count = (*circuit)->register_count};
    FOR_EACH (constant, (*circuit)->fractions)
      PUSH(copy.fractions, fraction_number(builder, *constant));
    APPEND(copy.code, (*circuit)->code);
    APPEND(copy.outputs, (*circuit)->outputs);
    PUSH(system->circuits, copy);
  }
  APPEND(system->calls, circuits->calls);
  FOR_EACH (probability, circuits->probabilities)
    PUSH(system->probabilities, fraction_number(builder, *probability));
}

static uint32_t side_of(Builder *builder, uint32_t exit) {
  uint32_t *side = &builder->sides[exit - EXIT];
  if (!*side) {
    PUSH(builder->system.exits, exit);
    *side = (uint32_t)builder->system.exits.count;
  }
  return EXIT + *side - 1;
}

// An output keeps its weight until all fractions have been counted.
static void copy_row(Builder *builder, const Components *components, Row row, uint32_t ignored) {
  Transitions *transitions = &builder->system.rows.transitions;
  Transition *next = RESERVE(*transitions, transitions->count + row.count) + transitions->count;
  for (const Transition *step = row.items; step < row.items + row.count; step++) {
    uint32_t place = place_of(components, step->target);
    bool is_output = builder->has_circuits && step->weight >= FIRST_APPENDED_WEIGHT;
    if (place != ignored)
      *next++ = (Transition){is_exit(place) ? side_of(builder, place) : place,
                             is_output ? step->weight : fraction_number(builder, step->weight)};
  }
  transitions->count = (size_t)(next - transitions->items);
  end_row(&builder->system.rows);
}

// A state whose exit is certain has no place, so it gets a row that says so.
static void add_wanted(Builder *builder, const Components *components, uint32_t state, uint32_t ignored) {
  ResidueSystem *system = &builder->system;
  uint32_t place = components->places[state];
  PUSH(system->wanted, is_exit(place) ? (uint32_t)system->rows.ends.count : place);
  if (is_exit(place)) {
    copy_row(builder, components, (Row){&(Transition){place, RATIONAL_ONE}, 1}, ignored);
    PUSH(system->component_ends, (uint32_t)system->rows.ends.count);
  }
}

ResidueSystem residue_system_of(const System *system, const CircuitWeights *circuits,
                                const Components *components, States wanted, uint32_t ignored) {
  Builder builder = {.weights = system->weights,
                     .has_circuits = circuits != NULL,
                     .sides = allocate_zeroed(components->exit_count, sizeof(uint32_t))};
  ResidueSystem *built = &builder.system;
  RESERVE(built->rows.transitions, system->rows->transitions.count);
  FOR_EACH (state, components->states)
    copy_row(&builder, components, row_at(system->rows, *state), ignored);
  APPEND(built->component_ends, components->ends);
  for (size_t i = 0; i < wanted.count; i++)
    add_wanted(&builder, components, wanted.items[i], ignored);
  if (circuits) {
    copy_circuits(&builder, circuits);
    Weight shift = FIRST_APPENDED_WEIGHT - (uint32_t)built->denominator_of.count;
    FOR_EACH (step, built->rows.transitions)
      step->weight -= step->weight >= FIRST_APPENDED_WEIGHT ? shift : 0;
  }
  memo_release(&builder.fraction_numbers);
  interner_release(&builder.denominators);
  free(builder.sides);
  return *built;
}

void residue_system_release(ResidueSystem *system) {
  RELEASE(system->numerators.limbs);
  RELEASE(system->numerators.ends);
  RELEASE(system->denominators.limbs);
  RELEASE(system->denominators.ends);
  RELEASE(system->denominator_of);
  FOR_EACH (circuit, system->circuits)
    circuit_release(circuit);
  RELEASE(system->circuits);
  RELEASE(system->calls);
  RELEASE(system->probabilities);
  rows_release(&system->rows);
  RELEASE(system->component_ends);
  RELEASE(system->wanted);
  RELEASE(system->exits);
}

size_t count_weights(const ResidueSystem *system) {
  size_t count = system->denominator_of.count;
  for (size_t call = 0; call < system->calls.count; call++)
    count += called_circuit(system, call)->outputs.count;
  return count;
}
