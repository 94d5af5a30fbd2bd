#include "common/availability/connectivity/factor_rounds.h"

#include "common/base/tuning.h"

#include <math.h>

// No forecast looks further: that many rounds would outgrow any memory.
enum { MOST_ROUNDS_LEFT = 8 };

FactorRounds factor_rounds_new(ConnectivityJobs *jobs, Bounds *bounds) {
  double cell_cost = element_count(&jobs->workspace.graph) * (double)EDGE_COST / VISIT_GROWTH;
  return (FactorRounds){jobs,
                        bounds,
                        .most_visits = FIRST_VISITS,
                        .broad_visits = (double)FIRST_VISITS / VISIT_GROWTH,
                        .cell_cost = cell_cost,
                        .excess = INFINITY,
                        .rounds_left = 1};
}

void factor_rounds_release(FactorRounds *rounds) {
  RELEASE(rounds->cells);
  hubs_release(&rounds->hubs);
}

static size_t next_cell_count(const FactorRounds *rounds) {
  return rounds->has_sufficed || rounds->cells.count <= (size_t)2 * SAMPLED_PAIRS ? rounds->cells.count
                                                                                  : SAMPLED_PAIRS;
}

static double cost_of_broad_round(const FactorRounds *rounds) {
  double last_visits = rounds->most_visits / VISIT_GROWTH;
  return rounds->cell_cost * rounds->broad_visits / last_visits * (double)rounds->cells.count;
}

static bool wants_broad_round(const FactorRounds *rounds) {
  bool may_end_early = rounds->spent >= COST_BEFORE_BROAD_ROUNDS || rounds->has_filled_memory;
  return may_end_early && next_cell_count(rounds) < rounds->cells.count &&
         rounds->broad_visits < rounds->most_visits &&
         cost_of_broad_round(rounds) <= rounds->cell_cost * VISIT_GROWTH * SAMPLED_PAIRS;
}

void aim_factoring(FactorRounds *rounds, Tolerance tolerance) {
  rounds->tolerance = tolerance;
  const Bounds *bounds = rounds->bounds;
  bool with_savings = bounds->workspace->question->saving_count;
  rounds->cells.count = rounds->wide = 0;
  for (uint32_t cell = 0, count = (uint32_t)cell_count(&bounds->workspace->pairs); cell < count; cell++) {
    if (bounds->weights[cell] < 0)
      continue;
    LossBounds loss = bounds->losses[cell];
    double width = loss.upper - loss.lower;
    bool is_wide = width > tolerance.absolute && width > tolerance.relative * loss.lower;
    rounds->wide += is_wide;
    if (is_wide || (with_savings && bounds->weights[cell] > 0))
      PUSH(rounds->cells, cell);
  }
  rounds->is_exhausted |= rounds->has_filled_memory && !wants_broad_round(rounds);
}

CostForecast forecast_factoring(const FactorRounds *rounds) {
  if (rounds->is_exhausted || !rounds->cells.count)
    return (CostForecast){rounds->spent, INFINITY, INFINITY};
  double each = rounds->cell_cost * (rounds->has_sufficed ? 1 : VISIT_GROWTH);
  if (rounds->hubs.cells.count) {
    double cost = each * (double)rounds->hubs.cells.count;
    return (CostForecast){rounds->spent, cost, cost};
  }
  double next =
      wants_broad_round(rounds) ? cost_of_broad_round(rounds) : each * (double)next_cell_count(rounds);
  double last = each * pow(VISIT_GROWTH, rounds->rounds_left - 1);
  return (CostForecast){rounds->spent, next, last * (double)rounds->cells.count};
}

static double cost_of_round(const ConnectivityJobs *jobs) {
  double cost = 0;
  FOR_EACH (result, jobs->results)
    cost += (*result)->size * EDGE_COST;
  return cost;
}

static void learn(FactorRounds *rounds, size_t count) {
  double excess = 1;
  FOR_EACH (result, rounds->jobs->results) {
    const Pnk__ConnectivityRanges *losses = (*result)->losses;
    for (size_t i = 0; i < losses->n_subjects; i++) {
      double allowed = fmax(rounds->tolerance.absolute, rounds->tolerance.relative * losses->lower[i]);
      excess = fmax(excess, (losses->upper[i] - losses->lower[i]) / allowed);
    }
  }
  double pace = fmax(log(rounds->excess / excess), 0.1);
  rounds->rounds_left = fmax(1, fmin(log(excess) / pace, MOST_ROUNDS_LEFT));
  rounds->excess = excess;
  StopReason stop = rounds->jobs->stop;
  rounds->cell_cost = cost_of_round(rounds->jobs) / (double)count;
  rounds->has_filled_memory = stop == STOP_MEMORY;
  rounds->has_sufficed = stop == NOT_STOPPED && count < rounds->cells.count;
  rounds->most_visits *= VISIT_GROWTH;
}

// Factors `count` of the cells, evenly spread.
static bool factor_cells(FactorRounds *rounds, const Handles *cells, size_t count, double visits,
                         Tolerance tolerance, Error *error) {
  ConnectivityRound plan = PNK__CONNECTIVITY_PLAN__INIT;
  plan.method = METHOD_FACTOR;
  plan.most_steps = visits;
  plan.with_savings = rounds->jobs->workspace.question->saving_count > 0;
  plan.relative_gap = tolerance.relative;
  plan.absolute_gap = tolerance.absolute;
  plan.cells_per_job = (uint32_t)((count + MOST_FACTORING_JOBS - 1) / MOST_FACTORING_JOBS);
  plan.cells = allocate(count, sizeof *plan.cells);
  plan.weights = allocate(count, sizeof *plan.weights);
  // Cells are dealt out like cards, since those of one row are alike in cost.
  size_t job_count = (count + plan.cells_per_job - 1) / plan.cells_per_job;
  for (size_t job = 0; job < job_count; job++)
    for (size_t i = job; i < count; i += job_count) {
      uint32_t cell = cells->items[(2 * i + 1) * cells->count / (2 * count)];
      plan.cells[plan.n_cells++] = cell;
      plan.weights[plan.n_weights++] = rounds->bounds->weights[cell];
    }
  bool has_run = run_plan(rounds->jobs, &plan, job_count, error);
  if (has_run) {
    take_ranges(rounds->bounds, rounds->jobs);
    if (plan.with_savings && count == cells->count && !is_called_off(rounds->jobs->stop))
      take_saving_ranges(rounds->bounds, rounds->jobs);
    rounds->spent += cost_of_round(rounds->jobs);
  }
  free(plan.cells);
  free(plan.weights);
  return has_run;
}

static bool run_hub_round(FactorRounds *rounds, Error *error) {
  Hubs *hubs = &rounds->hubs;
  bool has_run = factor_cells(rounds, &hubs->cells, hubs->cells.count, rounds->most_visits * VISIT_GROWTH,
                              (Tolerance){0, hubs->gap}, error);
  if (has_run)
    bound_through_hubs(rounds->bounds, hubs);
  hubs_release(hubs);
  return has_run;
}

bool run_factor_round(FactorRounds *rounds, Error *error) {
  const Handles *cells = &rounds->cells;
  if (rounds->hubs.cells.count)
    return run_hub_round(rounds, error);
  if (wants_broad_round(rounds)) {
    double visits = rounds->broad_visits;
    rounds->broad_visits *= VISIT_GROWTH;
    return factor_cells(rounds, cells, cells->count, visits, rounds->tolerance, error);
  }
  size_t count = next_cell_count(rounds);
  if (!factor_cells(rounds, cells, count, rounds->most_visits, rounds->tolerance, error))
    return false;
  learn(rounds, count);
  if (rounds->has_sufficed && !rounds->has_tried_hubs) {
    rounds->hubs = choose_hubs(rounds->bounds, rounds->jobs, rounds->tolerance, cells->count);
    rounds->has_tried_hubs = rounds->hubs.cells.count;
  }
  return true;
}
