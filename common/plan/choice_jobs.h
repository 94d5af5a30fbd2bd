// A round in which each job answers the goal's question for one choice of candidates.
#pragma once

#include "common/availability/answer.h"
#include "common/jobs/job_kind.h"
#include "common/plan/question.h"

typedef enum { CHOICE_UNKNOWN, CHOICE_IMPOSSIBLE, CHOICE_ANSWERED } ChoiceState;

typedef struct {
  ChoiceState state;
  Rational lost;  // the most traffic that a scenario loses; 0 for the goal of unavailability
  Interval value; // the worst utilisation, or the mean unavailability
  double strain;  // grows with every link that is nearly the fullest, and so shows progress where the worst
                  // does not
} ChoiceOutcome;

typedef struct {
  const PlanQuestion *question;
  IndexLists choices; // by job, from `first_choice` on
  size_t first_choice;
  // On the master.
  ChoiceOutcome *outcomes; // by job; they start unknown, and those of jobs that are called off stay so
  Rationals *rationals;    // for their numbers
} ChoiceJobs;

// One choice, whose own rounds go to the runner. `stop` becomes the reason if the outcome is a wider interval
// than was asked for.
bool answer_choice(const PlanQuestion *question, IndexList choice, const Runner *runner, Rationals *table,
                   ChoiceOutcome *outcome, StopReason *stop, Error *error);

extern const JobKind CHOICE_JOBS;
