// main = ingress; (var up1<-1 in ... while sw!=D do hop); pt<-0
// hop  = case sw=1 then (failures; routing; crossing; arrival) else case sw=2 ...
#include "master/routing/model.h"

#include <string.h>

// The pieces that belong to one port number. Most switches use the same ones, so they are kept.
typedef struct {
  Field flag; // 0 until it is named
  uint32_t port;
  Rational fail;
  Program coin, is_up, forward, is_taken, is_taken_and_up; // DROP until made for this port and probability
} PortParts;

typedef struct {
  Programs *programs;
  const Topology *topology;
  const Scenario *scenario;
  Model model;
  Distances distances;
  Tiers tiers;
  Field seen, detour;
  bool flags_follow_ports; // else ports are too high to have a flag each, and flags count a switch's links
  VECTOR(PortParts) ports;
  Program *enter_switch, enter_port[HIGHEST_DEGREE + 1];
  Handles parts;
  SwitchIndex here;
} Builder;

static Field named_field(const Builder *builder, const char *name) {
  return field_named(builder->programs->fields, name, strlen(name));
}

static Rational failure_of(const Builder *builder, uint32_t link) {
  return link_failure(builder->topology, builder->scenario, builder->here, link);
}

static uint32_t flag_number(const Builder *builder, uint32_t link) {
  return builder->flags_follow_ports ? builder->topology->links.items[link].from_port
                                     : link - builder->topology->first_link.items[builder->here] + 1;
}

// Names the flags in rising order, which is the order in which they are drawn.
static void name_flags(Builder *builder) {
  builder->flags_follow_ports = true;
  FOR_EACH (link, builder->topology->links)
    builder->flags_follow_ports &= link->from_port <= HIGHEST_DEGREE;
  for (builder->here = 0; builder->here < builder->topology->switches.count; builder->here++)
    FOR_EACH_LINK (link, builder->topology, builder->here) {
      while (builder->ports.count <= flag_number(builder, link))
        PUSH(builder->ports, {0});
      builder->ports.items[flag_number(builder, link)].flag |= failure_of(builder, link) != RATIONAL_ZERO;
    }
  for (size_t number = 0; number < builder->ports.count; number++)
    if (builder->ports.items[number].flag) {
      char *name = format_string("up%zu", number);
      builder->ports.items[number].flag = named_field(builder, name);
      free(name);
    }
}

static Program make_failure_counter(Builder *builder) {
  builder->parts.count = 0;
  for (uint32_t seen = 0; seen + 1 < builder->scenario->max_failures; seen++) {
    PUSH(builder->parts, program_test(builder->programs, builder->seen, seen));
    PUSH(builder->parts, program_assign(builder->programs, builder->seen, seen + 1));
  }
  PUSH(builder->parts, program_assign(builder->programs, builder->seen, builder->scenario->max_failures));
  return program_case(builder->programs, builder->parts.items, builder->parts.count);
}

static Program make_coin(const Builder *builder, Field flag, Rational fail) {
  Programs *programs = builder->programs;
  Rational chance = rational_intern(programs->rationals, rational_value(builder->topology->rationals, fail));
  Program up = program_assign(programs, flag, 1);
  Program down = program_assign(programs, flag, 0);
  if (builder->model.count_failure == SKIP)
    return program_flip(programs, down, chance, up);
  Program draw =
      program_flip(programs, program_then(programs, down, builder->model.count_failure), chance, up);
  return program_if(programs, program_test(programs, builder->seen, builder->scenario->max_failures), up,
                    draw);
}

static const PortParts *parts_of(Builder *builder, uint32_t link) {
  Programs *programs = builder->programs;
  PortParts *parts = &builder->ports.items[flag_number(builder, link)];
  uint32_t port = builder->topology->links.items[link].from_port;
  Rational fail = failure_of(builder, link);
  if (parts->forward == DROP || parts->port != port) {
    parts->port = port;
    parts->forward = program_assign(programs, PORT_FIELD, port);
    parts->is_taken = program_test(programs, PORT_FIELD, port);
    parts->is_up = parts->flag ? program_test(programs, parts->flag, 1) : SKIP;
    parts->is_taken_and_up =
        parts->flag ? program_then(programs, parts->is_taken, parts->is_up) : parts->is_taken;
  }
  if (fail != RATIONAL_ZERO && fail != parts->fail) {
    parts->fail = fail;
    parts->coin = make_coin(builder, parts->flag, fail);
  }
  return parts;
}

static Program joined(Programs *programs, Program first, Program second) {
  if (first == SKIP || second == SKIP)
    return first == SKIP ? second : first;
  return program_then(programs, first, second);
}

static Program make_failures(Builder *builder) {
  builder->parts.count = 0;
  FOR_EACH_LINK (link, builder->topology, builder->here)
    if (failure_of(builder, link) != RATIONAL_ZERO)
      PUSH(builder->parts, parts_of(builder, link)->coin);
  return program_sequence(builder->programs, builder->parts.items, builder->parts.count);
}

static Program make_tier(Builder *builder, const Choice *first, const Choice *end, Program otherwise) {
  Programs *programs = builder->programs;
  builder->parts.count = 0;
  for (const Choice *choice = first; choice < end; choice++) {
    const PortParts *port = parts_of(builder, choice->link);
    Program is_allowed = choice->never_backwards ? program_not(programs, port->is_taken) : SKIP;
    PUSH(builder->parts, joined(programs, is_allowed,
                                failure_of(builder, choice->link) == RATIONAL_ZERO ? SKIP : port->is_up));
    PUSH(builder->parts, joined(programs, port->forward,
                                choice->sets_detour ? program_assign(programs, builder->detour, 1) : SKIP));
  }
  if (builder->parts.count == 2 && builder->parts.items[0] == SKIP)
    return builder->parts.items[1];
  PUSH(builder->parts, otherwise);
  return program_pick(programs, builder->parts.items, builder->parts.count);
}

static Program make_tiers(Builder *builder, bool is_flagged) {
  find_tiers(builder->scenario->scheme, (Junction){&builder->distances, builder->here, is_flagged},
             &builder->tiers);
  const Choice *choices = builder->tiers.choices.items;
  Program routing = DROP;
  for (size_t end = builder->tiers.choices.count, first = end; end; end = first) {
    while (first && choices[first - 1].tier == choices[end - 1].tier)
      first--;
    routing = make_tier(builder, choices + first, choices + end, routing);
  }
  return joined(builder->programs,
                builder->tiers.clears_detour ? program_assign(builder->programs, builder->detour, 0) : SKIP,
                routing);
}

static Program make_routing(Builder *builder) {
  Program plain = make_tiers(builder, false);
  Program flagged = builder->scenario->scheme->uses_detour ? make_tiers(builder, true) : plain;
  return flagged == plain ? plain
                          : program_if(builder->programs, program_test(builder->programs, builder->detour, 1),
                                       flagged, plain);
}

static Program kept_assignment(const Builder *builder, Program *kept, Field field, Value value) {
  return *kept != DROP ? *kept : (*kept = program_assign(builder->programs, field, value));
}

static Program make_crossing(Builder *builder) {
  builder->parts.count = 0;
  FOR_EACH_LINK (link, builder->topology, builder->here) {
    SwitchIndex next = builder->topology->links.items[link].to;
    const PortParts *port = parts_of(builder, link);
    PUSH(builder->parts, failure_of(builder, link) == RATIONAL_ZERO ? port->is_taken : port->is_taken_and_up);
    PUSH(builder->parts,
         kept_assignment(builder, &builder->enter_switch[next], SWITCH_FIELD, switch_number(next)));
  }
  PUSH(builder->parts, DROP);
  return program_case(builder->programs, builder->parts.items, builder->parts.count);
}

// Apart from the crossing, so that no link needs a program node of its own, and so that this costs nothing
// where no switch looks at the port that a packet came in on.
static Program make_arrival(Builder *builder) {
  bool ports_differ = false;
  builder->parts.count = 0;
  FOR_EACH_LINK (link, builder->topology, builder->here) {
    uint32_t port = builder->topology->links.items[link].to_port;
    Program unkept = DROP;
    PUSH(builder->parts, parts_of(builder, link)->is_taken);
    PUSH(builder->parts,
         kept_assignment(builder, port <= HIGHEST_DEGREE ? &builder->enter_port[port] : &unkept, PORT_FIELD,
                         port));
    ports_differ |= LAST(builder->parts) != builder->parts.items[1];
  }
  if (!ports_differ)
    return builder->parts.count ? builder->parts.items[1] : SKIP;
  PUSH(builder->parts, SKIP);
  return program_case(builder->programs, builder->parts.items, builder->parts.count);
}

static void list_once(Handles *list, Program program) {
  if (!list->count || LAST(*list) != program)
    PUSH(*list, program);
}

static Program make_switch(Builder *builder) {
  Program parts[] = {make_failures(builder), SKIP, SKIP, SKIP};
  parts[1] = make_routing(builder);
  parts[2] = make_crossing(builder);
  parts[3] = make_arrival(builder);
  list_once(&builder->model.failures, parts[0]);
  list_once(&builder->model.routings, parts[1]);
  bool never_fails = parts[0] == SKIP;
  return program_sequence(builder->programs, parts + never_fails, LENGTH(parts) - never_fails);
}

static Program make_hop(Builder *builder) {
  Handles arms = {0};
  for (builder->here = 0; builder->here < builder->topology->switches.count; builder->here++)
    if (builder->here != builder->scenario->destination) {
      PUSH(arms, program_test(builder->programs, SWITCH_FIELD, switch_number(builder->here)));
      PUSH(arms, make_switch(builder));
    }
  PUSH(arms, DROP);
  Program hop = program_case(builder->programs, arms.items, arms.count);
  RELEASE(arms);
  return hop;
}

static Program with_local_fields(const Builder *builder, Program body) {
  for (size_t number = builder->ports.count; number--;)
    if (builder->ports.items[number].flag)
      body = program_var(builder->programs, builder->ports.items[number].flag, 1, body);
  if (builder->scenario->scheme->uses_detour)
    body = program_var(builder->programs, builder->detour, 0, body);
  return builder->model.count_failure == SKIP ? body : program_var(builder->programs, builder->seen, 0, body);
}

Model build_model(Programs *programs, const Topology *topology, const Scenario *scenario) {
  Builder builder = {.programs = programs,
                     .topology = topology,
                     .scenario = scenario,
                     .distances = distances_to(topology, scenario->destination),
                     .enter_switch = allocate_zeroed(topology->switches.count, sizeof(Program))};
  named_field(&builder, "sw");
  named_field(&builder, "pt");
  builder.seen = named_field(&builder, "seen");
  builder.detour = named_field(&builder, "detour");
  name_flags(&builder);
  interner_expect(&programs->nodes, 4 * topology->switches.count);

  Model *model = &builder.model;
  bool counts = scenario->max_failures && scenario->max_failures != NO_BOUND;
  model->count_failure = counts ? make_failure_counter(&builder) : SKIP;
  model->unreachable_count = builder.distances.unreachable_count;
  model->ingress = ingress_predicate(programs, topology, scenario->destination);
  model->hop = make_hop(&builder);
  Value destination = switch_number(scenario->destination);
  Program loop = program_while(
      programs, program_not(programs, program_test(programs, SWITCH_FIELD, destination)), model->hop);
  Program parts[] = {model->ingress, with_local_fields(&builder, loop), SKIP};
  parts[2] = program_assign(programs, PORT_FIELD, 0);
  model->main = program_sequence(programs, parts, LENGTH(parts));
  parts[1] = program_assign(programs, SWITCH_FIELD, destination);
  model->teleport = program_sequence(programs, parts, LENGTH(parts));

  distances_release(&builder.distances);
  RELEASE(builder.tiers.choices);
  RELEASE(builder.ports);
  RELEASE(builder.parts);
  free(builder.enter_switch);
  return builder.model;
}

void model_release(Model *model) {
  RELEASE(model->failures);
  RELEASE(model->routings);
}
