#include "common/formula/polynomial_system.h"

#include "common/base/index_lists.h"
#include "common/base/memo.h"
#include "common/markov/residue_solver.h"
#include "common/wire/packing.h"
#include "proto/residues.pb-c.h"

#include <math.h>

typedef struct {
  PolynomialSystem system;
  FunctionTable *table;
  Components components;
  Memo weight_numbers; // by function
  Interner kinds;      // of rows that need scaling, by their functions; the note is a place in `scaled`
  Handles functions, scaled;
} Builder;

static void add_term(Builder *builder, uint32_t target, Function function) {
  MemoKey key = {function, 0, 0};
  uint32_t number = memo_find(&builder->weight_numbers, key);
  if (number == NO_HANDLE) {
    number = memo_store(&builder->weight_numbers, key, (uint32_t)builder->system.weights.count);
    PUSH(builder->system.weights, polynomial_of(builder->table, function));
  }
  if (builder->system.weights.items[number].count)
    add_transition(&builder->system.rows, target, number);
}

// With q the common denominator, x = Wx becomes x = qWx + (1 - q)x. Returns qW, and then 1 - q.
static const Function *scale_to_polynomials(Builder *builder) {
  const Handles *functions = &builder->functions;
  uint32_t *first = interned_note(
      &builder->kinds, intern(&builder->kinds, functions->items, functions->count * sizeof(Function)));
  if (*first == NO_HANDLE) {
    *first = (uint32_t)builder->scaled.count;
    Function scale = common_denominator(builder->table, functions->items, functions->count);
    FOR_EACH (function, *functions)
      PUSH(builder->scaled, function_product(builder->table, *function, scale));
    PUSH(builder->scaled, function_difference(builder->table, FUNCTION_ONE, scale));
  }
  return builder->scaled.items + *first;
}

static void add_row(Builder *builder, Row row) {
  bool needs_scaling = false;
  builder->functions.count = 0;
  for (size_t i = 0; i < row.count; i++) {
    PUSH(builder->functions, row.items[i].weight);
    needs_scaling |= !is_polynomial(builder->table, row.items[i].weight);
  }
  const Function *functions = needs_scaling ? scale_to_polynomials(builder) : builder->functions.items;
  for (size_t i = 0; i < row.count; i++) {
    uint32_t place = place_of(&builder->components, row.items[i].target);
    if (place <= LOSS_EXIT)
      add_term(builder, place, functions[i]);
  }
  if (needs_scaling)
    add_term(builder, (uint32_t)builder->system.rows.ends.count, functions[row.count]);
  end_row(&builder->system.rows);
}

PolynomialSystem polynomial_system_of(FunctionTable *table, const Rows *chain, Row start) {
  Handles roots = {0};
  FOR_EACH (step, start)
    PUSH(roots, step->target);
  Builder builder = {.table = table,
                     .components = components_find_uncertain(chain, (States){roots.items, roots.count})};
  FOR_EACH (state, builder.components.states)
    add_row(&builder, row_at(chain, *state));
  add_row(&builder, start);
  APPEND(builder.system.component_ends, builder.components.ends);
  PUSH(builder.system.component_ends, (uint32_t)builder.system.rows.ends.count);
  RELEASE(roots);
  components_release(&builder.components);
  memo_release(&builder.weight_numbers);
  interner_release(&builder.kinds);
  RELEASE(builder.functions);
  RELEASE(builder.scaled);
  return builder.system;
}

void polynomial_system_release(PolynomialSystem *system) {
  FOR_EACH (weight, system->weights)
    polynomial_release(weight);
  RELEASE(system->weights);
  rows_release(&system->rows);
  RELEASE(system->component_ends);
}

// Each row on a cycle adds its degree to the determinant's. The others add up only along a path.
double bound_degree(const PolynomialSystem *system) {
  double on_cycles = 0, along_path = 0;
  double *paths = allocate(system->rows.ends.count, sizeof *paths);
  for (size_t i = 0; i < system->component_ends.count; i++) {
    Component component = polynomial_component(system, i);
    double degrees = 0, beyond = 0;
    bool is_cyclic = false;
    for (uint32_t place = component.first; component_has(component, place); place++) {
      Row row = row_at(&system->rows, place);
      double degree = 0;
      FOR_EACH (step, row) {
        degree = fmax(degree, (double)system->weights.items[step->weight].count - 1);
        is_cyclic |= component_has(component, step->target);
        beyond = step->target < component.first ? fmax(beyond, paths[step->target]) : beyond;
      }
      degrees += degree;
    }
    on_cycles += is_cyclic ? degrees : 0;
    along_path = beyond + (is_cyclic ? 0 : degrees);
    for (uint32_t place = component.first; component_has(component, place); place++)
      paths[place] = along_path;
  }
  free(paths);
  return on_cycles + along_path;
}

void encode_polynomial_system(const PolynomialSystem *system, Bytes *out) {
  Arena arena = {0};
  NumberPacker packer = {0};
  FOR_EACH (weight, system->weights)
    pack_polynomial(&packer, weight);
  Handles lengths = {0};
  for (size_t row = 0; row < system->rows.ends.count; row++)
    PUSH(lengths, (uint32_t)row_at(&system->rows, row).count);
  Pnk__PolynomialSystem message = PNK__POLYNOMIAL_SYSTEM__INIT;
  message.weights = finish_numbers(&packer, &arena);
  KEEP(message, row_lengths, lengths, &arena);
  LEND_WORDS(message, transitions, system->rows.transitions);
  LEND(message, component_ends, system->component_ends);
  pack_message(&message.base, out);
  arena_release(&arena);
}

static bool is_in_order(const PolynomialSystem *system) {
  const Handles *ends = &system->component_ends;
  if (!ends->count || !ends->items[0] || LAST(*ends) != system->rows.ends.count ||
      !rises_below(view_list(*ends), system->rows.ends.count + 1) || !suits_residues(ends))
    return false;
  for (size_t place = 0, i = 0; place < system->rows.ends.count; place++) {
    i += place == ends->items[i];
    Row row = row_at(&system->rows, place);
    FOR_EACH (step, row)
      if ((step->target != LOSS_EXIT && step->target >= ends->items[i]) ||
          step->weight >= system->weights.count || !system->weights.items[step->weight].count)
        return false;
  }
  return true;
}

static bool read_system(const Pnk__PolynomialSystem *message, PolynomialSystem *system) {
  NumberUnpacker unpacker = {.message = message->weights};
  while (has_more_numbers(&unpacker)) {
    PUSH(system->weights, {0});
    unpack_polynomial(&unpacker, &LAST(system->weights));
  }
  bool is_valid = has_unpacked_all(&unpacker) && TAKE_WORDS(system->rows.transitions, message, transitions) &&
                  TAKE_WORDS(system->component_ends, message, component_ends);
  size_t used = 0;
  for (size_t row = 0; is_valid && row < message->n_row_lengths; row++) {
    is_valid = claim(&used, message->row_lengths[row], system->rows.transitions.count);
    PUSH(system->rows.ends, used);
  }
  return is_valid && is_in_order(system);
}

bool decode_polynomial_system(const Bytes *bytes, PolynomialSystem *system, Error *error) {
  Arena arena = {0};
  const Pnk__PolynomialSystem *message =
      unpack_message(&pnk__polynomial_system__descriptor, bytes->items, bytes->count, &arena, error);
  bool is_valid = message && message->weights && read_system(message, system);
  arena_release(&arena);
  return is_valid || malformed(error, "the equations of a formula are malformed");
}
