// Breadth-first search. A packet's phase is the number of failures that it has met, or 0 with no bound.
#include "common/netkat/analysis/lost_trip.h"

#include "common/netkat/analysis/packet_search.h"

// How a packet was first reached.
typedef struct {
  uint32_t previous; // a packet, or NO_HANDLE at an ingress
  LinkIndex link;    // from there
  uint32_t tiers;    // that were down there
} Visit;

typedef struct {
  PacketSearch search;
  uint32_t bound;
  VECTOR(Visit) visits; // by packet
} TripSearch;

static uint32_t visit(TripSearch *trips, Packet packet, Visit arrival) {
  uint32_t number = number_packet(&trips->search, packet);
  if (number == trips->visits.count)
    PUSH(trips->visits, arrival);
  return number;
}

static uint32_t draw_within_bound(TripSearch *trips, uint32_t tiers) {
  return draw_links(&trips->search, tiers, trips->bound - trips->search.packet.phase);
}

// No lower bound loses a packet, so one that is trapped at all comes to use up this bound.
static bool may_be_trapped(const TripSearch *trips, Packet packet) {
  return trips->bound == NO_BOUND || packet.phase == trips->bound;
}

// Returns the tiers whose failure drops the packet, or NO_HANDLE.
static uint32_t visit_successors(TripSearch *trips, uint32_t number) {
  PacketSearch *search = &trips->search;
  take_packet(search, search->packets.items[number]);
  for (uint32_t tiers = 0; tiers <= search->tier_count; tiers++) {
    uint32_t down_count = draw_within_bound(trips, tiers);
    if (!search->steps.count)
      return tiers;
    FOR_EACH (step, search->steps) {
      step->packet.phase += trips->bound == NO_BOUND ? 0 : down_count;
      uint32_t next = visit(trips, step->packet, (Visit){number, step->link, tiers});
      if (may_be_trapped(trips, search->packet))
        PUSH(search->moves, {number, next});
    }
  }
  return NO_HANDLE;
}

static uint32_t first_trapped(const TripSearch *trips) {
  const PacketSearch *search = &trips->search;
  bool *can_arrive = find_arriving(search);
  uint32_t number = 0;
  while (number < search->packets.count &&
         (can_arrive[number] || !may_be_trapped(trips, search->packets.items[number])))
    number++;
  free(can_arrive);
  return number < search->packets.count ? number : NO_HANDLE;
}

static void add_hop(TripSearch *trips, LostTrip *trip, uint32_t number, uint32_t tiers, LinkIndex taken) {
  PacketSearch *search = &trips->search;
  take_packet(search, search->packets.items[number]);
  PUSH(trip->hops, {search->packet.at, draw_within_bound(trips, tiers), taken});
  const bool *is_down = search->is_down;
  FOR_EACH_LINK (link, search->topology, search->packet.at)
    if (*is_down++)
      PUSH(trip->down, link);
}

// Follows a trapped packet until it stands where it stood before.
static void add_cycle(TripSearch *trips, LostTrip *trip, uint32_t number) {
  PacketSearch *search = &trips->search;
  bool *is_passed = allocate_zeroed(search->packets.count, sizeof *is_passed);
  for (; !is_passed[number]; number = number_packet(search, search->steps.items->packet)) {
    is_passed[number] = true;
    add_hop(trips, trip, number, 0, NO_LINK);
    LAST(trip->hops).taken = search->steps.items->link;
  }
  free(is_passed);
}

static LostTrip trip_to(TripSearch *trips, uint32_t end) {
  const Visit *visits = trips->visits.items;
  Handles path = {0};
  uint32_t number = end;
  for (; visits[number].previous != NO_HANDLE; number = visits[number].previous)
    PUSH(path, number);
  LostTrip trip = {.ingress_port = trips->search.packets.items[number].port};
  while (path.count) {
    Visit next = visits[POP(path)];
    add_hop(trips, &trip, next.previous, next.tiers, next.link);
  }
  RELEASE(path);
  return trip;
}

static LostTrip search_from_ingresses(TripSearch *trips) {
  PacketSearch *search = &trips->search;
  Packet entering;
  for (SwitchIndex at = 0; at < search->topology->switches.count; at++)
    if (find_entering_packet(search, at, &entering))
      visit(trips, entering, (Visit){.previous = NO_HANDLE});
  for (uint32_t number = 0; number < trips->visits.count; number++) {
    uint32_t tiers =
        has_arrived(search, search->packets.items[number]) ? NO_HANDLE : visit_successors(trips, number);
    if (tiers != NO_HANDLE) {
      LostTrip trip = trip_to(trips, number);
      add_hop(trips, &trip, number, tiers, NO_LINK);
      return trip;
    }
  }
  uint32_t trapped = first_trapped(trips);
  if (trapped == NO_HANDLE)
    return (LostTrip){0};
  LostTrip trip = trip_to(trips, trapped);
  add_cycle(trips, &trip, trapped);
  return trip;
}

LostTrip find_lost_trip(const RoutingGraph *graph, const ModelParameters *parameters) {
  TripSearch trips = {.bound = parameters->max_failures};
  packet_search_init(&trips.search, graph, parameters);
  LostTrip trip = search_from_ingresses(&trips);
  packet_search_release(&trips.search);
  RELEASE(trips.visits);
  return trip;
}
