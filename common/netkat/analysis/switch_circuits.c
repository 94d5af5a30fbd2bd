#include "common/netkat/analysis/switch_circuits.h"

#include "common/base/tuning.h"
#include "common/markov/exact_costs.h"

// Probabilities that are all alike leave few distinct switches, and narrow ones have short fractions.
static bool could_suit_circuits(const Topology *topology) {
  if (topology->links.count < (size_t)FEWEST_SLOTS_FOR_CIRCUITS * topology->switches.count)
    return false;
  FOR_EACH (link, topology->links)
    if (link->fail != topology->links.items[0].fail)
      return true;
  return false;
}

// A run that can go round a cycle makes the answer as long as all switches' denominators together. Circuits
// would then be run for far too many primes.
static bool has_short_runs(const ModelParameters *parameters) {
  return parameters->scheme->protocol || parameters->max_failures != NO_BOUND;
}

// Compiling a shape costs about as much as the fractions of one switch.
static bool sample_suits_circuits(SwitchCompiler *compiler) {
  enum { SWITCHES_FOR_A_SHAPE = 2 };
  const Forwarding *forwarding = &compiler->forwarding;
  Interner shapes = {0}, forwardings = {0};
  size_t count = compiler->graph->topology->switches.count, slots = 0, sampled = 0;
  for (size_t at = 0; at < count; at += count / SAMPLED_SWITCHES + 1) {
    if (is_destination(&compiler->routes, (SwitchIndex)at))
      continue;
    look_at_switch(compiler, (SwitchIndex)at);
    intern(&shapes, forwarding->key.items, forwarding->shape_words * sizeof(uint32_t));
    intern(&forwardings, forwarding->key.items, forwarding->key.count * sizeof(uint32_t));
    slots += forwarding->links.count;
    sampled++;
  }
  bool suits = slots >= FEWEST_SLOTS_FOR_CIRCUITS * sampled &&
               interner_count(&forwardings) > SWITCHES_FOR_A_SHAPE * interner_count(&shapes);
  interner_release(&shapes);
  interner_release(&forwardings);
  return suits;
}

static bool are_fractions_costly(const CircuitWeights *weights) {
  double instructions = 0;
  FOR_EACH (call, weights->calls)
    instructions += (double)weights->circuits.items[*call]->code.count;
  return cost_of_fractions(instructions, weights->output_count) >= LEAST_COST_FOR_CIRCUITS;
}

bool compile_to_circuits(SwitchJobs *jobs, const RoutingGraph *graph, const ModelParameters *parameters,
                         Error *error) {
  if (!has_short_runs(parameters) || !could_suit_circuits(graph->topology))
    return true;
  SwitchCompiler *compiler = jobs->compiler = switch_compiler_new(graph, SYMBOLIC_WEIGHTS, false);
  ask_switch_jobs(jobs, parameters);
  bool suits = sample_suits_circuits(compiler);
  if (suits && !compile_switches(compiler, jobs->switches.items, jobs->switches.count, error))
    return false;
  FOR_EACH (template, compiler->forwardings.templates.templates)
    PUSH(compiler->forwardings.calls.circuits, &template->circuit);
  if (!suits || !are_fractions_costly(&compiler->forwardings.calls))
    switch_jobs_release(jobs);
  return true;
}
