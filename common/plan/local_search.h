// The search among more choices than can all be tried.
#pragma once

#include "common/plan/choices.h"

// Hears of each round.
typedef struct {
  void (*on_progress)(void *context, const Choices *choices); // optional
  void *context;
} PlanObserver;

// Adds the best candidate until none helps, in each sense of "best" that people use.
bool choose_greedily(Choices *choices, PlanObserver observer, Error *error);

// Goes on until about so many choices have been answered in all.
bool improve_choices(Choices *choices, size_t most_answered, uint64_t seed, PlanObserver observer,
                     Error *error);

// Of these, which must be answered and add to `parent`, the one that gains most for what it adds to the
// price.
ChoiceId most_gainful(const Choices *choices, ChoiceId parent, IndexList larger);
