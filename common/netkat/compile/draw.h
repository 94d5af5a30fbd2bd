// A draw is some coins and the pick that reads them, taken apart so that the coins can be summed out one by
// one. For `up1<-0 +[p] up1<-1; up2<-0 +[p] up2<-1; pick { up1=1 -> pt<-1, up2=1 -> pt<-2 }` it has two
// paths:
//
//   steps: both coins                            arms: up1=1 -> pt<-1, up2=1 -> pt<-2
//   steps: both coins, not up1=1, not up2=1      arms: skip -> drop
#pragma once

#include "common/netkat/fdd/fdd.h"
#include "common/netkat/lang/program.h"

// Indexes [from, to).
typedef struct {
  size_t from, to;
} Span;

// One way through the statements: loop-free steps, among them tests that say which way was taken, and then
// the arms of a pick. A way that ends in no pick has one arm, whose guard is `skip`.
typedef struct {
  Span steps, arms;
} Path;

// Every run takes exactly one path, even one that is dropped. Arms are numbered across all paths.
typedef struct {
  VECTOR(Path) paths;
  Handles steps;
  Handles guards, shares, continuations; // by arm; a share is the arm's weight in its pick
} Draw;

static inline void draw_release(Draw *draw) {
  RELEASE(draw->paths), RELEASE(draw->steps);
  RELEASE(draw->guards), RELEASE(draw->shares), RELEASE(draw->continuations);
}

#define NO_ARM NO_HANDLE

// A step or a guard of one path.
typedef struct {
  Program program;
  uint32_t arm;   // whose guard this is, or NO_ARM for a step
  Rational share; // of that arm
  Fdd fdd;
  // The fields that matter after this event, to a run that has not chosen its arm yet, and to the later
  // events.
  FieldSet kept_unchosen, kept_chosen;
  // In a guard: what its arm needs that no later step changes, and the number of the set of the others.
  FieldSet settled;
  uint32_t carried;
} Event;

// A path in the order in which it is evaluated.
typedef struct {
  VECTOR(Event) events;
  VECTOR(FieldSet) carried_sets;
  uint32_t arm_count;
  bool has_shares; // other than 1
} Timeline;

static inline void timeline_release(Timeline *timeline) {
  RELEASE(timeline->events), RELEASE(timeline->carried_sets);
}
