// Compiles a model, and reads each ingress's loss off its diagram.
#include "common/analysis/losses.h"

#include <assert.h>

static void read_losses(LossQuestion question, const Diagrams *diagrams, Fdd fdd, Losses *losses,
                        Arena *arena) {
  const Topology *topology = question.graph->topology;
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    uint32_t count = ingress_count(topology, question.parameters->traffic, at);
    if (!count)
      continue;
    Binding packet[] = {{SWITCH_FIELD, switch_number(at)}, {PORT_FIELD, ingress_port(topology, at, 0)}};
    const FddNode *leaf =
        fdd_node(diagrams, fdd_follow_bindings(diagrams, fdd, (Bindings){packet, LENGTH(packet)}));
    assert(is_leaf(leaf));
    mpq_srcptr loss = rational_value(diagrams->rationals, leaf_loss(leaf));
    PUSH(losses->switches, {at, count, keep_fraction(arena, loss, question.precision),
                            keep_complement(arena, loss, question.precision)});
  }
}

static void read_hops(const Rationals *rationals, const StepCounts *counts, Precision precision,
                      HopCounts *hops, Arena *arena) {
  hops->has_mean = counts->mean != NO_RATIONAL;
  if (hops->has_mean)
    hops->mean = keep_fraction(arena, rational_value(rationals, counts->mean), precision);
  FOR_EACH (share, counts->within)
    PUSH(hops->within, keep_fraction(arena, rational_value(rationals, *share), precision));
}

bool find_losses(Engine *engine, LossQuestion question, Losses *losses, Arena *arena, Error *error) {
  const Topology *topology = question.graph->topology;
  Traffic traffic = question.parameters->traffic;
  Programs *programs = programs_new();
  Model model = engine_build_model(engine, programs, question.graph, question.parameters);
  losses->unreachable_count = model.unreachable_count;
  Compiler *compiler = engine_start(engine, programs, question.precision);
  Bindings *inputs = question.horizon == NO_HORIZON ? NULL : ingress_packets(topology, traffic);
  RoundCount hops = {inputs, total_ingress_count(topology, traffic), .horizon = question.horizon};
  Fdd fdd;
  bool compiled = inputs ? compile_counting_rounds(compiler, model.main, NO_FIELDS, &fdd, &hops, error)
                         : compile_program(compiler, model.main, NO_FIELDS, &fdd, error);
  if (compiled)
    read_losses(question, compiler_diagrams(compiler), fdd, losses, arena);
  if (compiled && inputs)
    read_hops(programs->rationals, &hops.counts, question.precision, &losses->hops, arena);
  engine_finish(engine, compiler);
  RELEASE(hops.counts.within);
  free(inputs);
  model_release(&model);
  programs_free(programs);
  return compiled;
}
