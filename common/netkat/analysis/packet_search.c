#include "common/netkat/analysis/packet_search.h"

void packet_search_init(PacketSearch *search, const RoutingGraph *graph, const ModelParameters *parameters) {
  *search = (PacketSearch){.topology = graph->topology, .parameters = parameters};
  find_scheme_routes(&search->routes, graph, parameters->scheme, parameters->traffic.to,
                     parameters->traffic.prefix);
}

void packet_search_release(PacketSearch *search) {
  routes_release(&search->routes);
  memo_release(&search->numbers);
  RELEASE(search->packets);
  RELEASE(search->moves);
  RELEASE(search->tiers.choices);
  RELEASE(search->steps);
}

// What the scheme can tell of how the packet came in.
static uint32_t origin_of(const PacketSearch *search, Packet packet) {
  if (!search->parameters->scheme->needs_levels)
    return packet.came_from;
  LinkIndex back = topology_link_at(search->topology, packet.at, packet.port);
  return back != NO_LINK && is_best_link(&search->routes, packet.at, back) ? back : NO_LINK;
}

uint32_t number_packet(PacketSearch *search, Packet packet) {
  MemoKey key = {packet.at, origin_of(search, packet), 2 * packet.phase + packet.is_flagged};
  uint32_t number = memo_find(&search->numbers, key);
  if (number != NO_HANDLE)
    return number;
  PUSH(search->packets, packet);
  return memo_store(&search->numbers, key, (uint32_t)search->packets.count - 1);
}

bool find_entering_packet(const PacketSearch *search, SwitchIndex at, Packet *packet) {
  if (!ingress_count(search->topology, search->parameters->traffic, at))
    return false;
  *packet = (Packet){at, NO_SWITCH, .port = ingress_port(search->topology, at, 0)};
  return true;
}

bool has_arrived(const PacketSearch *search, Packet packet) {
  return is_destination(&search->routes, packet.at);
}

static Rational failure_of(const PacketSearch *search, LinkIndex link) {
  return link_failure(search->topology, search->parameters, search->packet.at, link);
}

void take_packet(PacketSearch *search, Packet packet) {
  search->packet = packet;
  find_tiers(search->parameters->scheme,
             (Junction){&search->routes, packet.at, packet.came_from, packet.is_flagged}, &search->tiers);
  search->tier_count = search->tiers.choices.count ? LAST(search->tiers.choices).tier + 1 : 0;
  search->has_dead_links = false;
  FOR_EACH_LINK (link, search->topology, packet.at)
    search->has_dead_links |= failure_of(search, link) == RATIONAL_ONE;
}

static bool *is_down(PacketSearch *search, LinkIndex link) {
  return &search->is_down[link - search->topology->first_link.items[search->packet.at]];
}

static void find_steps(PacketSearch *search) {
  Packet packet = search->packet;
  const Choice *taken = NULL;
  search->steps.count = 0;
  FOR_EACH (choice, search->tiers.choices) {
    if (taken && taken->tier != choice->tier)
      break;
    if (*is_down(search, choice->link) || !is_open_to(search->topology, choice, packet.port))
      continue;
    taken = choice;
    const Link *link = &search->topology->links.items[choice->link];
    bool is_flagged = choice->sets_detour || (packet.is_flagged && !search->tiers.clears_detour);
    bool origin_matters =
        has_tiers_for_neighbour(search->parameters->scheme, &search->routes, link->to, packet.at);
    PUSH(search->steps,
         {choice->link,
          {link->to, origin_matters ? packet.at : NO_SWITCH, link->to_port, packet.phase, is_flagged}});
  }
}

uint32_t draw_links(PacketSearch *search, uint32_t tiers, uint32_t allowed) {
  FOR_EACH_LINK (link, search->topology, search->packet.at)
    *is_down(search, link) = false;
  FOR_EACH (choice, search->tiers.choices)
    *is_down(search, choice->link) |=
        choice->tier < tiers && is_open_to(search->topology, choice, search->packet.port);
  uint32_t count = 0;
  FOR_EACH_LINK (link, search->topology, search->packet.at) {
    Rational fail = failure_of(search, link);
    bool is_due = fail == RATIONAL_ONE || (fail != RATIONAL_ZERO && *is_down(search, link));
    count += *is_down(search, link) = is_due && count < allowed;
  }
  find_steps(search);
  return count;
}

bool *find_arriving(const PacketSearch *search) {
  bool *can_arrive = allocate(search->packets.count, sizeof *can_arrive);
  uint32_t *last_move_to = allocate_zeroed(search->packets.count, sizeof *last_move_to); // plus one
  uint32_t *earlier_moves = allocate(search->moves.count, sizeof *earlier_moves);        // likewise
  for (uint32_t move = 0; move < search->moves.count; move++) {
    earlier_moves[move] = last_move_to[search->moves.items[move].to];
    last_move_to[search->moves.items[move].to] = move + 1;
  }
  Handles pending = {0};
  for (uint32_t number = 0; number < search->packets.count; number++) {
    can_arrive[number] = has_arrived(search, search->packets.items[number]);
    if (can_arrive[number])
      PUSH(pending, number);
  }
  while (pending.count)
    for (uint32_t move = last_move_to[POP(pending)]; move; move = earlier_moves[move - 1]) {
      uint32_t from = search->moves.items[move - 1].from;
      if (!can_arrive[from])
        PUSH(pending, from);
      can_arrive[from] = true;
    }
  RELEASE(pending);
  free(earlier_moves);
  free(last_move_to);
  return can_arrive;
}
