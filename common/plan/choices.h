// The choices that a search has thought of, each once, with what they cost and what came of them.
#pragma once

#include "common/plan/choice_jobs.h"

// A handle. The first is the choice of nothing.
typedef uint32_t ChoiceId;
enum { NOTHING_BUILT = 0 };
#define NO_CHOICE NO_HANDLE

typedef struct {
  Rational price;
  ChoiceOutcome outcome;
} ChoiceEntry;

typedef struct {
  const PlanQuestion *question;
  const Runner *runner;
  Rationals *rationals; // extends the topology's table
  Interner lists;
  VECTOR(ChoiceEntry) entries;
  size_t answered_count;
  bool has_run;
  Handles scratch;
} Choices;

// Borrows both.
Choices choices_new(const PlanQuestion *question, const Runner *runner);
void choices_release(Choices *choices);

static inline IndexList candidates_of(const Choices *choices, ChoiceId id) {
  return interned_list(&choices->lists, id);
}

static inline const ChoiceOutcome *outcome_of_choice(const Choices *choices, ChoiceId id) {
  return &choices->entries.items[id].outcome;
}

static inline bool is_choice_answered(const Choices *choices, ChoiceId id) {
  return outcome_of_choice(choices, id)->state == CHOICE_ANSWERED;
}

static inline long double rounded_number(const Choices *choices, Rational number) {
  return fraction_to_float(rational_value(choices->rationals, number));
}

// Whether the candidate is not in the choice, and the budget has room for it.
bool can_add(Choices *choices, ChoiceId id, uint32_t candidate);

// Whether that holds of any candidate.
bool can_add_any(Choices *choices, ChoiceId id);

// With the candidate if it lacks it, and else without it. This does not look at the budget.
ChoiceId toggle_candidate(Choices *choices, ChoiceId id, uint32_t candidate);

// Appends each choice that has one more candidate within the budget; or one fewer.
void list_larger_choices(Choices *choices, ChoiceId id, Handles *found);
void list_smaller_choices(Choices *choices, ChoiceId id, Handles *found);

// Answers those that are unknown, in one round. If that may stop, some may stay so.
bool answer_choices(Choices *choices, IndexList ids, bool may_stop, Error *error);

void keep_answered(const Choices *choices, Handles *ids);

// Less traffic lost first, and then the lower value, by the upper ends of intervals. Both must be answered.
int compare_outcomes(const Choices *choices, ChoiceId a, ChoiceId b);

// The cheaper first, then the smaller, then that with the earlier candidates.
int compare_prices(const Choices *choices, ChoiceId a, ChoiceId b);

// The best by outcome and then by price, of all that are answered.
ChoiceId best_choice(const Choices *choices);

// Whether nothing proves the first to be worse than the second.
bool may_be_as_good(const Choices *choices, ChoiceId a, ChoiceId b);

// Of those that may be as good as the best. It is the choice of nothing unless it is proved to be better than
// that.
ChoiceId cheapest_of_the_best(const Choices *choices);
