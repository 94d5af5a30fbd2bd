// Breadth-first search over what a packet carries. At a switch, the only draws worth trying are those that
// take down the first few tiers and nothing more. Links that are always down are the exception: there, other
// failures matter too, because they use up the bound and so bring those links up.
#include "master/analysis/lost_trip.h"

#include "master/analysis/questions.h"

#define NO_LINK NO_HANDLE

typedef struct {
  SwitchIndex at;
  uint32_t port, seen, is_flagged;
} Packet;

// Which links to take down: those of the tiers before `tier`, and the first `extra` others.
typedef struct {
  uint32_t tier, extra;
} Attempt;

typedef struct {
  Packet packet;
  uint32_t previous; // a visit, or NO_HANDLE at an ingress
  uint32_t link;     // from there
  Attempt attempt;   // there
  uint32_t onward;   // a visit that follows this one
  bool can_arrive;
} Visit;

typedef struct {
  uint32_t from, to;
} Move;

typedef struct {
  const Topology *topology;
  const ModelParameters *parameters;
  Distances distances;
  Tiers tiers;
  bool has_dead_links;
  Memo numbers;
  VECTOR(Visit) visits;
  VECTOR(Move) moves;
  bool is_target[HIGHEST_DEGREE], is_down[HIGHEST_DEGREE]; // by a link's position at its switch
} Search;

static uint32_t position_of(const Search *search, Packet packet, uint32_t link) {
  return link - search->topology->first_link.items[packet.at];
}

static bool is_allowed(const Search *search, Packet packet, const Choice *choice) {
  return !choice->never_backwards || search->topology->links.items[choice->link].from_port != packet.port;
}

// Fills in `tiers` and `is_down`, as far as the attempt can succeed. Returns how many links are down.
static uint32_t draw_links(Search *search, Packet packet, Attempt attempt) {
  FOR_EACH_LINK (link, search->topology, packet.at)
    search->is_target[position_of(search, packet, link)] = false;
  find_tiers(search->parameters->scheme,
             (Junction){&search->distances, packet.at, NO_SWITCH, packet.is_flagged}, &search->tiers);
  FOR_EACH (choice, search->tiers.choices)
    search->is_target[position_of(search, packet, choice->link)] =
        choice->tier < attempt.tier && is_allowed(search, packet, choice);
  uint32_t count = 0;
  FOR_EACH_LINK (link, search->topology, packet.at) {
    Rational fail = link_failure(search->topology, search->parameters, packet.at, link);
    bool can_fail = fail != RATIONAL_ZERO && packet.seen + count < search->parameters->max_failures;
    bool is_due = fail == RATIONAL_ONE || search->is_target[position_of(search, packet, link)];
    bool is_down = can_fail && (is_due || attempt.extra);
    attempt.extra -= is_down && !is_due;
    count += search->is_down[position_of(search, packet, link)] = is_down;
  }
  return count;
}

static uint32_t visit(Search *search, Visit arrival) {
  Packet packet = arrival.packet;
  uint32_t port = search->parameters->scheme->needs_levels ? packet.port : 0;
  MemoKey key = {packet.at, port, 2 * packet.seen + packet.is_flagged};
  uint32_t number = memo_find(&search->numbers, key);
  if (number != NO_HANDLE)
    return number;
  arrival.can_arrive = has_switch(search->parameters->traffic.to, packet.at);
  PUSH(search->visits, arrival);
  return memo_store(&search->numbers, key, (uint32_t)search->visits.count - 1);
}

// Returns false if the packet is dropped.
static bool try_attempt(Search *search, uint32_t number, Attempt attempt) {
  Packet packet = search->visits.items[number].packet;
  uint32_t down_count = draw_links(search, packet, attempt);
  uint32_t seen = search->parameters->max_failures == NO_BOUND ? 0 : packet.seen + down_count;
  const Choice *taken = NULL;
  FOR_EACH (choice, search->tiers.choices) {
    if (search->is_down[position_of(search, packet, choice->link)] || !is_allowed(search, packet, choice) ||
        (taken && taken->tier != choice->tier))
      continue;
    taken = choice;
    const Link *link = &search->topology->links.items[choice->link];
    bool is_flagged = choice->sets_detour || (packet.is_flagged && !search->tiers.clears_detour);
    uint32_t next = visit(
        search,
        (Visit){
            {link->to, link->to_port, seen, is_flagged}, number, choice->link, attempt, NO_HANDLE, false});
    PUSH(search->moves, {number, next});
    if (search->visits.items[number].onward == NO_HANDLE)
      search->visits.items[number].onward = next;
  }
  return taken;
}

// Returns false, and the attempt, if one drops the packet.
static bool try_all_attempts(Search *search, uint32_t number, Attempt *attempt) {
  Packet packet = search->visits.items[number].packet;
  uint32_t degree = position_of(search, packet, search->topology->first_link.items[packet.at + 1]);
  uint32_t left = search->parameters->max_failures - packet.seen;
  bool extras_matter = search->has_dead_links && search->parameters->max_failures != NO_BOUND;
  uint32_t most_extra = extras_matter ? (left < degree ? left : degree) : 0;
  for (attempt->extra = 0; attempt->extra <= most_extra; attempt->extra++)
    for (attempt->tier = 0; attempt->tier == 0 || attempt->tier <= LAST(search->tiers.choices).tier + 1;
         attempt->tier++)
      if (!try_attempt(search, number, *attempt))
        return false;
  return true;
}

// The first visit from which the destination cannot be reached, or NO_HANDLE.
static uint32_t find_trap(Search *search) {
  Visit *visits = search->visits.items;
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t i = 0; i < 2 * search->moves.count; i++) {
      Move move = search->moves.items[i < search->moves.count ? i : 2 * search->moves.count - 1 - i];
      changed |= visits[move.to].can_arrive && !visits[move.from].can_arrive;
      visits[move.from].can_arrive |= visits[move.to].can_arrive;
    }
  }
  for (uint32_t number = 0; number < search->visits.count; number++)
    if (!visits[number].can_arrive)
      return number;
  return NO_HANDLE;
}

static Json *json_from_link(const Topology *topology, uint32_t link) {
  Json *object = json_new_object();
  json_put(object, "port", json_from_natural(topology->links.items[link].from_port));
  json_put(object, "to", json_from_label(topology, topology->links.items[link].to));
  return object;
}

// Returns how many links are down.
static uint32_t add_hop(Search *search, Json *trip, Packet packet, Attempt attempt, uint32_t taken) {
  uint32_t down_count = draw_links(search, packet, attempt);
  Json *hop = json_append(trip, json_new_object());
  json_put(hop, "switch", json_from_label(search->topology, packet.at));
  Json *down = json_put(hop, "down", json_new_array());
  FOR_EACH_LINK (link, search->topology, packet.at)
    if (search->is_down[position_of(search, packet, link)])
      json_append(down, json_from_link(search->topology, link));
  json_put(hop, "takes", taken == NO_LINK ? NULL : json_from_link(search->topology, taken));
  return down_count;
}

// Follows a trapped packet until it stands where it stood before.
static uint64_t add_cycle(Search *search, Json *trip, uint32_t number) {
  uint64_t failures = 0;
  while (search->visits.items[number].onward != NO_HANDLE) {
    Visit here = search->visits.items[number];
    search->visits.items[number].onward = NO_HANDLE;
    draw_links(search, here.packet, (Attempt){0});
    const Choice *choice = search->tiers.choices.items;
    while (search->is_down[position_of(search, here.packet, choice->link)] ||
           !is_allowed(search, here.packet, choice))
      choice++;
    failures += add_hop(search, trip, here.packet, (Attempt){0}, choice->link);
    number = here.onward;
  }
  return failures;
}

// `last` is the attempt that drops the packet at visit `end`, or NULL if it is trapped there.
static Json *describe(Search *search, uint32_t end, const Attempt *last, uint64_t *failures) {
  const Visit *visits = search->visits.items;
  Handles path = {0};
  for (uint32_t number = end; number != NO_HANDLE; number = visits[number].previous)
    PUSH(path, number);
  Json *witness = json_new_object();
  json_put(witness, "max_failures", json_from_bound(search->parameters->max_failures));
  Packet start = visits[POP(path)].packet;
  Json *ingress = json_put(witness, "ingress", json_new_object());
  json_put(ingress, "switch", json_from_label(search->topology, start.at));
  json_put(ingress, "port", json_from_natural(start.port));
  Json *trip = json_put(witness, "trip", json_new_array());
  *failures = 0;
  while (path.count) {
    Visit next = visits[POP(path)];
    *failures += add_hop(search, trip, visits[next.previous].packet, next.attempt, next.link);
  }
  *failures +=
      last ? add_hop(search, trip, visits[end].packet, *last, NO_LINK) : add_cycle(search, trip, end);
  json_put(witness, "outcome", json_from_text(last ? "dropped" : "loops"));
  RELEASE(path);
  return witness;
}

static Json *search_from_ingresses(Search *search, uint64_t *failures) {
  const Topology *topology = search->topology;
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    if (ingress_count(topology, search->parameters->traffic, at))
      visit(
          search,
          (Visit){{at, ingress_port(topology, at, 0), 0, false}, .previous = NO_HANDLE, .onward = NO_HANDLE});
  Attempt attempt;
  for (uint32_t number = 0; number < search->visits.count; number++)
    if (!search->visits.items[number].can_arrive && !try_all_attempts(search, number, &attempt))
      return describe(search, number, &attempt, failures);
  uint32_t trap = find_trap(search);
  return trap == NO_HANDLE ? NULL : describe(search, trap, NULL, failures);
}

Json *find_lost_trip(const Topology *topology, const ModelParameters *parameters, uint64_t *failures) {
  RoutingGraph *graph = routing_graph_new(topology);
  Search search = {topology, parameters, distances_to(graph, parameters->traffic.to),
                   .has_dead_links = parameters->fail == RATIONAL_ONE};
  FOR_EACH (link, topology->links)
    search.has_dead_links |= link->fail == RATIONAL_ONE;
  Json *witness = search_from_ingresses(&search, failures);
  distances_release(&search.distances);
  routing_graph_free(graph);
  RELEASE(search.tiers.choices);
  memo_release(&search.numbers);
  RELEASE(search.visits);
  RELEASE(search.moves);
  return witness;
}
