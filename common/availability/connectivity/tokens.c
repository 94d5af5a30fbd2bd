#include "common/availability/connectivity/tokens.h"

void passes_init(SweepPasses *passes, const AvailabilityQuestion *question, const RiskGraph *graph,
                 const Sweep *sweep, bool is_exact) {
  size_t step_count = sweep->steps.list.count;
  *passes = (SweepPasses){graph, sweep, is_exact, .chances = lanes_new(is_exact, step_count * ARC_KINDS, 1)};
  mpz_init_set_ui(passes->denominator, 1);
  Rationals *rationals = rationals_extend(question->topology->rationals);
  for (size_t step = 0; step < step_count; step++) {
    uint32_t risk = sweep->steps.list.items[step].risk;
    Rational down = risk == NO_HANDLE ? RATIONAL_ZERO : question->risks->items[risk].probability;
    Rational chances[ARC_KINDS] = {rational_complement(rationals, down), down, RATIONAL_ONE};
    mpz_srcptr scale = mpq_denref(rational_value(rationals, down));
    for (size_t arc = 0; arc < ARC_KINDS; arc++)
      lanes_set(passes->chances, step * ARC_KINDS + arc, rational_value(rationals, chances[arc]), scale);
    if (is_exact)
      mpz_mul(passes->denominator, passes->denominator, scale);
  }
  rationals_free(rationals);
}

void passes_release(SweepPasses *passes) {
  lanes_release(&passes->chances);
  mpz_clear(passes->denominator);
  for (size_t arc = 0; arc < ARC_KINDS; arc++)
    RELEASE(passes->transfer.moves[arc]);
  RELEASE(passes->placements);
  RELEASE(passes->firsts);
}

static inline uint32_t positions_in(const FrontierState *state, int tokens) {
  uint32_t blocks = state->blocks;
  return tokens == 0 ? 1 : tokens == 1 ? blocks : blocks * (blocks - 1) / 2;
}

// Among a state's positions with two tokens, on blocks low < high.
static inline uint32_t pair_offset(uint32_t low, uint32_t high) {
  return (high - 1) * (high - 2) / 2 + low - 1;
}

size_t position_count(const FrontierStates *level, int tokens) {
  size_t count = 1;
  FOR_EACH (state, *level)
    count += positions_in(state, tokens);
  return count;
}

double number_size(const SweepPasses *passes) {
  // An integer has half of the denominator's digits on average, in a block of its own.
  return passes->is_exact ? (double)(2 * sizeof(mpz_t) + mpz_size(passes->denominator) * sizeof(mp_limb_t))
                          : sizeof(double);
}

// Lists each state's first position, and returns how many positions there are.
static uint32_t number_positions(const FrontierStates *level, int tokens, Handles *firsts) {
  uint32_t count = 1, *first = RESERVE(*firsts, level->count);
  FOR_EACH (state, *level) {
    *first++ = count;
    count += positions_in(state, tokens);
  }
  return count;
}

// One arc: the first positions of its two states, and the blocks that the second has.
typedef struct {
  const FrontierState *change; // says how blocks are renumbered
  uint32_t from, to, blocks_left;
} Arc;

ALWAYS_INLINE RowMove *add_moves(RowMove *move, Arc arc, int tokens) {
  uint32_t blocks = arc.change->blocks;
  if (tokens == 0)
    *move++ = (RowMove){arc.from, arc.to};
  for (uint32_t block = 1; tokens == 1 && block <= blocks; block++) {
    uint32_t next = block_if_up(arc.change, block);
    *move++ = (RowMove){arc.from++, next > arc.blocks_left ? LOST : arc.to + next - 1};
  }
  for (uint32_t second = 2; tokens == 2 && second <= blocks; second++)
    for (uint32_t first = 1, b = block_if_up(arc.change, second); first < second; first++, arc.from++) {
      uint32_t a = block_if_up(arc.change, first), low = a < b ? a : b, high = a < b ? b : a;
      if (a != b)
        *move++ = (RowMove){arc.from, high > arc.blocks_left ? LOST : arc.to + pair_offset(low, high)};
    }
  return move;
}

ALWAYS_INLINE void list_moves(SweepPasses *passes, const FrontierStates *level, int tokens) {
  Transfer *transfer = &passes->transfer;
  transfer->after = number_positions(level + 1, tokens, &passes->firsts);
  transfer->before = position_count(level, tokens);
  RowMove *ends[ARC_KINDS];
  for (size_t arc = 0; arc < ARC_KINDS; arc++)
    ends[arc] = RESERVE(transfer->moves[arc], transfer->before);
  *ends[IF_EITHER]++ = (RowMove){LOST, LOST};
  uint32_t from = 1;
  FOR_EACH (state, *level) {
    FrontierState unchanged = {.blocks = state->blocks};
    bool is_either = !state->low && state->next[IF_UP] == state->next[IF_DOWN];
    for (int arc = is_either ? IF_DOWN : IF_UP; arc <= IF_DOWN; arc++) {
      uint32_t next = state->next[arc];
      if (next == NO_HANDLE)
        continue;
      RowMove **end = &ends[is_either ? IF_EITHER : arc];
      Arc taken = {arc == IF_UP ? state : &unchanged, from, passes->firsts.items[next],
                   level[1].items[next].blocks};
      *end = add_moves(*end, taken, tokens);
    }
    from += positions_in(state, tokens);
  }
  for (size_t arc = 0; arc < ARC_KINDS; arc++)
    transfer->moves[arc].count = (size_t)(ends[arc] - transfer->moves[arc].items);
}

const Transfer *transfer_of(SweepPasses *passes, size_t step, int tokens) {
  const FrontierStates *level = &passes->sweep->levels.items[step];
  // Each call is compiled for its own constant.
  if (tokens == 0)
    list_moves(passes, level, 0);
  else if (tokens == 1)
    list_moves(passes, level, 1);
  else
    list_moves(passes, level, 2);
  passes->transfer.chances = lanes_row(passes->chances, step * ARC_KINDS);
  return &passes->transfer;
}

uint32_t terminal_at(const SweepPasses *passes, size_t level) {
  const SweepStep *step = level ? &passes->sweep->steps.list.items[level - 1] : NULL;
  return step && step->kind == STEP_VERTEX && passes->graph->is_terminal[step->subject] ? step->subject
                                                                                        : NO_HANDLE;
}

const RowMoves *placements_of(SweepPasses *passes, size_t level, int tokens) {
  const FrontierStates *states = &passes->sweep->levels.items[level];
  RowMoves *moves = &passes->placements;
  RowMove *move = RESERVE(*moves, position_count(states, tokens));
  *move++ = (RowMove){LOST, LOST};
  uint32_t from = 1, to = 1;
  FOR_EACH (state, *states) {
    uint32_t newest = state->newest;
    if (tokens == 0)
      *move++ = (RowMove){from++, newest ? to + newest - 1 : LOST};
    for (uint32_t block = 1; tokens == 1 && block <= state->blocks; block++, from++)
      if (!newest)
        *move++ = (RowMove){from, LOST};
      else if (block != newest)
        *move++ =
            (RowMove){from, to + (block < newest ? pair_offset(block, newest) : pair_offset(newest, block))};
    to += positions_in(state, tokens + 1);
  }
  moves->count = (size_t)(move - moves->items);
  return moves;
}

LaneArray pass_forward(const Transfer *transfer, LaneArray before) {
  LaneArray after = lanes_new(before.integers, transfer->after, before.lanes);
  for (size_t arc = 0; arc < ARC_KINDS; arc++)
    add_products(at_to(after), at_from(before), at_first(lanes_row(transfer->chances, arc)),
                 &transfer->moves[arc]);
  return after;
}

LaneArray pass_backward(const Transfer *transfer, LaneArray after) {
  LaneArray before = lanes_new(after.integers, transfer->before, after.lanes);
  for (size_t arc = 0; arc < ARC_KINDS; arc++)
    add_products(at_from(before), at_to(after), at_first(lanes_row(transfer->chances, arc)),
                 &transfer->moves[arc]);
  return before;
}

LaneArray first_probabilities(const SweepPasses *passes) {
  LaneArray numbers = lanes_new(passes->is_exact, 2, 1);
  lanes_set_one(numbers, 1);
  return numbers;
}

LaneArray last_losses(const SweepPasses *passes) {
  LaneArray numbers = lanes_new(passes->is_exact, position_count(&LAST(passes->sweep->levels), 2), 1);
  for (size_t position = 0; position < numbers.count; position++)
    lanes_set_one(numbers, position);
  return numbers;
}
