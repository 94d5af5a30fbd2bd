// Lays out each switch's links and host ports, by rising port.
#include "master/draft/assembly.h"

// An end of an edge, under its port, so that the numbers sort by port.
typedef VECTOR(uint64_t) PortedEnds;

static int order_ends(const void *a, const void *b) { return ORDER(*(const uint64_t *)a, *(const uint64_t *)b); }

// Most files list a switch's ports in order.
static void sort_ends(PortedEnds *ends) {
  for (size_t i = 1; i < ends->count; i++)
    if (ends->items[i - 1] > ends->items[i]) {
      qsort(ends->items, ends->count, sizeof *ends->items, order_ends);
      return;
    }
}

static uint32_t of_edge(const Handles *array, EdgeEnd end, uint32_t fallback) {
  return array->count ? array->items[end / 2] : fallback;
}

static void add_link(Assembly *assembly, EdgeEnd end) {
  Topology *topology = assembly->topology;
  const DraftEdge *edge = edge_at(assembly, end);
  PUSH(topology->links, (Link){assembly->places[far_node(assembly, end)], edge->ports[end % 2],
                               edge->ports[!(end % 2)], of_edge(&assembly->fails, end, NO_RATIONAL),
                               of_edge(&assembly->costs, end, RATIONAL_ONE), of_edge(&assembly->abtypes, end, 0)});
  if (assembly->lengths.count)
    PUSH(topology->lengths, assembly->lengths.items[end / 2]);
  if (assembly->capacities.count)
    PUSH(topology->capacities, assembly->capacities.items[end / 2]);
  if (assembly->cast[OWNER_EDGE][ROLE_SRLG])
    PUSH(assembly->origins, end);
}

static bool place_switch(Assembly *assembly, SwitchIndex at, PortedEnds *links, PortedEnds *hosts) {
  Topology *topology = assembly->topology;
  links->count = hosts->count = 0;
  for (uint32_t i = assembly->first_end.items[at]; i < assembly->first_end.items[at + 1]; i++) {
    EdgeEnd end = assembly->ends.items[i];
    const DraftEdge *edge = edge_at(assembly, end);
    uint64_t ported = (uint64_t)edge->ports[end % 2] << 32 | end;
    if (!is_switch(assembly, far_node(assembly, end)))
      PUSH(*hosts, ported);
    else if (!edge->is_directed || end % 2 == 0)
      PUSH(*links, ported);
  }
  if (links->count > HIGHEST_DEGREE)
    return draft_refuse(assembly->draft, 0, "switch '%s' has %zu links to switches, above the limit of %d",
                        topology->switches.items[at].id, links->count, HIGHEST_DEGREE);
  sort_ends(links);
  sort_ends(hosts);
  FOR_EACH (ported, *links)
    add_link(assembly, (EdgeEnd)*ported);
  FOR_EACH (ported, *hosts)
    if (ported == hosts->items || ported[-1] >> 32 != *ported >> 32) // a host may be linked there and back
      PUSH(topology->host_ports,
           (HostPort){(uint32_t)(*ported >> 32), assembly->places[far_node(assembly, (EdgeEnd)*ported)]});
  PUSH(topology->first_link, (uint32_t)topology->links.count);
  PUSH(topology->first_host_port, (uint32_t)topology->host_ports.count);
  return true;
}

bool place_links(Assembly *assembly) {
  Topology *topology = assembly->topology;
  size_t count = 0;
  FOR_EACH (edge, assembly->draft->edges)
    count += is_routed(assembly, edge) ? 2 - edge->is_directed : 0;
  if (count > MOST_LINKS)
    return draft_refuse(assembly->draft, 0, "there are more one-way links than the limit of %d", MOST_LINKS);
  RESERVE(topology->links, count);
  RESERVE(topology->host_ports, topology->hosts.count);
  PUSH(topology->first_link, 0);
  PUSH(topology->first_host_port, 0);
  PortedEnds links = {0};
  PortedEnds hosts = {0};
  bool done = true;
  for (SwitchIndex at = 0; done && at < topology->switches.count; at++)
    done = place_switch(assembly, at, &links, &hosts);
  RELEASE(links);
  RELEASE(hosts);
  return done;
}
