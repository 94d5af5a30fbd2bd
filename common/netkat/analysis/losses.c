// The switches are compiled, merged into a chain, and solved.
#include "common/netkat/analysis/losses.h"

#include "common/base/clock.h"
#include "common/netkat/analysis/switch_circuits.h"
#include "common/netkat/model/network_chain.h"

static Number keep_rounded(Weights *weights, Weight weight, Arena *arena) {
  Real value = weight_value(weights, weight);
  return value.scale
             ? keep_fraction(
                   arena, rational_value(weights->rationals, rational_from_real(weights->rationals, value)),
                   APPROXIMATE)
             : keep_float(arena, value.mantissa);
}

static void read_outcome(const Chain *chain, Precision precision, const Rows *absorbed, size_t row,
                         SwitchLoss *entry, Arena *arena) {
  Weight by_exit[] = {RATIONAL_ZERO, RATIONAL_ZERO};
  for (size_t i = row_start(absorbed, row); i < absorbed->ends.items[row]; i++)
    by_exit[absorbed->transitions.items[i].target == DELIVERY_EXIT] = absorbed->transitions.items[i].weight;
  if (precision == EXACT) {
    entry->loss = keep_fraction(arena, rational_value(chain->weights->rationals, by_exit[0]), EXACT);
    entry->delivery = keep_fraction(arena, rational_value(chain->weights->rationals, by_exit[1]), EXACT);
    return;
  }
  entry->loss = keep_rounded(chain->weights, by_exit[0], arena);
  entry->delivery = keep_rounded(chain->weights, by_exit[1], arena);
  keep_short_of_one(&entry->loss, entry->delivery);
  keep_short_of_one(&entry->delivery, entry->loss);
}

static Attempt absorb(const Chain *chain, const SwitchCompiler *compiler, Precision precision,
                      const Handles *starts, Losses *losses, Arena *arena, Error *error) {
  Rows absorbed = {0};
  Attempt attempt = ATTEMPT_SOLVED;
  if (compiler->forwardings.kind == SYMBOLIC_WEIGHTS)
    attempt = chain_absorb_circuits(chain, &compiler->forwardings.calls, starts->items, starts->count,
                                    &absorbed, error);
  else if (!chain_absorb(chain, precision, starts->items, starts->count, &absorbed, error))
    attempt = ATTEMPT_FAILED;
  for (size_t row = 0; attempt == ATTEMPT_SOLVED && row < starts->count; row++)
    read_outcome(chain, precision, &absorbed, row, &losses->switches.items[row], arena);
  rows_release(&absorbed);
  return attempt;
}

static bool count_hops(const Chain *chain, LossQuestion question, const Handles *starts, Losses *losses,
                       Arena *arena, Error *error) {
  Rationals *rationals = chain->weights->rationals;
  uint64_t total = total_ingress_count(question.graph->topology, question.parameters->traffic);
  Transitions start = {0};
  for (size_t i = 0; i < starts->count; i++)
    PUSH(start,
         {starts->items[i], rational_fraction(rationals, losses->switches.items[i].ingress_count, total)});
  StepCounts counts = {0};
  bool is_solved = chain_count_steps(chain, question.precision, &start, question.horizon, &counts, error);
  HopCounts *hops = &losses->hops;
  hops->has_mean = is_solved && counts.mean != NO_RATIONAL;
  if (hops->has_mean)
    hops->mean = keep_fraction(arena, rational_value(rationals, counts.mean), question.precision);
  FOR_EACH (share, counts.within)
    PUSH(hops->within, keep_fraction(arena, rational_value(rationals, *share), question.precision));
  RELEASE(counts.within);
  RELEASE(start);
  return is_solved;
}

// Returns the switches that it lists.
static Handles list_ingresses(LossQuestion question, SwitchLosses *entries) {
  const Topology *topology = question.graph->topology;
  Handles switches = {0};
  entries->count = 0;
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    uint32_t count = ingress_count(topology, question.parameters->traffic, at);
    if (count) {
      PUSH(switches, at);
      PUSH(*entries, {.at = at, .ingress_count = count});
    }
  }
  return switches;
}

static Attempt merge_and_solve(Engine *engine, SwitchCompiler *compiler, LossQuestion question,
                               Losses *losses, Arena *arena, Error *error) {
  Weights *weights = compiler->forwardings.hops.weights;
  size_t weights_of_diagrams = weights->reals.count;
  double start = clock_seconds();
  Handles starts = list_ingresses(question, &losses->switches);
  Chain chain = network_chain(compiler, starts.items, starts.count);
  chain.runner = engine->runner;
  double merged = clock_seconds();
  Attempt attempt = absorb(&chain, compiler, question.precision, &starts, losses, arena, error);
  if (attempt == ATTEMPT_SOLVED && question.horizon != NO_HORIZON &&
      !count_hops(&chain, question, &starts, losses, arena, error))
    attempt = ATTEMPT_FAILED;
  losses->unreachable_count = compiler->routes.unreachable_count;
  rows_release(&chain.rows);
  RELEASE(starts);
  // The chain and the solver have only appended theirs.
  weights->reals.count = weights_of_diagrams;
  weights->doubles.count = 0;
  engine->times.merge += merged - start;
  engine->times.solve += clock_seconds() - merged;
  return attempt;
}

// Counts of hops need the fractions, and so does a run that is to hand out every switch. In a list and in a
// cache, they serve again.
static bool needs_numbers(const Engine *engine, LossQuestion question) {
  return question.precision != EXACT || question.horizon != NO_HORIZON || engine->is_baseline ||
         engine->reuses_switches || engine->runner->has_cache || engine->runner->always_distributes;
}

static Attempt solve_with_circuits(Engine *engine, LossQuestion question, Losses *losses, Arena *arena,
                                   Error *error) {
  if (needs_numbers(engine, question))
    return ATTEMPT_DECLINED;
  SwitchJobs jobs = {0};
  Attempt attempt = ATTEMPT_DECLINED;
  if (!compile_to_circuits(&jobs, question.graph, question.parameters, error))
    attempt = ATTEMPT_FAILED;
  else if (jobs.compiler)
    attempt = merge_and_solve(engine, jobs.compiler, question, losses, arena, error);
  switch_jobs_release(&jobs);
  return attempt;
}

static Attempt solve_with_numbers(Engine *engine, LossQuestion question, Losses *losses, Arena *arena,
                                  Error *error) {
  SwitchJobs *jobs = engine_switch_jobs(engine, question.graph, question.precision);
  return compile_network(jobs, question.parameters, engine->runner, error)
             ? merge_and_solve(engine, jobs->compiler, question, losses, arena, error)
             : ATTEMPT_FAILED;
}

bool find_losses(Engine *engine, LossQuestion question, Losses *losses, Arena *arena, Error *error) {
  double start = clock_seconds();
  Attempt attempt = solve_with_circuits(engine, question, losses, arena, error);
  if (attempt == ATTEMPT_DECLINED)
    attempt = solve_with_numbers(engine, question, losses, arena, error);
  engine->arms += question.graph->topology->switches.count - question.parameters->traffic.to.count;
  engine->compiler_seconds += clock_seconds() - start;
  return attempt == ATTEMPT_SOLVED;
}
