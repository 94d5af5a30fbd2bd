#include "common/availability/scenarios/rerouted_search.h"

#include "common/availability/scenarios/exit_shares.h"

#include <math.h>

enum { DEALT_FAILURES = 2 };

typedef struct {
  Rerouting *rerouting;
  const ReroutedSearch *search;
  long double threshold, likeliest_open;
  uint64_t dealt;
} Descent;

// Blames the branch on which the relevant risks from `first` to before `end` are up, and the next, if any, is
// down.
static void blame(Descent *descent, size_t first, size_t end, Amount probability, LossRange below) {
  Rerouting *rerouting = descent->rerouting;
  Arithmetic *arithmetic = &rerouting->rules->arithmetic;
  RiskFindings findings = {rerouting->relevant_risks.items + first, (uint32_t)(end - first),
                           end < rerouting->relevant_risks.count};
  Amount flow = amount_multiply(arithmetic, probability, descent->search->weight);
  blame_branch(arithmetic, descent->search->blames, findings, flow, below);
}

// Relevant risks that stand together and are in series.
typedef struct {
  size_t start, end;
  Amount down, up; // the probabilities that some is down, and that none is
} SeriesRun;

static SeriesRun run_from(Descent *descent, size_t start) {
  Rerouting *rerouting = descent->rerouting;
  SearchRules *rules = rerouting->rules;
  const RiskIndex *relevant_risks = rerouting->relevant_risks.items;
  SeriesRun run = {start, start + 1, rules->fails[relevant_risks[start]],
                   rules->holds[relevant_risks[start]]};
  for (; rerouting->uses_series && run.end < rerouting->relevant_risks.count &&
         are_in_series(&rerouting->series, descent->search->source, relevant_risks[start],
                       relevant_risks[run.end]);
       run.end++) {
    amount_add_product(&rules->arithmetic, &run.down, run.up, rules->fails[relevant_risks[run.end]]);
    run.up = amount_multiply(&rules->arithmetic, run.up, rules->holds[relevant_risks[run.end]]);
  }
  return run;
}

// Each risk of the run answers for the part of the subtree in which it is the first that is down.
static void blame_run(Descent *descent, size_t first, const SeriesRun *run, LossRange below) {
  SearchRules *rules = descent->rerouting->rules;
  Amount rest = amount_divide(&rules->arithmetic, AMOUNT_ONE, run->down);
  for (size_t i = run->start; i < run->end; i++) {
    RiskIndex risk = descent->rerouting->relevant_risks.items[i];
    blame(descent, first, i, amount_multiply(&rules->arithmetic, rest, rules->fails[risk]), below);
    rest = amount_multiply(&rules->arithmetic, rest, rules->holds[risk]);
  }
}

static bool is_own(const Descent *descent) {
  return event_count(descent->rerouting->state) >= DEALT_FAILURES || descent->search->share.index == 0;
}

static LossRange descend(Descent *descent, Amount probability);

static LossRange descend_without(Descent *descent, RiskIndex risk, Amount probability) {
  Rerouting *rerouting = descent->rerouting;
  long double likelihood = amount_value(&rerouting->rules->arithmetic, probability);
  if (likelihood < descent->threshold) {
    descent->likeliest_open = likelihood > descent->likeliest_open ? likelihood : descent->likeliest_open;
    return is_own(descent) ? (LossRange){.open = probability} : (LossRange){0};
  }
  Share share = descent->search->share;
  if (event_count(rerouting->state) + 1 == DEALT_FAILURES && descent->dealt++ % share.count != share.index)
    return (LossRange){0};
  rerouting->rules->status[risk] = RISK_DOWN;
  reroute_without(rerouting, risk);
  LossRange below = descend(descent, probability);
  link_state_restore(rerouting->state);
  return below;
}

// The subtree of the present scenario, which has this probability. The result is weighted by it.
static LossRange descend(Descent *descent, Amount probability) {
  Rerouting *rerouting = descent->rerouting;
  SearchRules *rules = rerouting->rules;
  Arithmetic *arithmetic = &rules->arithmetic;
  LossRange sum = {0};
  if (!take_step(rules, 0))
    return sum;
  size_t first = rerouting->relevant_risks.count;
  const ReroutedSearch *search = descent->search;
  LossRange all_up = {.loss = search->find_loss ? search->find_loss(search)
                                                : rerouted_loss(rerouting, search->source)};
  size_t first_share = rerouting->shares.count;
  if (search->exit_shares)
    list_exit_shares(rerouting, search->source);
  for (size_t next = first; next < rerouting->relevant_risks.count;) {
    SeriesRun run = run_from(descent, next);
    LossRange below = descend_without(descent, rerouting->relevant_risks.items[next],
                                      amount_multiply(arithmetic, probability, run.down));
    sum.loss = amount_add(arithmetic, sum.loss, below.loss);
    sum.open = amount_add(arithmetic, sum.open, below.open);
    if (descent->search->blames && !amount_is_zero(run.down))
      blame_run(descent, first, &run, below);
    for (; next < run.end; next++)
      rules->status[rerouting->relevant_risks.items[next]] = RISK_UP;
    probability = amount_multiply(arithmetic, probability, run.up);
  }
  if (is_own(descent)) {
    amount_add_product(arithmetic, &sum.loss, probability, all_up.loss);
    if (search->note_leaf && !amount_is_zero(all_up.loss))
      search->note_leaf(search, probability);
    if (descent->search->blames)
      blame(descent, first, rerouting->relevant_risks.count, probability, all_up);
    for (size_t i = first_share; i < rerouting->shares.count; i++)
      amount_add_product(arithmetic, &search->exit_shares[rerouting->shares.items[i].exit].loss_if_down,
                         amount_multiply(arithmetic, probability, search->weight),
                         rerouting->shares.items[i].share);
  }
  rerouting->shares.count = first_share;
  forget_risks(rules, &rerouting->relevant_risks, first);
  rerouting->relevant_risks.count = first;
  return sum;
}

LossRange rerouted_loss_range(Rerouting *rerouting, const ReroutedSearch *search, Amount probability,
                              long double *likeliest_open) {
  Descent descent = {rerouting, search, ldexpl(1, -(int)search->depth), *likeliest_open, 0};
  RESERVE(rerouting->relevant_risks, 1);
  LossRange range = descend(&descent, probability);
  *likeliest_open = descent.likeliest_open;
  return range;
}
