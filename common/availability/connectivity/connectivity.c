// Gives each round to the method that should reach the goal sooner: the sweep or factoring.
#include "common/availability/connectivity/connectivity.h"

#include "common/availability/connectivity/cuts.h"
#include "common/availability/connectivity/factor_rounds.h"
#include "common/availability/summary.h"
#include "common/base/tuning.h"

#include <math.h>

// An exact sweep shows nothing until it ends, so this part of its time goes first to an interval this narrow.
#define PREVIEW_SHARE (1.0 / 16)
#define PREVIEW_PRECISION 1e-6

// A saving need only be as narrow as the mean is, which says little about a small one. The engine spends up
// to this many more nanoseconds to narrow each listed saving by itself, or to prove that it is 0.
#define MOST_COST_FOR_SAVINGS 2e8

// It spends up to this many to find the savings of a negligible mean, as in a FatTree of up to 24 pods.
#define MOST_COST_FOR_NEGLIGIBLE_SAVINGS 3e9

// Factoring cannot settle what is still open by then: that is due to rounding.
#define LEAST_STRICTNESS 1e-30

typedef struct {
  const AvailabilityQuestion *question;
  Availability *answer;
  Observer observer;
  Budget budget;
  ConnectivityJobs jobs;
  Bounds bounds;
  SweepRounds sweeps;
  FactorRounds factoring;
  double strictness; // falls from 1 while narrow pairs leave a saving or the requirement open
  bool has_tried_exact;
} ConnectivitySolver;

bool connectivity_accepts(const AvailabilityQuestion *question) {
  return is_plain_connectivity(question) && is_undirected(question) && can_leave_out_drained(question);
}

static double least_loss(const Bounds *bounds) {
  double least = 1;
  for (size_t cell = 0; cell < cell_count(&bounds->workspace->pairs); cell++)
    if (bounds->losses[cell].lower < bounds->losses[cell].upper)
      least = fmin(least, bounds->losses[cell].lower);
  return least;
}

// Savings are shares of the mean, however small it is. With no lower end yet, aim well below the upper.
static double width_for_shares(Interval mean, double precision) {
  return precision * (double)(mean.lower > 0 ? mean.lower : fminl(1e-6 * mean.upper, NEGLIGIBLE));
}

// A gap that would settle the answer if no pair had more, in either of its two forms.
static Tolerance goal_of(const ConnectivitySolver *solver) {
  const Availability *answer = solver->answer;
  double precision = solver->question->precision, gap;
  if (precision > 0) {
    gap = (solver->question->saving_count ? width_for_shares : allowed_width)(answer->mean, precision);
    gap = fmin(gap, allowed_width(answer->max, precision));
    gap = answer->wanted_width > 0 ? fmin(gap, answer->wanted_width) : gap;
  } else {
    precision = INDISTINGUISHABLE / 2;
    gap = precision * least_loss(&solver->bounds);
  }
  // A saving is a difference, so it has the gap on both sides.
  double part = solver->strictness / (solver->question->saving_count ? 2 : 1);
  return (Tolerance){part * precision, fmax(part * gap, TINY)};
}

static bool has_doubtful_saving(const Availability *answer) {
  return answer->savings.count && LAST(answer->savings).saving.lower == 0;
}

// The gap that would make each listed saving narrow by itself; infinite if they are.
static double gap_for_savings(const ConnectivitySolver *solver) {
  double precision = solver->question->precision, gap = INFINITY;
  FOR_EACH (item, solver->answer->savings)
    if (!interval_is_narrow(item->saving, precision))
      gap = fmin(gap, allowed_width(item->saving, precision) / 2);
  return gap;
}

static bool is_worth_refining(const ConnectivitySolver *solver) {
  double gap = gap_for_savings(solver);
  CostForecast sweeps = forecast_sweeps(&solver->sweeps, gap);
  return isfinite(gap) && sweeps.spent + sweeps.next <= MOST_COST_FOR_SAVINGS;
}

static bool wants_exact_sweep(const ConnectivitySolver *solver, CostForecast sweeps, CostForecast factoring) {
  const Availability *answer = solver->answer;
  if (solver->has_tried_exact)
    return false;
  double cost = exact_sweep_cost(&solver->sweeps), next = fmin(sweeps.next, factoring.next);
  if (solver->question->is_exact)
    return interval_is_narrow(answer->mean, PREVIEW_PRECISION) ||
           sweeps.spent + factoring.spent + next >= PREVIEW_SHARE * cost;
  // What a complete sweep leaves open is due to rounding.
  return solver->sweeps.is_complete && (!is_settled(solver->question, answer) ||
                                        (has_doubtful_saving(answer) && cost <= MOST_COST_FOR_SAVINGS));
}

static bool prefers_sweep(CostForecast sweeps, CostForecast factoring) {
  bool is_sweep_first = sweeps.total <= factoring.total;
  CostForecast first = is_sweep_first ? sweeps : factoring, second = is_sweep_first ? factoring : sweeps;
  double share = SLOWER_METHOD_SHARE;
  if (!is_sweep_first)
    share = fmin(share, fmax(factoring.total / sweeps.total, LEAST_SHARE_OF_SWEEPS));
  return is_sweep_first != (second.spent + second.next <= share * (first.spent + first.next));
}

// Sets `is_over` instead if there is nothing more to do.
static bool run_next_round(ConnectivitySolver *solver, bool *is_over, Error *error) {
  bool is_narrow = is_settled(solver->question, solver->answer);
  Tolerance goal = goal_of(solver);
  // The two tolerances add up in the mean.
  aim_factoring(&solver->factoring, (Tolerance){goal.relative / 2, goal.absolute / 2});
  CostForecast sweeps = forecast_sweeps(&solver->sweeps, goal.absolute),
               factoring = forecast_factoring(&solver->factoring);
  if (is_all_but_settled(solver->question, solver->answer) &&
      sweeps.spent + factoring.spent + fmin(sweeps.next, factoring.next) > MOST_COST_FOR_NEGLIGIBLE_SAVINGS) {
    solver->answer->stop = NOT_STOPPED;
    return *is_over = true;
  }
  if (wants_exact_sweep(solver, sweeps, factoring)) {
    solver->has_tried_exact = true;
    return run_exact_sweep(&solver->sweeps, error);
  }
  if (is_narrow && is_worth_refining(solver))
    return run_sweep_round(&solver->sweeps, gap_for_savings(solver), error);
  if (!solver->factoring.wide) {
    solver->strictness /= 8;
    solver->factoring.is_exhausted |= solver->strictness < LEAST_STRICTNESS;
  }
  if (is_narrow || (isinf(sweeps.next) && solver->factoring.is_exhausted)) {
    bool lacks_fractions = solver->question->is_exact && !solver->bounds.fractions;
    solver->answer->stop = is_narrow && !lacks_fractions ? NOT_STOPPED : STOP_MEMORY;
    return *is_over = true;
  }
  if (isinf(sweeps.next) && isinf(factoring.next))
    return true;
  return prefers_sweep(sweeps, factoring) ? run_sweep_round(&solver->sweeps, goal.absolute, error)
                                          : run_factor_round(&solver->factoring, error);
}

static bool narrow_answer(ConnectivitySolver *solver, Error *error) {
  summarise_bounds(&solver->bounds, solver->answer);
  for (bool is_over = false;;) {
    if (!run_next_round(solver, &is_over, error))
      return false;
    if (is_over)
      return true;
    if (solver->jobs.method != METHOD_ORDER) {
      summarise_bounds(&solver->bounds, solver->answer);
      report_progress(solver->observer, solver->answer, false);
    }
    if (is_called_off(solver->jobs.stop)) {
      bool is_answered = !solver->question->is_exact && is_settled(solver->question, solver->answer);
      solver->answer->stop = is_answered ? NOT_STOPPED : poll_budget(&solver->budget);
      return true;
    }
  }
}

static bool bound_pairs(ConnectivitySolver *solver, Error *error) {
  size_t cells = cell_count(&solver->jobs.workspace.pairs);
  if (cells > UINT32_MAX || (double)cells * CELL_SIZE > (double)solver->budget.memory) {
    summarise_ignorance(solver->question, true, solver->answer);
    solver->answer->stop = STOP_MEMORY;
    return true;
  }
  solver->bounds = bounds_new(&solver->jobs.workspace, solver->answer->rationals);
  solver->sweeps = sweep_rounds_new(&solver->jobs, &solver->bounds);
  solver->factoring = factor_rounds_new(&solver->jobs, &solver->bounds);
  bool has_run = narrow_answer(solver, error);
  factor_rounds_release(&solver->factoring);
  sweep_rounds_release(&solver->sweeps);
  bounds_release(&solver->bounds);
  return has_run;
}

bool answer_connectivity(const AvailabilityQuestion *question, const Runner *runner, Observer observer,
                         Availability *answer, Error *error) {
  ConnectivitySolver solver = {question, answer, observer, budget_for(question, runner->budget),
                               .strictness = 1};
  answer->rationals = rationals_extend(question->topology->rationals);
  jobs_init(&solver.jobs, question, runner);
  if (question->only_cuts)
    summarise_ignorance(question, false, answer);
  bool has_run = question->only_cuts || bound_pairs(&solver, error);
  drop_unproved_savings(answer);
  if (has_run && question->cut_count) {
    report_progress(observer, answer, true);
    StopReason stop = find_cuts(question, &solver.jobs.workspace.graph, &solver.budget, answer);
    answer->stop = answer->stop ? answer->stop : stop;
  }
  jobs_release(&solver.jobs);
  return has_run;
}
