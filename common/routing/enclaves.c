#include "common/routing/enclaves.h"

#include "common/base/tuning.h"
#include "common/routing/igp_protocols.h"
#include "common/routing/route_choice.h"

uint32_t only_area_of(Routes *routes, SwitchIndex at) {
  if (routes->protocol != &IGP_PATHS && routes->protocol != &IGP_ONE_PATH)
    return NO_HANDLE;
  Memberships all = memberships_of(areas_of(routes->state), at);
  return all.count == 1 ? all.items->area : NO_HANDLE;
}

typedef VECTOR(MatchSources *) Matches;

// The prefix's matches, each followed by those of its ASBRs.
static Matches list_matches(Areas *areas, MatchSources *match) {
  Matches matches = {0};
  for (; match; match = shorter_match(areas, match)) {
    PUSH(matches, match);
    FOR_EACH (external, match->externals)
      PUSH(matches, sources_of_match(areas, external->asbr_match, match->is_shorter));
  }
  return matches;
}

Enclave enclave_of(Routes *routes, uint32_t area) {
  MatchSources *longest = sources_of_routes(routes);
  Areas *areas = routes->state->areas;
  Enclave enclave = {.area = area};
  Matches matches = list_matches(areas, longest);
  FOR_EACH (match, matches) {
    FOR_EACH (source, sources_in(*match, area))
      PUSH(enclave.gates, source->router);
    // An ASBR in a stub area announces nothing there, and still keeps the packets that match its external.
    FOR_EACH (external, (*match)->externals)
      if (external->router != NO_SWITCH && list_has(view_list(areas->items[area].routers), external->router))
        PUSH(enclave.gates, external->router);
  }
  RELEASE(matches);
  bool is_enclave = true;
  FOR_EACH (at, areas->items[area].routers) {
    is_enclave &= !list_has(routes->destination, *at);
    if (memberships_of(areas, *at).count > 1 && !is_drained(routes->topology, *at))
      PUSH(enclave.gates, *at);
  }
  sort_into_set(&enclave.gates);
  FOR_EACH (gate, enclave.gates)
    is_enclave &= !is_drained(routes->topology, *gate);
  if (!is_enclave || enclave.gates.count > MOST_GATES)
    RELEASE(enclave.gates);
  return enclave;
}

bool reaches_gate(Routes *routes, const Enclave *enclave, SwitchIndex source, Handles *support) {
  Areas *areas = areas_of(routes->state);
  Area *area = &areas->items[enclave->area];
  Vertex from = memberships_of(areas, source).items->vertex;
  FOR_EACH (gate, enclave->gates) {
    const Routes *tree = &tree_to(&area->forest, vertex_in_area(areas, *gate, enclave->area))->routes;
    if (!has_route(tree, from))
      continue;
    for (LinkSet hops; has_links(hops = next_hops(tree, from));
         from = area->topology.links.items[lowest_link(hops)].to)
      APPEND(*support, index_list(&routes->state->risks->of_link, area->links.items[lowest_link(hops)]));
    return true;
  }
  return false;
}

// Whether a router inside would have a route if it were where the gate is.
static bool lends_route(Areas *areas, const Matches *matches, uint32_t area, SwitchIndex gate) {
  Membership inside = {NO_SWITCH, vertex_in_area(areas, gate, area), area, 0};
  RouteChoice choice = no_choice(areas);
  FOR_EACH (match, *matches) {
    // Its own announcement depends on least.
    FOR_EACH (source, sources_in(*match, area))
      if (source->router == gate && choice.cost == NO_COST)
        offer_sources(areas, &choice, (Sources){source, 1}, &inside);
    if (choice.cost == NO_COST)
      offer_sources(areas, &choice, sources_in(*match, area), &inside);
  }
  pin_choice(areas, choice);
  areas->ways.count = choice.first_way;
  return choice.cost != NO_COST;
}

bool are_gates_open(Routes *routes, const Enclave *enclave, Handles *support) {
  Matches matches = list_matches(routes->state->areas, sources_of_routes(routes));
  Areas *areas = routes->state->areas;
  size_t first = support->count;
  RESERVE(*support, 1);
  bool are_open = true;
  for (const SwitchIndex *gate = enclave->gates.items;
       are_open && gate < enclave->gates.items + enclave->gates.count; gate++) {
    size_t own = support->count;
    are_open = routes->protocol->trace(routes, *gate, support);
    areas->support = support;
    are_open = are_open && lends_route(areas, &matches, enclave->area, *gate);
    areas->support = NULL;
    if (!are_open) { // one gate that is shut is enough
      memmove(support->items + first, support->items + own, (support->count - own) * sizeof *support->items);
      support->count -= own - first;
    }
  }
  RELEASE(matches);
  return are_open;
}
