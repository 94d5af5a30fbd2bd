#include "common/plan/plan.h"

#include "common/base/tuning.h"
#include "common/load/load.h"

#include <sys/param.h>

// The choices of so many candidates are all tried, whatever the effort.
enum {
  ALWAYS_PROVED_CANDIDATES = 12,
  FEWEST_LISTED = 1 << ALWAYS_PROVED_CANDIDATES,
  MOST_ANSWERED = 1 << 22
};

static size_t count_affordable_answers(const PlanQuestion *question, double effort) {
  double links = (double)given_topology(question)->links.count;
  double steps = question->load ? (double)estimate_load_steps(question->load)
                                : STEPS_FOR_AVAILABILITY_BY_LINKS_SQUARED * links * links;
  return (size_t)MIN(effort * STEPS_FOR_A_PLAN / MAX(steps, FEWEST_STEPS_FOR_A_CHOICE), MOST_ANSWERED);
}

static int cheapest_first(const void *a, const void *b) {
  return ORDER(*(const double *)a, *(const double *)b);
}

// How many sets of these rising prices fit in what is left, up to a little more than `most`.
static size_t count_affordable(const double *prices, size_t count, double left, size_t depth, size_t most) {
  size_t found = most >> depth ? 1 : most + 1; // each subset of a set fits too
  for (size_t i = 0; i < count && prices[i] <= left && found <= most; i++)
    found += count_affordable(prices + i + 1, count - i - 1, left - prices[i], depth + 1, most);
  return found;
}

// But for rounding.
static bool has_few_choices(const PlanQuestion *question, size_t most) {
  const Rationals *table = given_topology(question)->rationals;
  size_t count = question->candidates.count;
  double *prices = allocate(count + 1, sizeof *prices);
  for (size_t i = 0; i < count; i++)
    prices[i] = (double)fraction_to_float(rational_value(table, question->candidates.items[i].price));
  qsort(prices, count, sizeof *prices, cheapest_first);
  double budget = (double)fraction_to_float(rational_value(table, question->budget)) * (1 + 1e-12);
  bool has_few = count_affordable(prices, count, budget, 0, most) <= most;
  free(prices);
  return has_few;
}

// Those within the budget that add only later candidates to this one. False if it is called off.
static bool list_affordable(Choices *choices, ChoiceId id, uint32_t first, Handles *found) {
  PUSH(*found, id);
  bool goes_on = found->count % FEWEST_LISTED || !poll_budget(&choices->runner->budget);
  for (uint32_t candidate = first; goes_on && candidate < choices->question->candidates.count; candidate++)
    goes_on = !can_add(choices, id, candidate) ||
              list_affordable(choices, toggle_candidate(choices, id, candidate), candidate + 1, found);
  return goes_on;
}

static void keep_maximal(Choices *choices, Handles *ids) {
  size_t kept = 0;
  FOR_EACH (id, *ids)
    if (!can_add_any(choices, *id))
      ids->items[kept++] = *id;
  ids->count = kept;
}

// Tries each choice that may be as good as the best without each of its candidates, and so on down. With
// `is_thorough` that finds all such choices of a monotone goal. Otherwise it follows only the cheapest.
static bool shed_candidates(Choices *choices, bool is_thorough, Error *error) {
  Handles smaller = {0};
  bool done = true;
  for (size_t count = 0; done && count != choices->answered_count;) {
    count = choices->answered_count;
    ChoiceId best = best_choice(choices), cheapest = cheapest_of_the_best(choices);
    smaller.count = 0;
    for (ChoiceId id = 0, end = (ChoiceId)choices->entries.count; id < end; id++)
      if (is_thorough ? is_choice_answered(choices, id) && may_be_as_good(choices, id, best) : id == cheapest)
        list_smaller_choices(choices, id, &smaller);
    done = answer_choices(choices, view_list(smaller), true, error);
  }
  RELEASE(smaller);
  return done;
}

// Whether none of the rivals can be better by more than the precision.
static bool is_proved_best(const Plan *plan, IndexList rivals, double precision) {
  Interval chosen = outcome_of_choice(&plan->choices, plan->chosen)->value;
  FOR_EACH (rival, rivals) {
    const ChoiceOutcome *outcome = outcome_of_choice(&plan->choices, *rival);
    if (outcome->state == CHOICE_UNKNOWN)
      return false;
    if (outcome->state == CHOICE_ANSWERED && outcome->value.exact == NO_RATIONAL &&
        !interval_is_narrow(interval_between(outcome->value.lower * (1 + INTERVAL_ROUNDING), chosen.upper),
                            precision))
      return false;
  }
  return true;
}

static bool search_choices(Plan *plan, PlanSearch search, Error *error) {
  Choices *choices = &plan->choices;
  size_t most = count_affordable_answers(choices->question, search.effort);
  Handles rivals = {0};
  bool is_listed = has_few_choices(choices->question, MAX(most, FEWEST_LISTED)),
       is_more_better = is_monotone(choices->question);
  // A greedy start leaves a fair answer if the rest is cut short.
  bool done = choose_greedily(choices, search.observer, error);
  is_listed = is_listed && list_affordable(choices, NOTHING_BUILT, 0, &rivals);
  if (is_listed && is_more_better)
    keep_maximal(choices, &rivals);
  is_listed &= rivals.count <= most || choices->question->candidates.count <= ALWAYS_PROVED_CANDIDATES;
  done = done &&
         (is_listed ? answer_choices(choices, view_list(rivals), true, error)
                    : improve_choices(choices, most, search.seed, search.observer, error)) &&
         shed_candidates(choices, is_listed && is_more_better, error);
  plan->chosen = cheapest_of_the_best(choices);
  plan->is_best = is_listed && is_proved_best(plan, view_list(rivals), search.precision);
  RELEASE(rivals);
  return done;
}

// Of the chosen candidates that are left, the next step takes the one that gains most for its price. After a
// stop it does with the choices that are answered, if there are any.
static bool add_step(Plan *plan, ChoiceId so_far, Error *error) {
  Choices *choices = &plan->choices;
  Handles larger = {0}, answered = {0};
  FOR_EACH (candidate, candidates_of(choices, plan->chosen))
    if (!list_has(candidates_of(choices, so_far), *candidate))
      PUSH(larger, toggle_candidate(choices, so_far, *candidate));
  bool done = true;
  for (int may_stop = true; done && !answered.count && may_stop >= false; may_stop--) {
    done = answer_choices(choices, view_list(larger), may_stop, error);
    APPEND(answered, larger);
    keep_answered(choices, &answered);
  }
  ChoiceId next = answered.count && is_choice_answered(choices, so_far)
                      ? most_gainful(choices, so_far, view_list(answered))
                      : *RESERVE(larger, 1);
  FOR_EACH (candidate, candidates_of(choices, next))
    if (!list_has(candidates_of(choices, so_far), *candidate))
      PUSH(plan->steps, {*candidate, next});
  RELEASE(larger);
  RELEASE(answered);
  return done;
}

bool find_plan(const PlanQuestion *question, PlanSearch search, const Runner *runner, Plan *plan,
               Error *error) {
  *plan = (Plan){.choices = choices_new(question, runner)};
  Choices *choices = &plan->choices;
  choices->answered_count = 1;
  bool done = answer_choice(question, (IndexList){0}, runner, choices->rationals,
                            &choices->entries.items->outcome, &plan->stop, error) &&
              search_choices(plan, search, error);
  plan->stop = MAX(plan->stop, poll_budget(&runner->budget));
  while (done && plan->steps.count < candidates_of(choices, plan->chosen).count)
    done = add_step(plan, plan->steps.count ? LAST(plan->steps).choice : NOTHING_BUILT, error);
  return done;
}

void plan_release(Plan *plan) {
  choices_release(&plan->choices);
  RELEASE(plan->steps);
}
