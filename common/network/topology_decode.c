// Copies the message's arrays into a topology, then has topology_flaw() check the whole.
#include "common/network/topology_wire.h"

#include "common/network/soundness.h"
#include "common/network/targets.h"
#include "common/wire/numbers.h"
#include "common/wire/packing.h"
#include "proto/topology.pb-c.h"

#include <string.h>

static const char *next_name(const char **names) {
  const char *name = *names;
  *names += strlen(name) + 1;
  return name;
}

static bool has_every_name(const Pnk__Topology *message) {
  size_t count = 0;
  for (size_t i = 0; i < message->names.len; i++)
    count += !message->names.data[i];
  return message->n_switches % 2 == 0 && message->n_named_ports % 2 == 0 && count &&
         count == message->n_switches + message->host_count + message->n_named_ports / 2 +
                      message->n_srlg_lines + message->n_min_links;
}

static void take_names(const Pnk__Topology *message, Topology *topology) {
  const char *names =
      arena_copy_text(&topology->names, (const char *)message->names.data, message->names.len);
  RESERVE(topology->switches, message->n_switches / 2);
  for (size_t i = 0; i < message->n_switches; i += 2) {
    const char *id = next_name(&names);
    const char *label = next_name(&names);
    PUSH(topology->switches,
         (Switch){id, *label ? label : id, (Level)message->switches[i], message->switches[i + 1]});
  }
  for (size_t i = 0; i < message->host_count; i++) {
    const char *name = next_name(&names);
    PUSH(topology->hosts, *name ? name : NULL);
  }
  for (size_t i = 0; i < message->n_named_ports; i += 2)
    PUSH(topology->port_names,
         (PortName){message->named_ports[i], message->named_ports[i + 1], next_name(&names)});
  for (size_t i = 0; i < message->n_srlg_lines; i++)
    PUSH(topology->srlgs, (Srlg){next_name(&names), message->srlg_lines[i]});
  for (size_t i = 0; i < message->n_min_links; i++)
    PUSH(topology->bundles, (Bundle){next_name(&names), message->min_links[i]});
}

static bool take_igp(const Pnk__Igp *message, Topology *topology) {
  Igp *igp = allocate(1, sizeof *igp);
  *igp = (Igp){.protocol = (IgpProtocol)message->protocol,
               .area_count = message->area_count,
               .has_backbone = message->has_backbone,
               .has_attached = message->has_attached,
               .default_match = message->default_match};
  topology->igp = igp;
  return TAKE_WORDS(igp->members, message, members) && TAKE_WORDS(igp->interfaces, message, interfaces) &&
         TAKE_WORDS(igp->announcements, message, announcements) &&
         TAKE_WORDS(igp->matches, message, matches) && TAKE_WORDS(igp->loopbacks, message, loopbacks) &&
         TAKE_WORDS(igp->targets, message, targets);
}

static bool take_bgp(const Pnk__Bgp *message, Topology *topology) {
  Bgp *bgp = allocate(1, sizeof *bgp);
  *bgp = (Bgp){.exit_count = message->exit_count, .uses_tunnels = message->uses_tunnels};
  topology->bgp = bgp;
  return TAKE_WORDS(bgp->turns, message, turns) && TAKE_WORDS(bgp->reflections, message, reflections) &&
         TAKE_WORDS(bgp->routes, message, routes) && TAKE_WORDS(bgp->first_route, message, first_route) &&
         TAKE_WORDS(bgp->classes, message, classes);
}

static bool take_arrays(const Pnk__Topology *message, Topology *topology) {
  return TAKE_WORDS(topology->links, message, links) &&
         TAKE_WORDS(topology->first_link, message, first_link) &&
         TAKE_WORDS(topology->host_ports, message, host_ports) &&
         TAKE_WORDS(topology->first_host_port, message, first_host_port) &&
         TAKE_WORDS(topology->switch_fails, message, switch_fails) &&
         TAKE_WORDS(topology->lengths, message, lengths) &&
         TAKE_WORDS(topology->capacities, message, capacities) &&
         TAKE_WORDS(topology->link_srlgs, message, link_srlgs) &&
         TAKE_WORDS(topology->switch_srlgs, message, switch_srlgs) &&
         TAKE_WORDS(topology->link_bundles, message, link_bundles) &&
         TAKE_WORDS(topology->drained, message, drained) &&
         TAKE_WORDS(topology->down_switches, message, down_switches) &&
         TAKE_WORDS(topology->anycasts.first, message, first_anycast_member) &&
         TAKE_WORDS(topology->anycasts.members, message, anycast_members) &&
         (!message->igp || take_igp(message->igp, topology)) &&
         (!message->bgp || take_bgp(message->bgp, topology));
}

static const char *take_topology(const Pnk__Topology *message, Topology *topology, Rationals *table) {
  if (!unpack_table(message->rationals, table, 0))
    return "its numbers are malformed";
  if (!has_every_name(message))
    return "it has too many names, or too few";
  take_names(message, topology);
  topology->has_hosts = message->has_hosts;
  topology->destination = message->destination;
  topology->lan_count = message->lan_count;
  topology->zero_cost = message->zero_cost;
  topology->capacity_has_unit = message->capacity_has_unit;
  return take_arrays(message, topology) ? topology_flaw(topology) : "an array ends inside a record";
}

Topology *topology_decode(const uint8_t *bytes, size_t size, Error *error) {
  Arena arena = {0};
  const Pnk__Topology *message = unpack_message(&pnk__topology__descriptor, bytes, size, &arena, error);
  Rationals *table = message ? rationals_new() : NULL;
  Topology *topology = message ? topology_new(table) : NULL;
  const char *flaw = message ? take_topology(message, topology, table) : NULL;
  arena_release(&arena);
  if (!flaw)
    return topology ? join_cables(topology, table) : NULL;
  run_failed(error, "the topology is unsound: %s", flaw);
  topology_free(topology);
  return NULL;
}
