// main = ingress; (var up1<-1 in ... while sw!=D do hop); pt<-0
// hop  = case sw=1 then (port choice; next switch; arrival port) else case sw=2 ...
//
// The wiring is two tables for each switch. So no link needs a program node of its own, and the second table
// costs nothing where no switch looks at the port that a packet came in on.
#include "common/routing/model.h"

#include <string.h>

typedef struct {
  Atoms atoms;
  Programs *programs;
  const Topology *topology;
  const Scheme *scheme;
  Program *switch_assignments;
  Handles parts;
} Wiring;

static Program make_next_switch(Wiring *wiring, const Link *first, const Link *end) {
  Program *part = RESERVE(wiring->parts, 2 * (size_t)(end - first) + 1);
  for (const Link *link = first; link < end; link++) {
    *part++ = port_is(&wiring->atoms, link->from_port);
    *part++ = wiring->switch_assignments[link->to];
  }
  *part++ = DROP;
  return program_case(wiring->programs, wiring->parts.items, (size_t)(part - wiring->parts.items));
}

// A case for the links that differ from the last one.
static Program make_arrival_port(Wiring *wiring, const Link *first, const Link *end) {
  Program *part = RESERVE(wiring->parts, 2 * (size_t)(end - first) + 1);
  for (const Link *link = first; link < end; link++)
    if (link->to_port != end[-1].to_port) {
      *part++ = port_is(&wiring->atoms, link->from_port);
      *part++ = set_port(&wiring->atoms, arrival_port(wiring->topology, wiring->scheme, link));
    }
  *part++ = set_port(&wiring->atoms, arrival_port(wiring->topology, wiring->scheme, end - 1));
  return program_case(wiring->programs, wiring->parts.items, (size_t)(part - wiring->parts.items));
}

static Program make_switch(Wiring *wiring, PortChooser *chooser, SwitchIndex here) {
  const uint32_t *starts = wiring->topology->first_link.items;
  if (starts[here] == starts[here + 1])
    return DROP;
  const Link *first = wiring->topology->links.items + starts[here];
  const Link *end = wiring->topology->links.items + starts[here + 1];
  Program parts[3] = {port_choice_at(chooser, here)};
  parts[1] = make_next_switch(wiring, first, end);
  parts[2] = make_arrival_port(wiring, first, end);
  return program_sequence(wiring->programs, parts, LENGTH(parts));
}

static Program make_hop(Wiring *wiring, PortChooser *chooser, SwitchSet destination) {
  size_t count = wiring->topology->switches.count;
  for (SwitchIndex here = 0; here < count; here++)
    wiring->switch_assignments[here] = program_assign(wiring->programs, SWITCH_FIELD, switch_number(here));
  Program *arms = allocate(2 * count, sizeof *arms);
  Program *part = arms;
  for (SwitchIndex here = 0; here < count; here++)
    if (!has_switch(destination, here)) {
      *part++ = program_test(wiring->programs, SWITCH_FIELD, switch_number(here));
      *part++ = make_switch(wiring, chooser, here);
    }
  *part++ = DROP;
  Program hop = program_case(wiring->programs, arms, (size_t)(part - arms));
  free(arms);
  return hop;
}

// `ingress; middle; pt<-0`
static Program journey(Programs *programs, Program ingress, Program middle) {
  Program parts[] = {ingress, middle, program_assign(programs, PORT_FIELD, 0)};
  return program_sequence(programs, parts, LENGTH(parts));
}

static Program is_at_any(Wiring *wiring, SwitchSet switches) {
  wiring->parts.count = 0;
  FOR_EACH (at, switches)
    PUSH(wiring->parts, program_test(wiring->programs, SWITCH_FIELD, switch_number(*at)));
  return program_or(wiring->programs, wiring->parts.items, wiring->parts.count);
}

Model build_model(Programs *programs, const RoutingGraph *graph, const ModelParameters *parameters) {
  const Topology *topology = graph->topology;
  SwitchSet destination = parameters->traffic.to;
  static const char *const names[] = {"sw", "pt", "seen", "detour"};
  for (size_t i = 0; i < LENGTH(names); i++)
    field_named(programs->fields, names[i], strlen(names[i]));
  programs_expect(programs, 4 * topology->switches.count);
  Wiring wiring = {{.programs = programs},
                   programs,
                   topology,
                   parameters->scheme,
                   .switch_assignments = allocate(topology->switches.count, sizeof(Program))};
  Distances distances = distances_to(graph, destination);
  Model model = {.unreachable_count = distances.unreachable_count};
  PortChooser *chooser = port_chooser_new(&wiring.atoms, &distances, parameters, &model.choices);
  model.ingress = ingress_predicate(programs, topology, parameters->traffic);
  model.hop = make_hop(&wiring, chooser, destination);
  Program is_away = program_not(programs, is_at_any(&wiring, destination));
  Program trip = with_local_fields(chooser, program_while(programs, is_away, model.hop));
  // Under anycast, one delivery is as good as another, so all end as the same packet.
  Program arrive = wiring.switch_assignments[destination.items[0]];
  model.main =
      journey(programs, model.ingress, destination.count > 1 ? program_then(programs, trip, arrive) : trip);
  model.teleport = journey(programs, model.ingress, arrive);
  port_chooser_free(chooser);
  distances_release(&distances);
  free(wiring.switch_assignments);
  RELEASE(wiring.parts);
  return model;
}

void model_release(Model *model) { RELEASE(model->choices.distinct); }
