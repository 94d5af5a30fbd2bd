// Bounds every pair from the pairs of a few vertices, where hardly anything but its own two ends can part a
// pair, as in a wide Clos network. If both ends are up and still apart, then either every hub is down, or one
// that is up is cut off from one of the ends.
#pragma once

#include "common/availability/connectivity/bounds.h"

// Zeroed, there are none.
typedef struct {
  Handles vertices; // rows of the table that share no risk
  double all_down;  // their probability
  Handles cells;    // theirs, which are to be factored to within `gap`
  double gap;
} Hubs;

// With no cells yet. Half of a pair's gap is for the hubs' being down, and half for their cells with its
// ends.
Hubs hubs_for_gap(const Workspace *workspace, double gap);
void list_hub_cells(Bounds *bounds, Hubs *hubs);

// Both of those. None unless the last round, a sample of `open_count` cells, shows that they would settle
// those for less.
Hubs choose_hubs(Bounds *bounds, const ConnectivityJobs *sample, Tolerance tolerance, size_t open_count);
void bound_through_hubs(Bounds *bounds, const Hubs *hubs);
void hubs_release(Hubs *hubs);
