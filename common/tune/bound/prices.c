#include "common/tune/bound/prices.h"

#include <sys/param.h>

static void list_destinations(PricedNetwork *network) {
  const Topology *topology = network->question->topology;
  const Demands *demands = &network->question->demands;
  Handles nodes = {0};
  network->destinations = index_lists_new();
  for (size_t first = 0; first < demands->count; first = end_of_target(demands, first)) {
    const uint32_t *target = &demands->items[first].target;
    nodes.count = 0;
    APPEND(nodes, switches_of_target(topology, target));
    if (is_external_target(topology, *target))
      FOR_EACH (route, routes_of_class(topology->bgp, class_of_target(topology, *target)))
        PUSH(nodes, node_of_exit(network->cabling, route->exit));
    sort_into_set(&nodes);
    APPEND(network->destinations.members, nodes);
    end_list(&network->destinations);
    PUSH(network->first_demands, (uint32_t)first);
  }
  PUSH(network->first_demands, (uint32_t)demands->count);
  RELEASE(nodes);
}

PricedNetwork priced_network_new(const LoadQuestion *question) {
  const Topology *cabling = cabling_of(question->topology);
  PricedNetwork network = {question,
                           cabling,
                           shares_of(question),
                           routing_graph_new(question->topology),
                           routing_graph_for_own_lengths(cabling),
                           .per_amount = allocate(cabling->links.count, sizeof(double)),
                           .is_down = allocate(cabling->links.count, sizeof(bool))};
  network.state = link_state_for(question, network.routed);
  list_destinations(&network);
  IndexLists exit_links = links_of_exits(cabling);
  for (LinkIndex link = 0; link < cabling->links.count; link++) {
    ExitIndex exit = exit_of_link(cabling, link);
    PUSH(network.carriers, exit == NO_EXIT ? link : *index_list(&exit_links, exit).items);
    network.per_amount[link] = (double)(network.shares.total / compared_capacity(question, link));
  }
  index_lists_release(&exit_links);
  return network;
}

void priced_network_release(PricedNetwork *network) {
  routes_release(&network->routes);
  link_state_free(network->state);
  routing_graph_free(network->routed);
  routing_graph_free(network->graph);
  shares_release(&network->shares);
  index_lists_release(&network->destinations);
  RELEASE(network->first_demands);
  RELEASE(network->carriers);
  free(network->per_amount);
  free(network->is_down);
}

void enter_case(PricedNetwork *network, IndexList scenario, uint32_t period) {
  LinkState *state = network->state;
  network->period = period;
  FOR_EACH (risk, scenario)
    link_state_fail(state, *risk);
  for (LinkIndex link = 0; link < network->cabling->links.count; link++)
    network->is_down[link] =
        is_member_down(state, link) ||
        (bundle_of_member(network->cabling, link) &&
         is_link_down(state, *links_of_member(network->question->topology, &link).items));
  while (event_count(state))
    link_state_restore(state);
}

// A length must be above 0, so each link has 1 more than its price, in units of which no path has enough to
// make a whole one.
static Limb price_unit(const PricedNetwork *network) { return network->cabling->switches.count + 1; }

void set_prices(PricedNetwork *network, const uint32_t *prices) {
  RoutingGraph *graph = network->graph;
  Limb unit = price_unit(network), infinity = *graph->infinity;
  for (LinkIndex link = 0; link < network->carriers.count; link++)
    graph->lengths[link] =
        network->is_down[link] ? infinity : prices[network->carriers.items[link]] * unit + 1;
}

void find_cheapest_paths(PricedNetwork *network, SwitchSet to) {
  find_intact_routes(&network->routes, network->graph, network->question->scheme->protocol, to, NO_PREFIX);
}

// Calls `add` for each demand that has a path.
ALWAYS_INLINE void price_demands(PricedNetwork *network, const uint32_t *prices,
                                 void (*add)(void *context, size_t demand, Limb price), void *context) {
  const Demand *demands = network->question->demands.items;
  set_prices(network, prices);
  for (uint32_t destination = 0; destination < count_lists(&network->destinations); destination++) {
    find_cheapest_paths(network, index_list(&network->destinations, destination));
    for (size_t i = network->first_demands.items[destination];
         i < network->first_demands.items[destination + 1]; i++)
      if (has_route(&network->routes, demands[i].source))
        add(context, i, *distance_of(&network->routes, demands[i].source) / price_unit(network));
  }
}

// A shared exit earns while any of its links is up, so it always counts.
static bool can_earn(const PricedNetwork *network, const uint32_t *prices, LinkIndex link) {
  return prices[link] && network->per_amount[link] > 0 &&
         (!network->is_down[link] || exit_of_link(network->cabling, link) != NO_EXIT);
}

typedef struct {
  const PricedNetwork *network;
  bool *has_path;
  double paid;
} RoundedSum;

static void add_rounded(void *context, size_t demand, Limb price) {
  RoundedSum *sum = context;
  sum->has_path[demand] = true;
  sum->paid += share_in_period(&sum->network->shares, demand, sum->network->period) * (double)price;
}

double estimate_bound(PricedNetwork *network, const uint32_t *prices, bool *has_path) {
  RoundedSum sum = {network, memset(has_path, 0, network->question->demands.count), 0};
  price_demands(network, prices, add_rounded, &sum);
  double earned = 0;
  for (LinkIndex link = 0; link < network->carriers.count; link++)
    earned += can_earn(network, prices, link) ? prices[link] / network->per_amount[link] : 0;
  return earned > 0 ? sum.paid / earned : 0;
}

typedef struct {
  const PricedNetwork *network;
  RationalSum sum;
  mpq_t term;
} ExactSum;

static void add_multiple(ExactSum *sum, Rational number, Limb factor) {
  mpq_set(sum->term, rational_value(sum->network->cabling->rationals, number));
  mpz_mul_ui(mpq_numref(sum->term), mpq_numref(sum->term), factor);
  sum_add(&sum->sum, sum->term);
}

static void add_exactly(void *context, size_t demand, Limb price) {
  ExactSum *sum = context;
  add_multiple(sum, volume_in_period(sum->network->question, demand, sum->network->period), price);
}

Rational prove_bound(PricedNetwork *network, const uint32_t *prices, Rationals *table) {
  const LoadQuestion *question = network->question;
  uint32_t *limited = copy_array(prices, network->carriers.count, sizeof *prices);
  for (LinkIndex link = 0; link < network->carriers.count; link++)
    limited[link] = can_earn(network, prices, link) ? MIN(prices[link], FULL_PRICE) : 0;
  ExactSum sum = {.network = network};
  sum_init(&sum.sum);
  mpq_init(sum.term);
  price_demands(network, limited, add_exactly, &sum);
  Rational paid = sum_finish(&sum.sum, table);
  for (LinkIndex link = 0; link < network->carriers.count; link++)
    if (limited[link])
      add_multiple(&sum, question->capacities.count ? capacity_of_link(question, link) : RATIONAL_ONE,
                   limited[link]);
  Rational earned = sum_finish(&sum.sum, table);
  sum_release(&sum.sum);
  mpq_clear(sum.term);
  free(limited);
  return earned == RATIONAL_ZERO ? RATIONAL_ZERO : rational_divide(table, paid, earned);
}
