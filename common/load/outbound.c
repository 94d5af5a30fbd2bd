#include "common/load/outbound.h"

#include "common/load/division.h"
#include "common/load/peaks.h"
#include "common/routing/bgp/bgp_routes.h"
#include "common/routing/igp_routes.h"

typedef struct {
  Routes routes;
  size_t first, end; // its demands
  size_t first_amount;
} ExternalDestination;

struct Outbound {
  VECTOR(ExternalDestination) destinations;
  Limb *amounts; // of their demands
  size_t amount_count;
  Limb *loads;        // what this traffic alone adds to each row of the flows' loads
  Handles exit_loads; // by exit
  Limb **tunnels;     // by exit's router, and then by ingress; NULL or zeros between steps
};

static Handles list_exit_loads(const Topology *topology) {
  PeakLayout layout = peak_layout_of(topology);
  IndexLists links = links_of_exits(topology->cabling);
  Handles loads = {0};
  for (ExitIndex exit = 0; exit < count_exits(topology); exit++)
    PUSH(loads,
         index_list(&links, exit).count ? layout.loads.items[*index_list(&links, exit).items] : NO_HANDLE);
  index_lists_release(&links);
  peak_layout_release(&layout);
  return loads;
}

Outbound *outbound_new(Flows *flows) {
  const LoadQuestion *question = flows->question;
  const Demands *demands = &question->demands;
  Outbound own = {0};
  for (size_t first = 0, end; first < demands->count; first = end) {
    end = end_of_target(demands, first);
    const uint32_t *target = &demands->items[first].target;
    if (!is_external_target(question->topology, *target))
      continue;
    PUSH(own.destinations,
         {routes_to_target(flows->state, question->scheme->protocol, target), first, end, own.amount_count});
    own.amount_count += end - first;
  }
  if (!own.destinations.count)
    return NULL;
  size_t size = series_size(flows);
  own.amounts = allocate(own.amount_count * size, sizeof(Limb));
  own.loads = allocate_zeroed(flows->row_count * flows->load_count * size, sizeof(Limb));
  own.exit_loads = list_exit_loads(question->topology);
  own.tunnels = allocate_zeroed(flows->switch_count, sizeof *own.tunnels);
  FOR_EACH (destination, own.destinations)
    read_amounts(flows, destination->first, destination->end, own.amounts + destination->first_amount * size,
                 false);
  return copy_array(&own, 1, sizeof own);
}

static void free_tunnels(Outbound *outbound, size_t switch_count) {
  for (SwitchIndex at = 0; at < switch_count; at++) {
    free(outbound->tunnels[at]);
    outbound->tunnels[at] = NULL;
  }
}

void outbound_free(Outbound *outbound) {
  if (!outbound)
    return;
  free_tunnels(outbound, outbound->destinations.items->routes.topology->switches.count);
  FOR_EACH (destination, outbound->destinations)
    routes_release(&destination->routes);
  RELEASE(outbound->destinations);
  RELEASE(outbound->exit_loads);
  free(outbound->amounts);
  free(outbound->loads);
  free(outbound->tunnels);
  free(outbound);
}

void rescale_outbound(Flows *flows, size_t width, mpz_srcptr factor) {
  Outbound *own = flows->outbound;
  size_t count = own->amount_count * flows->period_count, by_load = flows->load_count * flows->period_count;
  own->amounts = rescale_amounts(own->amounts, count, count, width, flows->width, factor);
  own->loads = rescale_amounts(own->loads, (failure_count(flows) + 1) * by_load, flows->row_count * by_load,
                               width, flows->width, factor);
  free_tunnels(own, flows->switch_count);
}

// Along routes that have just been found. It leaves the amounts at the switches that deliver, and 0
// elsewhere.
static void pass_on(Flows *flows, const Routes *routes, Limb *amounts, Limb *loads) {
  size_t size = series_size(flows);
  IndexList moved = latest_update(routes).moved;
  for (size_t turn = moved.count; turn--;) {
    Limb *amount = amounts + moved.items[turn] * size;
    if (limbs_are_zero(amount, size))
      continue;
    LinkSet hops = next_hops(routes, moved.items[turn]);
    uint32_t count = link_count(hops);
    if (!count)
      add_to_entry(flows, loads, flows->load_count - 1, amount);
    for (size_t i = 0; count > 1 && i < size; i += flows->width)
      divide_amount(flows, flows->share + i, amount + i, count, flows->width);
    for (LinkIndex link; take_link(&hops, &link);) {
      add_to_entry(flows, loads, link, count > 1 ? flows->share : amount);
      add_to_entry(flows, amounts, routes->topology->links.items[link].to, count > 1 ? flows->share : amount);
    }
    limbs_clear(amount, size);
  }
}

static void send_hop_by_hop(Flows *flows, const ExternalDestination *destination, Limb *loads) {
  const Outbound *own = flows->outbound;
  const Routes *routes = &destination->routes;
  size_t size = series_size(flows);
  const Limb *amount = own->amounts + destination->first_amount * size;
  for (size_t i = destination->first; i < destination->end; i++, amount += size)
    add_to_entry(flows, flows->pending, flows->question->demands.items[i].source, amount);
  pass_on(flows, routes, flows->pending, loads);
  FOR_EACH (route, routes_of_class(routes->topology->bgp, class_of_target(routes->topology, routes->prefix)))
    if (chosen_route(routes, route->at) == route) {
      add_to_entry(flows, loads, own->exit_loads.items[route->exit], flows->pending + route->at * size);
      limbs_clear(flows->pending + route->at * size, size);
    }
}

// A router chooses only an exit that all its packets reach, so that exit's load is known at once.
static void enter_tunnels(Flows *flows, const ExternalDestination *destination, Limb *loads) {
  Outbound *own = flows->outbound;
  size_t size = series_size(flows);
  const Limb *amount = own->amounts + destination->first_amount * size;
  for (size_t i = destination->first; i < destination->end; i++, amount += size) {
    SwitchIndex source = flows->question->demands.items[i].source;
    const ExitRoute *route = chosen_route(&destination->routes, source);
    add_to_entry(flows, loads, route ? own->exit_loads.items[route->exit] : flows->load_count - 1, amount);
    if (!route)
      continue;
    if (!own->tunnels[route->at])
      own->tunnels[route->at] = allocate_zeroed(flows->switch_count * size, sizeof(Limb));
    add_to_entry(flows, own->tunnels[route->at], source, amount);
  }
}

static void send_through_tunnels(Flows *flows, Limb *loads) {
  size_t size = series_size(flows);
  for (SwitchIndex end = 0; end < flows->switch_count; end++) {
    Limb *amounts = flows->outbound->tunnels[end];
    if (!amounts || limbs_are_zero(amounts, flows->switch_count * size))
      continue;
    Routes routes = routes_to_target(flows->state, flows->question->scheme->protocol, &end);
    pass_on(flows, &routes, amounts, loads);
    limbs_clear(amounts + end * size, size);
    routes_release(&routes);
  }
}

void route_outbound(Flows *flows, Limb *loads, Limb *touched) {
  Outbound *own = flows->outbound;
  size_t width = flows->width, row_size = flows->load_count * series_size(flows);
  Limb *row = own->loads + failure_count(flows) * row_size;
  bool uses_tunnels = flows->question->topology->bgp->uses_tunnels;
  limbs_clear(row, row_size);
  FOR_EACH (destination, own->destinations) {
    routes_find_again(&destination->routes);
    (uses_tunnels ? enter_tunnels : send_hop_by_hop)(flows, destination, row);
  }
  if (uses_tunnels)
    send_through_tunnels(flows, row);
  for (size_t i = 0; i < row_size; i += width) {
    if (failure_count(flows) && limbs_equal(row + i, row - row_size + i, width))
      continue;
    limbs_add(loads + i, loads + i, row + i, width);
    if (failure_count(flows))
      limbs_subtract(loads + i, loads + i, row - row_size + i, width);
    if (touched)
      touched[i / series_size(flows) / LIMB_BITS] |= (Limb)1 << i / series_size(flows) % LIMB_BITS;
  }
}
