#include "master/input/network_input.h"

#include "master/input/network/exit_book.h"

#include <string.h>

NetworkInput *network_input_new(const char *source) {
  NetworkInput *network = allocate_zeroed(1, sizeof *network);
  network->topology = topology_new(network->rationals = rationals_new());
  network->source = arena_copy_text(&network->topology->names, source, strlen(source));
  network->intake.warnings = &network->warnings;
  network->default_lifetime = NO_LIFETIME;
  return network;
}

uint32_t add_anycast(NetworkInput *network, SwitchSet switches) {
  Topology *cabling = (Topology *)cabling_of(network->topology); // it is still being read
  uint32_t target = (uint32_t)count_possible_targets(network->topology);
  if (!cabling->anycasts.first.count)
    PUSH(cabling->anycasts.first, 0);
  APPEND(cabling->anycasts.members, switches);
  end_list(&cabling->anycasts);
  if (cabling->igp) {
    PUSH(((Igp *)cabling->igp)->targets, {.match = NO_HANDLE});
    PUSH(network->prefixes.alike, target);
  }
  return target;
}

void network_input_free(NetworkInput *network) {
  if (!network)
    return;
  FOR_EACH (warning, network->warnings)
    free(*warning);
  RELEASE(network->warnings);
  sheet_file_release(&network->demands);
  prefix_book_release(&network->prefixes);
  exit_book_free(network->exits);
  RELEASE(network->candidates.candidates);
  RELEASE(network->candidates.links);
  RELEASE(network->candidates.groups);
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
