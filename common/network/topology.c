#include "common/network/topology.h"

const char *level_name(Level level) {
  static const char *const NAMES[] = {"", "edge", "aggregation", "core"};
  return NAMES[level];
}

Topology *topology_new(void) {
  Topology *topology = allocate_zeroed(1, sizeof *topology);
  topology->rationals = rationals_new();
  return topology;
}

void topology_free(Topology *topology) {
  if (!topology)
    return;
  rationals_free(topology->rationals);
  arena_release(&topology->names);
  RELEASE(topology->switches);
  RELEASE(topology->hosts);
  RELEASE(topology->links);
  RELEASE(topology->first_link);
  RELEASE(topology->host_ports);
  RELEASE(topology->first_host_port);
  RELEASE(topology->port_names);
  RELEASE(topology->switch_fails);
  RELEASE(topology->lengths);
  RELEASE(topology->capacities);
  RELEASE(topology->srlgs);
  RELEASE(topology->link_srlgs);
  RELEASE(topology->switch_srlgs);
  RELEASE(topology->demands);
  RELEASE(topology->left_out);
  interner_release(&topology->name_index);
  RELEASE(topology->name_uses);
  FOR_EACH (warning, topology->warnings)
    free(*warning);
  RELEASE(topology->warnings);
  free(topology);
}

LinkIndex topology_link_at(const Topology *topology, SwitchIndex at, uint32_t port) {
  const Link *links = topology->links.items;
  LinkIndex low = topology->first_link.items[at];
  LinkIndex end = topology->first_link.items[at + 1];
  // Most switches number their ports without gaps.
  uint32_t offset = low < end ? port - links[low].from_port : 0;
  if (offset < end - low && links[low + offset].from_port == port)
    return low + offset;
  for (LinkIndex high = end; low < high;) {
    LinkIndex middle = low + (high - low) / 2;
    if (links[middle].from_port < port)
      low = middle + 1;
    else
      high = middle;
  }
  return low < end && links[low].from_port == port ? low : NO_LINK;
}

LinkIndex *topology_reverse_links(const Topology *topology) {
  const Link *links = topology->links.items;
  LinkIndex *reverses = allocate(topology->links.count, sizeof *reverses);
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    for (LinkIndex i = topology->first_link.items[at]; i < topology->first_link.items[at + 1]; i++) {
      LinkIndex back = topology_link_at(topology, links[i].to, links[i].to_port);
      bool returns = back != NO_LINK && links[back].to == at && links[back].to_port == links[i].from_port;
      reverses[i] = returns ? back : NO_LINK;
    }
  return reverses;
}

int order_port_names(const void *a, const void *b) {
  const PortName *first = a;
  const PortName *second = b;
  return first->at != second->at ? ORDER(first->at, second->at) : ORDER(first->port, second->port);
}

const char *topology_port_name(const Topology *topology, SwitchIndex at, uint32_t port) {
  if (!topology->port_names.count)
    return NULL;
  const PortName *found = bsearch(&(PortName){.at = at, .port = port}, topology->port_names.items,
                                  topology->port_names.count, sizeof *found, order_port_names);
  return found ? found->name : NULL;
}
