#include "common/availability/rerouted_search.h"

#include <math.h>

enum { DEALT_FAILURES = 2 };

typedef struct {
  Rerouting *rerouting;
  const ReroutedSearch *search;
  long double threshold, likeliest_open;
  uint64_t dealt;
} Descent;

static void blame(Descent *descent, size_t first, size_t up_count, Amount probability, LossRange below) {
  Rerouting *rerouting = descent->rerouting;
  Arithmetic *arithmetic = &rerouting->terms->arithmetic;
  Findings findings = {rerouting->hot.items + first, (uint32_t)up_count,
                       first + up_count < rerouting->hot.count};
  Amount flow = amount_multiply(arithmetic, probability, descent->search->weight);
  blame_branch(arithmetic, descent->search->blames, findings, flow, below);
}

// What is found in the subtree of the present scenario, which has this probability, counted in.
static LossRange descend(Descent *descent, Amount probability) {
  Rerouting *rerouting = descent->rerouting;
  Terms *terms = rerouting->terms;
  Arithmetic *arithmetic = &terms->arithmetic;
  const ReroutedSearch *search = descent->search;
  LossRange sum = {0};
  if (!take_step(terms, 0))
    return sum;
  size_t failures = rerouting->outage->failures.count, first = rerouting->hot.count;
  bool is_own = failures >= DEALT_FAILURES || search->share.index == 0;
  LossRange all_up = {.loss = rerouted_loss(rerouting, search->source)};
  size_t count = rerouting->hot.count - first;
  for (size_t i = 0; i < count; i++) {
    RiskIndex risk = rerouting->hot.items[first + i];
    Amount down = amount_multiply(arithmetic, probability, terms->fails[risk]);
    long double likelihood = amount_value(arithmetic, down);
    LossRange below = {0};
    if (likelihood < descent->threshold) {
      below.open = is_own ? down : below.open;
      descent->likeliest_open = likelihood > descent->likeliest_open ? likelihood : descent->likeliest_open;
    } else if (failures + 1 != DEALT_FAILURES ||
               descent->dealt++ % search->share.count == search->share.index) {
      reroute_without(rerouting, risk);
      below = descend(descent, down);
      outage_restore(rerouting->outage);
    }
    sum.loss = amount_add(arithmetic, sum.loss, below.loss);
    sum.open = amount_add(arithmetic, sum.open, below.open);
    if (search->blames)
      blame(descent, first, i, AMOUNT_ONE, below);
    terms->status[risk] = RISK_UP;
    probability = amount_multiply(arithmetic, probability, terms->holds[risk]);
  }
  if (is_own) {
    amount_add_product(arithmetic, &sum.loss, probability, all_up.loss);
    if (search->blames)
      blame(descent, first, count, probability, all_up);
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
