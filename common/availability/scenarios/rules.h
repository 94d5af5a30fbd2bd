// A question in the form that a search reads fastest, and what the search may spend.
#pragma once

#include "common/availability/answer.h"
#include "common/availability/scenarios/loss_range.h"

// A length under --within.
__extension__ typedef unsigned __int128 Length;

typedef struct {
  const AvailabilityQuestion *question;
  const Topology *topology;
  const Risks *risks;
  Arithmetic arithmetic; // its table extends the topology's, and is freed when memory is short
  Amount *fails, *holds; // by risk: the probabilities of down and of up
  uint8_t *status;       // by risk: a RiskStatus; all are unknown between searches
  bool *is_via;          // by switch; all true without --via

  // Whole numbers in one unit. Without --within, the limit and every length are 0.
  Length *lengths; // by link; at most the limit plus 1
  Length limit;

  Budget budget;
  uint64_t steps;
  uint64_t
      effort; // since the last poll: links looked at, which a search adds itself, and a few for each step
  StopReason stop; // a search that has stopped returns nothing of use
} SearchRules;

// Borrows the question. An error if the lengths have no common unit of a workable size.
bool rules_init(SearchRules *rules, const AvailabilityQuestion *question, bool is_exact, Error *error);
void rules_release(SearchRules *rules);

// Counts a step of a search that holds `bytes` besides its fractions. False if it must stop.
bool take_step(SearchRules *rules, size_t bytes);

static inline Amount mean_of(SearchRules *rules, Amount sum, uint32_t count) {
  Arithmetic *arithmetic = &rules->arithmetic;
  if (count == 1 || amount_is_zero(sum))
    return sum;
  Amount divisor = arithmetic->is_exact
                       ? (Amount){.exact = rational_fraction(arithmetic->rationals, count, 1)}
                       : (Amount){.rounded = count};
  return amount_divide(arithmetic, sum, divisor);
}

static inline bool is_known_down(const SearchRules *rules, LinkIndex link) {
  IndexList risks = index_list(&rules->risks->of_link, link);
  FOR_EACH (risk, risks)
    if (rules->status[*risk] == RISK_DOWN)
      return !is_bundle(rules->topology, link) ||
             is_bundle_down(rules->topology, rules->risks, rules->status, link);
  return false;
}

// Appends the unknown ones, and marks them as up so that each is listed once. forget_risks() undoes
// that for the list from `first` on.
static inline void list_unknown_among(SearchRules *rules, IndexList risks, Handles *list) {
  FOR_EACH (risk, risks)
    if (rules->status[*risk] == RISK_UNKNOWN) {
      rules->status[*risk] = RISK_UP;
      PUSH(*list, *risk);
    }
}

static inline void list_unknown_risks(SearchRules *rules, LinkIndex link, Handles *list) {
  list_unknown_among(rules, index_list(&rules->risks->of_link, link), list);
}

static inline void forget_risks(SearchRules *rules, const Handles *list, size_t first) {
  for (size_t i = first; i < list->count; i++)
    rules->status[list->items[i]] = RISK_UNKNOWN;
}
