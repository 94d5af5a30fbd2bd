#include "common/availability/connectivity/pair_losses.h"

#include <math.h>

static void find_terminals(PairLosses *losses) {
  for (size_t level = 0; level < losses->passes->sweep->levels.count; level++) {
    uint32_t vertex = terminal_at(losses->passes, level);
    if (vertex == NO_HANDLE)
      continue;
    losses->first_level = losses->first_level ? losses->first_level : level;
    losses->levels[vertex] = (uint32_t)(losses->last_level = level);
    if (losses->pairs->rows.places[vertex] != NO_HANDLE)
      PUSH(losses->rows, vertex);
  }
}

static double memory_needed(const PairLosses *losses) {
  const Sweep *sweep = losses->passes->sweep;
  double kept = 0, widest = 0, lanes = fmin((double)losses->rows.count, ROWS_AT_ONCE);
  for (size_t i = 0; i < sweep->levels.count; i++) {
    const FrontierStates *level = &sweep->levels.items[i];
    double twos = (double)position_count(level, 2);
    kept += terminal_at(losses->passes, i) == NO_HANDLE ? 0 : twos + (double)level->count;
    widest = fmax(widest, fmax(twos, lanes * (double)position_count(level, 1)));
  }
  return sweep->size * sizeof(FrontierState) + (kept + 2 * widest) * number_size(losses->passes) +
         widest * ARC_KINDS * sizeof(RowMove);
}

// Gives the numbers to `kept` if a terminal has entered at this level, and releases them otherwise.
static void keep_or_release(const PairLosses *losses, LaneArray *kept, size_t level, LaneArray numbers) {
  if (terminal_at(losses->passes, level) != NO_HANDLE)
    kept[level] = numbers;
  else
    lanes_release(&numbers);
}

StopReason pair_losses_prepare(PairLosses *losses, SweepPasses *passes, const Pairs *pairs,
                               const Budget *budget) {
  size_t count = passes->sweep->levels.count, level;
  *losses = (PairLosses){passes, pairs, allocate_zeroed(count, sizeof(LaneArray)),
                         allocate_zeroed(count, sizeof(LaneArray)),
                         .levels = allocate(passes->graph->vertex_count, sizeof(uint32_t))};
  find_terminals(losses);
  if (memory_needed(losses) > (double)budget->memory)
    return STOP_MEMORY;
  LaneArray numbers = first_probabilities(passes);
  for (level = 0; level < losses->last_level && !poll_budget(budget); level++) {
    LaneArray after = pass_forward(transfer_of(passes, level, 0), numbers);
    keep_or_release(losses, losses->probabilities, level, numbers);
    numbers = after;
  }
  keep_or_release(losses, losses->probabilities, level, numbers);
  if (level < losses->last_level)
    return STOP_CANCELLED;
  // No token comes before the first terminal's, so the losses are needed from the second on.
  size_t second = losses->first_level + 1;
  while (terminal_at(passes, second) == NO_HANDLE)
    second++;
  numbers = last_losses(passes);
  for (level = count - 1; level > second && !poll_budget(budget); level--) {
    LaneArray before = pass_backward(transfer_of(passes, level - 1, 2), numbers);
    keep_or_release(losses, losses->losses, level, numbers);
    numbers = before;
  }
  keep_or_release(losses, losses->losses, level, numbers);
  return level > second ? STOP_CANCELLED : NOT_STOPPED;
}

void pair_losses_release(PairLosses *losses) {
  for (size_t level = 0; losses->passes && level < losses->passes->sweep->levels.count; level++) {
    lanes_release(&losses->probabilities[level]);
    lanes_release(&losses->losses[level]);
  }
  free(losses->probabilities);
  free(losses->losses);
  free(losses->levels);
  RELEASE(losses->rows);
  *losses = (PairLosses){0};
}

typedef struct {
  PairLosses *losses;
  const uint32_t *rows;
  size_t row_count;
  LaneArray units;  // row i is 1 in lane i
  LaneArray values; // by column, with a lane for each row
} RowBatch;

static LaneArray no_tokens(const RowBatch *batch, size_t level) {
  const SweepPasses *passes = batch->losses->passes;
  return lanes_new(passes->is_exact, position_count(&passes->sweep->levels.items[level], 1),
                   batch->row_count);
}

static uint32_t column_at(const PairLosses *losses, size_t level) {
  uint32_t vertex = terminal_at(losses->passes, level);
  return vertex == NO_HANDLE ? NO_HANDLE : losses->pairs->columns.places[vertex];
}

static bool add_later_columns(RowBatch *batch, const Budget *budget) {
  PairLosses *losses = batch->losses;
  size_t level = losses->levels[batch->rows[0]], lane = 0;
  LaneArray tokens = no_tokens(batch, level);
  for (;; level++) {
    uint32_t column = column_at(losses, level);
    if (lane && column != NO_HANDLE)
      add_products(at_first(lanes_row(batch->values, column)), at_from(tokens), at_to(losses->losses[level]),
                   placements_of(losses->passes, level, 1));
    if (lane < batch->row_count && level == losses->levels[batch->rows[lane]])
      add_products(at_to(tokens), at_from(losses->probabilities[level]),
                   at_first(lanes_row(batch->units, lane++)), placements_of(losses->passes, level, 0));
    if (level == losses->last_level || poll_budget(budget))
      break;
    LaneArray after = pass_forward(transfer_of(losses->passes, level, 1), tokens);
    lanes_release(&tokens);
    tokens = after;
  }
  lanes_release(&tokens);
  return level == losses->last_level;
}

static bool add_earlier_columns(RowBatch *batch, const Budget *budget) {
  PairLosses *losses = batch->losses;
  size_t lane = batch->row_count, level = losses->levels[batch->rows[lane - 1]];
  LaneArray tokens = no_tokens(batch, level);
  for (;; level--) {
    uint32_t column = column_at(losses, level);
    if (column != NO_HANDLE)
      add_products(at_first(lanes_row(batch->values, column)), at_to(tokens),
                   at_from(losses->probabilities[level]), placements_of(losses->passes, level, 0));
    if (level == losses->first_level || poll_budget(budget))
      break;
    if (lane && level == losses->levels[batch->rows[lane - 1]])
      add_products(at_from(tokens), at_to(losses->losses[level]), at_first(lanes_row(batch->units, --lane)),
                   placements_of(losses->passes, level, 1));
    LaneArray before = pass_backward(transfer_of(losses->passes, level - 1, 1), tokens);
    lanes_release(&tokens);
    tokens = before;
  }
  lanes_release(&tokens);
  return level == losses->first_level;
}

static void list_cells(const RowBatch *batch, RowLosses *result) {
  const Pairs *pairs = batch->losses->pairs;
  const uint32_t *levels = batch->losses->levels;
  for (size_t lane = 0; lane < batch->row_count; lane++)
    for (size_t column = 0; column < pairs->columns.vertices.count; column++) {
      uint32_t row = batch->rows[lane], other = pairs->columns.vertices.items[column];
      if (pairs->is_symmetric ? levels[other] > levels[row] : other != row)
        PUSH(result->cells,
             {cell_at(pairs, pairs->rows.places[row], column), column * batch->row_count + lane});
    }
}

StopReason losses_of_rows(PairLosses *losses, size_t batch_number, const Budget *budget, RowLosses *result) {
  size_t first = batch_number * ROWS_AT_ONCE, count = losses->rows.count - first;
  count = count < ROWS_AT_ONCE ? count : ROWS_AT_ONCE;
  bool is_exact = losses->passes->is_exact;
  RowBatch batch = {losses, losses->rows.items + first, count, lanes_new(is_exact, count, count),
                    lanes_new(is_exact, losses->pairs->columns.vertices.count, count)};
  for (size_t lane = 0; lane < count; lane++)
    lanes_set_one(batch.units, lane * count + lane);
  bool is_done = add_later_columns(&batch, budget) &&
                 (losses->pairs->is_symmetric || add_earlier_columns(&batch, budget));
  lanes_release(&batch.units);
  *result = (RowLosses){.numbers = batch.values};
  if (is_done)
    list_cells(&batch, result);
  return is_done ? NOT_STOPPED : STOP_CANCELLED;
}
