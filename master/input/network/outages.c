#include "master/input/network/outages.h"

#include "common/network/variant.h"
#include "master/input/network/network.h"

#include <string.h>

static Topology *open_cabling(NetworkInput *network) { return split_cables(network->topology); }

static void close_cabling(NetworkInput *network, Topology *cabling) {
  network->topology = join_cables(cabling, network->rationals);
}

// By link of the cabling. The caller frees it.
static bool *find_down_links(const Topology *topology, const Risks *outages) {
  const Topology *cabling = cabling_of(topology);
  const IndexLists *causes = topology->cabling ? &outages->of_member : &outages->of_link;
  uint8_t *status = memset(allocate(outages->count, 1), RISK_DOWN, outages->count);
  bool *is_down = allocate(cabling->links.count, sizeof *is_down);
  for (LinkIndex member = 0; member < cabling->links.count; member++)
    is_down[member] = index_list(causes, member).count;
  for (LinkIndex link = 0; link < topology->links.count; link++)
    if (is_bundle(topology, link) && is_bundle_down(topology, outages, status, link))
      FOR_EACH (member, members_of(topology, &link))
        is_down[*member] = true;
  free(status);
  return is_down;
}

// A next-hop table names the router across a LAN.
static void note_down_crossings(NetworkInput *network, const bool *is_down) {
  const Topology *topology = network->topology;
  for (SwitchIndex from = 0; from < topology->switches.count; from++)
    FOR_EACH_LINK (link, topology, from) {
      const LinkIndex *members = members_of(topology, &link).items;
      if (crosses_lan(topology, link) && (is_down[members[0]] || is_down[members[1]]))
        PUSH(network->down_links, {from, topology->links.items[link].to,
                                   topology->cabling->links.items[*members].from_port, NULL});
    }
}

void take_down(NetworkInput *network, const Risk *risks, size_t count) {
  Risks outages = risks_from_items(network->topology, copy_array(risks, count, sizeof *risks), count);
  bool *is_down = find_down_links(network->topology, &outages);
  note_down_crossings(network, is_down);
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

// The LANs stay last, so they move up by one.
static void make_room_before_lans(Topology *cabling) {
  SwitchIndex place = count_true_switches(cabling);
  for (size_t i = 0; cabling->lan_count && i < cabling->links.count; i++)
    cabling->links.items[i].to += cabling->links.items[i].to >= place;
  FOR_EACH (port, cabling->port_names)
    port->at += port->at >= place;
  PUSH(cabling->switches, {0});
  PUSH(cabling->first_link, 0);
  memmove(cabling->switches.items + place + 1, cabling->switches.items + place,
          cabling->lan_count * sizeof(Switch));
  memmove(cabling->first_link.items + place + 1, cabling->first_link.items + place,
          (cabling->lan_count + 1) * sizeof(uint32_t));
}

static void add_down_switch(Topology *cabling, const Topology *other, SwitchIndex at,
                            bool is_identifier_free) {
  Switch node = other->switches.items[at];
  node.label = keep_name(cabling, node.label);
  node.id = is_identifier_free ? keep_name(cabling, node.id) : node.label;
  SwitchIndex place = count_true_switches(cabling);
  make_room_before_lans(cabling);
  PUSH(cabling->down_switches, place);
  cabling->switches.items[place] = node;
  for (uint32_t i = other->first_host_port.items[at];
       cabling->has_hosts && i < other->first_host_port.items[at + 1]; i++)
    PUSH(cabling->host_ports, {other->host_ports.items[i].port, 0});
  for (cabling->first_host_port.count = place + 1; cabling->first_host_port.count <= cabling->switches.count;)
    PUSH(cabling->first_host_port, (uint32_t)cabling->host_ports.count);
  if (cabling->switch_fails.count) // no LAN has a figure of its own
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
