// The loss on fixed routes. The search follows the packet, and learns of a risk only when the packet looks at
// it. A *depth* bounds the failures that one trip may meet; trips that meet more are left open.
//
// Most of what a packet has learnt does not matter to the rest of its trip. So each result is kept with the
// risks that it looked at, and serves every packet at that position that knows nothing more about those:
//
//   a - b - c - d    the result at c looks only at `c -- d`, so it serves the packets from a and from b,
//                    whatever detours they took, unless these met that cable
#pragma once

#include "common/availability/scenarios/rules.h"

typedef struct FixedSearch FixedSearch;

// Borrows all three. What it keeps changes the time that a later call takes, and never its result. After
// the rules have stopped it can only be freed.
FixedSearch *fixed_search_new(SearchRules *rules, const RoutingGraph *graph, SwitchSet target,
                              uint32_t prefix);
void fixed_search_free(FixedSearch *search);

LossRange fixed_loss_range(FixedSearch *search, SwitchIndex source, uint32_t depth);

// Notes that a source counts with this weight in the next call of blame_fixed().
void weigh_fixed_source(FixedSearch *search, SwitchIndex source, uint32_t depth, Amount weight);

// Adds the blames of the sources that have been weighed, in one pass over all that they share.
void blame_fixed(FixedSearch *search, Blame *blames);
