#include "common/plan/choices.h"

// That of the scratch list. Its price is yet to be set if it is new.
static ChoiceId find_choice(Choices *choices) {
  ChoiceId id =
      intern(&choices->lists, RESERVE(choices->scratch, 1), choices->scratch.count * sizeof(uint32_t));
  if (id == choices->entries.count)
    PUSH(choices->entries, {.price = id == NOTHING_BUILT ? RATIONAL_ZERO : NO_RATIONAL});
  return id;
}

Choices choices_new(const PlanQuestion *question, const Runner *runner) {
  Choices choices = {question, runner, .rationals = rationals_extend(given_topology(question)->rationals)};
  find_choice(&choices);
  return choices;
}

void choices_release(Choices *choices) {
  rationals_free(choices->rationals);
  interner_release(&choices->lists);
  RELEASE(choices->entries);
  RELEASE(choices->scratch);
}

static Rational price_with(Choices *choices, ChoiceId id, uint32_t candidate) {
  return rational_add(choices->rationals, choices->entries.items[id].price,
                      choices->question->candidates.items[candidate].price);
}

// Fractions are added only where floats leave a doubt.
bool can_add(Choices *choices, ChoiceId id, uint32_t candidate) {
  const PlanQuestion *question = choices->question;
  if (list_has(candidates_of(choices, id), candidate))
    return false;
  long double budget = rounded_number(choices, question->budget);
  long double excess = rounded_number(choices, choices->entries.items[id].price) +
                       rounded_number(choices, question->candidates.items[candidate].price) - budget;
  return fabsl(excess) > TIE_ROUNDING * budget
             ? excess < 0
             : rational_compare(choices->rationals, price_with(choices, id, candidate), question->budget) <=
                   0;
}

bool can_add_any(Choices *choices, ChoiceId id) {
  for (uint32_t candidate = 0; candidate < choices->question->candidates.count; candidate++)
    if (can_add(choices, id, candidate))
      return true;
  return false;
}

ChoiceId toggle_candidate(Choices *choices, ChoiceId id, uint32_t candidate) {
  IndexList earlier = candidates_of(choices, id);
  choices->scratch.count = 0;
  FOR_EACH (kept, earlier)
    if (*kept != candidate)
      PUSH(choices->scratch, *kept);
  if (choices->scratch.count == earlier.count)
    PUSH(choices->scratch, candidate);
  sort_into_set(&choices->scratch);
  ChoiceId found = find_choice(choices);
  Rational *price = &choices->entries.items[found].price;
  if (*price == NO_RATIONAL && choices->scratch.count > earlier.count)
    *price = price_with(choices, id, candidate);
  if (*price == NO_RATIONAL) {
    *price = RATIONAL_ZERO;
    FOR_EACH (chosen, choices->scratch)
      *price = rational_add(choices->rationals, *price, choices->question->candidates.items[*chosen].price);
  }
  return found;
}

void list_larger_choices(Choices *choices, ChoiceId id, Handles *found) {
  for (uint32_t candidate = 0; candidate < choices->question->candidates.count; candidate++)
    if (can_add(choices, id, candidate))
      PUSH(*found, toggle_candidate(choices, id, candidate));
}

void list_smaller_choices(Choices *choices, ChoiceId id, Handles *found) {
  FOR_EACH (candidate, candidates_of(choices, id))
    PUSH(*found, toggle_candidate(choices, id, *candidate));
}

bool answer_choices(Choices *choices, IndexList ids, bool may_stop, Error *error) {
  Handles unknown = {0};
  FOR_EACH (id, ids)
    if (outcome_of_choice(choices, *id)->state == CHOICE_UNKNOWN)
      PUSH(unknown, *id);
  sort_into_set(&unknown);
  ChoiceJobs jobs = {choices->question, index_lists_new(), 0,
                     allocate_zeroed(unknown.count, sizeof(ChoiceOutcome)), choices->rationals};
  FOR_EACH (id, unknown) {
    APPEND(jobs.choices.members, candidates_of(choices, *id));
    end_list(&jobs.choices);
  }
  Round round = {&CHOICE_JOBS, &jobs, unknown.count, .has_same_input = choices->has_run,
                 .may_stop = may_stop};
  bool is_due = unknown.count && !(may_stop && poll_budget(&choices->runner->budget));
  bool done = !is_due || run_round(choices->runner, &round, error);
  choices->has_run |= is_due;
  for (size_t job = 0; job < unknown.count; job++) {
    choices->entries.items[unknown.items[job]].outcome = jobs.outcomes[job];
    choices->answered_count += jobs.outcomes[job].state != CHOICE_UNKNOWN;
  }
  free(jobs.outcomes);
  index_lists_release(&jobs.choices);
  RELEASE(unknown);
  return done;
}

void keep_answered(const Choices *choices, Handles *ids) {
  size_t kept = 0;
  FOR_EACH (id, *ids)
    if (is_choice_answered(choices, *id))
      ids->items[kept++] = *id;
  ids->count = kept;
}

static bool are_exact(Interval a, Interval b) { return a.exact != NO_RATIONAL && b.exact != NO_RATIONAL; }

int compare_outcomes(const Choices *choices, ChoiceId a, ChoiceId b) {
  const ChoiceOutcome *first = outcome_of_choice(choices, a), *second = outcome_of_choice(choices, b);
  if (first->lost != second->lost)
    return rational_compare(choices->rationals, first->lost, second->lost);
  bool is_close = fabsl(first->value.upper - second->value.upper) <= TIE_ROUNDING * first->value.upper;
  return is_close && are_exact(first->value, second->value)
             ? rational_compare(choices->rationals, first->value.exact, second->value.exact)
             : ORDER(first->value.upper, second->value.upper);
}

int compare_prices(const Choices *choices, ChoiceId a, ChoiceId b) {
  IndexList first = candidates_of(choices, a), second = candidates_of(choices, b);
  int order =
      rational_compare(choices->rationals, choices->entries.items[a].price, choices->entries.items[b].price);
  order = order ? order : ORDER(first.count, second.count);
  for (size_t i = 0; !order && i < first.count; i++)
    order = ORDER(first.items[i], second.items[i]);
  return order;
}

ChoiceId best_choice(const Choices *choices) {
  ChoiceId best = NOTHING_BUILT;
  for (ChoiceId id = 0; id < choices->entries.count; id++) {
    int order = is_choice_answered(choices, id) ? compare_outcomes(choices, id, best) : 1;
    best = order < 0 || (!order && compare_prices(choices, id, best) < 0) ? id : best;
  }
  return best;
}

bool may_be_as_good(const Choices *choices, ChoiceId a, ChoiceId b) {
  Interval first = outcome_of_choice(choices, a)->value, second = outcome_of_choice(choices, b)->value;
  return are_exact(first, second) ? compare_outcomes(choices, a, b) <= 0
                                  : first.lower <= second.upper * (1 + TIE_ROUNDING);
}

// An interval that has run out of memory may be too wide to compete.
static bool is_narrow_enough(const Choices *choices, ChoiceId id) {
  const AvailabilityQuestion *question = choices->question->availability;
  Interval value = outcome_of_choice(choices, id)->value;
  return !question || interval_is_narrow(interval_between(value.lower * (1 + INTERVAL_ROUNDING), value.upper),
                                         question->precision);
}

ChoiceId cheapest_of_the_best(const Choices *choices) {
  ChoiceId best = best_choice(choices), cheapest = best;
  if (may_be_as_good(choices, NOTHING_BUILT, best))
    return NOTHING_BUILT;
  for (ChoiceId id = 0; id < choices->entries.count; id++)
    if (is_choice_answered(choices, id) && may_be_as_good(choices, id, best) &&
        !may_be_as_good(choices, NOTHING_BUILT, id) && is_narrow_enough(choices, id) &&
        compare_prices(choices, id, cheapest) < 0)
      cheapest = id;
  return cheapest;
}
