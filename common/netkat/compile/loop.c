// A seed is a partial packet that enters the loop. If a run from it tests a field that it lacks, it is split
// into a seed for each value that the loop tests that field for, and one for all other values.
#include "common/netkat/compile/loop.h"

#include "common/base/clock.h"
#include "common/netkat/compile/exploration.h"
#include "common/netkat/compile/loop_body.h"
#include "common/netkat/compile/seeds.h"
#include "common/netkat/compile/translate.h"
#include "common/netkat/fdd/branching.h"
#include "common/netkat/fdd/domain.h"
#include "common/netkat/fdd/matching.h"

#include <assert.h>

typedef struct {
  Action packet;
  State state;
  Field split; // NO_FIELD if it is not split
  uint32_t first_child;
  Fdd fdd;
} Seed;

typedef struct {
  Compiler *compiler;
  Exploration exploration;
  LoopExtras *extras;
  Handles roots;
  FieldSet seed_fields;
  bool skips_first_guard, needs_whole_seeds;
  Domain domain; // found when first needed
  VECTOR(Seed) seeds;
} Loop;

static void add_seed(Loop *loop, Action packet) { PUSH(loop->seeds, {.packet = packet, .split = NO_FIELD}); }

static void split_seed(Loop *loop, size_t index, Field field) {
  const Exploration *exploration = &loop->exploration;
  Actions *actions = &exploration->diagrams->actions;
  if (loop->needs_whole_seeds) {
    loop->extras->lacking = field;
    return;
  }
  if (!loop->domain.count)
    loop->domain =
        domain_of(exploration->diagrams, (Fdd[]){exploration->guard, exploration->body, exploration->after},
                  3, TESTED_VALUES);
  loop->seeds.items[index].split = field;
  loop->seeds.items[index].first_child = (uint32_t)loop->seeds.count;
  Action packet = loop->seeds.items[index].packet;
  Bindings values = domain_values(&loop->domain, field);
  for (size_t i = 0; i <= values.count; i++)
    add_seed(loop,
             action_then(actions, packet,
                         action_of(actions, field, i < values.count ? values.items[i].value : OTHER_VALUE)));
}

static void explore_from_seeds(Loop *loop) {
  for (size_t first = 0; first < loop->seeds.count;) {
    for (size_t i = first; i < loop->seeds.count; i++) {
      Field lacking = NO_FIELD;
      loop->seeds.items[i].state =
          state_of(&loop->exploration, loop->seeds.items[i].packet, loop->skips_first_guard, &lacking);
      if (lacking != NO_FIELD)
        split_seed(loop, i, lacking);
    }
    explore(&loop->exploration);
    for (size_t end = loop->seeds.count; first < end; first++) {
      State state = loop->seeds.items[first].state;
      if (state != NO_STATE && loop->exploration.lacking.items[state] != NO_FIELD)
        split_seed(loop, first, loop->exploration.lacking.items[state]);
    }
  }
}

// Makes each exit that the row has also set the cost, to its mean.
static void add_costs_to_exits(const Loop *loop, const Rows *means, size_t row, Action *by_exit) {
  Actions *actions = &loop->compiler->diagrams->actions;
  CostTable *costs = loop->extras->costs;
  for (size_t i = row_start(means, row); i < means->ends.items[row]; i++) {
    Transition mean = means->transitions.items[i];
    by_exit[mean.target - EXIT] = action_of(actions, costs->field, cost_index(costs, mean.weight));
  }
}

// `costs` is NULL, or has an action for each exit.
static Fdd leaf_of_row(const Loop *loop, const Rows *absorbed, size_t row, const Action *costs) {
  Diagrams *diagrams = loop->compiler->diagrams;
  size_t base = diagrams->outcome_stack.count;
  for (size_t i = row_start(absorbed, row); i < absorbed->ends.items[row]; i++) {
    Transition exit = absorbed->transitions.items[i];
    if (exit.weight & INEXACT_WEIGHT)
      exit.weight = weight_of_real(diagrams->weights, weight_value(diagrams->weights, exit.weight));
    Action action = loop->exploration.exits.items[exit.target - EXIT];
    if (costs && action != ACTION_DROP)
      action = action_then(&diagrams->actions, action,
                           costs[(loop->extras->has_one_mean_cost ? SUCCESS_EXIT : exit.target) - EXIT]);
    PUSH(diagrams->outcome_stack, {action, exit.weight});
  }
  size_t count = diagrams->outcome_stack.count - base;
  diagrams->outcome_stack.count = base;
  return fdd_distribution(diagrams, diagrams->outcome_stack.items + base, count);
}

// Replaces each state by its leaf.
static bool solve_states(Loop *loop, Handles *wanted) {
  Compiler *compiler = loop->compiler;
  const Exploration *exploration = &loop->exploration;
  Precision precision = compiler->options.precision;
  Action *costs = loop->extras->costs ? allocate(exploration->exits.count + 1, sizeof *costs) : NULL;
  CostQuestion question = {exploration->transition_costs.items, wanted->items, wanted->count,
                           loop->extras->has_one_mean_cost};
  Rows absorbed = {0}, means = {0};
  KeptFactors factors = {0};
  Chain chain = exploration->chain;
  chain.factors = &factors;
  bool solved =
      chain_absorb(&chain, precision, wanted->items, wanted->count, &absorbed, &compiler->failure) &&
      (!costs || chain_mean_costs(&chain, precision, &question, &means, &compiler->failure));
  kept_factors_release(&factors);
  for (size_t row = 0; solved && row < wanted->count; row++) {
    if (costs)
      add_costs_to_exits(loop, &means, row, costs);
    wanted->items[row] = leaf_of_row(loop, &absorbed, row, costs);
  }
  rows_release(&absorbed);
  rows_release(&means);
  free(costs);
  return solved;
}

// Gives each seed that is not split its leaf.
static bool solve_seeds(Loop *loop) {
  uint32_t *row_after = allocate_zeroed(interner_count(&loop->exploration.states), sizeof *row_after);
  Handles wanted = {0};
  FOR_EACH (seed, loop->seeds)
    if (seed->split == NO_FIELD && !row_after[seed->state]) {
      PUSH(wanted, seed->state);
      row_after[seed->state] = (uint32_t)wanted.count;
    }
  assert(wanted.count);
  bool solved = solve_states(loop, &wanted);
  FOR_EACH (seed, loop->seeds)
    if (solved && seed->split == NO_FIELD)
      seed->fdd = wanted.items[row_after[seed->state] - 1];
  RELEASE(wanted);
  free(row_after);
  return solved;
}

static Fdd join_children(Loop *loop, Seed seed) {
  Diagrams *diagrams = loop->compiler->diagrams;
  const Seed *child = loop->seeds.items + seed.first_child;
  size_t base = diagrams->branch_stack.count;
  Bindings values = domain_values(&loop->domain, seed.split);
  FOR_EACH (binding, values)
    PUSH(diagrams->branch_stack, {binding->value, child++->fdd});
  return fdd_switch(diagrams, seed.split, base, child->fdd);
}

static Rule rule_of_seed(Diagrams *diagrams, Seed seed) {
  Bindings bindings = action_bindings(&diagrams->actions, seed.packet);
  Rule rule = {.field = NO_FIELD, .guard = FDD_IDENTITY, .body = seed.fdd};
  FOR_EACH (binding, bindings)
    if (field_level(diagrams, binding->field) < field_level(diagrams, rule.field)) {
      rule.field = binding->field;
      rule.value = binding->value;
    }
  FOR_EACH (binding, bindings)
    if (binding->field != rule.field) {
      size_t base = diagrams->branch_stack.count;
      PUSH(diagrams->branch_stack, {binding->value, rule.guard});
      rule.guard = fdd_switch(diagrams, binding->field, base, FDD_DROP);
    }
  return rule;
}

// Seeds that overlap agree, so they can be taken in any order: by field, which makes long runs of rules.
static Fdd join_seeds(Loop *loop, size_t root_count, FieldSet fields) {
  Diagrams *diagrams = loop->compiler->diagrams;
  for (size_t i = loop->seeds.count; i--;)
    if (loop->seeds.items[i].split != NO_FIELD)
      loop->seeds.items[i].fdd = join_children(loop, loop->seeds.items[i]);
  Rule *rules = allocate(root_count, sizeof *rules);
  Fdd otherwise = FDD_DROP;
  for (size_t i = 0; i < root_count; i++) {
    rules[i] = rule_of_seed(diagrams, loop->seeds.items[i]);
    otherwise = rules[i].field == NO_FIELD ? rules[i].body : otherwise;
  }
  size_t base = diagrams->rule_stack.count;
  FOR_EACH_FIELD (field, diagrams->fields, fields)
    for (size_t i = 0; i < root_count; i++)
      if (rules[i].field == field)
        PUSH(diagrams->rule_stack, rules[i]);
  free(rules);
  return fdd_first_match(diagrams, base, otherwise);
}

// Compiles the body, as far as it needs to be, and plants the seeds.
static Loop open_loop(Compiler *compiler, Fdd before, Program program, Rest after, LoopExtras *extras) {
  Fields *fields = compiler->fields;
  Diagrams *diagrams = compiler->diagrams;
  const ProgramNode *node = node_of(compiler, program);
  Fdd guard = compile(compiler, node->parts[0], NO_FIELDS);
  FieldSet live =
      set_union(fields, fdd_tested_fields(diagrams, guard), facts_of(compiler, node->parts[1]).reads);
  live = set_union(fields, live, fields_needed_by(compiler, after));
  if (extras->costs)
    live = set_union(fields, live, set_of(fields, extras->costs->field));
  FieldSet seed_fields = live_before(compiler->programs, program, fdd_tested_fields(diagrams, after.fdd));
  Handles roots = seeds_after(compiler, before, seed_fields);
  LoopBody body = compile_loop_body(compiler, node->parts[1], live, &roots);
  extras->lacking = NO_FIELD;
  Loop loop = {.compiler = compiler,
               .exploration = {diagrams, guard, body.fdd, after.fdd, body.stepper,
                               set_intersection(fields, after.kept, facts_of(compiler, program).writes),
                               extras->costs,
                               .chain = {diagrams->weights,
                                         .runner = compiler->job_depth ? NULL : compiler->options.runner}},
               .extras = extras,
               .roots = roots,
               .seed_fields = seed_fields,
               .skips_first_guard = node->kind == PROGRAM_DO_WHILE,
               .needs_whole_seeds = body.needs_whole_seeds};
  FOR_EACH (root, roots)
    add_seed(&loop, *root);
  return loop;
}

static void close_loop(Loop *loop) {
  exploration_release(&loop->exploration);
  stepper_free(loop->exploration.stepper);
  RELEASE(loop->roots);
  RELEASE(loop->domain);
  RELEASE(loop->seeds);
}

Rest solve_loop_with(Compiler *compiler, Fdd before, Program program, Rest after, LoopExtras *extras) {
  Loop loop = open_loop(compiler, before, program, after, extras);
  double start = clock_seconds();
  if (!compiler->failure.status)
    explore_from_seeds(&loop);
  bool is_solved =
      loop.seeds.count && extras->lacking == NO_FIELD && !compiler->failure.status && solve_seeds(&loop);
  Fdd solved = is_solved ? join_seeds(&loop, loop.roots.count, loop.seed_fields) : FDD_DROP;
  close_loop(&loop);
  compiler->times.solve += clock_seconds() - start;
  return (Rest){solved, set_difference(compiler->fields, after.kept, facts_of(compiler, program).kills)};
}

Rest solve_loop(Compiler *compiler, Fdd before, Program program, Rest after) {
  return solve_loop_with(compiler, before, program, after, &(LoopExtras){0});
}

Field explore_loop(Compiler *compiler, Fdd before, Program program, Rows *rows) {
  LoopExtras extras = {0};
  Loop loop = open_loop(compiler, before, program, nothing_more(NO_FIELDS), &extras);
  explore_from_seeds(&loop);
  *rows = loop.exploration.chain.rows;
  loop.exploration.chain.rows = (Rows){0};
  close_loop(&loop);
  return extras.lacking;
}
