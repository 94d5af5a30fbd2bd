#include "common/network/risks.h"

#include "common/network/bgp.h"
#include "common/network/graph.h"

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
  const Link *link = &topology->links.items[index];
  if (is_exit_node(topology, link->to))
    return copy_string(topology->switches.items[link->to].label);
  SwitchIndex from = topology_link_source(topology, index);
  const char *dash = topology_reverse_link(topology, from, index) != NO_LINK ? "--" : "->";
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
    return cable_name(cabling_of(topology), risk->subject);
  if (risk->kind == RISK_SWITCH)
    return format_string("switch %s", topology->switches.items[risk->subject].label);
  return format_string("group %s", cabling_of(topology)->srlgs.items[risk->subject].name);
}

char *names_of_risks(const Topology *topology, const Risks *risks, IndexList listed, const char *separator) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&text, &size);
  FOR_EACH (risk, listed) {
    char *name = risk_name(topology, &risks->items[*risk]);
    fprintf(out, "%s%s", risk == listed.items ? "" : separator, name);
    free(name);
  }
  close_memory_stream(out);
  return text;
}
