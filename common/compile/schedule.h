// Puts a route's steps and guards in an order in which few fields matter at any one time. Each test is
// moved up to just after the last step that can change its outcome, so a flag is drawn, counted and
// forgotten.
#pragma once

#include "common/compile/kernel.h"

#define NO_ARM NO_HANDLE

typedef struct {
  Program program;
  uint32_t arm; // whose guard this is, or NO_ARM for a step
  Fdd fdd;
  Rational denominator; // a whole number; common to all weights in `fdd`
  // The fields that matter after this event, to a run that has not chosen its arm yet, and to the later
  // events.
  FieldSet kept_unchosen, kept_chosen;
  // In a guard: what its arm needs that no later step changes, and the number of the set of the others.
  FieldSet settled;
  uint32_t carried;
} Event;

typedef struct {
  VECTOR(Event) events;
  VECTOR(FieldSet) carried_sets;
  uint32_t arm_count;
  mpz_t count_multiple; // the least number that 1, 2, ... and `arm_count` divide
  mpz_t denominator;    // that, times the denominators of all events
  mpz_t primes;         // has every prime factor of the denominator, and is mostly far smaller
} Schedule;

Schedule schedule_route(Compiler *compiler, const Draw *draw, Route route, const FieldSet *needed);
void schedule_release(Schedule *schedule);
