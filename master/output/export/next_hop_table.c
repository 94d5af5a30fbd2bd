#include "master/output/export/next_hop_table.h"

#include "common/base/numeral.h"
#include "common/routing/bgp/bgp_routes.h"
#include "master/output/export/name_cells.h"
#include "master/output/report/number_text.h"
#include "master/output/report/study_report.h"

#include <string.h>

typedef struct {
  const Study *study;
  const Topology *topology;
  const Scheme *scheme;
  FILE *out;
  Error *error;
  const char **cells; // by switch: its name, ready to be written
  bool has_ports;     // the column, which only parallel links need
  Routes routes;
  char *prefix;  // the name of theirs
  bool *is_used; // by link: some packet may take it; NULL where that makes no difference
  Tiers plain, special, other;
} TableWriter;

static bool has_parallel_links(const RoutingGraph *graph) {
  for (SwitchIndex at = 0; at < graph->topology->switches.count; at++)
    for (uint32_t i = graph->first_arrival[at] + 1; i < graph->first_arrival[at + 1]; i++)
      if (graph->arrivals[i].from == graph->arrivals[i - 1].from)
        return true;
  return false;
}

static void write_name(const TableWriter *writer, SwitchIndex at) {
  if (at != NO_SWITCH)
    fputs_unlocked(writer->cells[at], writer->out);
  putc_unlocked(',', writer->out);
}

static void write_weight(const TableWriter *writer, Rational weight) {
  char *text =
      weight == RATIONAL_ONE ? NULL : format_fraction(rational_value(writer->topology->rationals, weight));
  putc_unlocked(',', writer->out);
  fputs_unlocked(text ? text : "1", writer->out);
  free(text);
}

static void write_port(const TableWriter *writer, SwitchIndex here, LinkIndex index) {
  const Link *link = &writer->topology->links.items[index];
  putc_unlocked(',', writer->out);
  if (links_between(writer->study->graph, here, link->to).count == 1)
    return;
  const Topology *topology = writer->topology;
  uint32_t port = crosses_lan(topology, index)
                      ? topology->cabling->links.items[*members_of(topology, &index).items].from_port
                      : link->from_port;
  const char *name = topology_port_name(topology, here, port);
  write_name_cell(name ? name : count_text(port).text, writer->out);
}

static void write_exit(const TableWriter *writer, SwitchIndex here) {
  putc_unlocked(',', writer->out);
  if (are_external(&writer->routes))
    write_name_cell(exit_name(writer->topology->cabling, chosen_route(&writer->routes, here)->exit),
                    writer->out);
}

// Under anycast the rows have no destination.
static void write_rows(const TableWriter *writer, SwitchIndex here, SwitchIndex from, const Tiers *tiers) {
  SwitchSet destination = writer->routes.destination;
  uint32_t prefix = writer->routes.prefix;
  FOR_EACH (choice, tiers->choices) {
    const Link *link = &writer->topology->links.items[choice->link];
    write_name(writer, here);
    if (prefix)
      write_name_cell(writer->prefix, writer->out);
    write_name(writer, destination.count == 1 && !prefix ? destination.items[0] : NO_SWITCH);
    write_name(writer, from);
    write_name(writer, link->to);
    fputs_unlocked(count_text(choice->tier + 1).text, writer->out);
    write_weight(writer, choice->weight);
    if (writer->has_ports)
      write_port(writer, here, choice->link);
    if (writer->topology->bgp)
      write_exit(writer, here);
    putc_unlocked('\n', writer->out);
  }
}

static void find_tiers_after(TableWriter *writer, SwitchIndex here, Arrival arrival, Tiers *tiers) {
  find_tiers(writer->scheme, (Junction){&writer->routes, here, arrival.from, false}, tiers);
  size_t kept = 0;
  FOR_EACH (choice, tiers->choices)
    if (is_open_to(writer->topology, choice, writer->topology->links.items[arrival.link].to_port))
      tiers->choices.items[kept++] = *choice;
  tiers->choices.count = kept;
}

static bool are_alike(const Tiers *a, const Tiers *b) {
  for (size_t i = 0; i < a->choices.count && i < b->choices.count; i++) {
    const Choice *left = &a->choices.items[i];
    const Choice *right = &b->choices.items[i];
    if (left->link != right->link || left->tier != right->tier || left->weight != right->weight)
      return false;
  }
  return a->choices.count == b->choices.count;
}

static bool cannot_hold(const TableWriter *writer, SwitchIndex here, const char *reason) {
  return bad_input(writer->error, "a next-hop table cannot hold the scheme %s on this network: at '%s', %s",
                   writer->scheme->name, writer->topology->switches.items[here].label, reason);
}

typedef enum { FIND_DROPS, WRITE_EXCEPTIONS, WRITE_ALL } Pass;

// Goes through the neighbours that send packets here. Sets `drops` if those of one have no port to take.
static bool visit_neighbours(TableWriter *writer, SwitchIndex here, Pass pass, bool *drops) {
  SwitchIndex previous = NO_SWITCH;
  FOR_EACH_ARRIVAL (arrival, writer->study->graph, here) {
    if (writer->is_used && !writer->is_used[arrival->link])
      continue;
    bool is_parallel = arrival->from == previous;
    previous = arrival->from;
    find_tiers_after(writer, here, *arrival, is_parallel ? &writer->other : &writer->special);
    if (is_parallel && !are_alike(&writer->special, &writer->other))
      return cannot_hold(writer, here, "it tells parallel links from one neighbour apart");
    *drops |= !writer->special.choices.count && writer->plain.choices.count;
    if (!is_parallel &&
        (pass == WRITE_ALL || (pass == WRITE_EXCEPTIONS && !are_alike(&writer->special, &writer->plain))))
      write_rows(writer, here, arrival->from, &writer->special);
  }
  return true;
}

// No row says "drop". Where one neighbour's packets are dropped, each of the others gets rows of its own.
static bool write_switch(TableWriter *writer, SwitchIndex here, Traffic traffic) {
  find_tiers(writer->scheme, (Junction){&writer->routes, here, NO_SWITCH, false}, &writer->plain);
  bool depends_on_arrival = writer->scheme->needs_levels || writer->scheme->uses_came_from;
  bool drops = false;
  if (depends_on_arrival && !visit_neighbours(writer, here, FIND_DROPS, &drops))
    return false;
  if (drops && ingress_count(writer->topology, traffic, here))
    return cannot_hold(writer, here, "it drops one neighbour's packets, and forwards those that enter there");
  if (!drops)
    write_rows(writer, here, NO_SWITCH, &writer->plain);
  return !depends_on_arrival || visit_neighbours(writer, here, drops ? WRITE_ALL : WRITE_EXCEPTIONS, &drops);
}

static void find_used_links(TableWriter *writer) {
  memset(writer->is_used, 0, writer->topology->links.count * sizeof *writer->is_used);
  for (SwitchIndex at = 0; at < writer->topology->switches.count; at++) {
    find_tiers(writer->scheme, (Junction){&writer->routes, at, NO_SWITCH, false}, &writer->plain);
    FOR_EACH (choice, writer->plain.choices)
      writer->is_used[choice->link] = !list_has(writer->routes.destination, at);
  }
}

static bool write_destination(TableWriter *writer, Traffic traffic) {
  find_scheme_routes(&writer->routes, writer->study->graph, writer->scheme, traffic.to, traffic.prefix);
  free(writer->prefix);
  writer->prefix = labels_of(writer->topology, (SwitchSet){0}, traffic.prefix);
  if (writer->is_used)
    find_used_links(writer);
  for (SwitchIndex at = 0; at < writer->topology->switches.count; at++)
    if (!is_destination(&writer->routes, at) && !write_switch(writer, at, traffic))
      return false;
  return true;
}

bool write_table(const Study *study, NetworkInput *network, FILE *out, Error *error) {
  const Topology *topology = study->topology;
  const Scheme *scheme = study->schemes.items[0];
  if (scheme->uses_detour)
    return bad_input(error, "a next-hop table cannot hold the scheme %s, which marks packets", scheme->name);
  Arena arena = {0};
  TableWriter writer = {study,
                        topology,
                        scheme,
                        out,
                        error,
                        switch_cells(network, &arena, error),
                        has_parallel_links(study->graph),
                        .is_used =
                            scheme->needs_levels ? allocate(topology->links.count, sizeof(bool)) : NULL};
  bool done = writer.cells;
  fprintf(out, "switch,destination,arrives_from,next_hop,tier,weight%s%s\n", writer.has_ports ? ",port" : "",
          topology->bgp ? ",exit" : "");
  for (size_t task = 0; task < study_size(study) && done; task++)
    done = write_destination(&writer, study_parameters(study, task).traffic);
  arena_release(&arena);
  free(writer.is_used);
  free(writer.prefix);
  routes_release(&writer.routes);
  RELEASE(writer.plain.choices);
  RELEASE(writer.special.choices);
  RELEASE(writer.other.choices);
  return done;
}
