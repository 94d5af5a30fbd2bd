#include "master/input/network/outages.h"

#include "common/network/variant.h"
#include "master/input/network/network.h"

#include <string.h>

static Topology *open_cabling(NetworkInput *network) { return split_bundles(network->topology); }

static void close_cabling(NetworkInput *network, Topology *cabling) {
  network->topology = join_bundles(cabling, network->rationals);
}

// By link of the cabling. The caller frees it.
static bool *find_down_links(const Topology *topology, const Risks *outages) {
  const Topology *cabling = cabling_of(topology);
  const IndexLists *causes = topology->cabling ? &outages->of_member : &outages->of_link;
  uint8_t *status = memset(allocate(outages->count, 1), RISK_DOWN, outages->count);
  bool *is_down = allocate(cabling->links.count, sizeof *is_down);
  for (LinkIndex link = 0; link < topology->links.count; link++) {
    bool has_too_few = is_bundle(topology, link) && is_bundle_down(topology, outages, status, link);
    FOR_EACH (member, members_of(topology, &link))
      is_down[*member] = has_too_few || index_list(causes, *member).count;
  }
  free(status);
  return is_down;
}

void take_down(NetworkInput *network, const Risk *risks, size_t count) {
  Risks outages = risks_from_items(network->topology, copy_array(risks, count, sizeof *risks), count);
  bool *is_down = find_down_links(network->topology, &outages);
  Topology *cabling = open_cabling(network);
  Handles links = {0};
  for (SwitchIndex from = 0; from < cabling->switches.count; from++)
    FOR_EACH_LINK (index, cabling, from) {
      if (!is_down[index])
        continue;
      const Link *link = &cabling->links.items[index];
      const Bundle *bundle = bundle_of_member(cabling, index);
      PUSH(links, index);
      PUSH(network->down_links, {from, link->to, link->from_port, bundle ? bundle->name : NULL});
    }
  remove_cables(cabling, view_list(links));
  APPEND(cabling->down_switches, outages.switches.members);
  sort_into_set(&cabling->down_switches);
  close_cabling(network, cabling);
  RELEASE(links);
  free(is_down);
  risks_release(&outages);
}

void drain_switches(NetworkInput *network, IndexList switches) {
  Topology *cabling = open_cabling(network);
  APPEND(cabling->drained, switches);
  sort_into_set(&cabling->drained);
  close_cabling(network, cabling);
}

static const char *keep_name(Topology *topology, const char *name) {
  return arena_copy_text(&topology->names, name, strlen(name));
}

static void add_down_switch(Topology *cabling, const Topology *other, SwitchIndex at,
                            bool is_identifier_free) {
  Switch node = other->switches.items[at];
  node.label = keep_name(cabling, node.label);
  node.id = is_identifier_free ? keep_name(cabling, node.id) : node.label;
  PUSH(cabling->down_switches, (SwitchIndex)cabling->switches.count);
  PUSH(cabling->switches, node);
  PUSH(cabling->first_link, (uint32_t)cabling->links.count);
  for (uint32_t i = other->first_host_port.items[at];
       cabling->has_hosts && i < other->first_host_port.items[at + 1]; i++)
    PUSH(cabling->host_ports, {other->host_ports.items[i].port, 0});
  PUSH(cabling->first_host_port, (uint32_t)cabling->host_ports.count);
  if (cabling->switch_fails.count)
    PUSH(cabling->switch_fails, NO_RATIONAL);
}

void add_missing_switches(NetworkInput *network, const Topology *other, IndexList switches) {
  Handles are_free = {0};
  FOR_EACH (at, switches)
    PUSH(are_free, name_kind(network, other->switches.items[*at].id) == NAME_UNKNOWN);
  Topology *cabling = open_cabling(network);
  for (size_t i = 0; i < are_free.count; i++)
    add_down_switch(cabling, other, switches.items[i], are_free.items[i]);
  close_cabling(network, cabling);
  RELEASE(are_free);
  forget_names(network);
}
