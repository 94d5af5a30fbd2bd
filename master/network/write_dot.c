// Writes a topology as a digraph with every port spelt out, one link to a line.
#include "master/network/network.h"

#include "master/formats/dot_text.h"

#include <string.h>

static void write_switch(const Switch *node, FILE *out) {
  fputs("  ", out);
  write_dot_name(node->id, out);
  fputs(" [type=switch", out);
  if (strcmp(node->label, node->id) != 0 || strpbrk(node->label, "\\&")) {
    fputs(", label=", out);
    write_dot_label(node->label, out);
  }
  if (node->level)
    fprintf(out, ", level=\"%s\"", level_name(node->level));
  fputs("];\n", out);
}

static void open_edge(const char *from, uint32_t from_port, const char *to, uint32_t to_port, FILE *out) {
  fputs("  ", out);
  write_dot_name(from, out);
  fputs(" -> ", out);
  write_dot_name(to, out);
  fprintf(out, " [src_port=%u, dst_port=%u", from_port, to_port);
}

static void write_link(const Topology *topology, SwitchIndex from, const Link *link,
                       const char *cost_attribute, FILE *out) {
  const Switch *source = &topology->switches.items[from];
  const Switch *target = &topology->switches.items[link->to];
  open_edge(source->id, link->from_port, target->id, link->to_port, out);
  if (link->fail != NO_RATIONAL)
    gmp_fprintf(out, ", fail=\"%Qd\"", rational_value(topology->rationals, link->fail));
  if (link->abtype || source->level == LEVEL_CORE || target->level == LEVEL_CORE)
    fprintf(out, ", abtype=%u", link->abtype);
  if (cost_attribute) {
    fputs(", ", out);
    write_dot_name(cost_attribute, out);
    gmp_fprintf(out, "=\"%Qd\"", rational_value(topology->rationals, link->cost));
  }
  fputs("];\n", out);
}

enum { HOST_NAME_SIZE = 16 };

static const char *host_name(const Topology *topology, uint32_t host, char spare[HOST_NAME_SIZE]) {
  if (host < topology->hosts.count && topology->hosts.items[host])
    return topology->hosts.items[host];
  snprintf(spare, HOST_NAME_SIZE, "h%u", host + 1);
  return spare;
}

static void write_hosts(const Topology *topology, FILE *out) {
  char spare[HOST_NAME_SIZE];
  size_t count = topology->hosts.count ? topology->hosts.count : topology->host_ports.count;
  for (uint32_t host = 0; host < count; host++) {
    fputs("  ", out);
    write_dot_name(host_name(topology, host, spare), out);
    fputs(" [type=host];\n", out);
  }
  uint32_t *ports_used = allocate_zeroed(count, sizeof *ports_used);
  for (SwitchIndex s = 0; s < topology->switches.count; s++)
    for (uint32_t i = topology->first_host_port.items[s]; i < topology->first_host_port.items[s + 1]; i++) {
      HostPort port = topology->host_ports.items[i];
      const char *host = host_name(topology, port.host, spare);
      open_edge(host, ++ports_used[port.host], topology->switches.items[s].id, port.port, out);
      fputs("];\n", out);
      open_edge(topology->switches.items[s].id, port.port, host, ports_used[port.host], out);
      fputs("];\n", out);
    }
  free(ports_used);
}

void topology_write_dot(const Topology *topology, const char *cost_attribute, FILE *out) {
  fputs("digraph {\n", out);
  write_switch(&topology->switches.items[topology->destination], out); // a file's first switch is its default
  for (SwitchIndex s = 0; s < topology->switches.count; s++)
    if (s != topology->destination)
      write_switch(&topology->switches.items[s], out);
  write_hosts(topology, out);
  for (SwitchIndex s = 0; s < topology->switches.count; s++)
    for (uint32_t i = topology->first_link.items[s]; i < topology->first_link.items[s + 1]; i++)
      write_link(topology, s, &topology->links.items[i], cost_attribute, out);
  fputs("}\n", out);
}
