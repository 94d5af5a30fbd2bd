#include "common/network/topology.h"

#include "common/network/bgp.h"
#include "common/network/igp.h"

const char *level_name(Level level) {
  static const char *const NAMES[] = {"", "edge", "aggregation", "core"};
  return NAMES[level];
}

Topology *topology_new(const Rationals *rationals) {
  Topology *topology = allocate_zeroed(1, sizeof *topology);
  topology->rationals = rationals;
  return topology;
}

void topology_free(const Topology *topology) {
  if (!topology)
    return;
  Topology *owned = (Topology *)topology;
  arena_release(&owned->names);
  RELEASE(owned->links);
  RELEASE(owned->first_link);
  RELEASE(owned->lengths);
  if (owned->cabling) {
    index_lists_release(&owned->members);
    index_lists_release(&owned->member_links);
    topology_free(owned->cabling);
    free(owned);
    return;
  }
  rationals_free((Rationals *)owned->rationals);
  RELEASE(owned->switches);
  RELEASE(owned->hosts);
  RELEASE(owned->host_ports);
  RELEASE(owned->first_host_port);
  RELEASE(owned->port_names);
  RELEASE(owned->drained);
  RELEASE(owned->down_switches);
  igp_free((Igp *)owned->igp);
  bgp_free((Bgp *)owned->bgp);
  index_lists_release(&owned->anycasts);
  RELEASE(owned->switch_fails);
  RELEASE(owned->capacities);
  RELEASE(owned->srlgs);
  RELEASE(owned->link_srlgs);
  RELEASE(owned->switch_srlgs);
  RELEASE(owned->bundles);
  RELEASE(owned->link_bundles);
  free(owned);
}

LinkIndex topology_link_at(const Topology *topology, SwitchIndex at, uint32_t port) {
  const Link *links = topology->links.items;
  LinkIndex low = topology->first_link.items[at];
  LinkIndex end = topology->first_link.items[at + 1];
  // Most switches number their ports without gaps.
  uint32_t offset = low < end ? port - links[low].from_port : 0;
  if (offset < end - low && links[low + offset].from_port == port)
    return low + offset;
  BISECT(low, end, links[probe].from_port < port);
  return low < end && links[low].from_port == port ? low : NO_LINK;
}

SwitchIndex topology_link_source(const Topology *topology, LinkIndex link) {
  SwitchIndex at = 0;
  BISECT(at, topology->switches.count, topology->first_link.items[probe + 1] <= link);
  return at;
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
