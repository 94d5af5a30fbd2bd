#include "common/routing/bgp/interior.h"

#include "common/routing/igp_protocols.h"
#include "common/routing/igp_routes.h"

#include <sys/param.h>

// Whether the routes to a router are plain shortest paths. If so, it adds `metric` for its own address.
static bool is_root_of_tree(const Topology *topology, SwitchIndex root, uint32_t *metric) {
  *metric = 0;
  if (!topology->igp)
    return true;
  uint32_t match = match_of_destination(topology, only_switch(&root), NO_PREFIX);
  Announcements all = match == NO_HANDLE ? (Announcements){0} : announcements_of(topology->igp, match);
  FOR_EACH (one, all) {
    if (one->kind != ANNOUNCES_OWN)
      return false;
    *metric = one == all.items ? one->metric : MIN(*metric, one->metric);
  }
  return delivers_on_shortest_paths(topology, only_switch(&root), NO_PREFIX);
}

bool has_mutual_routes(const Topology *topology) {
  bool is_so = !topology->drained.count;
  for (SwitchIndex at = 0; is_so && at < topology->switches.count; at++) {
    is_so = is_root_of_tree(topology, at, &(uint32_t){0});
    FOR_EACH_LINK (link, topology, at)
      is_so &= topology_reverse_link(topology, at, link) != NO_LINK;
  }
  return is_so;
}

static IndexLists list_reflectors(const Topology *topology) {
  const Bgp *bgp = topology->bgp;
  IndexLists reflectors = index_lists_new();
  for (size_t at = 0, next = 0; at < topology->switches.count; at++) {
    for (; next < bgp->reflections.count && bgp->reflections.items[next].client == at; next++)
      PUSH(reflectors.members, bgp->reflections.items[next].reflector);
    end_list(&reflectors);
  }
  return reflectors;
}

static Interior *interior_new(LinkState *state, const Protocol *protocol) {
  const Topology *topology = state->graph->topology;
  Interior *interior = allocate(1, sizeof *interior);
  *interior = (Interior){.forest = forest_new(state),
                         .protocol = protocol,
                         .goals = allocate_zeroed(topology->switches.count, sizeof(Goal *)),
                         .reflectors = list_reflectors(topology),
                         .is_mutual = has_mutual_routes(topology),
                         .stamp = 1};
  interior->clients = transpose_lists(&interior->reflectors, topology->switches.count);
  return interior;
}

Interior *interior_of(LinkState *state, const Protocol *protocol, Handles *support) {
  Interior *interior = state->interior = state->interior ? state->interior : interior_new(state, protocol);
  forget_undone_repairs(&interior->forest);
  uint64_t serial = present_moment(state).serial;
  if (support || serial != interior->serial)
    interior->stamp += 1 + PIN_NEXT_HOPS;
  interior->serial = serial;
  interior->support = support;
  return interior;
}

void interior_free(Interior *interior) {
  if (!interior)
    return;
  for (SwitchIndex root = 0; root < count_lists(&interior->reflectors); root++) {
    Goal *goal = interior->goals[root];
    if (!goal)
      continue;
    routes_release(&goal->traced);
    free(goal->stamps);
    free(goal->costs);
    free(goal);
  }
  forest_release(&interior->forest);
  free(interior->goals);
  index_lists_release(&interior->reflectors);
  index_lists_release(&interior->clients);
  free(interior);
}

Goal *add_goal(Interior *interior, SwitchIndex root) {
  LinkState *state = interior->forest.state;
  const Topology *topology = state->graph->topology;
  Goal *goal = interior->goals[root] = allocate(1, sizeof *goal);
  *goal = (Goal){root, .stamps = allocate_zeroed(topology->switches.count, sizeof *goal->stamps)};
  uint32_t metric;
  if (is_root_of_tree(topology, root, &metric)) {
    goal->own_cost = metric * mpz_get_ui(state->graph->scale);
  } else {
    goal->costs = allocate(topology->switches.count, sizeof *goal->costs);
    goal->traced = routes_to(state, interior->protocol->takes_one_link ? &IGP_ONE_PATH : &IGP_PATHS,
                             only_switch(&goal->root));
  }
  return goal;
}

// A router that is met again on its own way is on a cycle, and is still UNREACHED.
static Limb trace_onward(Interior *interior, Goal *goal, SwitchIndex at) {
  if (goal->stamps[at] == interior->stamp)
    return goal->costs[at];
  goal->stamps[at] = interior->stamp;
  goal->costs[at] = UNREACHED;
  Cost cost = trace_one_router(&goal->traced, at);
  LinkSet hops = next_hops(&goal->traced, at);
  for (LinkIndex link; cost != NO_COST && take_link(&hops, &link);)
    cost = trace_onward(interior, goal, goal->traced.topology->links.items[link].to) == UNREACHED ? NO_COST
                                                                                                  : cost;
  return goal->costs[at] = cost == NO_COST ? UNREACHED : cost;
}

Limb trace_cost(Interior *interior, Goal *goal, SwitchIndex at) {
  if (goal->stamps[at] == interior->stamp)
    return goal->costs[at];
  begin_igp_trace(interior->forest.state, interior->support);
  Limb cost = trace_onward(interior, goal, at);
  begin_igp_trace(interior->forest.state, NULL);
  return cost;
}

int order_lower_limbs(const Interior *interior, SwitchIndex at, SwitchIndex first, SwitchIndex second) {
  size_t width = interior->forest.state->graph->width;
  if (width == 1)
    return 0;
  const Limb *a = distance_of(routes_toward(interior, first), at),
             *b = distance_of(routes_toward(interior, second), at);
  return limbs_less(b, a, width) - limbs_less(a, b, width);
}

// One path keeps a distance as it is, and with the lowest ports, the one next hop too.
static void pin_tree(Interior *interior, Goal *goal, const Routes *tree, SwitchIndex at, PinDetail detail) {
  if (goal->stamps[at] >= interior->stamp + detail)
    return;
  goal->stamps[at] = interior->stamp + detail;
  LinkSet hops = next_hops(tree, at);
  for (LinkIndex link; take_link(&hops, &link);) {
    APPEND(*interior->support, index_list(&tree->state->risks->of_link, link));
    pin_tree(interior, goal, tree, tree->topology->links.items[link].to, detail);
    if (detail == PIN_COST)
      break;
  }
}

void pin_way(Interior *interior, SwitchIndex at, SwitchIndex root, PinDetail detail) {
  Goal *goal = interior->goals[root];
  if (interior->support && at != root && !goal->traced.protocol)
    pin_tree(interior, goal, routes_toward(interior, root), at,
             interior->protocol->takes_one_link ? PIN_COST : detail);
}

void pin_exit(const Interior *interior, LinkIndex link) {
  if (interior->support)
    APPEND(*interior->support, index_list(&interior->forest.state->risks->of_member, link));
}
