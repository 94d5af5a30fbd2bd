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
  FOR_EACH (warning, topology->warnings)
    free(*warning);
  RELEASE(topology->warnings);
  free(topology);
}
