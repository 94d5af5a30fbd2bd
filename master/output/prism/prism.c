#include "master/output/prism/prism.h"

#include "common/netkat/lang/tabulation.h"
#include "master/output/prism/model_text.h"
#include "master/output/prism/resets.h"
#include "master/output/prism/variables.h"

#include <assert.h>

static FieldSet packet_fields(Fields *fields, Bindings packet) {
  FieldSet given = NO_FIELDS;
  for (size_t i = 0; i < packet.count; i++)
    given = set_union(fields, given, set_of(fields, packet.items[i].field));
  return given;
}

static bool find_output_fields(Fields *fields, ProgramFacts facts, const PrismStart *start, FieldSet *outputs,
                               Error *error) {
  *outputs = facts.writes;
  for (size_t i = 0; i < start->count; i++) {
    FieldSet given = packet_fields(fields, start->packets[i]);
    Field missing = set_next(fields, set_difference(fields, facts.reads, given), 0);
    if (missing != NO_FIELD)
      return bad_input(error, "the program reads the field '%s', so the input packet must give it a value",
                       field_name(fields, missing));
    *outputs = set_union(fields, *outputs, given);
  }
  return true;
}

// Sets every output field to OTHER_VALUE, which stays only where nothing else gives it a value, and then
// draws a packet.
static Program draw_packet(Programs *programs, const PrismStart *start, FieldSet outputs) {
  Handles steps = {0};
  Handles arms = {0};
  Handles weights = {0};
  for (size_t i = 0; i < start->count; i++) {
    Bindings packet = start->packets[i];
    for (size_t j = 0; j < packet.count; j++)
      PUSH(steps, program_assign(programs, packet.items[j].field, packet.items[j].value));
    PUSH(arms, program_sequence(programs, steps.items, steps.count));
    PUSH(weights, rational_fraction(programs->rationals, 1, start->count));
    steps.count = 0;
  }
  FOR_EACH_FIELD (field, programs->fields, outputs)
    PUSH(steps, program_assign(programs, field, OTHER_VALUE));
  PUSH(steps, program_choice(programs, arms.items, weights.items, arms.count));
  Program draw = program_sequence(programs, steps.items, steps.count);
  RELEASE(steps);
  RELEASE(arms);
  RELEASE(weights);
  return draw;
}

bool write_prism(Programs *programs, Program program, const PrismStart *start, FILE *out, Error *error) {
  assert(start->count > 0);
  ProgramFacts facts = program_facts(programs, program);
  Tabulator tabulator = {.programs = programs, .keeps_costs = true};
  program = tabulate(&tabulator, program, error);
  tabulator_release(&tabulator);
  if (program == NO_PROGRAM)
    return false;
  if (program_facts(programs, program).size > LARGEST_PRISM_PROGRAM)
    return bad_input(error,
                     "the program is too large for PRISM: with its names expanded, it has over %d parts",
                     LARGEST_PRISM_PROGRAM);
  FieldSet outputs;
  if (!find_output_fields(programs->fields, facts, start, &outputs, error))
    return false;
  Program whole = program_then(programs, draw_packet(programs, start, outputs), program);
  Variables variables = {0};
  Automaton automaton = {0};
  bool done = allot_variables(&variables, programs, whole, outputs, error);
  if (done) {
    build_automaton(&automaton, variables.programs, variables.program, variables.outputs);
    reset_dead_variables(&automaton);
    done = write_model_text(&automaton, &variables, out, error);
  }
  automaton_release(&automaton);
  variables_release(&variables);
  return done;
}
