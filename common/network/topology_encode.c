#include "common/network/topology_wire.h"

#include "common/network/targets.h"
#include "common/wire/numbers.h"
#include "common/wire/packing.h"
#include "proto/topology.pb-c.h"

// What the message needs and the topology does not hold in that form.
typedef struct {
  Handles switches, named_ports, srlg_lines, min_links;
  Bytes names;
} Flattened;

static void add_name(Flattened *flat, const char *name) {
  bytes_append(&flat->names, name, strlen(name) + 1);
}

static void flatten(const Topology *topology, Flattened *flat) {
  FOR_EACH (node, topology->switches) {
    add_name(flat, node->id);
    add_name(flat, node->label == node->id ? "" : node->label);
    PUSH(flat->switches, node->level);
    PUSH(flat->switches, node->label_suffix);
  }
  FOR_EACH (host, topology->hosts)
    add_name(flat, *host ? *host : "");
  FOR_EACH (port, topology->port_names) {
    add_name(flat, port->name);
    PUSH(flat->named_ports, port->at);
    PUSH(flat->named_ports, port->port);
  }
  FOR_EACH (srlg, topology->srlgs) {
    add_name(flat, srlg->name);
    PUSH(flat->srlg_lines, srlg->line);
  }
  FOR_EACH (bundle, topology->bundles) {
    add_name(flat, bundle->name);
    PUSH(flat->min_links, bundle->min_links);
  }
}

static void lend_igp(const Igp *igp, Pnk__Igp *lent) {
  Pnk__Igp message = PNK__IGP__INIT;
  message.protocol = igp->protocol;
  message.area_count = igp->area_count;
  message.has_backbone = igp->has_backbone;
  message.has_attached = igp->has_attached;
  LEND_WORDS(message, members, igp->members);
  LEND_WORDS(message, interfaces, igp->interfaces);
  LEND_WORDS(message, announcements, igp->announcements);
  LEND_WORDS(message, matches, igp->matches);
  LEND(message, loopbacks, igp->loopbacks);
  message.default_match = igp->default_match;
  LEND_WORDS(message, targets, igp->targets);
  *lent = message;
}

static void lend_bgp(const Bgp *bgp, Pnk__Bgp *lent) {
  Pnk__Bgp message = PNK__BGP__INIT;
  message.exit_count = bgp->exit_count;
  message.uses_tunnels = bgp->uses_tunnels;
  LEND(message, turns, bgp->turns);
  LEND_WORDS(message, reflections, bgp->reflections);
  LEND_WORDS(message, routes, bgp->routes);
  LEND(message, first_route, bgp->first_route);
  LEND(message, classes, bgp->classes);
  *lent = message;
}

void topology_encode(const Topology *topology, Bytes *out) {
  const Rationals *rationals = topology->rationals; // which may extend those of the cabling
  topology = cabling_of(topology);
  Flattened flat = {0};
  flatten(topology, &flat);
  Pnk__Topology message = PNK__TOPOLOGY__INIT;
  Arena arena = {0};
  message.rationals = pack_table(rationals, 0, &arena);
  message.names = (ProtobufCBinaryData){flat.names.count, flat.names.items};
  LEND(message, switches, flat.switches);
  message.host_count = (uint32_t)topology->hosts.count;
  LEND_WORDS(message, links, topology->links);
  LEND(message, first_link, topology->first_link);
  LEND_WORDS(message, host_ports, topology->host_ports);
  LEND(message, first_host_port, topology->first_host_port);
  message.has_hosts = topology->has_hosts;
  message.destination = topology->destination;
  message.zero_cost = topology->zero_cost;
  LEND(message, named_ports, flat.named_ports);
  LEND(message, switch_fails, topology->switch_fails);
  LEND(message, lengths, topology->lengths);
  LEND(message, capacities, topology->capacities);
  message.capacity_has_unit = topology->capacity_has_unit;
  LEND(message, srlg_lines, flat.srlg_lines);
  LEND_WORDS(message, link_srlgs, topology->link_srlgs);
  LEND_WORDS(message, switch_srlgs, topology->switch_srlgs);
  LEND(message, min_links, flat.min_links);
  LEND(message, link_bundles, topology->link_bundles);
  LEND(message, drained, topology->drained);
  LEND(message, down_switches, topology->down_switches);
  LEND(message, first_anycast_member, topology->anycasts.first);
  LEND(message, anycast_members, topology->anycasts.members);
  message.lan_count = topology->lan_count;
  Pnk__Igp igp;
  if (topology->igp)
    lend_igp(topology->igp, message.igp = &igp);
  Pnk__Bgp bgp;
  if (topology->bgp)
    lend_bgp(topology->bgp, message.bgp = &bgp);
  pack_message(&message.base, out);
  arena_release(&arena);
  RELEASE(flat.switches);
  RELEASE(flat.named_ports);
  RELEASE(flat.srlg_lines);
  RELEASE(flat.min_links);
  RELEASE(flat.names);
}
