#include "common/network/topology.h"

const char *level_name(Level level) {
  static const char *const NAMES[] = {"", "edge", "aggregation", "core"};
  return NAMES[level];
}

Topology *topology_new(const Rationals *rationals) {
  Topology *topology = allocate_zeroed(1, sizeof *topology);
  topology->rationals = rationals;
  return topology;
}

void topology_free(const Topology *finished) {
  Topology *topology = (Topology *)finished;
  if (!topology)
    return;
  rationals_free((Rationals *)topology->rationals);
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

SwitchIndex topology_link_source(const Topology *topology, LinkIndex link) {
  SwitchIndex low = 0;
  for (SwitchIndex high = (SwitchIndex)topology->switches.count; low + 1 < high;) {
    SwitchIndex middle = low + (high - low) / 2;
    *(topology->first_link.items[middle] <= link ? &low : &high) = middle;
  }
  return low;
}

LinkIndex topology_reverse_link(const Topology *topology, SwitchIndex from, LinkIndex index) {
  const Link *links = topology->links.items, *link = &links[index];
  LinkIndex back = topology_link_at(topology, link->to, link->to_port);
  return back != NO_LINK && links[back].to == from && links[back].to_port == link->from_port ? back : NO_LINK;
}

LinkIndex *topology_reverse_links(const Topology *topology) {
  LinkIndex *reverses = allocate(topology->links.count, sizeof *reverses);
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    FOR_EACH_LINK (link, topology, at)
      reverses[link] = topology_reverse_link(topology, at, link);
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
