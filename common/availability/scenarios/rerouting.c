#include "common/availability/scenarios/rerouting.h"

#include <string.h>

static bool lengths_follow_costs(const Terms *terms, const RoutingGraph *graph) {
  const Topology *topology = terms->topology;
  if (terms->question->within == NO_RATIONAL)
    return true;
  for (LinkIndex link = 0; link < topology->lengths.count; link++) {
    Rational cost = topology->links.items[link].cost;
    if (topology->lengths.items[link] != (cost == topology->zero_cost ? RATIONAL_ZERO : cost))
      return false;
  }
  return topology->lengths.count || graph->has_equal_costs;
}

Rerouting *rerouting_new(Terms *terms, const RoutingGraph *graph, SwitchSet target) {
  const Protocol *protocol = terms->question->scheme->protocol;
  Rerouting *rerouting = allocate(1, sizeof *rerouting);
  *rerouting = (Rerouting){.terms = terms,
                           .state = link_state_new(graph, terms->risks),
                           .series = find_series(graph, terms->risks, target),

                           .lengths_follow_costs =
                               protocol->takes_shortest_paths && lengths_follow_costs(terms, graph),
                           .ends_at_via = true,
                           .onward = allocate_zeroed(terms->topology->switches.count, sizeof(Onward))};
  rerouting->routes = routes_to(rerouting->state, protocol, target);
  FOR_EACH (end, target)
    rerouting->ends_at_via &= terms->is_via[*end];
  return rerouting;
}

void rerouting_free(Rerouting *rerouting) {
  if (!rerouting)
    return;
  routes_release(&rerouting->routes);
  series_release(&rerouting->series);
  link_state_free(rerouting->state);
  free(rerouting->onward);
  RELEASE(rerouting->hot);
  RELEASE(rerouting->losses);
  free(rerouting);
}

static Length capped(const Terms *terms, Length length) {
  return length > terms->limit ? terms->limit + 1 : length;
}

static SwitchIndex end_of(const Rerouting *rerouting, LinkIndex link) {
  return link_ends(rerouting->state)[link].to;
}

// Where the packet has one path, or any path speaks for all.
static Onward follow_one_path(Rerouting *rerouting, SwitchIndex at) {
  Terms *terms = rerouting->terms;
  bool has_passed = terms->is_via[at];
  Length length = 0;
  for (LinkSet hops; has_links(hops = next_hops(&rerouting->routes, at));) {
    LinkIndex link = lowest_link(hops);
    list_unknown_risks(terms, link, &rerouting->hot);
    length = capped(terms, length + terms->lengths[link]);
    at = end_of(rerouting, link);
    has_passed |= terms->is_via[at];
  }
  return (Onward){has_passed ? (Amount){0} : AMOUNT_ONE, length, length, rerouting->trip};
}

static Amount mean_of(Terms *terms, Amount sum, uint32_t count) {
  Arithmetic *arithmetic = &terms->arithmetic;
  if (count == 1)
    return sum;
  Amount divisor = arithmetic->is_exact
                       ? (Amount){.exact = rational_fraction(arithmetic->rationals, count, 1)}
                       : (Amount){.rounded = count};
  return amount_divide(arithmetic, sum, divisor);
}

static const Onward *follow_all_paths(Rerouting *rerouting, SwitchIndex at) {
  Terms *terms = rerouting->terms;
  Onward *onward = &rerouting->onward[at];
  if (onward->trip == rerouting->trip)
    return onward;
  *onward = (Onward){.trip = rerouting->trip};
  uint32_t count = 0;
  LinkSet hops = next_hops(&rerouting->routes, at);
  for (LinkIndex link; take_link(&hops, &link);) {
    list_unknown_risks(terms, link, &rerouting->hot);
    const Onward *next = follow_all_paths(rerouting, end_of(rerouting, link));
    Length shortest = capped(terms, next->shortest + terms->lengths[link]);
    Length longest = capped(terms, next->longest + terms->lengths[link]);
    onward->shortest = !count++ || shortest < onward->shortest ? shortest : onward->shortest;
    onward->longest = longest > onward->longest ? longest : onward->longest;
    onward->miss = amount_add(&terms->arithmetic, onward->miss, next->miss);
  }
  onward->miss = terms->is_via[at] ? (Amount){0} : count ? mean_of(terms, onward->miss, count) : AMOUNT_ONE;
  return onward;
}

// Goes into the paths only while some are short enough and some are not.
static Amount loss_within(Rerouting *rerouting, SwitchIndex at, bool has_passed, Length remaining) {
  Terms *terms = rerouting->terms;
  const Onward *onward = &rerouting->onward[at];
  if (remaining < onward->shortest)
    return AMOUNT_ONE;
  if (remaining >= onward->longest)
    return has_passed ? (Amount){0} : onward->miss;
  has_passed |= terms->is_via[at];
  uint32_t count = link_count(next_hops(&rerouting->routes, at)), *note = NULL;
  if (count > 1) {
    Length key[] = {remaining, (Length)at << 1 | has_passed};
    note = interned_note(&rerouting->partings, intern(&rerouting->partings, key, sizeof key));
    if (*note != NO_HANDLE)
      return rerouting->losses.items[*note];
    if (!take_step(terms, 3 * rerouting->partings.arena.total)) // the keys, their table, and the losses
      return AMOUNT_ONE;
  }
  Amount sum = {0};
  LinkSet hops = next_hops(&rerouting->routes, at);
  for (LinkIndex link; take_link(&hops, &link);) {
    Length length = terms->lengths[link];
    SwitchIndex next = end_of(rerouting, link);
    Amount loss =
        length > remaining ? AMOUNT_ONE : loss_within(rerouting, next, has_passed, remaining - length);
    sum = amount_add(&terms->arithmetic, sum, loss);
  }
  sum = mean_of(terms, sum, count);
  if (note) {
    *note = (uint32_t)rerouting->losses.count;
    PUSH(rerouting->losses, sum);
  }
  return sum;
}

Amount rerouted_loss(Rerouting *rerouting, SwitchIndex source) {
  Terms *terms = rerouting->terms;
  size_t first = rerouting->hot.count;
  // Under any other protocol, a failure anywhere may move a route, or even bring one back.
  for (LinkIndex link = 0;
       !rerouting->routes.protocol->takes_shortest_paths && link < terms->topology->links.count; link++)
    list_unknown_risks(terms, link, &rerouting->hot);
  if (!has_route(&rerouting->routes, source)) {
    forget_risks(terms, &rerouting->hot, first);
    return AMOUNT_ONE;
  }
  rerouting->trip++;
  bool paths_are_alike = rerouting->lengths_follow_costs && (rerouting->ends_at_via || terms->is_via[source]);
  if (rerouting->routes.protocol->takes_one_link || paths_are_alike)
    rerouting->onward[source] = follow_one_path(rerouting, source);
  else
    follow_all_paths(rerouting, source);
  forget_risks(terms, &rerouting->hot, first);
  terms->effort += rerouting->hot.count - first;
  if (rerouting->lengths_follow_costs && rerouting->onward[source].shortest > terms->limit)
    rerouting->hot.count = first;
  Amount loss = loss_within(rerouting, source, false, terms->limit);
  if (interner_count(&rerouting->partings)) {
    interner_release(&rerouting->partings);
    rerouting->losses.count = 0;
  }
  return loss;
}
