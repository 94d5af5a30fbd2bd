#include "common/netkat/analysis/outputs.h"

#include "common/netkat/fdd/branching.h"
#include "common/netkat/fdd/comparison.h"
#include "common/netkat/fdd/sequence.h"

#include <string.h>

Bindings keep_packet(Arena *arena, Bindings packet) {
  size_t size = packet.count * sizeof *packet.items;
  return (Bindings){arena_copy(arena, packet.items, size), packet.count};
}

// What is left of the diagram once the packet's fields are known, with those fields in its actions.
static Fdd apply_to_packet(Diagrams *diagrams, Fdd fdd, Bindings packet) {
  Fdd set_fields = fdd_action(diagrams, action_make(&diagrams->actions, packet.items, packet.count));
  return fdd_sequence(diagrams, set_fields, ALL_FIELDS, fdd);
}

// A test of a missing field does no harm if every branch means the same.
static void read_outputs(Diagrams *diagrams, Fdd fdd, Precision shown, Distribution *distribution) {
  Fdd generic = fdd;
  while (!is_leaf(fdd_node(diagrams, generic)))
    generic = fdd_node(diagrams, generic)->otherwise;
  if (fdd_compare(diagrams, fdd, generic, ALL_FIELDS).relation != RELATION_EQUAL) {
    distribution->missing = fdd_tested_fields(diagrams, fdd);
    return;
  }
  const FddNode *leaf = fdd_node(diagrams, generic);
  Arena *arena = &distribution->arena;
  for (const Outcome *outcome = leaf_outcomes(leaf); outcome < leaf_outcomes(leaf) + leaf->count; outcome++)
    if (outcome->action != ACTION_DROP)
      PUSH(distribution->outputs,
           {keep_packet(arena, action_bindings(&diagrams->actions, outcome->action)),
            keep_fraction(arena, rational_value(diagrams->rationals, outcome->weight), shown)});
  distribution->drop = keep_fraction(arena, rational_value(diagrams->rationals, leaf_loss(leaf)), shown);
}

void run_diagram(Diagrams *diagrams, Fdd fdd, Bindings packet, Precision shown, Distribution *distribution) {
  read_outputs(diagrams, apply_to_packet(diagrams, fdd, packet), shown, distribution);
}

// Tests in front tell the compiler that no other packet matters.
static Program only_for_packet(Programs *programs, Program program, Bindings packet) {
  Handles parts = {0};
  FOR_EACH (binding, packet)
    PUSH(parts, program_test(programs, binding->field, binding->value));
  PUSH(parts, program);
  program = program_sequence(programs, parts.items, parts.count);
  RELEASE(parts);
  return program;
}

bool run_program(Engine *engine, Programs *programs, Program program, Bindings packet, Precision precision,
                 Distribution *distribution, Error *error) {
  program = only_for_packet(programs, program, packet);
  for (Precision tried = precision;; tried = EXACT) {
    Compiler *compiler = engine_start(engine, programs, tried);
    Diagrams *diagrams = compiler_diagrams(compiler);
    Fdd fdd;
    bool done = compile_program(compiler, program, ALL_FIELDS, &fdd, error);
    fdd = done ? apply_to_packet(diagrams, fdd, packet) : FDD_DROP;
    // Rounded weights cannot tell whether a missing field matters.
    bool is_decided = tried == EXACT || is_leaf(fdd_node(diagrams, fdd));
    if (done && is_decided)
      read_outputs(diagrams, fdd, precision, distribution);
    engine_finish(engine, compiler);
    if (is_decided)
      return done;
  }
}

void distribution_release(Distribution *distribution) {
  RELEASE(distribution->outputs);
  arena_release(&distribution->arena);
}
