#include "common/netkat/model/port_choice.h"

#include "common/netkat/model/atoms.h"

typedef struct {
  const PortChooser *chooser;
  Programs *programs;
  const LinkName *links;
  size_t link_count;
  Handles parts, weights;
} Builder;

static Program make_failure_counter(Programs *programs, uint32_t bound) {
  if (!bound || bound == NO_BOUND)
    return SKIP;
  Handles parts = {0};
  for (uint32_t seen = 0; seen + 1 < bound; seen++) {
    PUSH(parts, program_test(programs, SEEN_FIELD, seen));
    PUSH(parts, program_assign(programs, SEEN_FIELD, seen + 1));
  }
  PUSH(parts, program_assign(programs, SEEN_FIELD, bound));
  Program counter = program_case(programs, parts.items, parts.count);
  RELEASE(parts);
  return counter;
}

PortChooser port_chooser(Programs *programs, const Rationals *numbers, uint32_t max_failures) {
  name_model_fields(programs->fields);
  return (PortChooser){programs, numbers, max_failures, make_failure_counter(programs, max_failures)};
}

Field link_flag(Programs *programs, uint32_t number) {
  char name[sizeof "up4294967295"];
  return field_named(programs->fields, name, (size_t)snprintf(name, sizeof name, "up%u", number));
}

Rational in_programs(const PortChooser *chooser, Rational number) {
  return number <= RATIONAL_ONE
             ? number
             : rational_intern(chooser->programs->rationals, rational_value(chooser->numbers, number));
}

static Program link_is_up(const Builder *builder, const LinkName *link) {
  return link->fail == RATIONAL_ZERO ? SKIP : program_test(builder->programs, link->flag, 1);
}

static Program make_coin(const Builder *builder, const LinkName *link) {
  Programs *programs = builder->programs;
  const PortChooser *chooser = builder->chooser;
  Program up = program_assign(programs, link->flag, 1);
  Program down = program_assign(programs, link->flag, 0);
  if (chooser->count_failure == SKIP)
    return program_flip(programs, down, link->fail, up);
  Program draw = program_flip(programs, program_then(programs, down, chooser->count_failure), link->fail, up);
  return program_if(programs, program_test(programs, SEEN_FIELD, chooser->max_failures), up, draw);
}

static Program make_failures(Builder *builder) {
  builder->parts.count = 0;
  for (const LinkName *link = builder->links; link < builder->links + builder->link_count; link++)
    if (link->fail != RATIONAL_ZERO)
      PUSH(builder->parts, make_coin(builder, link));
  return program_sequence(builder->programs, builder->parts.items, builder->parts.count);
}

static Program make_tier(Builder *builder, const Choice *first, const Choice *end, Program otherwise) {
  Programs *programs = builder->programs;
  builder->parts.count = builder->weights.count = 0;
  for (const Choice *choice = first; choice < end; choice++) {
    const LinkName *link = &builder->links[choice->link];
    PUSH(builder->weights, in_programs(builder->chooser, choice->weight));
    Program guard[] = {choice->never_backwards
                           ? program_not(programs, program_test(programs, PORT_FIELD, link->port))
                           : SKIP,
                       link_is_up(builder, link)};
    PUSH(builder->parts, sequence_of(programs, guard, LENGTH(guard)));
    Program body = program_assign(programs, PORT_FIELD, link->port);
    PUSH(builder->parts, choice->sets_detour
                             ? program_then(programs, body, program_assign(programs, DETOUR_FIELD, 1))
                             : body);
  }
  if (builder->parts.count == 2 && builder->parts.items[0] == SKIP)
    return builder->parts.items[1];
  PUSH(builder->parts, otherwise);
  return program_weighted_pick(programs, builder->parts.items, builder->weights.items, builder->parts.count);
}

static Program make_tiers(Builder *builder, const Tiers *tiers) {
  const Choice *choices = tiers->choices.items;
  Program routing = DROP;
  for (size_t end = tiers->choices.count, first = end; end; end = first) {
    while (first && choices[first - 1].tier == choices[end - 1].tier)
      first--;
    routing = make_tier(builder, choices + first, choices + end, routing);
  }
  return tiers->clears_detour
             ? program_then(builder->programs, program_assign(builder->programs, DETOUR_FIELD, 0), routing)
             : routing;
}

static Program make_routing(Builder *builder, const Forwarding *forwarding, const uint32_t *arrival_ports) {
  Programs *programs = builder->programs;
  Program plain = make_tiers(builder, &forwarding->plain);
  Program flagged = forwarding->uses_detour ? make_tiers(builder, &forwarding->flagged) : plain;
  Handles parts = {0};
  for (size_t i = 0; i < forwarding->arrival_count; i++) {
    PUSH(parts, program_test(programs, PORT_FIELD, arrival_ports[i]));
    PUSH(parts, make_tiers(builder, &forwarding->by_arrival.items[i].tiers));
  }
  PUSH(parts, flagged == plain
                  ? plain
                  : program_if(programs, program_test(programs, DETOUR_FIELD, 1), flagged, plain));
  Program routing = program_case(programs, parts.items, parts.count);
  RELEASE(parts);
  return routing;
}

// The routing takes live ports only, but someone may edit it.
static Program make_link_check(Builder *builder) {
  builder->parts.count = 0;
  for (const LinkName *link = builder->links; link < builder->links + builder->link_count; link++)
    if (link->fail != RATIONAL_ZERO) {
      PUSH(builder->parts, program_test(builder->programs, PORT_FIELD, link->port));
      PUSH(builder->parts, link_is_up(builder, link));
    }
  PUSH(builder->parts, SKIP);
  return program_case(builder->programs, builder->parts.items, builder->parts.count);
}

PortChoice make_port_choice(const PortChooser *chooser, const Forwarding *forwarding, const LinkName *links,
                            const uint32_t *arrival_ports) {
  Builder builder = {chooser, chooser->programs, links, .link_count = forwarding->links.count};
  PortChoice choice = {.failures = make_failures(&builder)};
  choice.routing = make_routing(&builder, forwarding, arrival_ports);
  choice.link_is_up = make_link_check(&builder);
  choice.whole =
      sequence_of(chooser->programs, (Program[]){choice.failures, choice.routing, choice.link_is_up}, 3);
  RELEASE(builder.parts);
  RELEASE(builder.weights);
  return choice;
}
