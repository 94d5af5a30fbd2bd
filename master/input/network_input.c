#include "master/input/network_input.h"

#include <string.h>

NetworkInput *network_input_new(const char *source) {
  NetworkInput *network = allocate_zeroed(1, sizeof *network);
  network->topology = topology_new(network->rationals = rationals_new());
  network->source = arena_copy_text(&network->topology->names, source, strlen(source));
  network->intake.warnings = &network->warnings;
  network->default_lifetime = NO_LIFETIME;
  return network;
}

void network_input_free(NetworkInput *network) {
  if (!network)
    return;
  FOR_EACH (warning, network->warnings)
    free(*warning);
  RELEASE(network->warnings);
  sheet_file_release(&network->demands);
  RELEASE(network->group_fails);
  RELEASE(network->customers);
  RELEASE(network->left_out);
  RELEASE(network->down_links);
  interner_release(&network->name_index);
  RELEASE(network->name_uses);
  next_hop_table_free(network->table);
  routing_graph_free(network->graph);
  topology_free(network->topology);
  free(network);
}
