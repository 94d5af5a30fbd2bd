// The proof of a bound. Give each link a price. Whatever the routing, each unit of a demand pays at least the
// price of its cheapest path, and the links can earn at most their prices times their capacities times the
// worst utilisation. So that utilisation is at least
//
//   sum of volume * cheapest path / sum of capacity * price
//
// With a price of 1 on a cut's links and 0 elsewhere, that is the traffic across the cut over its capacity.
#pragma once

#include "common/load/sampling/traffic.h"

// The highest. With it, a path of a million links still fits a limb.
enum { FULL_PRICE = 1 << 20 };

// The cabling in one scenario, where traffic may take any links that are up. Demands that have no path are
// left out, as `load` loses them.
typedef struct {
  const LoadQuestion *question;
  const Topology *cabling;
  VolumeShares shares;
  RoutingGraph *routed, *graph; // the second is of the cabling, and has the prices as its lengths
  LinkState *state;
  Routes routes;           // the cheapest paths to the target that was last asked for
  Handles first_demands;   // by destination, and then their number
  IndexLists destinations; // the nodes of the cabling that deliver it
  Handles carriers;        // by link: the one whose capacity it uses, which differs only at a shared exit
  double *per_amount;      // by link: its utilisation if it carried the total volume; 0 if it has no limit
  bool *is_down;           // by link
  uint32_t period;
} PricedNetwork;

// Borrows the question.
PricedNetwork priced_network_new(const LoadQuestion *question);
void priced_network_release(PricedNetwork *network);

void enter_case(PricedNetwork *network, IndexList scenario, uint32_t period);

// Prices are by link. That of a link with no limit must be 0.
void set_prices(PricedNetwork *network, const uint32_t *prices);

void find_cheapest_paths(PricedNetwork *network, SwitchSet to);

// The bound that the prices prove, rounded or exactly. The first also marks the demands that have a path.
double estimate_bound(PricedNetwork *network, const uint32_t *prices, bool *has_path);
Rational prove_bound(PricedNetwork *network, const uint32_t *prices, Rationals *table);
