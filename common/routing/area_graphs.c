// Splits a network into its areas.
#include "common/routing/area_graphs.h"

#include "common/routing/match_sources.h"

bool can_add_metrics(const RoutingGraph *graph) {
  enum {
    SCALE_BITS = 22,
    LENGTH_BITS = 56
  }; // a prefix's metric has 32 bits, and a cost is a sum of a few of each
  return mpz_sizeinbase(graph->scale, 2) <= SCALE_BITS &&
         mpz_sizeinbase(graph->total_length, 2) <= LENGTH_BITS;
}

static void seat_members(Areas *areas, const Topology *topology) {
  const Igp *igp = areas->igp;
  size_t next = 0;
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    for (; next < igp->members.count && igp->members.items[next].at == at; next++) {
      const AreaMember *member = &igp->members.items[next];
      Area *area = &areas->items[member->area];
      areas->memberships[next] = (Membership){at, (Vertex)area->routers.count, member->area, member->flags};
      if (is_drained(topology, at))
        PUSH(area->topology.drained, (Vertex)area->routers.count);
      PUSH(area->routers, at);
    }
    areas->first_membership[at + 1] = (uint32_t)next;
    for (uint32_t i = areas->first_membership[at]; is_border(areas, at) && i < next; i++)
      PUSH(areas->items[areas->memberships[i].area].borders, i);
  }
}

static void note_cable(Areas *areas, SwitchIndex at, uint32_t port, LinkIndex link) {
  for (size_t i = first_interface_at(areas->igp, at, port); is_interface_at(areas->igp, i, at, port); i++)
    areas->cables[i] = link;
}

// A cable that is used only one way has only one link.
static void find_cables(Areas *areas, const Topology *cabling) {
  memset(areas->cables, 0xff, areas->igp->interfaces.count * sizeof *areas->cables);
  for (SwitchIndex at = 0; at < cabling->switches.count; at++)
    FOR_EACH_LINK (link, cabling, at) {
      note_cable(areas, at, cabling->links.items[link].from_port, link);
      note_cable(areas, cabling->links.items[link].to, cabling->links.items[link].to_port, link);
    }
}

// NO_HANDLE unless that port is in the area.
static Vertex vertex_at_port(const Areas *areas, SwitchIndex at, uint32_t port, uint32_t area) {
  for (size_t i = first_interface_at(areas->igp, at, port); is_interface_at(areas->igp, i, at, port); i++)
    if (areas->igp->interfaces.items[i].area == area)
      return vertex_in_area(areas, at, area);
  return NO_HANDLE;
}

static void add_link(Areas *areas, SwitchIndex from, LinkIndex link) {
  const Topology *topology = areas->state->graph->topology;
  const Link *cables = cabling_of(topology)->links.items;
  IndexList members = members_of(topology, &link);
  const Link *out = &cables[*members.items],
             *in = crosses_lan(topology, link) ? &cables[members.items[1]] : out;
  const Igp *igp = areas->igp;
  for (size_t i = first_interface_at(igp, from, out->from_port);
       is_interface_at(igp, i, from, out->from_port); i++) {
    const Interface *interface = &igp->interfaces.items[i];
    Vertex to = vertex_at_port(areas, in->to, in->to_port, interface->area);
    if (to == NO_HANDLE || interface->metric == RATIONAL_ZERO)
      continue;
    Area *area = &areas->items[interface->area];
    APPEND_ITEMS(areas->places.members, ((uint32_t[]){interface->area, (uint32_t)area->links.count}), 2);
    PUSH(area->links, link);
    PUSH(area->topology.links,
         {.to = to, .cost = interface->metric == NO_RATIONAL ? out->cost : interface->metric});
  }
}

static void add_links(Areas *areas, const Topology *topology) {
  bool *has_failed = allocate_zeroed(topology->links.count, sizeof *has_failed);
  FOR_EACH (link, worsened_links(areas->state))
    has_failed[*link] = true;
  for (SwitchIndex from = 0; from < topology->switches.count; from++) {
    FOR_EACH (member, memberships_of(areas, from))
      PUSH(areas->items[member->area].topology.first_link, (uint32_t)areas->items[member->area].links.count);
    FOR_EACH_LINK (link, topology, from) {
      if (has_failed[link] || !is_link_down(areas->state, link))
        add_link(areas, from, link);
      end_list(&areas->places);
    }
  }
  free(has_failed);
}

static void finish_area(Area *area, const RoutingGraph *whole) {
  static const Risks NO_RISKS = {0};
  PUSH(area->topology.first_link, (uint32_t)area->links.count);
  area->topology.rationals = whole->topology->rationals;
  area->topology.switches.count = area->routers.count; // routing needs no names
  area->graph = routing_graph_new(&area->topology);
  area->state = link_state_new(area->graph, &NO_RISKS);
  mpz_t unit;
  mpz_init(unit);
  mpz_fdiv_q(unit, whole->scale, area->graph->scale);
  area->unit = mpz_get_ui(unit);
  mpz_clear(unit);
  area->forest = forest_new(area->state);
  area->pinned = allocate_zeroed(area->routers.count, sizeof *area->pinned);
}

Areas *areas_new(const LinkState *state) {
  const Topology *topology = state->graph->topology;
  const Igp *igp = topology->igp;
  Areas *areas = allocate(1, sizeof *areas);
  *areas = (Areas){.state = state,
                   .igp = igp,
                   .unit = mpz_get_ui(state->graph->scale),
                   .items = allocate_zeroed(igp->area_count, sizeof(Area)),
                   .memberships = allocate(igp->members.count, sizeof(Membership)),
                   .first_membership = allocate_zeroed(topology->switches.count + 1, sizeof(uint32_t)),
                   .cables = allocate(igp->interfaces.count, sizeof(LinkIndex)),
                   .places = index_lists_new(),
                   .matches = allocate_zeroed(2 * igp->matches.count + 1, sizeof(MatchSources *))};
  seat_members(areas, topology);
  find_cables(areas, cabling_of(topology));
  add_links(areas, topology);
  for (uint32_t area = 0; area < igp->area_count; area++)
    finish_area(&areas->items[area], state->graph);
  return areas;
}

static void area_release(Area *area) {
  forest_release(&area->forest);
  link_state_free(area->state);
  routing_graph_free(area->graph);
  void *blocks[] = {area->topology.links.items,
                    area->topology.first_link.items,
                    area->topology.drained.items,
                    area->routers.items,
                    area->links.items,
                    area->borders.items,
                    area->failing.items,
                    area->pinned};
  for (size_t i = 0; i < LENGTH(blocks); i++)
    free(blocks[i]);
}

void areas_free(Areas *areas) {
  if (!areas)
    return;
  for (uint32_t area = 0; area < areas->igp->area_count; area++)
    area_release(&areas->items[area]);
  for (size_t match = 0; match <= 2 * areas->igp->matches.count; match++)
    match_sources_free(areas->matches[match]);
  index_lists_release(&areas->places);
  void *blocks[] = {areas->items,   areas->memberships,    areas->first_membership,
                    areas->cables,  areas->followed.items, areas->touched.items,
                    areas->matches, areas->ways.items,     areas};
  for (size_t i = 0; i < LENGTH(blocks); i++)
    free(blocks[i]);
}
