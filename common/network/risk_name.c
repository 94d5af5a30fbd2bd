#include "common/network/risks.h"

#include "common/network/graph.h"

static SwitchIndex source_of(const Topology *topology, LinkIndex link) {
  SwitchIndex low = 0;
  for (SwitchIndex high = (SwitchIndex)topology->switches.count; low + 1 < high;) {
    SwitchIndex middle = low + (high - low) / 2;
    *(topology->first_link.items[middle] <= link ? &low : &high) = middle;
  }
  return low;
}

char *port_label(const Topology *topology, SwitchIndex at, uint32_t port) {
  const char *name = topology_port_name(topology, at, port);
  const char *label = topology->switches.items[at].label;
  return name ? format_string("%s:%s", label, name) : format_string("%s:%u", label, port);
}

bool has_parallel_link(const Topology *topology, SwitchIndex from, LinkIndex link) {
  FOR_EACH_LINK (other, topology, from)
    if (other != link && topology->links.items[other].to == topology->links.items[link].to)
      return true;
  return false;
}

static char *cable_name(const Topology *topology, LinkIndex index) {
  const Link *links = topology->links.items;
  const Link *link = &links[index];
  SwitchIndex from = source_of(topology, index);
  LinkIndex back = topology_link_at(topology, link->to, link->to_port);
  bool is_two_way = back != NO_LINK && links[back].to == from && links[back].to_port == link->from_port;
  const char *dash = is_two_way ? "--" : "->";
  if (!has_parallel_link(topology, from, index))
    return format_string("%s %s %s", topology->switches.items[from].label, dash,
                         topology->switches.items[link->to].label);
  char *near = port_label(topology, from, link->from_port);
  char *far = port_label(topology, link->to, link->to_port);
  char *name = format_string("%s %s %s", near, dash, far);
  free(near);
  free(far);
  return name;
}

char *risk_name(const Topology *topology, const Risk *risk) {
  if (risk->kind == RISK_CABLE)
    return cable_name(topology, risk->subject);
  if (risk->kind == RISK_SWITCH)
    return format_string("switch %s", topology->switches.items[risk->subject].label);
  return format_string("group %s", topology->srlgs.items[risk->subject].name);
}
