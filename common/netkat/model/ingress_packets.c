#include "common/netkat/model/ingress_packets.h"

#include "common/netkat/model/atoms.h"

// Switches with the same ingress ports are listed together.
Program ingress_predicate(Programs *programs, const Topology *topology, Traffic traffic) {
  Interner port_lists = {0};
  VECTOR(Handles) groups = {0};
  Handles parts = {0};
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    for (parts.count = 0; parts.count < ingress_count(topology, traffic, at);)
      PUSH(parts, ingress_port(topology, at, (uint32_t)parts.count));
    if (!parts.count)
      continue;
    uint32_t group = intern(&port_lists, parts.items, parts.count * sizeof *parts.items);
    while (groups.count <= group)
      PUSH(groups, {0});
    PUSH(groups.items[group], program_test(programs, SWITCH_FIELD, switch_number(at)));
  }
  Handles alternatives = {0};
  for (uint32_t group = 0; group < groups.count; group++) {
    const uint32_t *ports = interned_bytes(&port_lists, group);
    for (parts.count = 0; parts.count < interned_size(&port_lists, group) / sizeof *ports;)
      PUSH(parts, program_test(programs, PORT_FIELD, ports[parts.count]));
    Program switches = program_or(programs, groups.items[group].items, groups.items[group].count);
    PUSH(alternatives, program_then(programs, switches, program_or(programs, parts.items, parts.count)));
    RELEASE(groups.items[group]);
  }
  Program predicate = program_or(programs, alternatives.items, alternatives.count);
  RELEASE(alternatives);
  RELEASE(parts);
  RELEASE(groups);
  interner_release(&port_lists);
  return predicate;
}

Bindings *ingress_packets(const Topology *topology, Traffic traffic) {
  size_t count = total_ingress_count(topology, traffic);
  Bindings *packets = allocate(count, sizeof(Bindings) + 2 * sizeof(Binding));
  Binding *bindings = (Binding *)(packets + count);
  Bindings *packet = packets;
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    for (uint32_t i = 0; i < ingress_count(topology, traffic, at); i++) {
      *packet++ = (Bindings){bindings, 2};
      *bindings++ = (Binding){SWITCH_FIELD, switch_number(at)};
      *bindings++ = (Binding){PORT_FIELD, ingress_port(topology, at, i)};
    }
  return packets;
}
