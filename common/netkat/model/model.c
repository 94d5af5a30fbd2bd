// main = ingress; (var up1<-1 in ... while sw!=D do hop); pt<-0
// hop  = case sw=1 then (port choice; next switch; arrival port) else case sw=2 ...
//
// The wiring is two tables for each switch. So no link needs a program node of its own, and the second table
// costs nothing where no switch looks at the port that a packet came in on.
#include "common/netkat/model/model.h"

#include "common/netkat/model/atoms.h"
#include "common/netkat/model/ingress_packets.h"

typedef struct {
  Atoms atoms;
  Programs *programs;
  const Topology *topology;
  const Scheme *scheme;
  Program *switch_assignments;
  Handles parts;
} Wiring;

// Switches with the same ports, probabilities and tiers share one port choice.
typedef struct {
  const Topology *topology;
  const ModelParameters *parameters;
  PortChooser chooser;
  Routes routes;
  bool flags_follow_ports; // else ports are too high to have a flag each, and flags count a switch's links
  Handles flags;           // by number: its field, or 0 if no link with this number can fail
  Forwarding forwarding;
  VECTOR(LinkName) links;
  Handles arrival_ports;
  Interner keys; // in the order of `choices`
  PortChoices *choices;
} Switches;

static Field *flag_of(const Switches *switches, SwitchIndex at, LinkIndex link) {
  const Topology *topology = switches->topology;
  return &switches->flags.items[switches->flags_follow_ports ? topology->links.items[link].from_port
                                                             : link - topology->first_link.items[at] + 1];
}

// In rising order, which is the order in which they are drawn.
static void name_flags(Switches *switches) {
  const Topology *topology = switches->topology;
  uint32_t highest_port = 0;
  FOR_EACH (link, topology->links)
    highest_port = link->from_port > highest_port ? link->from_port : highest_port;
  switches->flags_follow_ports = highest_port <= HIGHEST_DEGREE;
  while (switches->flags.count <= highest_port && switches->flags.count <= HIGHEST_DEGREE)
    PUSH(switches->flags, 0);
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    FOR_EACH_LINK (link, topology, at)
      if (link_failure(topology, switches->parameters, at, link) != RATIONAL_ZERO)
        *flag_of(switches, at, link) = NO_FIELD;
  for (uint32_t number = 0; number < switches->flags.count; number++)
    if (switches->flags.items[number])
      switches->flags.items[number] = link_flag(switches->chooser.programs, number);
}

static Program port_choice_at(Switches *switches, SwitchIndex here) {
  const PortChooser *chooser = &switches->chooser;
  const RoutingGraph *graph = switches->routes.graph;
  const Link *links = switches->topology->links.items;
  Forwarding *forwarding = &switches->forwarding;
  find_forwarding(forwarding, &switches->routes, switches->parameters, here, EVERY_LINK);
  FOR_EACH (link, forwarding->links)
    PUSH(forwarding->key, links[*link].from_port);
  switches->arrival_ports.count = switches->links.count = 0;
  for (size_t i = 0; i < forwarding->arrival_count; i++) {
    Arrival arrival = graph->arrivals[graph->first_arrival[here] + forwarding->by_arrival.items[i].arrival];
    PUSH(switches->arrival_ports,
         arrival_port(switches->topology, switches->parameters->scheme, &links[arrival.link]));
    PUSH(forwarding->key, LAST(switches->arrival_ports));
  }
  uint32_t number = intern(&switches->keys, forwarding->key.items, forwarding->key.count * sizeof(uint32_t));
  if (number == switches->choices->distinct.count) {
    for (size_t slot = 0; slot < forwarding->links.count; slot++) {
      LinkIndex link = forwarding->links.items[slot];
      PUSH(switches->links, {links[link].from_port, *flag_of(switches, here, link),
                             in_programs(chooser, forwarding->fails.items[slot])});
    }
    PUSH(switches->choices->distinct,
         make_port_choice(chooser, forwarding, switches->links.items, switches->arrival_ports.items));
  }
  return switches->choices->distinct.items[number].whole;
}

// `body` inside a `var` for each flag and counter that port choices use.
static Program with_local_fields(const Switches *switches, Program body) {
  Programs *programs = switches->chooser.programs;
  for (size_t number = switches->flags.count; number--;)
    if (switches->flags.items[number])
      body = program_var(programs, switches->flags.items[number], 1, body);
  if (switches->parameters->scheme->uses_detour)
    body = program_var(programs, DETOUR_FIELD, 0, body);
  return switches->chooser.count_failure == SKIP ? body : program_var(programs, SEEN_FIELD, 0, body);
}

static void switches_release(Switches *switches) {
  routes_release(&switches->routes);
  RELEASE(switches->flags);
  forwarding_release(&switches->forwarding);
  RELEASE(switches->links);
  RELEASE(switches->arrival_ports);
  interner_release(&switches->keys);
}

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

static Program make_switch(Wiring *wiring, Switches *switches, SwitchIndex here) {
  const uint32_t *starts = wiring->topology->first_link.items;
  if (starts[here] == starts[here + 1])
    return DROP;
  const Link *first = wiring->topology->links.items + starts[here];
  const Link *end = wiring->topology->links.items + starts[here + 1];
  Program parts[3] = {port_choice_at(switches, here)};
  parts[1] = make_next_switch(wiring, first, end);
  parts[2] = make_arrival_port(wiring, first, end);
  return program_sequence(wiring->programs, parts, LENGTH(parts));
}

static Program make_hop(Wiring *wiring, Switches *switches, SwitchSet destination) {
  size_t count = wiring->topology->switches.count;
  for (SwitchIndex here = 0; here < count; here++)
    wiring->switch_assignments[here] = program_assign(wiring->programs, SWITCH_FIELD, switch_number(here));
  Program *arms = allocate(2 * count, sizeof *arms);
  Program *part = arms;
  for (SwitchIndex here = 0; here < count; here++)
    if (!list_has(destination, here)) {
      *part++ = program_test(wiring->programs, SWITCH_FIELD, switch_number(here));
      *part++ = make_switch(wiring, switches, here);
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
  programs_expect(programs, 4 * topology->switches.count);
  Wiring wiring = {{.programs = programs},
                   programs,
                   topology,
                   parameters->scheme,
                   .switch_assignments = allocate(topology->switches.count, sizeof(Program))};
  Switches switches = {topology, parameters,
                       .chooser = port_chooser(programs, topology->rationals, parameters->max_failures)};
  find_scheme_routes(&switches.routes, graph, parameters->scheme, destination, parameters->traffic.prefix);
  Model model = {.choices.count_failure = switches.chooser.count_failure,
                 .unreachable_count = switches.routes.unreachable_count};
  switches.choices = &model.choices;
  name_flags(&switches);
  model.ingress = ingress_predicate(programs, topology, parameters->traffic);
  model.hop = make_hop(&wiring, &switches, destination);
  Program is_away = program_not(programs, is_at_any(&wiring, destination));
  Program trip = with_local_fields(&switches, program_while(programs, is_away, model.hop));
  // Under anycast, one delivery is as good as another, so all end as the same packet.
  Program arrive = wiring.switch_assignments[destination.items[0]];
  model.main =
      journey(programs, model.ingress, destination.count > 1 ? program_then(programs, trip, arrive) : trip);
  model.teleport = journey(programs, model.ingress, arrive);
  switches_release(&switches);
  free(wiring.switch_assignments);
  RELEASE(wiring.parts);
  return model;
}

void model_release(Model *model) { RELEASE(model->choices.distinct); }
