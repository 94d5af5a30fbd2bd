// Breadth-first search over what a packet carries. At a switch, the only draws worth trying are those that
// take down the first few tiers and nothing more. Links that are always down are the exception: there, other
// failures matter too, because they use up the bound and so bring those links up.
#include "common/netkat/analysis/lost_trip.h"

#include "common/base/memo.h"

typedef struct {
  SwitchIndex at;
  SwitchIndex came_from; // NO_SWITCH unless it makes a difference
  uint32_t port;
  uint32_t seen; // with no bound it stays 0, unless failures have ceased
  bool is_flagged;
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
  Routes routes;
  Tiers tiers;
  bool has_dead_links, failures_may_cease;
  Memo numbers;
  VECTOR(Visit) visits;
  VECTOR(Move) moves;
  bool is_target[HIGHEST_DEGREE], is_down[HIGHEST_DEGREE]; // by a link's position at its switch
} Search;

static uint32_t position_of(const Search *search, Packet packet, uint32_t link) {
  return link - search->topology->first_link.items[packet.at];
}

static bool is_allowed(const Search *search, Packet packet, const Choice *choice) {
  return is_open_to(search->topology, choice, packet.port);
}

// Fills in `tiers` and `is_down`, as far as the attempt can succeed. Returns how many links are down.
static uint32_t draw_links(Search *search, Packet packet, Attempt attempt) {
  FOR_EACH_LINK (link, search->topology, packet.at)
    search->is_target[position_of(search, packet, link)] = false;
  find_tiers(search->parameters->scheme,
             (Junction){&search->routes, packet.at, packet.came_from, packet.is_flagged}, &search->tiers);
  FOR_EACH (choice, search->tiers.choices)
    search->is_target[position_of(search, packet, choice->link)] |=
        choice->tier < attempt.tier && is_allowed(search, packet, choice);
  uint32_t bound = search->failures_may_cease && packet.seen ? 0 : search->parameters->max_failures;
  uint32_t count = 0;
  FOR_EACH_LINK (link, search->topology, packet.at) {
    Rational fail = link_failure(search->topology, search->parameters, packet.at, link);
    bool can_fail = fail != RATIONAL_ZERO && packet.seen + count < bound;
    bool is_due = fail == RATIONAL_ONE || search->is_target[position_of(search, packet, link)];
    bool is_down = can_fail && (is_due || attempt.extra);
    attempt.extra -= is_down && !is_due;
    count += search->is_down[position_of(search, packet, link)] = is_down;
  }
  return count;
}

static uint32_t visit(Search *search, Visit arrival) {
  Packet packet = arrival.packet;
  uint32_t origin = search->parameters->scheme->needs_levels ? packet.port : packet.came_from;
  MemoKey key = {packet.at, origin, 2 * packet.seen + packet.is_flagged};
  uint32_t number = memo_find(&search->numbers, key);
  if (number != NO_HANDLE)
    return number;
  arrival.can_arrive = list_has(search->parameters->traffic.to, packet.at);
  PUSH(search->visits, arrival);
  return memo_store(&search->numbers, key, (uint32_t)search->visits.count - 1);
}

// Returns false if the packet is dropped.
static bool try_attempt(Search *search, uint32_t number, Attempt attempt) {
  Packet packet = search->visits.items[number].packet;
  uint32_t down_count = draw_links(search, packet, attempt);
  uint32_t seen = search->parameters->max_failures == NO_BOUND ? packet.seen : packet.seen + down_count;
  const Choice *taken = NULL;
  FOR_EACH (choice, search->tiers.choices) {
    if (search->is_down[position_of(search, packet, choice->link)] || !is_allowed(search, packet, choice) ||
        (taken && taken->tier != choice->tier))
      continue;
    taken = choice;
    const Link *link = &search->topology->links.items[choice->link];
    bool is_flagged = choice->sets_detour || (packet.is_flagged && !search->tiers.clears_detour);
    bool origin_matters =
        has_tiers_for_neighbour(search->parameters->scheme, &search->routes, link->to, packet.at);
    Packet moved = {link->to, origin_matters ? packet.at : NO_SWITCH, link->to_port, seen, is_flagged};
    Visit arrival = {moved, number, choice->link, attempt, NO_HANDLE, false};
    uint32_t next = visit(search, arrival);
    if (search->failures_may_cease) {
      arrival.packet.seen = 1;
      visit(search, arrival);
    }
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

static void add_hop(Search *search, LostTrip *trip, Packet packet, Attempt attempt, LinkIndex taken) {
  PUSH(trip->hops, {packet.at, draw_links(search, packet, attempt), taken});
  FOR_EACH_LINK (link, search->topology, packet.at)
    if (search->is_down[position_of(search, packet, link)])
      PUSH(trip->down, link);
}

// Follows a trapped packet until it stands where it stood before.
static void add_cycle(Search *search, LostTrip *trip, uint32_t number) {
  while (search->visits.items[number].onward != NO_HANDLE) {
    Visit here = search->visits.items[number];
    search->visits.items[number].onward = NO_HANDLE;
    draw_links(search, here.packet, (Attempt){0});
    const Choice *choice = search->tiers.choices.items;
    while (search->is_down[position_of(search, here.packet, choice->link)] ||
           !is_allowed(search, here.packet, choice))
      choice++;
    add_hop(search, trip, here.packet, (Attempt){0}, choice->link);
    number = here.onward;
  }
}

// `last` is the attempt that drops the packet at visit `end`, or NULL if it is trapped there.
static LostTrip describe(Search *search, uint32_t end, const Attempt *last) {
  const Visit *visits = search->visits.items;
  Handles path = {0};
  for (uint32_t number = end; number != NO_HANDLE; number = visits[number].previous)
    PUSH(path, number);
  LostTrip trip = {.ingress_port = visits[POP(path)].packet.port};
  while (path.count) {
    Visit next = visits[POP(path)];
    add_hop(search, &trip, visits[next.previous].packet, next.attempt, next.link);
  }
  if (last)
    add_hop(search, &trip, visits[end].packet, *last, NO_LINK);
  else
    add_cycle(search, &trip, end);
  RELEASE(path);
  return trip;
}

static LostTrip search_from_ingresses(Search *search) {
  const Topology *topology = search->topology;
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    if (ingress_count(topology, search->parameters->traffic, at)) {
      Packet packet = {at, NO_SWITCH, .port = ingress_port(topology, at, 0)};
      visit(search, (Visit){packet, .previous = NO_HANDLE, .onward = NO_HANDLE});
    }
  Attempt attempt;
  for (uint32_t number = 0; number < search->visits.count; number++)
    if (!search->visits.items[number].can_arrive && !try_all_attempts(search, number, &attempt))
      return describe(search, number, &attempt);
  uint32_t trap = find_trap(search);
  return trap == NO_HANDLE ? (LostTrip){0} : describe(search, trap, NULL);
}

static LostTrip find_trip(const RoutingGraph *graph, const ModelParameters *parameters,
                          bool failures_may_cease) {
  Search search = {graph->topology, parameters, .has_dead_links = parameters->fail == RATIONAL_ONE,
                   .failures_may_cease = failures_may_cease};
  find_scheme_routes(&search.routes, graph, parameters->scheme, parameters->traffic.to);
  FOR_EACH (link, graph->topology->links)
    search.has_dead_links |= link->fail == RATIONAL_ONE;
  LostTrip trip = search_from_ingresses(&search);
  routes_release(&search.routes);
  RELEASE(search.tiers.choices);
  memo_release(&search.numbers);
  RELEASE(search.visits);
  RELEASE(search.moves);
  return trip;
}

LostTrip find_lost_trip(const RoutingGraph *graph, const ModelParameters *parameters) {
  return find_trip(graph, parameters, false);
}

LostTrip find_trip_lost_under_some_bound(const RoutingGraph *graph, const ModelParameters *parameters) {
  return find_trip(graph, parameters, true);
}
