// Every list of guards becomes a list of rules for fdd_first_match. The arms of an outermost case are
// the jobs.
#include "common/netkat/compile/translate.h"

#include "common/base/clock.h"
#include "common/base/tuning.h"
#include "common/netkat/compile/arm_jobs.h"
#include "common/netkat/fdd/branching.h"
#include "common/netkat/fdd/domain.h"
#include "common/netkat/fdd/matching.h"

static void push_rule(Compiler *compiler, Program guard, Fdd body) {
  const ProgramNode *node = node_of(compiler, guard);
  if (node->kind == PROGRAM_TEST)
    PUSH(compiler->diagrams->rule_stack, {node->value, node->field, FDD_IDENTITY, body, 0});
  else
    PUSH(compiler->diagrams->rule_stack, {0, NO_FIELD, compile(compiler, guard, NO_FIELDS), body, 0});
}

static int deepest_first(const void *a, const void *b, void *diagrams) {
  return ORDER(root_level(diagrams, *(const Fdd *)b), root_level(diagrams, *(const Fdd *)a));
}

// A negated conjunct is a rule that drops, so that `f!=1; f!=2; ...` takes one sort. Each of the others goes
// on top of those before it, which copies nothing.
static Fdd compile_conjunction(Compiler *compiler, const ProgramNode *node) {
  Diagrams *diagrams = compiler->diagrams;
  size_t base = diagrams->rule_stack.count;
  Handles conjuncts = {0};
  RESERVE(conjuncts, node->count);
  for (size_t i = node->count; i--;) {
    const ProgramNode *part = node_of(compiler, node->parts[i]);
    if (part->kind == PROGRAM_NOT)
      push_rule(compiler, part->parts[0], FDD_DROP);
    else
      PUSH(conjuncts, compile(compiler, node->parts[i], NO_FIELDS));
  }
  qsort_r(conjuncts.items, conjuncts.count, sizeof(Fdd), deepest_first, diagrams);
  Fdd required = FDD_IDENTITY;
  FOR_EACH (conjunct, conjuncts)
    required = fdd_if(diagrams, *conjunct, required, FDD_DROP);
  RELEASE(conjuncts);
  return fdd_first_match(diagrams, base, required);
}

Fdd compile_predicate(Compiler *compiler, const ProgramNode *node) {
  Diagrams *diagrams = compiler->diagrams;
  if (node->kind == PROGRAM_TEST)
    return fdd_branch(diagrams, node->field, &(Branch){node->value, FDD_IDENTITY}, 1, FDD_DROP);
  if (node->kind == PROGRAM_SEQUENCE)
    return compile_conjunction(compiler, node);
  bool negates = node->kind == PROGRAM_NOT;
  size_t base = diagrams->rule_stack.count;
  for (size_t i = 0; i < node->count; i++)
    push_rule(compiler, node->parts[i], negates ? FDD_DROP : FDD_IDENTITY);
  return fdd_first_match(diagrams, base, negates ? FDD_IDENTITY : FDD_DROP);
}

// The field that every guard tests, for rising values, or NO_FIELD. Such a table is a node as it stands.
static Field key_of_table(const Compiler *compiler, const ProgramNode *node) {
  const ProgramNode *previous = NULL;
  for (size_t arm = 0; arm < arm_count(node); arm++) {
    const ProgramNode *guard = node_of(compiler, arm_guard(node, arm));
    if (guard->kind != PROGRAM_TEST ||
        (previous && (previous->field != guard->field || previous->value >= guard->value)))
      return NO_FIELD;
    previous = guard;
  }
  return previous ? previous->field : NO_FIELD;
}

// `bodies` holds a diagram for each arm.
static Fdd join_arms(Compiler *compiler, const ProgramNode *node, const Fdd *bodies, Fdd otherwise) {
  Diagrams *diagrams = compiler->diagrams;
  Field key = key_of_table(compiler, node);
  size_t base = key == NO_FIELD ? diagrams->rule_stack.count : diagrams->branch_stack.count;
  for (size_t arm = 0; arm < arm_count(node); arm++)
    if (key == NO_FIELD)
      push_rule(compiler, arm_guard(node, arm), bodies[arm]);
    else
      PUSH(diagrams->branch_stack, {node_of(compiler, arm_guard(node, arm))->value, bodies[arm]});
  return key == NO_FIELD ? fdd_first_match(diagrams, base, otherwise)
                         : fdd_switch(diagrams, key, base, otherwise);
}

// A few arms around a far wider case would make a few huge jobs, so that one is split instead.
static bool makes_jobs(const Compiler *compiler, const ProgramNode *node) {
  if (compiler->job_depth || arm_count(node) < 2)
    return false;
  for (size_t i = 0; i < node->count; i++) {
    size_t inner = facts_of(compiler, node->parts[i]).widest_case;
    if (inner >= NARROWEST_INNER_CASE && inner >= INNER_CASE_TIMES_WIDER * arm_count(node))
      return false;
  }
  return true;
}

// `arms` has the numbers of `count` of them, or is NULL for all.
static Fdd *run_arms_as_jobs(Compiler *compiler, const ProgramNode *node, FieldSet live, const uint32_t *arms,
                             size_t count) {
  Job *jobs = allocate(count, sizeof *jobs);
  for (size_t arm = 0; arm < count; arm++) {
    Program body = arm_body(node, arms ? arms[arm] : arm);
    jobs[arm] = (Job){body, set_intersection(compiler->fields, live, facts_of(compiler, body).writes)};
  }
  Fdd *bodies = allocate_zeroed(count, sizeof *bodies);
  if (compiler->options.runner)
    run_arm_jobs(compiler, jobs, count, bodies);
  for (size_t arm = 0; !compiler->options.runner && arm < count; arm++)
    bodies[arm] = compile_arm(compiler, jobs[arm]);
  free(jobs);
  return bodies;
}

static Fdd compile_case_by_jobs(Compiler *compiler, const ProgramNode *node, FieldSet live) {
  Fdd otherwise = compile(compiler, otherwise_part(node), live);
  CompilerTimes before = compiler->times;
  Fdd *bodies = run_arms_as_jobs(compiler, node, live, NULL, arm_count(node));
  double start = clock_seconds();
  Fdd merged = compiler->failure.status ? FDD_DROP : join_arms(compiler, node, bodies, otherwise);
  free(bodies);
  compiler->times = (CompilerTimes){before.merge + clock_seconds() - start, before.solve};
  return merged;
}

Fdd compile_case(Compiler *compiler, const ProgramNode *node, Rest rest) {
  enum { FEW_ARMS = 8 };
  if (!compiler->failure.status && makes_jobs(compiler, node))
    return compile_case_by_jobs(compiler, node, rest.kept);
  Fdd few[FEW_ARMS];
  Fdd *bodies = arm_count(node) <= FEW_ARMS ? few : allocate(arm_count(node), sizeof *bodies);
  for (size_t arm = 0; arm < arm_count(node); arm++)
    bodies[arm] = compile_before(compiler, arm_body(node, arm), rest).fdd;
  Fdd joined = join_arms(compiler, node, bodies, compile_before(compiler, otherwise_part(node), rest).fdd);
  if (bodies != few)
    free(bodies);
  return joined;
}

// The arms of a table, in the order in which they turn out to be reached.
typedef struct {
  Compiler *compiler;
  const ProgramNode *table;
  Field key;
  Fdd *bodies; // by arm; NO_FDD until it is reached
  Handles reached;
} Reach;

static void reach_arm(Reach *reach, size_t arm) {
  if (reach->bodies[arm] == NO_FDD) {
    reach->bodies[arm] = FDD_DROP;
    PUSH(reach->reached, (uint32_t)arm);
  }
}

static void reach_value(Reach *reach, Value value) {
  size_t arm = 0;
  BISECT(arm, arm_count(reach->table),
         node_of(reach->compiler, arm_guard(reach->table, probe))->value < value);
  if (arm < arm_count(reach->table) && node_of(reach->compiler, arm_guard(reach->table, arm))->value == value)
    reach_arm(reach, arm);
}

static void reach_assigned_values(Reach *reach, const Fdd *fdds, size_t count) {
  Domain assigned = domain_of(reach->compiler->diagrams, fdds, count, ASSIGNED_VALUES);
  Bindings values = domain_values(&assigned, reach->key);
  FOR_EACH (binding, values)
    reach_value(reach, binding->value);
  RELEASE(assigned);
}

// Each wave is a round of jobs: the arms that those of the last wave lead to.
static void compile_in_waves(Reach *reach, FieldSet live) {
  Compiler *compiler = reach->compiler;
  for (size_t done = 0, wave = 1; done < reach->reached.count && !compiler->failure.status; wave++) {
    for (size_t arm = 0; wave == MOST_WAVES && arm < arm_count(reach->table); arm++)
      reach_arm(reach, arm);
    size_t count = reach->reached.count - done;
    Fdd *bodies = run_arms_as_jobs(compiler, reach->table, live, reach->reached.items + done, count);
    for (size_t i = 0; i < count; i++)
      reach->bodies[reach->reached.items[done++]] = bodies[i];
    if (done < arm_count(reach->table))
      reach_assigned_values(reach, bodies, count);
    free(bodies);
  }
}

// NO_FIELD unless the body is a table of many costly arms, and the few seeds all have its key.
static Field key_to_follow(const Compiler *compiler, Program body, const Handles *seeds) {
  const ProgramNode *node = node_of(compiler, body);
  if (node->kind != PROGRAM_CASE || !facts_of(compiler, body).has_pick ||
      arm_count(node) < FEWEST_ARMS_FOR_WAVES || seeds->count > arm_count(node) / MOST_WAVES ||
      !makes_jobs(compiler, node))
    return NO_FIELD;
  Field key = key_of_table(compiler, node);
  FOR_EACH (seed, *seeds)
    if (action_value(&compiler->diagrams->actions, *seed, key) == UNKNOWN_VALUE)
      return NO_FIELD;
  return key;
}

Fdd compile_reached_arms(Compiler *compiler, Program body, FieldSet live, const Handles *seeds) {
  Reach reach = {compiler, node_of(compiler, body), .key = key_to_follow(compiler, body, seeds)};
  if (reach.key == NO_FIELD)
    return compile(compiler, body, live);
  size_t count = arm_count(reach.table);
  reach.bodies = allocate(count, sizeof(Fdd));
  for (size_t arm = 0; arm < count; arm++)
    reach.bodies[arm] = NO_FDD;
  Fdd otherwise = compile(compiler, otherwise_part(reach.table), live);
  FOR_EACH (seed, *seeds)
    reach_value(&reach, action_value(&compiler->diagrams->actions, *seed, reach.key));
  reach_assigned_values(&reach, &otherwise, 1);
  CompilerTimes before = compiler->times;
  compile_in_waves(&reach, live);
  compiler->times = before;
  for (size_t arm = 0; arm < count; arm++)
    reach.bodies[arm] = reach.bodies[arm] == NO_FDD ? FDD_DROP : reach.bodies[arm];
  Fdd joined =
      compiler->failure.status ? FDD_DROP : join_arms(compiler, reach.table, reach.bodies, otherwise);
  free(reach.bodies);
  RELEASE(reach.reached);
  return joined;
}
