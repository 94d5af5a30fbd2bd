#include "common/tune/bound/free_routing.h"

#include "common/tune/bound/cuts.h"

#include <math.h>
#include <sys/param.h>

// Arrays are by link, unless they say otherwise. Amounts are shares of the total volume.
typedef struct {
  PricedNetwork *network;
  size_t link_count;
  double *flows; // by destination, and then by link
  double *loads, *slopes;
  double *cheapest;    // the flows of the destination at hand, if all took its cheapest paths
  double *amounts;     // by node
  double *mean_prices; // over the recent steps
  uint32_t *prices, *cut;
  bool *has_path; // by demand
  Handles moving; // the links on which the cheapest flows differ
  double scale;   // makes the worst utilisation about 1
  unsigned squarings;
} FreeRouting;

static double power_of(const FreeRouting *routing, LinkIndex link, double load) {
  double power = MIN(MAX(load * routing->network->per_amount[link] * routing->scale, 0.5 / (1 << 12)), 1.5);
  for (unsigned left = routing->squarings; left && power > 1e-100; left--)
    power *= power;
  return power;
}

// Up to a constant factor.
static void update_slope(FreeRouting *routing, LinkIndex link) {
  double load = routing->loads[link];
  routing->slopes[link] =
      load > 1e-30 && routing->network->per_amount[link] > 0 ? power_of(routing, link, load) / load : 0;
}

static void round_prices(const double *values, size_t count, uint32_t *prices) {
  double highest = 1e-300;
  for (size_t link = 0; link < count; link++)
    highest = MAX(highest, values[link]);
  double factor = FULL_PRICE / highest;
  for (size_t link = 0; link < count; link++)
    prices[link] = (uint32_t)(values[link] * factor);
}

static void find_cheapest_flows(FreeRouting *routing, uint32_t destination) {
  PricedNetwork *network = routing->network;
  const Routes *routes = &network->routes;
  round_prices(routing->slopes, routing->link_count, routing->prices);
  set_prices(network, routing->prices);
  find_cheapest_paths(network, index_list(&network->destinations, destination));
  memset(routing->amounts, 0, network->cabling->switches.count * sizeof(double));
  memset(routing->cheapest, 0, routing->link_count * sizeof(double));
  for (size_t i = network->first_demands.items[destination];
       i < network->first_demands.items[destination + 1]; i++)
    routing->amounts[network->question->demands.items[i].source] =
        share_in_period(&network->shares, i, network->period);
  IndexList moved = latest_update(routes).moved;
  for (size_t i = moved.count; i--;) {
    LinkSet hops = next_hops(routes, moved.items[i]);
    if (!has_links(hops))
      continue;
    LinkIndex link = lowest_link(hops);
    routing->cheapest[network->carriers.items[link]] += routing->amounts[moved.items[i]];
    routing->amounts[network->cabling->links.items[link].to] += routing->amounts[moved.items[i]];
  }
}

// Of the links that differ, if this share of the flows moved.
static double cost_after(const FreeRouting *routing, const double *flows, double share) {
  double cost = 0;
  FOR_EACH (link, routing->moving)
    cost +=
        power_of(routing, *link, routing->loads[*link] + share * (routing->cheapest[*link] - flows[*link]));
  return cost;
}

// Newton's step, halved until it does good.
static double choose_share(const FreeRouting *routing, const double *flows) {
  enum { MOST_HALVINGS = 8 };
  double cost = 0, slope = 0, curvature = 0;
  FOR_EACH (link, routing->moving) {
    double step = routing->cheapest[*link] - flows[*link], load = routing->loads[*link];
    cost += routing->slopes[*link] * load;
    slope += routing->slopes[*link] * step;
    curvature += routing->slopes[*link] > 0 ? routing->slopes[*link] * step * step / load : 0;
  }
  if (slope >= 0)
    return 0;
  double share = MIN(1, -slope / (curvature * ((1 << routing->squarings) - 1)));
  for (int left = MOST_HALVINGS; left; left--) {
    if (cost_after(routing, flows, share) < cost)
      return share;
    share /= 2;
  }
  return 0;
}

static void move_traffic(FreeRouting *routing, uint32_t destination, bool is_first_pass) {
  double *flows = routing->flows + destination * routing->link_count;
  find_cheapest_flows(routing, destination);
  routing->moving.count = 0;
  for (LinkIndex link = 0; link < routing->link_count; link++) {
    routing->moving.items[routing->moving.count] = link;
    routing->moving.count += routing->cheapest[link] != flows[link];
    routing->mean_prices[link] += routing->slopes[link];
  }
  double share = is_first_pass ? 1 : choose_share(routing, flows);
  if (share > 0)
    FOR_EACH (link, routing->moving) {
      double step = share * (routing->cheapest[*link] - flows[*link]);
      flows[*link] += step;
      routing->loads[*link] += step;
      update_slope(routing, *link);
    }
}

// Returns the worst utilisation.
static double rescale(FreeRouting *routing, unsigned squarings) {
  double worst = 0;
  for (LinkIndex link = 0; link < routing->link_count; link++)
    worst = MAX(worst, routing->loads[link] * routing->network->per_amount[link]);
  routing->scale = worst > 0 ? 1 / worst : 0;
  routing->squarings = squarings;
  for (LinkIndex link = 0; link < routing->link_count; link++)
    update_slope(routing, link);
  return worst;
}

static void offer_prices(FreeRouting *routing, const uint32_t *offered, double margin, double *lower,
                         uint32_t *prices) {
  double bound = estimate_bound(routing->network, offered, routing->has_path);
  if (bound <= *lower * margin)
    return;
  *lower = bound;
  memcpy(prices, offered, routing->link_count * sizeof *prices);
}

// Of two proofs that are as good, a cut is the one that people can read.
static void raise_lower_bound(FreeRouting *routing, double *lower, uint32_t *prices) {
  round_prices(routing->mean_prices, routing->link_count, routing->prices);
  memset(routing->mean_prices, 0, routing->link_count * sizeof(double));
  offer_prices(routing, routing->prices, 1 + 1e-6, lower, prices);
  find_tight_cut(routing->network, routing->prices, routing->has_path, routing->cut);
  offer_prices(routing, routing->cut, 1 - 1e-12, lower, prices);
}

// A low power moves much traffic at a time, and a high one comes near the true worst.
static unsigned squarings_in_pass(uint32_t pass) {
  unsigned doublings = 31 - (unsigned)__builtin_clz(pass);
  return (unsigned)MIN(3 + 7 * doublings / 10, 10);
}

FlowBounds route_freely(PricedNetwork *network, uint32_t passes, double known, const Budget *budget,
                        uint32_t *prices) {
  size_t count = network->carriers.count;
  uint32_t destination_count = (uint32_t)count_lists(&network->destinations);
  FreeRouting routing = {network,
                         count,
                         allocate_zeroed(destination_count * count, sizeof(double)),
                         .loads = allocate_zeroed(count, sizeof(double)),
                         .slopes = allocate_zeroed(count, sizeof(double)),
                         .cheapest = allocate(count, sizeof(double)),
                         .amounts = allocate(network->cabling->switches.count, sizeof(double)),
                         .mean_prices = allocate_zeroed(count, sizeof(double)),
                         .prices = allocate(count, sizeof(uint32_t)),
                         .cut = allocate(count, sizeof(uint32_t)),
                         .has_path = allocate(network->question->demands.count, sizeof(bool))};
  RESERVE(routing.moving, count + 1);
  memset(prices, 0, count * sizeof *prices);
  FlowBounds bounds = {0, INFINITY};
  for (uint32_t pass = 1;
       pass <= passes && is_worth_solving(bounds.upper, MAX(known, bounds.lower)) && !poll_budget(budget);
       pass++) {
    for (uint32_t destination = 0; destination < destination_count; destination++) {
      move_traffic(&routing, destination, pass == 1);
      if (pass == 1)
        rescale(&routing, 2);
    }
    double worst = rescale(&routing, squarings_in_pass(pass));
    bounds.upper = MIN(bounds.upper, worst);
    if ((pass == passes || (pass >= 8 && !(pass & (pass - 1)))) && bounds.upper > known)
      raise_lower_bound(&routing, &bounds.lower, prices);
  }
  void *arrays[] = {routing.flows,    routing.loads,       routing.slopes, routing.cheapest,
                    routing.amounts,  routing.mean_prices, routing.prices, routing.cut,
                    routing.has_path, routing.moving.items};
  for (size_t i = 0; i < LENGTH(arrays); i++)
    free(arrays[i]);
  return bounds;
}
