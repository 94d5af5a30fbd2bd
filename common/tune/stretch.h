// --max-stretch: with nothing failed, no demand's longest path may grow past so many times what it was.
#pragma once

#include "common/tune/question.h"

// Whether a link is a next hop toward the destination at hand.
typedef struct {
  bool (*is_hop)(const void *context, SwitchIndex from, LinkIndex link);
  const void *context;
} HopTest;

typedef struct {
  const LoadQuestion *question;
  double *lengths; // by link
  double *limits;  // by demand; NULL if there is no limit
  double *longest; // scratch, by switch
} Stretch;

Stretch stretch_of(const TuneQuestion *question);
void stretch_release(Stretch *stretch);

// For the demands from `first` on that have the same target.
bool fits_stretch(Stretch *stretch, size_t first, HopTest hops);

// For all demands, in the question as other metrics leave it.
bool fits_stretch_exactly(Stretch *stretch, const LoadQuestion *changed);
