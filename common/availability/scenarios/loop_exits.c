#include "common/availability/scenarios/loop_exits.h"

#include "common/base/tuning.h"
#include "common/markov/chain.h"

// Numbers positions in the order in which they are met. There are few, unless lengths vary.
typedef struct {
  VECTOR(PacketPosition) positions;
  Interner index; // only past FEW_POSITIONS: setting it up costs more than a small loop does
} PositionList;

static uint32_t index_position(PositionList *list, PacketPosition position) {
  Length key[] = {position.remaining, position.state};
  return intern(&list->index, key, sizeof key);
}

static uint32_t number_of(PositionList *list, PacketPosition position) {
  uint32_t count = (uint32_t)list->positions.count, number = 0;
  const PacketPosition *known = list->positions.items;
  if (count > FEW_POSITIONS) {
    while (interner_count(&list->index) < count)
      index_position(list, known[interner_count(&list->index)]);
    number = index_position(list, position);
  }
  while (number < count &&
         (known[number].state != position.state || known[number].remaining != position.remaining))
    number++;
  if (number == count)
    PUSH(list->positions, position);
  return number;
}

static void position_list_release(PositionList *list) {
  RELEASE(list->positions);
  interner_release(&list->index);
}

static bool stays_in_loop(const Reach *reach, const ReachEdge *hop) {
  return !is_end(hop->to) && reach->places.items[hop->to].is_marked;
}

static PacketState state_of(const Reach *reach, const ReachEdge *hop) {
  return is_end(hop->to) ? hop->to : reach->places.items[hop->to].state;
}

// The one state that all ways out lead to; PACKET_LOST if there is no way out, and NO_HANDLE if they differ.
static PacketState only_exit(const Reach *reach) {
  PacketState exit = NO_HANDLE;
  FOR_EACH (hop, reach->hops) {
    if (!reach->places.items[hop->from].is_marked || stays_in_loop(reach, hop))
      continue;
    if (exit != NO_HANDLE && exit != state_of(reach, hop))
      return NO_HANDLE;
    exit = state_of(reach, hop);
  }
  return exit == NO_HANDLE ? PACKET_LOST : exit;
}

static void describe_chain(LoopSolver *solver, SearchRules *rules, const Reach *reach, Length remaining,
                           PositionList *exits) {
  PositionList states = {0};
  number_of(&states, (PacketPosition){remaining, reach->places.items[0].state});
  number_of(exits, (PacketPosition){0, PACKET_LOST});
  solver->shape.count = 0;
  for (size_t row = 0; row < states.positions.count; row++) {
    if (!take_step(rules, solver->shape.count / 2 * BYTES_PER_TRANSITION))
      break;
    PacketPosition here = states.positions.items[row];
    const ReachNode *place = &reach->places.items[reach->place_of.items[here.state]];
    PUSH(solver->shape, place->hop_count);
    for (uint32_t index = place->first_hop; index < place->first_hop + place->hop_count; index++) {
      const ReachEdge *hop = &reach->hops.items[index];
      const FixedChoice *move = reach->moves.items[index];
      PacketPosition next = advance(rules, here.remaining, move->link, state_of(reach, hop));
      bool stays = !is_end(next.state) && stays_in_loop(reach, hop);
      PUSH(solver->shape, stays ? number_of(&states, next) : EXIT + number_of(exits, next));
      PUSH(solver->shape, move->weight);
    }
  }
  position_list_release(&states);
}

static void build_chain(const Handles *shape, Rationals *rationals, Rows *rows) {
  for (const uint32_t *next = shape->items; next < shape->items + shape->count;) {
    size_t count = *next++;
    Rational total = RATIONAL_ZERO;
    for (size_t i = 0; i < count; i++)
      total = rational_add(rationals, total, next[2 * i + 1]);
    for (size_t i = 0; i < count; i++, next += 2)
      PUSH(rows->transitions, {next[0], rational_divide(rationals, next[1], total)});
    PUSH(rows->ends, rows->transitions.count);
  }
}

// Appends the solution, and the mark of its end.
static bool solve_shape(LoopSolver *solver, Arithmetic *arithmetic) {
  bool is_exact = arithmetic->is_exact;
  Chain chain = {.weights = weights_new(arithmetic->rationals, is_exact ? EXACT_WEIGHTS : ROUNDED_WEIGHTS)};
  build_chain(&solver->shape, arithmetic->rationals, &chain.rows);
  uint32_t start = 0;
  Rows absorbed = {0};
  Error error = {0};
  bool is_solved = chain_absorb(&chain, is_exact ? EXACT : APPROXIMATE, &start, 1, &absorbed, &error);
  error_clear(&error); // it fails only for its size
  FOR_EACH (exit, absorbed.transitions) {
    Amount probability =
        is_exact ? amount_of(arithmetic, exit->weight)
                 : (Amount){.rounded = real_at_scale(weight_value(chain.weights, exit->weight), 0)};
    PUSH(solver->solutions, {probability, exit->target - EXIT});
  }
  PUSH(solver->solutions, {.exit = NO_HANDLE});
  rows_release(&absorbed);
  rows_release(&chain.rows);
  weights_free(chain.weights);
  return is_solved;
}

const SolvedExit *find_absorption(LoopSolver *solver, SearchRules *rules) {
  uint32_t shape = intern(&solver->shapes, solver->shape.items, solver->shape.count * sizeof(uint32_t));
  uint32_t *first = interned_note(&solver->shapes, shape);
  if (*first == NO_HANDLE) {
    *first = (uint32_t)solver->solutions.count;
    if (!solve_shape(solver, &rules->arithmetic))
      rules->stop = STOP_MEMORY;
  }
  return solver->solutions.items + *first;
}

static void read_exits(LoopSolver *solver, SearchRules *rules, const PositionList *exits) {
  for (const SolvedExit *solved = find_absorption(solver, rules); solved->exit != NO_HANDLE; solved++)
    PUSH(solver->exits, {exits->positions.items[solved->exit], solved->probability});
}

void find_loop_exits(LoopSolver *solver, SearchRules *rules, const Reach *reach, Length remaining) {
  solver->exits.count = 0;
  PacketState exit = only_exit(reach);
  if (exit == PACKET_LOST || (exit != NO_HANDLE && rules->question->within == NO_RATIONAL)) {
    PUSH(solver->exits, {{0, exit}, AMOUNT_ONE});
    return;
  }
  PositionList exits = {0};
  describe_chain(solver, rules, reach, remaining, &exits);
  if (!rules->stop)
    read_exits(solver, rules, &exits);
  position_list_release(&exits);
}

size_t loop_solver_bytes(const LoopSolver *solver) {
  return solver->shapes.arena.total + 2 * solver->solutions.count * sizeof(SolvedExit);
}

void loop_solver_release(LoopSolver *solver) {
  RELEASE(solver->exits);
  interner_release(&solver->shapes);
  RELEASE(solver->solutions);
  RELEASE(solver->shape);
}
