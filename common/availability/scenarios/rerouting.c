#include "common/availability/scenarios/rerouting.h"

#include "common/availability/scenarios/looping_trips.h"
#include "common/routing/bgp/interior.h"
#include "common/routing/igp_routes.h"

#include <string.h>

static bool lengths_follow_costs(const SearchRules *rules, const RoutingGraph *graph) {
  const Topology *topology = rules->topology;
  if (rules->question->within == NO_RATIONAL)
    return true;
  for (LinkIndex link = 0; link < topology->lengths.count; link++) {
    Rational cost = topology->links.items[link].cost;
    if (topology->lengths.items[link] != (cost == topology->zero_cost ? RATIONAL_ZERO : cost))
      return false;
  }
  return topology->lengths.count || graph->has_equal_costs;
}

// Under BGP too, no route from outside enters a line that is broken, unless a router on it announces
// something.
static void add_external_series(Rerouting *rerouting, const RoutingGraph *graph) {
  Handles speakers = list_speakers(&rerouting->routes);
  rerouting->series = find_series(graph, rerouting->rules->risks, view_list(speakers));
  rerouting->uses_series = has_mutual_routes(graph->topology);
  RELEASE(speakers);
}

Rerouting *rerouting_new(SearchRules *rules, const RoutingGraph *graph, SwitchSet target, uint32_t prefix) {
  const Protocol *protocol = protocol_toward(rules->topology, rules->question->scheme->protocol, target,
                                             prefix, ONLY_DELIVERED_PACKETS);
  Rerouting *rerouting = allocate(1, sizeof *rerouting);
  *rerouting = (Rerouting){.rules = rules,
                           .state = link_state_new(graph, rules->risks),
                           .lengths_follow_costs =
                               protocol->takes_shortest_paths && lengths_follow_costs(rules, graph),
                           .ends_at_via = true,
                           .onward = allocate_zeroed(rules->topology->switches.count, sizeof(TripsOnward))};
  rerouting->routes = routes_to_prefix(rerouting->state, protocol, target, prefix);
  const AvailabilityQuestion *question = rules->question;
  if (are_external(&rerouting->routes)) {
    add_external_series(rerouting, graph);
    rerouting->needs_no_trace = leaves_by_any_reflector(&rerouting->routes) && !question->via.count &&
                                !question->through.count && question->within == NO_RATIONAL &&
                                !question->lists_exits;
  } else {
    rerouting->series = find_series(graph, rules->risks, target);
    rerouting->uses_series = protocol->takes_shortest_paths;
  }
  FOR_EACH (end, target)
    rerouting->ends_at_via &= rules->is_via[*end];
  return rerouting;
}

void rerouting_free(Rerouting *rerouting) {
  if (!rerouting)
    return;
  routes_release(&rerouting->routes);
  series_release(&rerouting->series);
  link_state_free(rerouting->state);
  free(rerouting->onward);
  RELEASE(rerouting->relevant_risks);
  RELEASE(rerouting->support);
  RELEASE(rerouting->losses);
  loop_solver_release(&rerouting->loops);
  RELEASE(rerouting->shares);
  RELEASE(rerouting->arriving);
  free(rerouting);
}

static Length capped(const SearchRules *rules, Length length) {
  return length > rules->limit ? rules->limit + 1 : length;
}

static SwitchIndex end_of(const Rerouting *rerouting, LinkIndex link) {
  return link_ends(rerouting->state)[link].to;
}

// Where the packet has one path, or any path speaks for all.
static TripsOnward follow_one_path(Rerouting *rerouting, SwitchIndex at) {
  SearchRules *rules = rerouting->rules;
  bool has_passed = rules->is_via[at];
  Length length = 0;
  for (LinkSet hops; has_links(hops = next_hops(&rerouting->routes, at));) {
    LinkIndex link = lowest_link(hops);
    list_unknown_risks(rules, link, &rerouting->relevant_risks);
    length = capped(rules, length + rules->lengths[link]);
    at = end_of(rerouting, link);
    has_passed |= rules->is_via[at];
  }
  Amount drop = delivers_at(rerouting, at) ? (Amount){0} : AMOUNT_ONE;
  return (TripsOnward){has_passed ? drop : AMOUNT_ONE, drop, length, length, rerouting->trip};
}

static const TripsOnward *follow_all_paths(Rerouting *rerouting, SwitchIndex at) {
  SearchRules *rules = rerouting->rules;
  TripsOnward *onward = &rerouting->onward[at];
  if (onward->trip == rerouting->trip)
    return onward;
  *onward = (TripsOnward){.trip = rerouting->trip};
  uint32_t count = 0;
  LinkSet hops = next_hops(&rerouting->routes, at);
  for (LinkIndex link; take_link(&hops, &link);) {
    list_unknown_risks(rules, link, &rerouting->relevant_risks);
    const TripsOnward *next = follow_all_paths(rerouting, end_of(rerouting, link));
    Length shortest = capped(rules, next->shortest + rules->lengths[link]);
    Length longest = capped(rules, next->longest + rules->lengths[link]);
    onward->shortest = !count++ || shortest < onward->shortest ? shortest : onward->shortest;
    onward->longest = longest > onward->longest ? longest : onward->longest;
    onward->miss = amount_add(&rules->arithmetic, onward->miss, next->miss);
    if (!amount_is_zero(next->drop))
      onward->drop = amount_add(&rules->arithmetic, onward->drop, next->drop);
  }
  onward->drop = count || delivers_at(rerouting, at) ? mean_of(rules, onward->drop, count) : AMOUNT_ONE;
  onward->miss = rules->is_via[at] ? onward->drop : count ? mean_of(rules, onward->miss, count) : AMOUNT_ONE;
  return onward;
}

// Goes into the paths only while some are short enough and some are not.
static Amount loss_within(Rerouting *rerouting, SwitchIndex at, bool has_passed, Length remaining) {
  SearchRules *rules = rerouting->rules;
  const TripsOnward *onward = &rerouting->onward[at];
  if (remaining < onward->shortest)
    return AMOUNT_ONE;
  if (remaining >= onward->longest)
    return has_passed ? onward->drop : onward->miss;
  has_passed |= rules->is_via[at];
  uint32_t count = link_count(next_hops(&rerouting->routes, at)), *note = NULL;
  if (count > 1) {
    Length key[] = {remaining, (Length)at << 1 | has_passed};
    note = interned_note(&rerouting->forks, intern(&rerouting->forks, key, sizeof key));
    if (*note != NO_HANDLE)
      return rerouting->losses.items[*note];
    if (!take_step(rules, 3 * rerouting->forks.arena.total)) // the keys, their table, and the losses
      return AMOUNT_ONE;
  }
  Amount sum = {0};
  LinkSet hops = next_hops(&rerouting->routes, at);
  for (LinkIndex link; take_link(&hops, &link);) {
    Length length = rules->lengths[link];
    SwitchIndex next = end_of(rerouting, link);
    Amount loss =
        length > remaining ? AMOUNT_ONE : loss_within(rerouting, next, has_passed, remaining - length);
    sum = amount_add(&rules->arithmetic, sum, loss);
  }
  sum = mean_of(rules, sum, count);
  if (note) {
    *note = (uint32_t)rerouting->losses.count;
    PUSH(rerouting->losses, sum);
  }
  return sum;
}

// Off shortest paths, a failure anywhere may move a route, or even bring one back, unless the protocol says
// which can.
static void list_support(Rerouting *rerouting, SwitchIndex source) {
  SearchRules *rules = rerouting->rules;
  Routes *routes = &rerouting->routes;
  if (!routes->protocol->trace) {
    for (LinkIndex link = 0; link < rules->topology->links.count; link++)
      list_unknown_risks(rules, link, &rerouting->relevant_risks);
    return;
  }
  rerouting->support.count = 0;
  routes->protocol->trace(routes, source, &rerouting->support);
  list_unknown_among(rules, view_list(rerouting->support), &rerouting->relevant_risks);
}

static Amount looping_loss(Rerouting *rerouting, SwitchIndex source) {
  const SolvedExit *end = solve_looping_trip(rerouting, source);
  return end->exit ? (Amount){0} : end->probability;
}

static Amount loss_by_reflectors(Rerouting *rerouting, SwitchIndex source) {
  size_t first = rerouting->relevant_risks.count;
  rerouting->support.count = 0;
  bool leaves = can_leave(&rerouting->routes, source, &rerouting->support);
  list_unknown_among(rerouting->rules, view_list(rerouting->support), &rerouting->relevant_risks);
  forget_risks(rerouting->rules, &rerouting->relevant_risks, first);
  return leaves ? (Amount){0} : AMOUNT_ONE;
}

Amount rerouted_loss(Rerouting *rerouting, SwitchIndex source) {
  if (rerouting->needs_no_trace)
    return loss_by_reflectors(rerouting, source);
  SearchRules *rules = rerouting->rules;
  size_t first = rerouting->relevant_risks.count;
  if (!rerouting->routes.protocol->takes_shortest_paths)
    list_support(rerouting, source);
  if (!has_route(&rerouting->routes, source) || rerouting->routes.has_cycle) {
    forget_risks(rules, &rerouting->relevant_risks, first);
    return rerouting->routes.has_cycle ? looping_loss(rerouting, source) : AMOUNT_ONE;
  }
  rerouting->trip++;
  bool paths_are_alike = rerouting->lengths_follow_costs && (rerouting->ends_at_via || rules->is_via[source]);
  if (rerouting->routes.protocol->takes_one_link || paths_are_alike)
    rerouting->onward[source] = follow_one_path(rerouting, source);
  else
    follow_all_paths(rerouting, source);
  forget_risks(rules, &rerouting->relevant_risks, first);
  rules->effort += rerouting->relevant_risks.count - first;
  if (rerouting->lengths_follow_costs && rerouting->onward[source].shortest > rules->limit)
    rerouting->relevant_risks.count = first;
  Amount loss = loss_within(rerouting, source, false, rules->limit);
  if (interner_count(&rerouting->forks)) {
    interner_release(&rerouting->forks);
    rerouting->losses.count = 0;
  }
  return loss;
}
