#include "common/markov/denominator_bound.h"

#include "common/markov/integers.h"

#include <assert.h>
#include <math.h>
#include <sys/param.h>

// Each weight has a source, whose scale makes it whole: one of the denominators, or else a call.
typedef struct {
  const ResidueSystem *system;
  mpz_ptr scales;     // by source
  size_t count;       // of the sources
  Handles call_ends;  // among the weights
  size_t recent_call; // a row's weights are mostly of one
  uint32_t *last_use; // by source: the last scale that it went into, plus one
} Sources;

// A multiple of the denominators of the outputs, when all inputs are 0 or 1.
static void scale_constants(const ResidueSystem *system, const Circuit *circuit, mpz_ptr scale) {
  Rationals *integers = rationals_new();
  Memo results = {0};
  Rational *registers = allocate(circuit->register_count, sizeof *registers);
  for (uint32_t i = 0; i < circuit->register_count; i++)
    registers[i] = RATIONAL_ONE;
  mpq_t found;
  mpq_init(found);
  for (size_t i = 0; i < circuit->fractions.count; i++) {
    mpz_t view;
    mpq_set_z(found, integer_at(&system->denominators,
                                system->denominator_of.items[circuit->fractions.items[i]], view));
    registers[circuit->input_count + i] = rational_intern(integers, found);
  }
  FOR_EACH (step, circuit->code) {
    MemoKey key = {registers[step->a], registers[step->b], registers[step->c]};
    if ((registers[step->result] = memo_find(&results, key)) != NO_HANDLE)
      continue;
    mpq_mul(found, rational_value(integers, key.a), rational_value(integers, key.b));
    raise_to_multiple(mpq_numref(found), mpq_numref(rational_value(integers, key.c)));
    registers[step->result] = memo_store(&results, key, rational_intern(integers, found));
  }
  mpz_set_ui(scale, 1);
  FOR_EACH (output, circuit->outputs)
    raise_to_multiple(scale, mpq_numref(rational_value(integers, registers[*output])));
  mpq_clear(found);
  free(registers);
  memo_release(&results);
  rationals_free(integers);
}

// An output is linear in each probability, so it takes each one's denominator once.
static void scale_calls(Sources *sources) {
  const ResidueSystem *system = sources->system;
  mpz_ptr of_constants = integers_new(system->circuits.count);
  for (size_t i = 0; i < system->circuits.count; i++)
    scale_constants(system, &system->circuits.items[i], of_constants + i);
  const uint32_t *probability = system->probabilities.items;
  uint32_t end = (uint32_t)system->denominator_of.count;
  for (size_t call = 0; call < system->calls.count; call++) {
    const Circuit *circuit = called_circuit(system, call);
    mpz_ptr scale = sources->scales + system->denominators.ends.count + call;
    mpz_set(scale, of_constants + system->calls.items[call]);
    for (uint32_t input = 0; input < circuit->input_count; input += 2)
      mpz_mul(scale, scale, sources->scales + system->denominator_of.items[*probability++]);
    PUSH(sources->call_ends, end += (uint32_t)circuit->outputs.count);
  }
  integers_free(of_constants, system->circuits.count);
}

static Sources find_sources(const ResidueSystem *system) {
  size_t count = system->denominators.ends.count + system->calls.count;
  Sources sources = {system, integers_new(count), count,
                     .last_use = allocate_zeroed(count, sizeof(uint32_t))};
  for (size_t i = 0; i < system->denominators.ends.count; i++) {
    mpz_t view;
    mpz_set(sources.scales + i, integer_at(&system->denominators, i, view));
  }
  scale_calls(&sources);
  return sources;
}

static size_t source_of(Sources *sources, Weight weight) {
  const ResidueSystem *system = sources->system;
  if (weight < system->denominator_of.count)
    return system->denominator_of.items[weight];
  const uint32_t *ends = sources->call_ends.items;
  assert(ends);
  size_t call = sources->recent_call;
  if (weight >= ends[call] || (call && weight < ends[call - 1])) {
    call = 0;
    BISECT(call, sources->call_ends.count, ends[probe] <= weight);
  }
  return system->denominators.ends.count + (sources->recent_call = call);
}

static uint32_t add_factor(DenominatorBound *bound) {
  PUSH(bound->factors, {0});
  mpz_init_set_ui(&LAST(bound->factors), 1);
  return (uint32_t)bound->factors.count - 1;
}

static void cover_row(Sources *sources, Row row, DenominatorBound *bound, uint32_t factor) {
  for (size_t i = 0; i < row.count; i++) {
    size_t source = source_of(sources, row.items[i].weight);
    if (sources->last_use[source] != factor + 1)
      raise_to_multiple(&bound->factors.items[factor], sources->scales + source);
    sources->last_use[source] = factor + 1;
  }
}

static double bits_of(mpz_srcptr integer) {
  long exponent;
  double mantissa = mpz_get_d_2exp(&exponent, integer);
  return (double)exponent + log2(mantissa);
}

// Returns the highest level that it leads to.
static uint32_t look_beyond(const Rows *rows, Component component, const uint32_t *levels, bool *is_cyclic) {
  uint32_t level = 0;
  const Transition *step = row_at(rows, component.first).items;
  for (size_t left =
           rows->ends.items[component.first + component.size - 1] - row_start(rows, component.first);
       left; left--, step++) {
    if (step->target < component.first)
      level = MAX(level, levels[step->target]);
    else
      *is_cyclic |= !is_exit(step->target);
  }
  return level;
}

DenominatorBound bound_denominators(const ResidueSystem *system) {
  DenominatorBound bound = {.row_bits = allocate_zeroed(system->rows.ends.count, sizeof(float))};
  Sources sources = find_sources(system);
  uint32_t *levels = allocate(system->rows.ends.count, sizeof *levels);
  Handles level_factors = {0};
  for (size_t i = 0; i < system->component_ends.count; i++) {
    Component component = residue_component(system, i);
    bool is_cyclic = false;
    uint32_t level = look_beyond(&system->rows, component, levels, &is_cyclic);
    while (!is_cyclic && level >= level_factors.count)
      PUSH(level_factors, add_factor(&bound));
    for (uint32_t place = component.first; component_has(component, place); place++) {
      uint32_t factor = is_cyclic ? add_factor(&bound) : level_factors.items[level];
      cover_row(&sources, row_at(&system->rows, place), &bound, factor);
      bound.row_bits[place] = is_cyclic ? (float)bits_of(&bound.factors.items[factor]) : 0;
      levels[place] = level + !is_cyclic;
    }
  }
  FOR_EACH (factor, bound.factors)
    bound.bits += bits_of(factor);
  RELEASE(level_factors);
  free(levels);
  integers_free(sources.scales, sources.count);
  RELEASE(sources.call_ends);
  free(sources.last_use);
  return bound;
}

void denominator_bound_release(DenominatorBound *bound) {
  FOR_EACH (factor, bound->factors)
    mpz_clear(factor);
  RELEASE(bound->factors);
  free(bound->row_bits);
}

// As a balanced tree, which GMP multiplies in less than quadratic time.
void multiply_out(DenominatorBound *bound, mpz_ptr multiple) {
  add_factor(bound);
  mpz_ptr factors = bound->factors.items;
  for (size_t step = 1; step < bound->factors.count; step *= 2)
    for (size_t i = 0; i + step < bound->factors.count; i += 2 * step)
      mpz_mul(factors + i, factors + i, factors + i + step);
  mpz_swap(multiple, factors);
}
