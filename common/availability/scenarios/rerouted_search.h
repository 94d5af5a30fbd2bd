// The loss on recomputed routes. In each scenario the search branches on which of the risks that the trip
// depends on is the first to be down, and repairs the routes. A subtree whose probability is below 2^-depth
// is left open. NetDice (Steffen et al., SIGCOMM 2020) branches in the same way.
#pragma once

#include "common/availability/scenarios/rerouting.h"

// One of several parts of a pair's tree, whose ranges add up to the pair's. They deal out the subtrees
// that have two failures.
typedef struct {
  uint32_t index, count;
} Share;

typedef struct ReroutedSearch {
  SwitchIndex source;
  uint32_t depth;
  Share share;
  Blame *blames; // by risk, or NULL
  Amount weight; // of this pair in the blames, or in the exits' shares

  // For a search of something else than the packet's loss. The first takes the place of rerouted_loss(). The
  // second is told of each leaf that has a loss, while the rules' `status` describes it. Each may be NULL.
  Amount (*find_loss)(const struct ReroutedSearch *search);
  void (*note_leaf)(const struct ReroutedSearch *search, Amount probability);
  void *context;
  Blame *exit_shares; // by exit, or NULL; see count_blames()
} ReroutedSearch;

// Below the present scenario, which has this probability. `likeliest_open` is raised to that of the largest
// subtree that is left open.
LossRange rerouted_loss_range(Rerouting *rerouting, const ReroutedSearch *search, Amount probability,
                              long double *likeliest_open);
