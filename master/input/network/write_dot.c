// Writes a topology as a digraph with every port spelt out, one link to a line.
#include "master/input/network/network.h"

#include "common/base/numeral.h"
#include "common/network/targets.h"
#include "master/input/formats/dot_text.h"
#include "master/input/network/attribute_text.h"

#include <string.h>

typedef struct {
  const Topology *topology;
  WrittenLengths lengths;
  FILE *out;
  char **numbers; // by handle: the text of each that has been written
} Writer;

static void write_number(const Writer *writer, const char *name, Rational number) {
  if (number == NO_RATIONAL)
    return;
  char **text = &writer->numbers[number];
  if (!*text)
    *text = format_fraction(rational_value(writer->topology->rationals, number));
  const char *parts[] = {name, "=\"", *text, "\""};
  for (size_t i = 0; i < LENGTH(parts); i++)
    fputs_unlocked(parts[i], writer->out);
}

static void write_name(const char *attribute, const char *name, FILE *out) {
  if (!name)
    return;
  fputs_unlocked(attribute, out);
  write_dot_name(name, out);
}

// Takes the text over, which may be NULL.
static void write_quoted(const char *name, char *text, FILE *out) {
  if (!text)
    return;
  fputs_unlocked(", ", out);
  write_dot_name(name, out);
  fprintf(out, "=\"%s\"", text);
  free(text);
}

static void write_srlgs(const Writer *writer, const SrlgMembers *members, uint32_t member) {
  char *list = groups_text(writer->topology, members, member);
  write_name(", srlg=", list, writer->out);
  free(list);
}

static void write_switch(const Writer *writer, SwitchIndex at) {
  const Topology *topology = writer->topology;
  const Switch *node = &topology->switches.items[at];
  FILE *out = writer->out;
  fputs_unlocked("  ", out);
  write_dot_name(node->id, out);
  fputs_unlocked(is_lan(topology, at) ? " [pseudonode=true" : " [type=switch", out);
  if (strcmp(node->label, node->id) != 0 || strpbrk(node->label, "\\&")) {
    char *label = format_string("%.*s", (int)(strlen(node->label) - node->label_suffix), node->label);
    fputs_unlocked(", label=", out);
    write_dot_label(label, out);
    free(label);
  }
  if (node->level)
    fprintf(out, ", level=\"%s\"", level_name(node->level));
  if (list_has(view_list(topology->down_switches), at))
    write_number(writer, ", fail", RATIONAL_ONE);
  else if (topology->switch_fails.count)
    write_number(writer, ", fail", topology->switch_fails.items[at]);
  if (is_drained(topology, at))
    fputs_unlocked(", overload=true", out);
  write_srlgs(writer, &topology->switch_srlgs, at);
  fputs_unlocked("];\n", out);
}

typedef struct {
  const char *id;
  uint32_t port;
  const char *port_name; // may be NULL
} End;

static End switch_end(const Topology *topology, SwitchIndex at, uint32_t port) {
  return (End){topology->switches.items[at].id, port, topology_port_name(topology, at, port)};
}

static void open_edge(End source, End target, FILE *out) {
  fputs_unlocked("  ", out);
  write_dot_name(source.id, out);
  fputs_unlocked(" -> ", out);
  write_dot_name(target.id, out);
  fprintf(out, " [src_port=%u, dst_port=%u", source.port, target.port);
  write_name(", src_port_name=", source.port_name, out);
  write_name(", dst_port_name=", target.port_name, out);
}

static void write_link(const Writer *writer, SwitchIndex from, LinkIndex index) {
  const Topology *topology = writer->topology;
  const Link *link = &topology->links.items[index];
  FILE *out = writer->out;
  open_edge(switch_end(topology, from, link->from_port), switch_end(topology, link->to, link->to_port), out);
  write_number(writer, ", fail", link->fail);
  bool is_at_core = topology->switches.items[from].level == LEVEL_CORE ||
                    topology->switches.items[link->to].level == LEVEL_CORE;
  if (link->abtype || is_at_core)
    fprintf(out, ", abtype=%u", link->abtype);
  if (writer->lengths.cost)
    write_quoted(writer->lengths.cost, cost_text(topology, from, index), out);
  if (writer->lengths.length)
    write_quoted(writer->lengths.length, length_text(topology, index, writer->lengths.length_unit), out);
  char *capacity = capacity_text(topology, index);
  if (capacity)
    fprintf(out, ", capacity=\"%s\"", capacity);
  free(capacity);
  write_srlgs(writer, &topology->link_srlgs, index);
  const Bundle *bundle = bundle_of_member(topology, index);
  if (bundle) {
    write_name(", lag=", bundle->name, out);
    fprintf(out, ", min_links=%u", bundle->min_links);
  }
  fputs_unlocked("];\n", out);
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
    fputs_unlocked("  ", out);
    write_dot_name(host_name(topology, host, spare), out);
    fputs_unlocked(" [type=host];\n", out);
  }
  uint32_t *ports_used = allocate_zeroed(count, sizeof *ports_used);
  for (SwitchIndex s = 0; s < topology->switches.count; s++)
    for (uint32_t i = topology->first_host_port.items[s]; i < topology->first_host_port.items[s + 1]; i++) {
      HostPort port = topology->host_ports.items[i];
      End host = {host_name(topology, port.host, spare), ++ports_used[port.host], NULL};
      open_edge(host, switch_end(topology, s, port.port), out);
      fputs_unlocked("];\n", out);
      open_edge(switch_end(topology, s, port.port), host, out);
      fputs_unlocked("];\n", out);
    }
  free(ports_used);
}

void topology_write_dot(const Topology *topology, WrittenLengths lengths, FILE *out) {
  topology = cabling_of(topology);
  Writer writer = {topology, without_capacity(topology, lengths), out,
                   allocate_zeroed(rationals_count(topology->rationals), sizeof(char *))};
  fputs_unlocked("digraph {\n", out);
  write_switch(&writer, topology->destination); // a file's first switch is its default
  for (SwitchIndex s = 0; s < topology->switches.count; s++)
    if (s != topology->destination && !is_exit_node(topology, s))
      write_switch(&writer, s);
  write_hosts(topology, out);
  for (SwitchIndex s = 0; s < topology->switches.count; s++)
    for (LinkIndex i = topology->first_link.items[s]; i < topology->first_link.items[s + 1]; i++)
      if (exit_of_link(topology, i) == NO_EXIT)
        write_link(&writer, s, i);
  fputs_unlocked("}\n", out);
  for (Rational number = 0; number < rationals_count(topology->rationals); number++)
    free(writer.numbers[number]);
  free(writer.numbers);
}
