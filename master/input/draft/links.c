// Lays out each switch's links and host ports, by rising port.
#include "master/input/draft/assembly.h"

#include <string.h>

typedef VECTOR(const EdgeEnd *) EndList;

static int order_ends(const void *a, const void *b) {
  return ORDER((*(const EdgeEnd *const *)a)->port, (*(const EdgeEnd *const *)b)->port);
}

static bool is_outlet(const EdgeEnd *end) { return end->leads_to_host || !end->is_directed || !end->side; }

// Lists the ends that lead out or to a host, by port, with NULL for gaps. Ports mostly count up from 0 or 1,
// and then each has its own place; others follow, sorted. A host may be there twice, if it is linked there
// and back.
static void sort_outlets(const EdgeEnd *first, const EdgeEnd *last, EndList *outlets) {
  size_t places = (size_t)(last - first) + 1;
  const EdgeEnd **list = memset(RESERVE(*outlets, 2 * places), 0, places * sizeof(const EdgeEnd *));
  size_t count = places;
  for (const EdgeEnd *end = first; end < last; end++)
    if (is_outlet(end))
      list[end->port < places ? end->port : count++] = end;
  if (count > places + 1)
    qsort(list + places, count - places, sizeof(const EdgeEnd *), order_ends);
  outlets->count = count;
}

static uint32_t of_edge(const Handles *array, uint32_t edge, uint32_t fallback) {
  return array->count ? array->items[edge] : fallback;
}

// The room for it has been reserved.
static void add_link(Assembly *assembly, const EdgeEnd *end) {
  Topology *topology = assembly->topology;
  topology->links.items[topology->links.count++] = (Link){assembly->places[end->neighbour],
                                                          end->port,
                                                          edge_at(assembly, end)->ports[!end->side],
                                                          of_edge(&assembly->fails, end->edge, NO_RATIONAL),
                                                          of_edge(&assembly->costs, end->edge, RATIONAL_ONE),
                                                          of_edge(&assembly->abtypes, end->edge, 0)};
  if (assembly->lengths.count)
    PUSH(topology->lengths, assembly->lengths.items[end->edge]);
  if (assembly->capacities.count)
    PUSH(topology->capacities, assembly->capacities.items[end->edge]);
  if (assembly->is_editing || assembly->cast[OWNER_EDGE][ROLE_SRLG] ||
      assembly->cast[OWNER_EDGE][ROLE_BUNDLE])
    PUSH(assembly->origins, end->edge);
}

static bool place_switch(Assembly *assembly, SwitchIndex at, EndList *outlets) {
  Topology *topology = assembly->topology;
  sort_outlets(ends_of(assembly, at), ends_of(assembly, at + 1), outlets);
  uint32_t host_port = NO_PORT;
  for (size_t i = 0; i < outlets->count; i++) {
    const EdgeEnd *end = outlets->items[i];
    if (end && !end->leads_to_host) {
      add_link(assembly, end);
    } else if (end && end->port != host_port) {
      host_port = end->port;
      PUSH(topology->host_ports, (HostPort){host_port, assembly->places[end->neighbour]});
    }
  }
  size_t degree = topology->links.count - LAST(topology->first_link);
  PUSH(topology->first_link, (uint32_t)topology->links.count);
  PUSH(topology->first_host_port, (uint32_t)topology->host_ports.count);
  return degree <= HIGHEST_DEGREE ||
         draft_refuse(assembly->draft, 0, "switch '%s' has %zu links to switches, above the limit of %d",
                      topology->switches.items[at].id, degree, HIGHEST_DEGREE);
}

bool place_links(Assembly *assembly) {
  Topology *topology = assembly->topology;
  size_t count = 0;
  FOR_EACH (edge, assembly->draft->edges)
    count += is_routed(edge) ? 2 - edge->is_directed : 0;
  if (count > MOST_LINKS)
    return draft_refuse(assembly->draft, 0, "there are more one-way links than the limit of %d", MOST_LINKS);
  RESERVE(topology->links, count);
  RESERVE(topology->host_ports, topology->hosts.count);
  RESERVE(topology->first_link, topology->switches.count + 1);
  RESERVE(topology->first_host_port, topology->switches.count + 1);
  PUSH(topology->first_link, 0);
  PUSH(topology->first_host_port, 0);
  EndList outlets = {0};
  bool done = true;
  for (SwitchIndex at = 0; done && at < topology->switches.count; at++)
    done = place_switch(assembly, at, &outlets);
  RELEASE(outlets);
  return done;
}
