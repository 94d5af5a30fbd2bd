#include "common/availability/connectivity/sweep_rounds.h"

#include "common/availability/connectivity/savings.h"
#include "common/base/tuning.h"

#include <math.h>

// A level has at most 1 / threshold states, so the growth is below 1. Cables that fail at 1/2 give this.
#define MOST_GROWTH 0.75

// Each halves the range in which the lowest threshold that fits must lie.
enum { MOST_MEMORY_FAILURES = 3 };

SweepRounds sweep_rounds_new(ConnectivityJobs *jobs, Bounds *bounds) {
  return (SweepRounds){jobs,
                       bounds,
                       .narrowest.complete_size = INFINITY,
                       .threshold = FIRST_THRESHOLD,
                       .least_fall = LEAST_THRESHOLD_FALL,
                       .patience = TOLERATED_OVERSHOOT};
}

void sweep_rounds_release(SweepRounds *rounds) {
  RELEASE(rounds->best.vertices);
  RELEASE(rounds->narrowest.vertices);
}

static size_t saving_jobs(const Workspace *workspace) {
  return workspace->question->saving_count ? saving_batch_count(workspace->question) : 0;
}

static double build_cost(double size, uint32_t widest) {
  return size * (STATE_COST + (double)widest / SLOTS_PER_NANOSECOND);
}

static double sweep_cost(const SweepRounds *rounds, double size) {
  const Workspace *workspace = &rounds->jobs->workspace;
  double rows = (double)workspace->pairs.rows.vertices.count / (workspace->pairs.is_symmetric ? 2 : 1);
  return build_cost(size, rounds->best.widest) +
         size * (rows * ROW_COST + (double)saving_jobs(workspace) * SAVINGS_COST);
}

// Of finding one order with no beam, and of the smallest sweep.
static double least_order_cost(const RiskGraph *graph) {
  return element_count(graph) * (1000.0 + graph->vertex_count / 2.0);
}

typedef struct {
  double threshold, size; // of the next sweep
  double last_size;       // of the one that should reach the goal
} Aim;

// What a sweep drops goes about as its threshold times its size.
static Aim aim_at(const SweepRounds *rounds, double gap) {
  double growth = rounds->growth, complete = rounds->narrowest.complete_size;
  double fall = fmax(pow(2 * rounds->dropped / gap, 1 / (1 - growth)), rounds->least_fall);
  double last_size = fmin(rounds->size * pow(fall, growth), complete);
  if (pow(fall, growth) > LAST_SWEEP_GROWTH)
    fall = pow(SWEEP_GROWTH, 1 / growth);
  double threshold = fmax(rounds->threshold / fall, sqrt(rounds->threshold * rounds->too_low));
  double size = rounds->size * pow(rounds->threshold / threshold, growth);
  if (complete <= 2 * size || sweep_cost(rounds, complete) <= UNNOTICED_COST || threshold < TINY)
    return (Aim){0, complete, complete};
  return (Aim){threshold, size, fmax(size, last_size)};
}

CostForecast forecast_sweeps(const SweepRounds *rounds, double gap) {
  if (rounds->is_complete || rounds->memory_failures >= MOST_MEMORY_FAILURES)
    return (CostForecast){rounds->spent, INFINITY, INFINITY};
  if (!rounds->orders_tried) {
    double cost = 2 * least_order_cost(&rounds->jobs->workspace.graph);
    return (CostForecast){0, cost, cost};
  }
  Aim aim = aim_at(rounds, gap);
  return (CostForecast){rounds->spent, sweep_cost(rounds, aim.size), sweep_cost(rounds, aim.last_size)};
}

static void adopt(VertexOrder *order, const JobResult *result) {
  RELEASE(order->vertices);
  size_t count = result->n_order;
  *order = (VertexOrder){{copy_array(result->order, count, sizeof(uint32_t)), count, count},
                         result->complete_size,
                         result->widest};
}

// About the size that an order needs to reach the goal.
static double promise(const SweepRounds *rounds, double size, double dropped, double complete_size,
                      double gap) {
  return fmin(size * pow(fmax(dropped / gap, 1), rounds->growth / (1 - rounds->growth)), complete_size);
}

// One state in each level would be left at the threshold 1.
static double first_growth(const SweepRounds *rounds, double size) {
  double per_level = size / element_count(&rounds->jobs->workspace.graph);
  return fmax(0.1, fmin(log(per_level) / -log(FIRST_THRESHOLD), MOST_GROWTH));
}

static void compare_orders(SweepRounds *rounds, double gap) {
  FOR_EACH (item, rounds->jobs->results) {
    const JobResult *result = *item;
    if (is_called_off(result->stop))
      continue;
    rounds->spent += build_cost(result->size, result->widest);
    if (!rounds->narrowest.vertices.count || result->complete_size < rounds->narrowest.complete_size)
      adopt(&rounds->narrowest, result);
    if (result->stop != NOT_STOPPED)
      continue;
    bool is_first = !rounds->best.vertices.count;
    if (is_first || promise(rounds, result->size, result->dropped, result->complete_size, gap) <
                        promise(rounds, rounds->size, rounds->dropped, rounds->best.complete_size, gap)) {
      adopt(&rounds->best, result);
      rounds->size = result->size;
      rounds->dropped = result->dropped;
      if (rounds->threshold == FIRST_THRESHOLD)
        rounds->growth = first_growth(rounds, result->size);
    }
  }
  if (!rounds->best.vertices.count)
    rounds->memory_failures = MOST_MEMORY_FAILURES;
}

// Seeks orders for a sweep of this cost, and measures them at the last threshold.
static bool try_orders(SweepRounds *rounds, double cost, double gap, Error *error) {
  const Workspace *workspace = &rounds->jobs->workspace;
  double each = 2 * (least_order_cost(&workspace->graph) + build_cost(rounds->size, rounds->best.widest));
  size_t count = 2 * (size_t)fmax(1, fmin(ORDER_SHARE * cost / each, MOST_ORDERS) / 2);
  ConnectivityRound plan = PNK__CONNECTIVITY_PLAN__INIT;
  plan.method = METHOD_ORDER;
  plan.with_savings = workspace->question->saving_count > 0;
  plan.threshold = rounds->threshold;
  plan.most_steps = rounds->orders_tried ? 2 * rounds->size : INFINITY;
  plan.first_seed = rounds->orders_tried;
  plan.effort = fmin(ORDER_SHARE * cost / (double)count, MOST_ORDER_COST);
  if (!run_plan(rounds->jobs, &plan, count, error))
    return false;
  rounds->orders_tried += (uint32_t)count;
  rounds->ordered_for = cost;
  rounds->spent += (double)count * (least_order_cost(&workspace->graph) + plan.effort / 2);
  compare_orders(rounds, gap);
  return true;
}

// Once the sweeps have grown well past both the last search for orders and the cost of another.
static bool wants_orders(const SweepRounds *rounds, double cost) {
  return cost > fmax(4 * rounds->ordered_for,
                     fmax(UNNOTICED_COST, 8 * least_order_cost(&rounds->jobs->workspace.graph)));
}

static bool run_sweep(SweepRounds *rounds, ConnectivityRound *plan, Error *error) {
  const Workspace *workspace = &rounds->jobs->workspace;
  const Handles *order = plan->threshold > 0 ? &rounds->best.vertices : &rounds->narrowest.vertices;
  plan->method = METHOD_SWEEP;
  plan->with_savings = workspace->question->saving_count > 0;
  plan->order = order->items;
  plan->n_order = order->count;
  return run_plan(rounds->jobs, plan, row_batch_count(workspace) + saving_jobs(workspace), error);
}

static double growth_to(const SweepRounds *rounds, double threshold, double size) {
  return fmax(0.05, fmin(log(size / rounds->size) / log(rounds->threshold / threshold), MOST_GROWTH));
}

static void learn_from_success(SweepRounds *rounds, Aim aim, const JobResult *result, double gap) {
  rounds->spent += sweep_cost(rounds, result->size);
  rounds->is_complete = aim.threshold == 0;
  if (rounds->is_complete) {
    rounds->narrowest.complete_size = result->size;
    return;
  }
  // Where risks are alike, the states' probabilities come in stairs. So the growth is smoothed, and after a
  // round that should have been the last, the threshold falls further each time.
  rounds->growth = (rounds->growth + 2 * growth_to(rounds, aim.threshold, result->size)) / 3;
  rounds->least_fall =
      result->dropped > gap && aim.size < aim.last_size ? LEAST_THRESHOLD_FALL : rounds->least_fall * 4;
  rounds->threshold = aim.threshold;
  rounds->size = result->size;
  rounds->dropped = result->dropped;
}

static void learn_from_failure(SweepRounds *rounds, Aim aim, const JobResult *result) {
  rounds->spent += build_cost(result->size, result->widest);
  if (rounds->jobs->stop == STOP_MEMORY) {
    rounds->narrowest.complete_size = INFINITY;
    rounds->too_low = fmax(rounds->too_low, aim.threshold);
    rounds->memory_failures += aim.threshold > 0 || isinf(aim.size) ? 1 : 0;
  } else if (aim.threshold == 0)
    rounds->narrowest.complete_size = 4 * result->size;
  else {
    rounds->growth = growth_to(rounds, aim.threshold, 2 * result->size);
    rounds->least_fall = LEAST_THRESHOLD_FALL;
    rounds->patience *= 2;
  }
}

bool run_sweep_round(SweepRounds *rounds, double gap, Error *error) {
  if (!rounds->orders_tried)
    return try_orders(rounds, 0, gap, error);
  Aim aim = aim_at(rounds, gap);
  if (wants_orders(rounds, sweep_cost(rounds, aim.size)))
    return try_orders(rounds, sweep_cost(rounds, aim.size), gap, error);
  ConnectivityRound plan = PNK__CONNECTIVITY_PLAN__INIT;
  plan.threshold = aim.threshold;
  plan.most_steps = rounds->patience * aim.size + UNNOTICED_COST / STATE_COST;
  if (!run_sweep(rounds, &plan, error))
    return false;
  ConnectivityJobs *jobs = rounds->jobs;
  take_ranges(rounds->bounds, jobs);
  if (jobs->stop == NOT_STOPPED && plan.with_savings)
    take_saving_ranges(rounds->bounds, jobs);
  if (jobs->stop == NOT_STOPPED)
    learn_from_success(rounds, aim, jobs->results.items[0], gap);
  else if (!is_called_off(jobs->stop))
    learn_from_failure(rounds, aim, jobs->results.items[0]);
  return true;
}

double exact_sweep_cost(const SweepRounds *rounds) {
  return EXACT_SLOWDOWN * sweep_cost(rounds, rounds->narrowest.complete_size);
}

bool run_exact_sweep(SweepRounds *rounds, Error *error) {
  while (!rounds->orders_tried || wants_orders(rounds, exact_sweep_cost(rounds))) {
    if (!try_orders(rounds, rounds->orders_tried ? exact_sweep_cost(rounds) : 0, INFINITY, error))
      return false;
    if (is_called_off(rounds->jobs->stop))
      return true;
  }
  ConnectivityRound plan = PNK__CONNECTIVITY_PLAN__INIT;
  plan.is_exact = true;
  plan.most_steps = INFINITY;
  if (!run_sweep(rounds, &plan, error))
    return false;
  if (rounds->jobs->stop == NOT_STOPPED)
    take_fractions(rounds->bounds, rounds->jobs);
  return true;
}
