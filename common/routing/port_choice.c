#include "common/routing/port_choice.h"

#include <string.h>

typedef struct {
  Field field; // 0 if no link with this number can fail
  Program up, down, is_up;
} LinkFlag;

// The tiers of the packets that come in on one port, where a table treats them differently.
typedef struct {
  uint32_t port;
  Tiers tiers;
} ArrivalTiers;

struct PortChooser {
  Atoms *atoms;
  Programs *programs;
  const Topology *topology;
  Distances *distances;
  const ModelParameters *parameters;
  PortChoices *choices;
  bool flags_follow_ports; // else ports are too high to have a flag each, and flags count a switch's links
  VECTOR(LinkFlag) flags;
  SwitchIndex here;
  Tiers plain, flagged;
  VECTOR(ArrivalTiers) by_arrival; // the first `arrival_count` are those of this switch
  size_t arrival_count;
  Interner signatures; // in the order of `choices`
  Handles parts, weights;
};

static Rational failure_of(const PortChooser *chooser, uint32_t link) {
  return link_failure(chooser->topology, chooser->parameters, chooser->here, link);
}

static uint32_t position_of(const PortChooser *chooser, uint32_t link) {
  return link - chooser->topology->first_link.items[chooser->here];
}

static uint32_t port_of(const PortChooser *chooser, uint32_t link) {
  return chooser->topology->links.items[link].from_port;
}

static LinkFlag *flag_of(const PortChooser *chooser, uint32_t link) {
  return &chooser->flags
              .items[chooser->flags_follow_ports ? port_of(chooser, link) : position_of(chooser, link) + 1];
}

static void find_flags_in_use(PortChooser *chooser) {
  uint32_t highest_port = 0;
  FOR_EACH (link, chooser->topology->links)
    highest_port = link->from_port > highest_port ? link->from_port : highest_port;
  chooser->flags_follow_ports = highest_port <= HIGHEST_DEGREE;
  while (chooser->flags.count <= highest_port && chooser->flags.count <= HIGHEST_DEGREE)
    PUSH(chooser->flags, {0});
  for (chooser->here = 0; chooser->here < chooser->topology->switches.count; chooser->here++)
    FOR_EACH_LINK (link, chooser->topology, chooser->here)
      if (failure_of(chooser, link) != RATIONAL_ZERO)
        flag_of(chooser, link)->field = NO_FIELD;
}

// In rising order, which is the order in which they are drawn.
static void name_flags(PortChooser *chooser) {
  Programs *programs = chooser->programs;
  for (size_t number = 0; number < chooser->flags.count; number++) {
    if (!chooser->flags.items[number].field)
      continue;
    char *name = format_string("up%zu", number);
    LinkFlag flag = {.field = field_named(programs->fields, name, strlen(name))};
    flag.up = program_assign(programs, flag.field, 1);
    flag.down = program_assign(programs, flag.field, 0);
    if (chooser->choices->count_failure != SKIP)
      flag.down = program_then(programs, flag.down, chooser->choices->count_failure);
    flag.is_up = program_test(programs, flag.field, 1);
    chooser->flags.items[number] = flag;
    free(name);
  }
}

static Program make_failure_counter(PortChooser *chooser) {
  uint32_t bound = chooser->parameters->max_failures;
  if (!bound || bound == NO_BOUND)
    return SKIP;
  for (uint32_t seen = 0; seen + 1 < bound; seen++) {
    PUSH(chooser->parts, program_test(chooser->programs, SEEN_FIELD, seen));
    PUSH(chooser->parts, program_assign(chooser->programs, SEEN_FIELD, seen + 1));
  }
  PUSH(chooser->parts, program_assign(chooser->programs, SEEN_FIELD, bound));
  return program_case(chooser->programs, chooser->parts.items, chooser->parts.count);
}

PortChooser *port_chooser_new(Atoms *atoms, Distances *distances, const ModelParameters *parameters,
                              PortChoices *choices) {
  PortChooser *chooser = allocate(1, sizeof *chooser);
  *chooser =
      (PortChooser){atoms, atoms->programs, distances->topology, distances, parameters, .choices = choices};
  choices->count_failure = make_failure_counter(chooser);
  find_flags_in_use(chooser);
  name_flags(chooser);
  return chooser;
}

void port_chooser_free(PortChooser *chooser) {
  RELEASE(chooser->flags);
  RELEASE(chooser->plain.choices);
  RELEASE(chooser->flagged.choices);
  FOR_EACH (arrival, chooser->by_arrival)
    RELEASE(arrival->tiers.choices);
  RELEASE(chooser->by_arrival);
  RELEASE(chooser->parts);
  RELEASE(chooser->weights);
  interner_release(&chooser->signatures);
  free(chooser);
}

static Rational in_programs(const PortChooser *chooser, Rational number) {
  return number == RATIONAL_ONE ? number
                                : rational_intern(chooser->programs->rationals,
                                                  rational_value(chooser->topology->rationals, number));
}

static Program make_coin(const PortChooser *chooser, const LinkFlag *flag, Rational fail) {
  Programs *programs = chooser->programs;
  Program draw = program_flip(programs, flag->down, in_programs(chooser, fail), flag->up);
  if (chooser->choices->count_failure == SKIP)
    return draw;
  return program_if(programs, program_test(programs, SEEN_FIELD, chooser->parameters->max_failures), flag->up,
                    draw);
}

static Program make_failures(PortChooser *chooser) {
  chooser->parts.count = 0;
  FOR_EACH_LINK (link, chooser->topology, chooser->here)
    if (failure_of(chooser, link) != RATIONAL_ZERO)
      PUSH(chooser->parts, make_coin(chooser, flag_of(chooser, link), failure_of(chooser, link)));
  return program_sequence(chooser->programs, chooser->parts.items, chooser->parts.count);
}

static Program make_tier(PortChooser *chooser, const Choice *first, const Choice *end, Program otherwise) {
  Programs *programs = chooser->programs;
  chooser->parts.count = chooser->weights.count = 0;
  for (const Choice *choice = first; choice < end; choice++) {
    PUSH(chooser->weights, in_programs(chooser, choice->weight));
    uint32_t port = port_of(chooser, choice->link);
    Program guard[] = {
        choice->never_backwards ? program_not(programs, port_is(chooser->atoms, port)) : SKIP,
        failure_of(chooser, choice->link) == RATIONAL_ZERO ? SKIP : flag_of(chooser, choice->link)->is_up};
    PUSH(chooser->parts, sequence_of(programs, guard, LENGTH(guard)));
    Program body = set_port(chooser->atoms, port);
    PUSH(chooser->parts, choice->sets_detour
                             ? program_then(programs, body, program_assign(programs, DETOUR_FIELD, 1))
                             : body);
  }
  if (chooser->parts.count == 2 && chooser->parts.items[0] == SKIP)
    return chooser->parts.items[1];
  PUSH(chooser->parts, otherwise);
  return program_weighted_pick(programs, chooser->parts.items, chooser->weights.items, chooser->parts.count);
}

static Program make_tiers(PortChooser *chooser, const Tiers *tiers) {
  const Choice *choices = tiers->choices.items;
  Program routing = DROP;
  for (size_t end = tiers->choices.count, first = end; end; end = first) {
    while (first && choices[first - 1].tier == choices[end - 1].tier)
      first--;
    routing = make_tier(chooser, choices + first, choices + end, routing);
  }
  return tiers->clears_detour
             ? program_then(chooser->programs, program_assign(chooser->programs, DETOUR_FIELD, 0), routing)
             : routing;
}

static Program make_arrival_cases(PortChooser *chooser, Program otherwise) {
  Handles parts = {0};
  for (size_t i = 0; i < chooser->arrival_count; i++) {
    PUSH(parts, port_is(chooser->atoms, chooser->by_arrival.items[i].port));
    PUSH(parts, make_tiers(chooser, &chooser->by_arrival.items[i].tiers));
  }
  PUSH(parts, otherwise);
  Program routing = program_case(chooser->programs, parts.items, parts.count);
  RELEASE(parts);
  return routing;
}

static Program make_routing(PortChooser *chooser) {
  Program plain = make_tiers(chooser, &chooser->plain);
  if (chooser->arrival_count)
    return make_arrival_cases(chooser, plain);
  Program flagged = chooser->parameters->scheme->uses_detour ? make_tiers(chooser, &chooser->flagged) : plain;
  return flagged == plain ? plain
                          : program_if(chooser->programs, program_test(chooser->programs, DETOUR_FIELD, 1),
                                       flagged, plain);
}

// The routing takes live ports only, but someone may edit it.
static Program make_link_check(PortChooser *chooser) {
  chooser->parts.count = 0;
  FOR_EACH_LINK (link, chooser->topology, chooser->here)
    if (failure_of(chooser, link) != RATIONAL_ZERO) {
      PUSH(chooser->parts, port_is(chooser->atoms, port_of(chooser, link)));
      PUSH(chooser->parts, flag_of(chooser, link)->is_up);
    }
  PUSH(chooser->parts, SKIP);
  return program_case(chooser->programs, chooser->parts.items, chooser->parts.count);
}

static void sign_tiers(PortChooser *chooser, const Tiers *tiers) {
  uint32_t *next =
      RESERVE(chooser->parts, chooser->parts.count + 1 + 3 * tiers->choices.count) + chooser->parts.count;
  *next++ = 2 * (uint32_t)tiers->choices.count + tiers->clears_detour;
  FOR_EACH (choice, tiers->choices) {
    *next++ = position_of(chooser, choice->link);
    *next++ = 4 * choice->tier + 2 * choice->sets_detour + choice->never_backwards;
    *next++ = choice->weight;
  }
  chooser->parts.count = (size_t)(next - chooser->parts.items);
}

// Everything that the port choice depends on, as one number.
static uint32_t signature_here(PortChooser *chooser) {
  chooser->parts.count = 0;
  sign_tiers(chooser, &chooser->plain);
  sign_tiers(chooser, &chooser->flagged);
  PUSH(chooser->parts, (uint32_t)chooser->arrival_count);
  for (size_t i = 0; i < chooser->arrival_count; i++) {
    PUSH(chooser->parts, chooser->by_arrival.items[i].port);
    sign_tiers(chooser, &chooser->by_arrival.items[i].tiers);
  }
  FOR_EACH_LINK (link, chooser->topology, chooser->here) {
    PUSH(chooser->parts, port_of(chooser, link));
    PUSH(chooser->parts, failure_of(chooser, link));
  }
  return intern(&chooser->signatures, chooser->parts.items, chooser->parts.count * sizeof(uint32_t));
}

static void find_arrival_tiers(PortChooser *chooser) {
  const Scheme *scheme = chooser->parameters->scheme;
  chooser->arrival_count = 0;
  FOR_EACH_ARRIVAL(arrival, chooser->distances->graph, chooser->here) {
    if (!has_tiers_for_neighbour(scheme, chooser->distances, chooser->here, arrival->from))
      continue;
    if (chooser->arrival_count == chooser->by_arrival.count)
      PUSH(chooser->by_arrival, {0});
    ArrivalTiers *special = &chooser->by_arrival.items[chooser->arrival_count++];
    special->port = arrival_port(chooser->topology, scheme, &chooser->topology->links.items[arrival->link]);
    find_tiers(scheme, (Junction){chooser->distances, chooser->here, arrival->from, false}, &special->tiers);
  }
}

Program port_choice_at(PortChooser *chooser, SwitchIndex here) {
  const Scheme *scheme = chooser->parameters->scheme;
  chooser->here = here;
  find_tiers(scheme, (Junction){chooser->distances, here, NO_SWITCH, false}, &chooser->plain);
  if (scheme->uses_detour)
    find_tiers(scheme, (Junction){chooser->distances, here, NO_SWITCH, true}, &chooser->flagged);
  if (scheme->uses_came_from)
    find_arrival_tiers(chooser);
  uint32_t signature = signature_here(chooser);
  if (signature == chooser->choices->distinct.count) {
    PortChoice choice = {.failures = make_failures(chooser)};
    choice.routing = make_routing(chooser);
    choice.link_is_up = make_link_check(chooser);
    choice.whole =
        sequence_of(chooser->programs, (Program[]){choice.failures, choice.routing, choice.link_is_up}, 3);
    PUSH(chooser->choices->distinct, choice);
  }
  return chooser->choices->distinct.items[signature].whole;
}

Program with_local_fields(const PortChooser *chooser, Program body) {
  for (size_t number = chooser->flags.count; number--;)
    if (chooser->flags.items[number].field)
      body = program_var(chooser->programs, chooser->flags.items[number].field, 1, body);
  if (chooser->parameters->scheme->uses_detour)
    body = program_var(chooser->programs, DETOUR_FIELD, 0, body);
  return chooser->choices->count_failure == SKIP ? body : program_var(chooser->programs, SEEN_FIELD, 0, body);
}
