#include "common/netkat/model/entry_ports.h"

#include "common/network/ingress.h"

#include <string.h>

EntryPorts entry_ports_new(const Topology *topology) {
  EntryPorts ports = {.is_entry = allocate(topology->links.count, sizeof(bool)),
                      .links_back = allocate(topology->links.count, sizeof(LinkIndex)),
                      .has_flagged = allocate(topology->switches.count, sizeof(bool))};
  LinkIndex *back = ports.links_back;
  FOR_EACH (link, topology->links)
    *back++ = topology_link_at(topology, link->to, link->to_port);
  return ports;
}

void entry_ports_release(EntryPorts *ports) {
  free(ports->is_entry);
  free(ports->links_back);
  free(ports->has_flagged);
  RELEASE(ports->pending);
  RELEASE(ports->tiers.choices);
}

static void mark_port_of(EntryPorts *ports, LinkIndex link) {
  if (link != NO_LINK)
    ports->is_entry[link] = true;
}

static void follow_choices(EntryPorts *ports, const Scheme *scheme, Junction junction) {
  const Topology *topology = junction.routes->topology;
  if (is_destination(junction.routes, junction.here))
    return;
  find_tiers(scheme, junction, &ports->tiers);
  bool stays_flagged = junction.is_flagged && !ports->tiers.clears_detour;
  FOR_EACH (choice, ports->tiers.choices) {
    mark_port_of(ports, ports->links_back[choice->link]);
    SwitchIndex next = topology->links.items[choice->link].to;
    if ((stays_flagged || choice->sets_detour) && !ports->has_flagged[next]) {
      ports->has_flagged[next] = true;
      PUSH(ports->pending, next);
    }
  }
}

void find_entry_ports(EntryPorts *ports, const Routes *routes, const Scheme *scheme) {
  const Topology *topology = routes->topology;
  memset(ports->is_entry, 0, topology->links.count * sizeof(bool));
  memset(ports->has_flagged, 0, topology->switches.count * sizeof(bool));
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    if (ingress_count(topology, (Traffic){0}, at))
      mark_port_of(ports, topology_link_at(topology, at, ingress_port(topology, at, 0)));
    follow_choices(ports, scheme, (Junction){routes, at, NO_SWITCH, false});
  }
  while (ports->pending.count)
    follow_choices(ports, scheme, (Junction){routes, POP(ports->pending), NO_SWITCH, true});
}
