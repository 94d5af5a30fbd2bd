#include "common/availability/scenarios/rerouted_search.h"

#include <math.h>

enum { DEALT_FAILURES = 2 };

typedef struct {
  Rerouting *rerouting;
  const ReroutedSearch *search;
  long double threshold, likeliest_open;
  uint64_t dealt;
} Descent;

// Blames the branch on which the hot risks from `first` to before `end` are up, and the next, if any, is
// down.
static void blame(Descent *descent, size_t first, size_t end, Amount probability, LossRange below) {
  Rerouting *rerouting = descent->rerouting;
  Arithmetic *arithmetic = &rerouting->terms->arithmetic;
  RiskFindings findings = {rerouting->hot.items + first, (uint32_t)(end - first), end < rerouting->hot.count};
  Amount flow = amount_multiply(arithmetic, probability, descent->search->weight);
  blame_branch(arithmetic, descent->search->blames, findings, flow, below);
}

// Hot risks that stand together and are in series.
typedef struct {
  size_t start, end;
  Amount down, up; // the probabilities that some is down, and that none is
} Run;

static Run run_from(Descent *descent, size_t start) {
  Rerouting *rerouting = descent->rerouting;
  Terms *terms = rerouting->terms;
  const RiskIndex *hot = rerouting->hot.items;
  Run run = {start, start + 1, terms->fails[hot[start]], terms->holds[hot[start]]};
  for (; rerouting->routes.protocol->takes_shortest_paths && run.end < rerouting->hot.count &&
         are_in_series(&rerouting->series, descent->search->source, hot[start], hot[run.end]);
       run.end++) {
    amount_add_product(&terms->arithmetic, &run.down, run.up, terms->fails[hot[run.end]]);
    run.up = amount_multiply(&terms->arithmetic, run.up, terms->holds[hot[run.end]]);
  }
  return run;
}

// Each risk of the run answers for the part of the subtree in which it is the first that is down.
static void blame_run(Descent *descent, size_t first, const Run *run, LossRange below) {
  Terms *terms = descent->rerouting->terms;
  Amount rest = amount_divide(&terms->arithmetic, AMOUNT_ONE, run->down);
  for (size_t i = run->start; i < run->end; i++) {
    RiskIndex risk = descent->rerouting->hot.items[i];
    blame(descent, first, i, amount_multiply(&terms->arithmetic, rest, terms->fails[risk]), below);
    rest = amount_multiply(&terms->arithmetic, rest, terms->holds[risk]);
  }
}

static bool is_own(const Descent *descent) {
  return event_count(descent->rerouting->state) >= DEALT_FAILURES || descent->search->share.index == 0;
}

static LossRange descend(Descent *descent, Amount probability);

static LossRange descend_without(Descent *descent, RiskIndex risk, Amount probability) {
  Rerouting *rerouting = descent->rerouting;
  long double likelihood = amount_value(&rerouting->terms->arithmetic, probability);
  if (likelihood < descent->threshold) {
    descent->likeliest_open = likelihood > descent->likeliest_open ? likelihood : descent->likeliest_open;
    return is_own(descent) ? (LossRange){.open = probability} : (LossRange){0};
  }
  Share share = descent->search->share;
  if (event_count(rerouting->state) + 1 == DEALT_FAILURES && descent->dealt++ % share.count != share.index)
    return (LossRange){0};
  rerouting->terms->status[risk] = RISK_DOWN;
  reroute_without(rerouting, risk);
  LossRange below = descend(descent, probability);
  link_state_restore(rerouting->state);
  return below;
}

// The subtree of the present scenario, which has this probability. The result is weighted by it.
static LossRange descend(Descent *descent, Amount probability) {
  Rerouting *rerouting = descent->rerouting;
  Terms *terms = rerouting->terms;
  Arithmetic *arithmetic = &terms->arithmetic;
  LossRange sum = {0};
  if (!take_step(terms, 0))
    return sum;
  size_t first = rerouting->hot.count;
  LossRange all_up = {.loss = rerouted_loss(rerouting, descent->search->source)};
  for (size_t next = first; next < rerouting->hot.count;) {
    Run run = run_from(descent, next);
    LossRange below = descend_without(descent, rerouting->hot.items[next],
                                      amount_multiply(arithmetic, probability, run.down));
    sum.loss = amount_add(arithmetic, sum.loss, below.loss);
    sum.open = amount_add(arithmetic, sum.open, below.open);
    if (descent->search->blames && !amount_is_zero(run.down))
      blame_run(descent, first, &run, below);
    for (; next < run.end; next++)
      terms->status[rerouting->hot.items[next]] = RISK_UP;
    probability = amount_multiply(arithmetic, probability, run.up);
  }
  if (is_own(descent)) {
    amount_add_product(arithmetic, &sum.loss, probability, all_up.loss);
    if (descent->search->blames)
      blame(descent, first, rerouting->hot.count, probability, all_up);
  }
  forget_risks(terms, &rerouting->hot, first);
  rerouting->hot.count = first;
  return sum;
}

LossRange rerouted_loss_range(Rerouting *rerouting, const ReroutedSearch *search,
                              long double *likeliest_open) {
  Descent descent = {rerouting, search, ldexpl(1, -(int)search->depth), 0, 0};
  RESERVE(rerouting->hot, 1);
  LossRange range = descend(&descent, AMOUNT_ONE);
  *likeliest_open = descent.likeliest_open;
  return range;
}
