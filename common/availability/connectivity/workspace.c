#include "common/availability/connectivity/workspace.h"

#include "common/availability/connectivity/order.h"
#include "common/availability/connectivity/savings.h"
#include "common/wire/numbers.h"
#include "common/wire/packing.h"

#include <string.h>

// The relative error of a sum over a pass. It matters where a saving is the difference of two such sums.
#define ROUNDING 1e-13

typedef Pnk__ConnectivityRanges Ranges;

void workspace_init(Workspace *workspace, const AvailabilityQuestion *question) {
  *workspace = (Workspace){.question = question, .graph = graph_of(question)};
  workspace->pairs = pairs_of(question, &workspace->graph);
}

static void forget_sweep(Workspace *workspace) {
  if (!workspace->sweep_plan.count)
    return;
  pair_losses_release(&workspace->losses);
  if (workspace->built == NOT_STOPPED)
    passes_release(&workspace->passes);
  sweep_release(&workspace->sweep);
  RELEASE(workspace->sweep_plan);
}

void workspace_release(Workspace *workspace) {
  forget_sweep(workspace);
  factoring_release(&workspace->factoring);
  pairs_release(&workspace->pairs);
  graph_release(&workspace->graph);
}

static void reserve_ranges(Ranges *ranges, size_t count, Arena *arena) {
  *ranges = (Ranges)PNK__CONNECTIVITY_RANGES__INIT;
  ranges->fractions = new_message(arena, &pnk__numbers__descriptor);
  ranges->subjects = arena_allocate(arena, count * sizeof *ranges->subjects);
  ranges->lower = arena_allocate(arena, count * sizeof *ranges->lower);
  ranges->upper = arena_allocate(arena, count * sizeof *ranges->upper);
}

static void add_range(Ranges *ranges, size_t subject, double lower, double upper) {
  ranges->subjects[ranges->n_subjects++] = (uint32_t)subject;
  ranges->lower[ranges->n_lower++] = lower;
  ranges->upper[ranges->n_upper++] = upper;
}

static void add_fraction(Ranges *ranges, size_t subject, mpz_srcptr numerator, mpz_srcptr denominator,
                         NumberPacker *packer) {
  ranges->subjects[ranges->n_subjects++] = (uint32_t)subject;
  pack_integer(packer, numerator);
  pack_integer(packer, denominator);
}

static void describe_sweep(const Sweep *sweep, JobResult *result) {
  result->size = sweep->size;
  result->dropped = sweep->dropped;
  result->dropped_if_up = sweep->dropped_if_up;
  result->complete_size = sweep->steps.complete_size;
  result->widest = sweep->steps.widest;
}

static StopReason try_order(Workspace *workspace, const ConnectivityRound *plan, size_t job,
                            const Budget *budget, JobResult *result, Arena *arena) {
  uint32_t seed = plan->first_seed + (uint32_t)job;
  Handles order =
      find_order(&workspace->graph, seed % 2 ? ORDER_ATTACHED : ORDER_NARROW, seed / 2, plan->effort, budget);
  Sweep sweep;
  StopReason stop =
      sweep_build(&sweep, &workspace->graph, &order, (Pruning){plan->threshold, plan->with_savings}, budget);
  describe_sweep(&sweep, result);
  result->n_order = order.count;
  result->order = arena_copy(arena, order.items, order.count * sizeof(uint32_t));
  sweep_release(&sweep);
  RELEASE(order);
  return stop;
}

static void build_sweep(Workspace *workspace, const ConnectivityRound *plan, const Budget *budget) {
  Bytes key = {0};
  pack_message(&plan->base, &key);
  if (key.count == workspace->sweep_plan.count &&
      !memcmp(key.items, workspace->sweep_plan.items, key.count)) {
    RELEASE(key);
    return;
  }
  forget_sweep(workspace);
  workspace->sweep_plan = key;
  Handles order = {plan->order, plan->n_order, plan->n_order};
  workspace->built = sweep_build(&workspace->sweep, &workspace->graph, &order,
                                 (Pruning){plan->threshold, plan->with_savings}, budget);
  if (workspace->built == NOT_STOPPED)
    passes_init(&workspace->passes, workspace->question, &workspace->graph, &workspace->sweep,
                plan->is_exact);
}

static StopReason sweep_rows(Workspace *workspace, size_t batch, const Budget *budget, Ranges *ranges,
                             Arena *arena) {
  if (!workspace->losses.passes)
    workspace->prepared =
        pair_losses_prepare(&workspace->losses, &workspace->passes, &workspace->pairs, budget);
  if (workspace->prepared != NOT_STOPPED)
    return workspace->prepared;
  RowLosses rows;
  StopReason stop = losses_of_rows(&workspace->losses, batch, budget, &rows);
  reserve_ranges(ranges, rows.cells.count, arena);
  NumberPacker packer = {0};
  FOR_EACH (value, rows.cells)
    if (rows.numbers.integers)
      add_fraction(ranges, value->cell, rows.numbers.integers[value->index], workspace->passes.denominator,
                   &packer);
    else
      add_range(ranges, value->cell, rows.numbers.reals[value->index],
                rows.numbers.reals[value->index] + workspace->sweep.dropped);
  ranges->fractions = finish_numbers(&packer, arena);
  lanes_release(&rows.numbers);
  RELEASE(rows.cells);
  return stop;
}

static StopReason sweep_savings(Workspace *workspace, size_t batch, const Budget *budget, Ranges *ranges,
                                Arena *arena) {
  pair_losses_release(&workspace->losses); // so that only one of the two counts against the memory
  SavingTerms terms;
  StopReason stop = saving_terms(&workspace->passes, workspace->question, batch, budget, &terms);
  size_t count = stop == NOT_STOPPED ? terms.losses.count : 0;
  reserve_ranges(ranges, count, arena);
  NumberPacker packer = {0};
  for (size_t risk = 0; risk < count; risk++) {
    LaneArray row = lanes_row(terms.losses, risk);
    if (row.integers) {
      mpz_sub(row.integers[IF_DOWN], row.integers[IF_DOWN], row.integers[IF_UP]);
      add_fraction(ranges, risk, row.integers[IF_DOWN], terms.denominator, &packer);
    } else {
      double saving = row.reals[IF_DOWN] - row.reals[IF_UP],
             error = ROUNDING * (row.reals[IF_DOWN] + row.reals[IF_UP]);
      add_range(ranges, risk, saving - error, saving + error);
    }
  }
  ranges->fractions = finish_numbers(&packer, arena);
  saving_terms_release(&terms);
  return stop;
}

static StopReason sweep_batch(Workspace *workspace, const ConnectivityRound *plan, size_t job,
                              const Budget *budget, JobResult *result, Arena *arena) {
  build_sweep(workspace, plan, budget);
  describe_sweep(&workspace->sweep, result);
  if (workspace->built != NOT_STOPPED)
    return workspace->built;
  return job < row_batch_count(workspace)
             ? sweep_rows(workspace, job, budget, result->losses, arena)
             : sweep_savings(workspace, job - row_batch_count(workspace), budget, result->savings, arena);
}

static void list_savings(const LossBounds *savings, size_t risk_count, Ranges *ranges, Arena *arena) {
  size_t count = 0;
  for (size_t risk = 0; risk < risk_count; risk++)
    count += savings[risk].upper > 0;
  reserve_ranges(ranges, count, arena);
  for (size_t risk = 0; risk < risk_count; risk++)
    if (savings[risk].upper > 0)
      add_range(ranges, risk, savings[risk].lower, savings[risk].upper);
}

static StopReason factor_cells(Workspace *workspace, const ConnectivityRound *plan, size_t job,
                               const Budget *budget, JobResult *result, Arena *arena) {
  size_t first = (job - plan->first_job) * plan->cells_per_job, risk_count = workspace->graph.chances.count;
  size_t end = first + plan->cells_per_job < plan->n_cells ? first + plan->cells_per_job : plan->n_cells;
  Factoring *factoring = &workspace->factoring;
  if (!factoring->marks)
    *factoring = factoring_new(&workspace->graph);
  paths_restart(&factoring->tree.paths);
  factoring->unexplored = 0;
  factoring->savings = plan->with_savings ? allocate_zeroed(risk_count + 1, sizeof(LossBounds)) : NULL;
  reserve_ranges(result->losses, end - first, arena);
  StopReason worst = NOT_STOPPED;
  for (size_t i = first; i < end && !is_called_off(worst); i++) {
    LossBounds loss;
    StopReason stop = factor_pair(factoring, cell_ends(&workspace->pairs, plan->cells[i]), plan->weights[i],
                                  (Tolerance){plan->relative_gap, plan->absolute_gap}, budget, &loss);
    add_range(result->losses, plan->cells[i], loss.lower, loss.upper);
    worst = poll_budget(budget) ? STOP_CANCELLED : stop > worst ? stop : worst;
  }
  if (factoring->savings)
    list_savings(factoring->savings, risk_count, result->savings, arena);
  result->size = factoring->tree.paths.work;
  result->dropped = factoring->unexplored;
  free(factoring->savings);
  return worst;
}

JobResult *run_job(Workspace *workspace, const ConnectivityRound *plan, size_t job, const Budget *budget,
                   Arena *arena) {
  JobResult *result = arena_allocate(arena, sizeof *result);
  *result = (JobResult)PNK__CONNECTIVITY_RESULT__INIT;
  reserve_ranges(result->losses = arena_allocate(arena, sizeof(Ranges)), 0, arena);
  reserve_ranges(result->savings = arena_allocate(arena, sizeof(Ranges)), 0, arena);
  if (plan->method != METHOD_SWEEP)
    forget_sweep(workspace);
  if (plan->method != METHOD_FACTOR)
    factoring_release(&workspace->factoring);
  if (poll_budget(budget))
    result->stop = STOP_CANCELLED;
  else if (plan->method == METHOD_ORDER)
    result->stop = try_order(workspace, plan, job, budget, result, arena);
  else if (plan->method == METHOD_SWEEP)
    result->stop = sweep_batch(workspace, plan, job, budget, result, arena);
  else
    result->stop = factor_cells(workspace, plan, job, budget, result, arena);
  if (is_called_off(result->stop))
    forget_sweep(workspace);
  return result;
}
