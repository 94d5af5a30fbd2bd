#include "common/network/ingress.h"

static uint32_t entrances_of(const Topology *topology, SwitchIndex at) {
  return topology->has_hosts ? topology->first_host_port.items[at + 1] - topology->first_host_port.items[at]
                             : 1;
}

uint32_t ingress_count(const Topology *topology, Traffic traffic, SwitchIndex at) {
  bool sends = !list_has(traffic.to, at) && (!traffic.from.count || list_has(traffic.from, at));
  return sends ? entrances_of(topology, at) : 0;
}

uint64_t total_ingress_count(const Topology *topology, Traffic traffic) {
  uint64_t total = 0;
  FOR_EACH (source, traffic.from)
    total += ingress_count(topology, traffic, *source);
  if (traffic.from.count)
    return total;
  total = topology->has_hosts ? topology->host_ports.count : topology->switches.count;
  FOR_EACH (destination, traffic.to)
    total -= entrances_of(topology, *destination);
  return total;
}

uint32_t ingress_port(const Topology *topology, SwitchIndex at, uint32_t index) {
  return topology->has_hosts ? topology->host_ports.items[topology->first_host_port.items[at] + index].port
                             : 0;
}
