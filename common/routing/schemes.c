// To add a scheme, write its function, and list it in SCHEMES.
#include "common/routing/schemes.h"

#include "common/routing/igp_routes.h"
#include "common/routing/next_hops.h"
#include "common/routing/protocol.h"

#include <string.h>

typedef bool LinkFilter(const Junction *junction, uint32_t link);

static const Topology *topology_of(const Junction *junction) { return junction->routes->topology; }

// A new last tier. Its choices are like `model`. It is inlined, and the filter with it, since it runs for
// every link of the network.
ALWAYS_INLINE void add_tier_like(const Junction *junction, Tiers *tiers, LinkFilter *accepts, Choice model) {
  const uint32_t *first = topology_of(junction)->first_link.items + junction->here;
  size_t count = tiers->choices.count;
  Choice *choices = RESERVE(tiers->choices, count + first[1] - first[0]);
  model.tier = count ? choices[count - 1].tier + 1 : 0;
  model.weight = RATIONAL_ONE;
  for (uint32_t link = first[0], end = first[1]; link < end; link++) {
    choices[count] = model;
    choices[count].link = link;
    count += accepts(junction, link);
  }
  tiers->choices.count = count;
}

ALWAYS_INLINE void add_tier(const Junction *junction, Tiers *tiers, LinkFilter *accepts) {
  add_tier_like(junction, tiers, accepts, (Choice){0});
}

static bool is_best(const Junction *junction, uint32_t link) {
  return is_best_link(junction->routes, junction->here, link);
}
static bool is_not_best(const Junction *junction, uint32_t link) { return !is_best(junction, link); }

static bool is_any(const Junction *junction, uint32_t link) {
  (void)junction, (void)link;
  return true;
}

// RFC 5286's inequality fails exactly when a shortest path from the neighbour comes back through here.
static bool is_loop_free_alternate(const Junction *junction, uint32_t link) {
  SwitchIndex neighbour = topology_of(junction)->links.items[link].to;
  return !is_best(junction, link) && has_route(junction->routes, neighbour) &&
         !routes_through(junction->routes, neighbour, junction->here);
}

void add_next_hops(const Junction *junction, Tiers *tiers) {
  LinkSet hops = next_hops(junction->routes, junction->here);
  for (LinkIndex link; take_link(&hops, &link);)
    PUSH(tiers->choices, {.link = link, .weight = RATIONAL_ONE});
}

static void lfa(const Junction *junction, Tiers *tiers) {
  add_next_hops(junction, tiers);
  add_tier(junction, tiers, is_loop_free_alternate);
}

static void deflect(const Junction *junction, Tiers *tiers) {
  add_next_hops(junction, tiers);
  add_tier(junction, tiers, is_not_best);
}

static void walk(const Junction *junction, Tiers *tiers) { add_tier(junction, tiers, is_any); }

static bool leads_down(const Junction *junction, uint32_t link) {
  const Topology *topology = topology_of(junction);
  return topology->switches.items[topology->links.items[link].to].level <
         topology->switches.items[junction->here].level;
}

// Where the links of best disagree, the one with the lowest port speaks for them. NO_HANDLE if there is none.
static uint32_t first_best(const Junction *junction) {
  LinkSet best = next_hops(junction->routes, junction->here);
  return has_links(best) ? lowest_link(best) : NO_HANDLE;
}

static bool has_type_of_best(const Junction *junction, uint32_t link) {
  const Link *links = topology_of(junction)->links.items;
  return links[link].abtype == links[first_best(junction)].abtype;
}

static bool is_three_hop_detour(const Junction *junction, uint32_t link) {
  return !is_best(junction, link) && leads_down(junction, link) && !has_type_of_best(junction, link);
}

static bool is_five_hop_detour(const Junction *junction, uint32_t link) {
  return !is_best(junction, link) && leads_down(junction, link) && has_type_of_best(junction, link);
}

static bool best_leads_down(const Junction *junction) {
  uint32_t best = first_best(junction);
  return best != NO_HANDLE && leads_down(junction, best);
}

static bool is_way_down(const Junction *junction, uint32_t link) {
  return leads_down(junction, link) &&
         takes_packets(junction->routes, topology_of(junction)->links.items[link].to);
}

static void f10_0(const Junction *junction, Tiers *tiers) {
  bool goes_down = best_leads_down(junction);
  tiers->clears_detour = junction->is_flagged && !goes_down;
  if (tiers->clears_detour)
    add_tier(junction, tiers, is_way_down);
  if (!tiers->choices.count)
    add_tier_like(junction, tiers, is_best, (Choice){.never_backwards = !goes_down});
}

static void f10_3(const Junction *junction, Tiers *tiers) {
  f10_0(junction, tiers);
  if (best_leads_down(junction))
    add_tier(junction, tiers, is_three_hop_detour);
}

static void f10_35(const Junction *junction, Tiers *tiers) {
  f10_3(junction, tiers);
  if (best_leads_down(junction))
    add_tier_like(junction, tiers, is_five_hop_detour, (Choice){.sets_detour = true});
}

const Scheme SCHEMES[] = {
    {"spf", add_next_hops, .protocol = &ONE_SHORTEST_PATH},
    {"ecmp", add_next_hops, .protocol = &SHORTEST_PATHS},
    {.name = "lfa", lfa},
    {.name = "deflect", deflect},
    {"walk", walk, .tries_every_link = true},
    {"f10-0", f10_0, .needs_levels = true},
    {"f10-3", f10_3, .needs_levels = true},
    {"f10-35", f10_35, .needs_levels = true, .uses_detour = true},
    {0},
};

const Scheme *scheme_named(const char *name) {
  for (const Scheme *scheme = SCHEMES; scheme->name; scheme++)
    if (strcmp(scheme->name, name) == 0)
      return scheme;
  return NULL;
}

char *name_recomputed_schemes(void) {
  char *names = NULL;
  for (const Scheme *scheme = SCHEMES; scheme->name; scheme++)
    if (scheme->protocol) {
      char *others = names;
      names = others ? format_string("%s or %s", scheme->name, others) : copy_string(scheme->name);
      free(others);
    }
  return names;
}

void find_scheme_routes(Routes *routes, const RoutingGraph *graph, const Scheme *scheme,
                        SwitchSet destination, uint32_t prefix) {
  const Protocol *protocol = scheme->protocol ? scheme->protocol : &SHORTEST_PATHS;
  find_intact_routes(routes, graph,
                     protocol_toward(graph->topology, protocol, destination, prefix, ALL_NEXT_HOPS),
                     destination, prefix);
}

// A tier that is left empty gives way to the next.
static void drop_links_to_drained(const Routes *routes, Tiers *tiers) {
  size_t kept = 0;
  uint32_t last_tier = 0, tier = 0;
  FOR_EACH (choice, tiers->choices) {
    if (!takes_packets(routes, routes->topology->links.items[choice->link].to))
      continue;
    tier += kept && choice->tier != last_tier;
    last_tier = choice->tier;
    choice->tier = tier;
    tiers->choices.items[kept++] = *choice;
  }
  tiers->choices.count = kept;
}

void find_tiers(const Scheme *scheme, Junction junction, Tiers *tiers) {
  tiers->choices.count = 0;
  tiers->clears_detour = false;
  if (scheme->table)
    add_table_tiers(scheme->table, &junction, tiers);
  else
    scheme->add_tiers(&junction, tiers);
  if (junction.routes->is_drained && !scheme->protocol) // a protocol has heeded them itself
    drop_links_to_drained(junction.routes, tiers);
}
