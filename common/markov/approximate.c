// Goes through the components, successors first. A lone state is a weighted sum of sparse rows. A cyclic
// component has one right-hand side for each exit that it reaches.
#include "common/markov/approximate.h"

#include "common/base/tuning.h"
#include "common/markov/cyclic.h"

#include <string.h>

typedef struct {
  const System *system;
  const Components *components;
  bool has_plain_states;
  bool ignores_loss; // it means nothing in a system with rewards
  Estimates found;
  uint32_t *slots; // by exit: where the row or the component under way has it, if it does
  Block block;
  KeptFactors *factors;
  Handles exits;      // of the component
  VECTOR(Real) sides; // one for each of those exits
} Solver;

static void add_estimate(Solver *solver, size_t first, uint32_t exit, Real value) {
  Estimates *found = &solver->found;
  uint32_t *slot = &solver->slots[exit - EXIT];
  if (*slot >= first && *slot < found->items.count && found->items.items[*slot].exit == exit) {
    found->items.items[*slot].value = real_add(found->items.items[*slot].value, value);
    return;
  }
  if (found->items.count == UINT32_MAX)
    memory_exhausted();
  *slot = (uint32_t)found->items.count++;
  Estimate *added = &RESERVE(found->items, found->items.count)[*slot];
  added->exit = exit;
  added->value = value;
}

// Appends the sum of a state's terms that lie outside its component.
static EstimateRange sum_known_terms(Solver *solver, Component component, uint32_t place) {
  Estimates *found = &solver->found;
  size_t first = found->items.count;
  Row row = row_at(solver->system->rows, solver->components->states.items[place]);
  for (size_t i = 0; i < row.count; i++) {
    uint32_t target = place_of(solver->components, row.items[i].target);
    Real weight = weight_value(solver->system->weights, row.items[i].weight);
    if (is_exit(target)) {
      if (target != LOSS_EXIT || !solver->ignores_loss)
        add_estimate(solver, first, target, weight);
    } else if (!component_has(component, target)) {
      EstimateRange range = found->ranges[target];
      for (uint32_t j = range.first; j < range.first + range.count; j++)
        add_estimate(solver, first, found->items.items[j].exit,
                     real_multiply(weight, found->items.items[j].value));
    }
  }
  return (EstimateRange){(uint32_t)first, (uint32_t)(found->items.count - first)};
}

// The state's distribution over successors; it is empty where a transposed system has an exit.
static Row distribution_at(const Solver *solver, uint32_t place) {
  const System *system = solver->system;
  uint32_t state = solver->components->states.items[place];
  const Rows *rows = system->original ? system->original : system->rows;
  if (state >= rows->ends.count)
    return (Row){0};
  Row row = row_at(rows, state);
  return state < rows->ends.count - system->rewarded ? row : (Row){row.items + 1, row.count - 1};
}

static Real leak_from(Solver *solver, Component component, Row distribution) {
  Real leak = REAL_ZERO;
  for (size_t i = 0; i < distribution.count; i++)
    if (!component_has(component, place_of(solver->components, distribution.items[i].target)))
      leak = real_add(leak, weight_value(solver->system->weights, distribution.items[i].weight));
  return leak;
}

// A network's chain has two exits, and nearly all its numbers have the scale 0. A state with no loop is then
// summed in registers, four times as fast. False, with nothing done, for any other state.
static bool solve_plain_state(Solver *solver, uint32_t place, Row row) {
  Estimates *found = &solver->found;
  long double lost = 0;
  long double delivered = 0;
  long double leak = 0;
  int32_t scales = 0;
  for (const Transition *step = row.items; step < row.items + row.count; step++) {
    uint32_t target = place_of(solver->components, step->target);
    Real weight = weight_value(solver->system->weights, step->weight);
    scales |= weight.scale;
    leak += weight.mantissa;
    if (target == LOSS_EXIT) {
      lost += weight.mantissa;
    } else if (is_exit(target)) {
      delivered += weight.mantissa;
    } else if (target == place || found->ranges[target].count != 2) {
      return false;
    } else {
      const Estimate *pair = found->items.items + found->ranges[target].first;
      bool loss_is_second = pair[1].exit == LOSS_EXIT;
      scales |= pair[0].value.scale | pair[1].value.scale;
      lost += weight.mantissa * pair[loss_is_second].value.mantissa;
      delivered += weight.mantissa * pair[!loss_is_second].value.mantissa;
    }
  }
  if (scales || lost == 0 || delivered == 0)
    return false;
  size_t first = found->items.count;
  add_estimate(solver, first, LOSS_EXIT, real_make(lost / leak, 0));
  add_estimate(solver, first, LOSS_EXIT + 1, real_make(delivered / leak, 0));
  found->ranges[place] = (EstimateRange){(uint32_t)first, 2};
  return true;
}

// A state's weights lie together, and can be asked for once its row has come.
ALWAYS_INLINE void prefetch_later_states(const Solver *solver, uint32_t place) {
  const System *system = solver->system;
  const Handles *states = &solver->components->states;
  if (place + 2 * PREFETCHED_STATES >= states->count || !system->weights->doubles.count)
    return;
  prefetch_row(system->rows, states->items[place + 2 * PREFETCHED_STATES]);
  Row row = row_at(system->rows, states->items[place + PREFETCHED_STATES]);
  if (row.count && row.items[0].weight >= FIRST_APPENDED_WEIGHT)
    prefetch_bytes(appended_double(system->weights, row.items[0].weight), row.count * sizeof(double));
}

static void solve_lone_state(Solver *solver, Component component) {
  Estimates *found = &solver->found;
  Row row = row_at(solver->system->rows, solver->components->states.items[component.first]);
  if (row.count == 1 && !solver->system->original) {
    uint32_t target = place_of(solver->components, row.items[0].target);
    if (!is_exit(target)) {
      found->ranges[component.first] = found->ranges[target];
      return;
    }
  }
  prefetch_later_states(solver, component.first);
  if (solver->has_plain_states && solve_plain_state(solver, component.first, row))
    return;
  EstimateRange range = found->ranges[component.first] = sum_known_terms(solver, component, component.first);
  Real leak = leak_from(solver, component, distribution_at(solver, component.first));
  if (real_is_zero(leak) || (leak.mantissa == 1 && leak.scale == 0))
    return;
  for (uint32_t i = range.first; i < range.first + range.count; i++)
    found->items.items[i].value = real_divide(found->items.items[i].value, leak);
}

static void build_block(Solver *solver, Component component) {
  Block *block = &solver->block;
  pattern_restart(&block->pattern);
  block->weights.count = block->leaks.count = 0;
  for (uint32_t place = component.first; component_has(component, place); place++) {
    Row row = distribution_at(solver, place);
    for (size_t i = 0; i < row.count; i++) {
      uint32_t target = place_of(solver->components, row.items[i].target);
      if (target != place && component_has(component, target)) {
        PUSH(block->pattern.columns, target - component.first);
        PUSH(block->weights, weight_value(solver->system->weights, row.items[i].weight));
      }
    }
    pattern_end_row(&block->pattern);
    PUSH(block->leaks, leak_from(solver, component, row));
  }
}

static Real *side_for(Solver *solver, uint32_t exit, size_t size) {
  uint32_t *slot = &solver->slots[exit - EXIT];
  if (!solver->exits.items || *slot >= solver->exits.count || solver->exits.items[*slot] != exit) {
    *slot = (uint32_t)solver->exits.count;
    PUSH(solver->exits, exit);
    memset(RESERVE(solver->sides, solver->exits.count * size) + *slot * size, 0, size * sizeof(Real));
  }
  return solver->sides.items + *slot * size;
}

static void build_sides(Solver *solver, Component component) {
  Estimates *found = &solver->found;
  size_t kept = found->items.count;
  EstimateRange *ranges = found->ranges + component.first;
  for (uint32_t i = 0; i < component.size; i++)
    ranges[i] = sum_known_terms(solver, component, component.first + i);
  solver->exits.count = 0;
  for (uint32_t i = 0; i < component.size; i++)
    for (uint32_t j = ranges[i].first; j < ranges[i].first + ranges[i].count; j++)
      side_for(solver, found->items.items[j].exit, component.size)[i] = found->items.items[j].value;
  found->items.count = kept;
}

static bool solve_cyclic_component(Solver *solver, Component component, Error *error) {
  build_block(solver, component);
  build_sides(solver, component);
  Sides sides = {solver->sides.items, solver->exits.count};
  if (sides.count && !solve_block(&solver->block, solver->factors, sides, error))
    return false;
  for (uint32_t i = 0; i < component.size; i++) {
    size_t first = solver->found.items.count;
    for (size_t side = 0; side < solver->exits.count; side++)
      add_estimate(solver, first, solver->exits.items[side], solver->sides.items[side * component.size + i]);
    solver->found.ranges[component.first + i] =
        (EstimateRange){(uint32_t)first, (uint32_t)solver->exits.count};
  }
  return true;
}

bool solve_approximately(const System *system, const Components *components, Estimates *estimates,
                         Error *error) {
  KeptFactors own = {0};
  Solver solver = {
      .system = system, .components = components, .factors = system->factors ? system->factors : &own};
  solver.has_plain_states = components->exit_count == 2 && !system->original && !system->rewarded;
  solver.ignores_loss = system->rewarded && !system->original;
  solver.block.is_transposed = system->original != NULL;
  solver.slots = allocate_zeroed(components->exit_count, sizeof *solver.slots);
  solver.found.ranges = allocate(components->states.count, sizeof(EstimateRange));
  RESERVE(solver.found.items, 2 * components->states.count);
  bool is_solved = true;
  for (size_t i = 0; is_solved && i < components->ends.count; i++) {
    Component component = component_at(components, i);
    if (component.size == 1)
      solve_lone_state(&solver, component);
    else
      is_solved = solve_cyclic_component(&solver, component, error);
  }
  kept_factors_release(&own);
  free(solver.slots);
  pattern_release(&solver.block.pattern);
  RELEASE(solver.block.weights);
  RELEASE(solver.block.leaks);
  RELEASE(solver.exits);
  RELEASE(solver.sides);
  *estimates = solver.found;
  return is_solved;
}

void estimates_release(Estimates *estimates) {
  RELEASE(estimates->items);
  free(estimates->ranges);
}
