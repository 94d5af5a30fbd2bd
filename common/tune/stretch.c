#include "common/tune/stretch.h"

#include "common/routing/bgp/bgp_routes.h"
#include "common/routing/igp_routes.h"

#include <math.h>

// So that a path just at its limit passes, however its sum is rounded.
#define SUM_ROUNDING 1e-12

static void forget_paths(Stretch *stretch) {
  for (size_t at = 0; at < stretch->question->topology->switches.count; at++)
    stretch->longest[at] = -1;
}

static double longest_path(Stretch *stretch, SwitchIndex from, HopTest hops) {
  const Topology *topology = stretch->question->topology;
  double *longest = &stretch->longest[from];
  if (*longest >= 0)
    return *longest;
  *longest = 0;
  FOR_EACH_LINK (link, topology, from)
    if (hops.is_hop(hops.context, from, link))
      *longest = fmax(*longest,
                      stretch->lengths[link] + longest_path(stretch, topology->links.items[link].to, hops));
  return *longest;
}

bool fits_stretch(Stretch *stretch, size_t first, HopTest hops) {
  const Demands *demands = &stretch->question->demands;
  forget_paths(stretch);
  for (size_t i = first, end = end_of_target(demands, first); i < end; i++)
    if (longest_path(stretch, demands->items[i].source, hops) > stretch->limits[i])
      return false;
  return true;
}

static bool is_hop_of_routes(const void *routes, SwitchIndex from, LinkIndex link) {
  LinkSet hops = next_hops(routes, from);
  return has_links(hops) && (((const Routes *)routes)->takes_one_link ? lowest_link(hops) == link
                                                                      : is_best_link(routes, from, link));
}

// A tunnel leads to the exit that its ingress has chosen.
static double longest_tunnel(Stretch *stretch, const Routes *external, SwitchIndex source) {
  const ExitRoute *chosen = chosen_route(external, source);
  if (!chosen)
    return 0;
  SwitchIndex end = chosen->at;
  Routes routes = routes_to_target(external->state, stretch->question->scheme->protocol, &end);
  forget_paths(stretch);
  double length = longest_path(stretch, source, (HopTest){is_hop_of_routes, &routes});
  routes_release(&routes);
  return length;
}

// By demand. The caller frees it.
static double *measure_paths(Stretch *stretch, const LoadQuestion *question) {
  const Demands *demands = &question->demands;
  double *paths = allocate(demands->count, sizeof *paths);
  RoutingGraph *graph = routing_graph_new(question->topology);
  LinkState *state = link_state_for(question, graph);
  for (size_t i = 0; i < demands->count;) {
    Routes routes = routes_to_target(state, question->scheme->protocol, &demands->items[i].target);
    bool has_tunnels = are_external(&routes) && question->topology->bgp->uses_tunnels;
    forget_paths(stretch);
    for (size_t end = end_of_target(demands, i); i < end; i++)
      paths[i] = has_tunnels
                     ? longest_tunnel(stretch, &routes, demands->items[i].source)
                     : longest_path(stretch, demands->items[i].source, (HopTest){is_hop_of_routes, &routes});
    routes_release(&routes);
  }
  link_state_free(state);
  routing_graph_free(graph);
  return paths;
}

bool fits_stretch_exactly(Stretch *stretch, const LoadQuestion *changed) {
  if (!stretch->limits)
    return true;
  double *paths = measure_paths(stretch, changed);
  bool fits = true;
  for (size_t i = 0; i < changed->demands.count; i++)
    fits &= paths[i] <= stretch->limits[i];
  free(paths);
  return fits;
}

Stretch stretch_of(const TuneQuestion *question) {
  const Topology *topology = question->load->topology;
  Stretch stretch = {.question = question->load};
  if (question->max_stretch == NO_RATIONAL)
    return stretch;
  stretch.lengths = allocate(topology->links.count, sizeof(double));
  stretch.longest = allocate(topology->switches.count, sizeof(double));
  for (LinkIndex link = 0; link < topology->links.count; link++)
    stretch.lengths[link] =
        topology->lengths.count
            ? (double)fraction_to_float(rational_value(topology->rationals, topology->lengths.items[link]))
            : 1;
  stretch.limits = measure_paths(&stretch, question->load);
  double factor = (double)fraction_to_float(rational_value(topology->rationals, question->max_stretch));
  for (size_t i = 0; i < question->load->demands.count; i++)
    stretch.limits[i] *= factor * (1 + SUM_ROUNDING);
  return stretch;
}

void stretch_release(Stretch *stretch) {
  free(stretch->lengths);
  free(stretch->limits);
  free(stretch->longest);
}
