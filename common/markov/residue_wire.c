#include "common/markov/residue_wire.h"

#include "common/markov/residue_solver.h"
#include "common/wire/numbers.h"
#include "common/wire/packing.h"
#include "proto/residues.pb-c.h"

static Pnk__IntegerList *lend_integers(const IntegerList *list, Arena *arena) {
  Pnk__IntegerList *message = new_message(arena, &pnk__integer_list__descriptor);
  LEND(*message, limbs, list->limbs);
  LEND(*message, ends, list->ends);
  return message;
}

static Pnk__Circuit *lend_circuit(const Circuit *circuit, Arena *arena) {
  Pnk__Circuit *message = new_message(arena, &pnk__circuit__descriptor);
  message->input_count = circuit->input_count;
  message->register_count = circuit->register_count;
  LEND(*message, fractions, circuit->fractions);
  LEND_WORDS(*message, code, circuit->code);
  LEND(*message, outputs, circuit->outputs);
  return message;
}

static void pack_targets(const Rows *rows, Pnk__ResidueSystem *message, Arena *arena) {
  Interner lists = {0};
  Handles sizes = {0}, targets = {0}, row_lists = {0};
  for (size_t place = 0; place < rows->ends.count; place++) {
    Row row = row_at(rows, place);
    uint32_t *list = RESERVE(targets, targets.count + row.count) + targets.count;
    for (size_t i = 0; i < row.count; i++)
      list[i] = row.items[i].target;
    PUSH(row_lists, intern(&lists, list, row.count * sizeof *list));
    if (LAST(row_lists) == sizes.count) {
      PUSH(sizes, (uint32_t)row.count);
      targets.count += row.count;
    }
  }
  interner_release(&lists);
  KEEP(*message, list_sizes, sizes, arena);
  KEEP(*message, targets, targets, arena);
  KEEP(*message, row_lists, row_lists, arena);
}

static void pack_weights(const Transitions *transitions, Pnk__ResidueSystem *message, Arena *arena) {
  Handles runs = {0};
  for (size_t first = 0, end = 0; first < transitions->count; first = end) {
    Weight weight = transitions->items[first].weight;
    while (end < transitions->count && transitions->items[end].weight == weight + (end - first))
      end++;
    PUSH(runs, weight);
    PUSH(runs, (uint32_t)(end - first - 1));
  }
  KEEP(*message, weight_runs, runs, arena);
}

void encode_residue_system(const ResidueSystem *system, mpz_srcptr multiple, Bytes *out) {
  Arena arena = {0};
  Pnk__ResidueSystem message = PNK__RESIDUE_SYSTEM__INIT;
  message.numerators = lend_integers(&system->numerators, &arena);
  message.denominators = lend_integers(&system->denominators, &arena);
  LEND(message, denominator_of, system->denominator_of);
  VECTOR(Pnk__Circuit *) circuits = {0};
  FOR_EACH (circuit, system->circuits)
    PUSH(circuits, lend_circuit(circuit, &arena));
  LEND(message, circuits, circuits);
  LEND(message, calls, system->calls);
  LEND(message, probabilities, system->probabilities);
  pack_targets(&system->rows, &message, &arena);
  pack_weights(&system->rows.transitions, &message, &arena);
  LEND(message, component_ends, system->component_ends);
  LEND(message, wanted, system->wanted);
  LEND(message, exits, system->exits);
  NumberPacker packer = {0};
  pack_integer(&packer, multiple);
  message.multiple = finish_numbers(&packer, &arena);
  pack_message(&message.base, out);
  RELEASE(circuits);
  arena_release(&arena);
}

static bool rise_to(const Handles *ends, size_t total, bool may_repeat) {
  uint32_t last = 0;
  FOR_EACH (end, *ends) {
    if (*end < last || (*end == last && !may_repeat))
      return false;
    last = *end;
  }
  return last == total;
}

static bool take_integers(const Pnk__IntegerList *message, IntegerList *list) {
  APPEND_ITEMS(list->limbs, message->limbs, message->n_limbs);
  return TAKE_WORDS(list->ends, message, ends) && rise_to(&list->ends, list->limbs.count, true);
}

static bool take_fractions(const Pnk__ResidueSystem *message, ResidueSystem *system) {
  return TAKE_WORDS(system->denominator_of, message, denominator_of) &&
         take_integers(message->numerators, &system->numerators) &&
         take_integers(message->denominators, &system->denominators) &&
         message->n_denominator_of == system->numerators.ends.count &&
         are_below(message->denominator_of, message->n_denominator_of, system->denominators.ends.count);
}

static bool take_circuit(const Pnk__Circuit *message, size_t fraction_count, Circuit *circuit) {
  size_t given = message->input_count + message->n_fractions;
  circuit->input_count = message->input_count;
  circuit->register_count = message->register_count;
  return TAKE_WORDS(circuit->fractions, message, fractions) &&
         TAKE_WORDS(circuit->outputs, message, outputs) && TAKE_WORDS(circuit->code, message, code) &&
         message->input_count % 2 == 0 && given <= message->register_count &&
         message->register_count <= given + circuit->code.count &&
         are_below(message->fractions, message->n_fractions, fraction_count) &&
         are_below(message->code, message->n_code, message->register_count) &&
         are_below(message->outputs, message->n_outputs, message->register_count);
}

static bool take_calls(const Pnk__ResidueSystem *message, ResidueSystem *system) {
  for (size_t i = 0; i < message->n_circuits; i++) {
    PUSH(system->circuits, {0});
    if (!take_circuit(message->circuits[i], message->n_denominator_of, &LAST(system->circuits)))
      return false;
  }
  if (!TAKE_WORDS(system->calls, message, calls) ||
      !TAKE_WORDS(system->probabilities, message, probabilities) ||
      !are_below(message->calls, message->n_calls, message->n_circuits))
    return false;
  size_t inputs = 0;
  for (size_t call = 0; call < system->calls.count; call++)
    inputs += called_circuit(system, call)->input_count;
  return inputs == 2 * message->n_probabilities &&
         are_below(message->probabilities, message->n_probabilities, message->n_denominator_of);
}

static bool take_targets(const Pnk__ResidueSystem *message, Rows *rows) {
  size_t *starts = allocate_zeroed(message->n_list_sizes + 1, sizeof *starts);
  for (size_t list = 0; list < message->n_list_sizes; list++)
    starts[list + 1] = starts[list] + message->list_sizes[list];
  bool is_valid = starts[message->n_list_sizes] == message->n_targets &&
                  are_below(message->row_lists, message->n_row_lists, message->n_list_sizes);
  size_t count = 0;
  for (size_t place = 0; is_valid && place < message->n_row_lists; place++)
    PUSH(rows->ends, count += message->list_sizes[message->row_lists[place]]);
  Transition *next = RESERVE(rows->transitions, rows->transitions.count = count);
  for (size_t place = 0; place < rows->ends.count; place++)
    for (size_t list = message->row_lists[place], i = starts[list]; i < starts[list + 1]; i++)
      next++->target = message->targets[i];
  free(starts);
  return is_valid;
}

static bool take_weights(const Pnk__ResidueSystem *message, size_t weight_count, Transitions *transitions) {
  size_t used = 0;
  for (size_t run = 0; run + 1 < message->n_weight_runs; run += 2) {
    size_t start = used, first = message->weight_runs[run], count = (size_t)message->weight_runs[run + 1] + 1;
    if (first + count > weight_count || !claim(&used, count, transitions->count))
      return false;
    for (size_t i = 0; i < count; i++)
      transitions->items[start + i].weight = (Weight)(first + i);
  }
  return used == transitions->count;
}

static bool has_successors_first(const ResidueSystem *system) {
  const Rows *rows = &system->rows;
  bool is_ordered = true;
  size_t step = 0;
  FOR_EACH (end, system->component_ends)
    for (; step < rows->ends.items[*end - 1]; step++) {
      uint32_t target = rows->transitions.items[step].target;
      is_ordered &= target < *end || target - EXIT < system->exits.count;
    }
  return is_ordered;
}

static bool take_rows(const Pnk__ResidueSystem *message, ResidueSystem *system) {
  return TAKE_WORDS(system->component_ends, message, component_ends) &&
         TAKE_WORDS(system->wanted, message, wanted) && TAKE_WORDS(system->exits, message, exits) &&
         take_targets(message, &system->rows) &&
         take_weights(message, count_weights(system), &system->rows.transitions) &&
         rise_to(&system->component_ends, message->n_row_lists, false) &&
         suits_residues(&system->component_ends) && has_successors_first(system) &&
         are_below(message->wanted, message->n_wanted, message->n_row_lists);
}

bool decode_residue_system(const Bytes *bytes, ResidueSystem *system, mpz_ptr multiple, Error *error) {
  Arena arena = {0};
  const Pnk__ResidueSystem *message =
      unpack_message(&pnk__residue_system__descriptor, bytes->items, bytes->count, &arena, error);
  bool is_valid = message != NULL;
  if (message) {
    NumberUnpacker unpacker = {.message = message->multiple};
    mpz_set(multiple, unpack_integer(&unpacker));
    is_valid = (has_unpacked_all(&unpacker) && take_fractions(message, system) &&
                take_calls(message, system) && take_rows(message, system)) ||
               malformed(error, "a system names a number or a state that it does not have");
  }
  arena_release(&arena);
  return is_valid;
}

void encode_residues(const Residue *residues, size_t count, Bytes *out) {
  Pnk__Residues message = PNK__RESIDUES__INIT;
  message.n_words = count;
  message.words = (uint64_t *)residues;
  pack_message(&message.base, out);
}

const Residue *decode_residues(const Bytes *bytes, size_t count, Arena *arena, Error *error) {
  const Pnk__Residues *message =
      unpack_message(&pnk__residues__descriptor, bytes->items, bytes->count, arena, error);
  if (message && message->n_words == count && count)
    return message->words;
  if (message)
    malformed(error, "the residues do not fit their jobs");
  return NULL;
}
