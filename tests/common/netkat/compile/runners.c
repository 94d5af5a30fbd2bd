// A worker's compiler shares the master's programs, fields and numbers, but none of its diagrams.
#include "tests/common/netkat/compile/runners.h"

bool run_jobs_backwards(void *context, Compiler *compiler, const Job *jobs, size_t count, Fdd *results,
                        Error *error) {
  (void)context;
  while (count--)
    if (!compile_job(compiler, jobs[count], &results[count], error))
      return false;
  return true;
}

static bool are_equal(const Diagrams *here, Weight ours, const Diagrams *there, Weight theirs) {
  return ours & theirs & INEXACT_WEIGHT
             ? !real_compare(weight_value(here->weights, ours), weight_value(there->weights, theirs))
             : ours == theirs;
}

static bool have_same_outcomes(Diagrams *here, const FddNode *ours, const Diagrams *there,
                               const FddNode *theirs) {
  for (size_t i = 0; i < ours->count; i++) {
    Outcome outcome = leaf_outcomes(theirs)[i];
    Bindings bindings = action_bindings(&there->actions, outcome.action);
    Action action = outcome.action == ACTION_DROP
                        ? ACTION_DROP
                        : action_make(&here->actions, bindings.items, bindings.count);
    if (action != leaf_outcomes(ours)[i].action ||
        !are_equal(here, leaf_outcomes(ours)[i].weight, there, outcome.weight))
      return false;
  }
  return true;
}

static bool are_alike(Diagrams *here, Fdd ours, const Diagrams *there, Fdd theirs) {
  const FddNode *a = fdd_node(here, ours);
  const FddNode *b = fdd_node(there, theirs);
  if (a->field != b->field || a->count != b->count)
    return false;
  if (is_leaf(a))
    return have_same_outcomes(here, a, there, b);
  for (size_t i = 0; i < a->count; i++)
    if (node_branches(a)[i].value != node_branches(b)[i].value ||
        !are_alike(here, node_branches(a)[i].child, there, node_branches(b)[i].child))
      return false;
  return are_alike(here, a->otherwise, there, b->otherwise);
}

static bool run_job_twice(Compiler *master, Job job, Fdd *result, Error *error) {
  Diagrams *diagrams = compiler_diagrams(master);
  CompilerOptions options = {.precision = compiler_precision(master),
                             .levels = diagrams->levels.items,
                             .is_baseline = compiler_is_baseline(master)};
  Compiler *worker = compiler_new(compiler_programs(master), options);
  Fdd theirs = FDD_DROP;
  bool is_done = compile_job(worker, job, &theirs, error) && compile_job(master, job, result, error) &&
                 (are_alike(diagrams, *result, compiler_diagrams(worker), theirs) ||
                  run_failed(error, "a job's diagram depends on what was compiled before it"));
  compiler_free(worker);
  return is_done;
}

bool run_jobs_apart(void *context, Compiler *compiler, const Job *jobs, size_t count, Fdd *results,
                    Error *error) {
  (void)context;
  for (size_t i = 0; i < count; i++)
    if (!run_job_twice(compiler, jobs[i], &results[i], error))
      return false;
  return true;
}
