#include "common/netkat/compile/stepper.h"

#include "common/netkat/compile/diagram_size.h"
#include "common/netkat/compile/fusion.h"
#include "common/netkat/compile/settling.h"
#include "common/netkat/compile/statements.h"
#include "common/netkat/compile/translate.h"
#include "common/netkat/fdd/branching.h"

typedef enum {
  PART_UNPLANNED, // until a packet gets there
  PART_COMPILED,
  PART_SEQUENCE,
  PART_CASE,
  PART_CHOICE,
  PART_PICK, // this and the next two have expressions
  PART_PREDICATE,
  PART_COMPUTATION,
  PART_SPECIALISED, // it cannot be taken apart, and is compiled for each packet's values
} PartKind;

typedef struct {
  Program program;
  FieldSet live;
  bool may_open;
  PartKind kind;
  Fdd fdd; // if it is compiled; in a case whose guards have no expression, it assigns the number of the arm
  Span inner; // of the stepper's `inner_parts`
} Part;

struct Stepper {
  Compiler *compiler;
  VECTOR(Part) parts; // the first is the whole
  Handles inner_parts;
  Memo numbers;
  VECTOR(Outcome) outcomes; // a stack
  Bindings packet;
  Action assigned; // so far, by the run that the evaluator looks at
  Evaluator evaluator;
  Fdd undecided; // a node whose field the packet lacks, or NO_FDD
};

static uint32_t part_for(Stepper *stepper, Program program, FieldSet live, bool may_open) {
  MemoKey key = {program, live, may_open};
  uint32_t number = memo_find(&stepper->numbers, key);
  if (number != NO_HANDLE)
    return number;
  PUSH(stepper->parts, {program, live, .may_open = may_open});
  return memo_store(&stepper->numbers, key, (uint32_t)stepper->parts.count - 1);
}

static Value value_after(const Stepper *stepper, Action assigned, Field field) {
  Value value = action_value(&stepper->compiler->diagrams->actions, assigned, field);
  return value != UNKNOWN_VALUE ? value : bound_value(stepper->packet, field);
}

static Value current_value(const void *stepper, Field field) {
  return value_after(stepper, ((const Stepper *)stepper)->assigned, field);
}

Stepper *stepper_new(Compiler *compiler, Program program, FieldSet live) {
  Stepper *stepper = allocate_zeroed(1, sizeof *stepper);
  stepper->compiler = compiler;
  stepper->evaluator = (Evaluator){compiler->programs, current_value, stepper, .lacking = NO_FIELD};
  part_for(stepper, program, live, true);
  return stepper;
}

void stepper_free(Stepper *stepper) {
  if (!stepper)
    return;
  RELEASE(stepper->parts);
  RELEASE(stepper->inner_parts);
  memo_release(&stepper->numbers);
  RELEASE(stepper->outcomes);
  evaluator_release(&stepper->evaluator);
  free(stepper);
}

// Only the arms of picks take long enough to be worth a round of jobs.
static Fdd compile_part(Compiler *compiler, Program program, FieldSet live) {
  ProgramFacts facts = facts_of(compiler, program);
  bool stays_here = !facts.has_pick || facts.widest_case < NARROWEST_INNER_CASE;
  compiler->job_depth += stays_here;
  Fdd fdd = compile(compiler, tabulated(compiler, program), live);
  compiler->job_depth -= stays_here;
  return fdd;
}

// The fields that the statements draw for each other. Where those are many, the statements that have them
// stay together, so that the compiler sums them out.
static FieldSet flags_of(const Compiler *compiler, Span span, FieldSet live_after) {
  FieldSet drawn = NO_FIELDS;
  for (size_t i = span.from; i < span.to; i++) {
    ProgramFacts facts = facts_of(compiler, statement_at(compiler, i));
    if (facts.is_random || sets_meet(compiler->fields, facts.reads, drawn))
      drawn = set_union(compiler->fields, drawn, set_difference(compiler->fields, facts.writes, live_after));
  }
  // A table over such a field would cost more than to list its values.
  enum { WIDEST_FLAG = 16 };
  FOR_EACH_FIELD (field, compiler->fields, drawn)
    if (has_range(compiler->fields, field) && range_size(field_range(compiler->fields, field)) > WIDEST_FLAG)
      drawn = set_difference(compiler->fields, drawn, set_of(compiler->fields, field));
  return set_size(compiler->fields, drawn) >= MANY_FIELDS ? drawn : NO_FIELDS;
}

static void plan_sequence(Stepper *stepper, const Part *part) {
  Compiler *compiler = stepper->compiler;
  Span span = push_statements(compiler, part->program, part->live);
  fuse_cases(compiler, &span);
  FieldSet *live = liveness_along(compiler, span, part->live);
  FieldSet flags = flags_of(compiler, span, part->live);
  FieldSet written = NO_FIELDS;
  for (Span group = {span.from, span.from + 1}; group.to <= span.to; group.to++) {
    FieldSet live_after = live[group.to - span.from];
    written =
        set_union(compiler->fields, written, facts_of(compiler, statement_at(compiler, group.to - 1)).writes);
    if (sets_meet(compiler->fields, set_intersection(compiler->fields, written, flags), live_after))
      continue;
    Program program = span_as_program(compiler, group);
    PUSH(stepper->inner_parts,
         part_for(stepper, program, live_after, group.to == group.from + 1 && program != part->program));
    group.from = group.to;
    written = NO_FIELDS;
  }
  free(live);
  compiler->statements.count = span.from;
}

// For a case or a pick.
static void plan_arms(Stepper *stepper, Part *part) {
  Compiler *compiler = stepper->compiler;
  const ProgramNode *node = node_of(compiler, part->program);
  Program *parts = copy_array(node->parts, node->count, sizeof *parts);
  for (size_t arm = 0; arm <= arm_count(node); arm++) {
    Program *body = &parts[arm < arm_count(node) ? 2 * arm + 1 : 2 * arm];
    PUSH(stepper->inner_parts, part_for(stepper, *body, part->live, true));
    *body = program_assign(compiler->programs, CHOSEN_ARM_FIELD, arm);
  }
  Program selector = program_case(compiler->programs, parts, node->count);
  free(parts);
  bool is_evaluated =
      node->kind == PROGRAM_PICK || (facts_of(compiler, selector).has_expression &&
                                     multiplies_values(compiler, selector, MOST_LEAVES_OF_A_PART));
  part->fdd =
      is_evaluated ? NO_FDD : compile_part(compiler, selector, set_of(compiler->fields, CHOSEN_ARM_FIELD));
}

static PartKind kind_of(Compiler *compiler, const Part *part) {
  if (!multiplies_values(compiler, part->program, MOST_LEAVES_OF_A_PART))
    return PART_COMPILED;
  ProgramFacts facts = facts_of(compiler, part->program);
  if (facts.is_predicate)
    return PART_PREDICATE;
  if (node_of(compiler, part->program)->kind == PROGRAM_COMPUTATION)
    return PART_COMPUTATION;
  if (!part->may_open)
    return PART_SPECIALISED;
  switch (node_of(compiler, part->program)->kind) {
  case PROGRAM_SEQUENCE:
  case PROGRAM_VAR: return PART_SEQUENCE;
  case PROGRAM_CASE: return facts.mixes_keys ? PART_SPECIALISED : PART_CASE;
  case PROGRAM_CHOICE: return PART_CHOICE;
  default: return facts.has_expression ? PART_PICK : PART_SPECIALISED;
  }
}

static Part planned(Stepper *stepper, Part part) {
  const ProgramNode *node = node_of(stepper->compiler, part.program);
  part.kind = kind_of(stepper->compiler, &part);
  part.inner.from = stepper->inner_parts.count;
  if (part.kind == PART_COMPILED)
    part.fdd = compile_part(stepper->compiler, part.program, part.live);
  else if (part.kind == PART_SEQUENCE)
    plan_sequence(stepper, &part);
  else if (part.kind == PART_CASE || part.kind == PART_PICK)
    plan_arms(stepper, &part);
  for (size_t arm = 0; part.kind == PART_CHOICE && arm < node->count; arm++)
    PUSH(stepper->inner_parts, part_for(stepper, node->parts[arm], part.live, true));
  part.inner.to = stepper->inner_parts.count;
  return part;
}

static void note_undecided(Stepper *stepper, Fdd fdd) {
  stepper->undecided = stepper->undecided == NO_FDD ? fdd : stepper->undecided;
}

// NULL if the packet lacks a field.
static const FddNode *leaf_after(Stepper *stepper, Action assigned, Fdd fdd) {
  Diagrams *diagrams = stepper->compiler->diagrams;
  const FddNode *node;
  while (!is_leaf(node = fdd_node(diagrams, fdd))) {
    Value value = value_after(stepper, assigned, node->field);
    if (value == UNKNOWN_VALUE)
      break;
    fdd = node_child(node, value);
  }
  if (is_leaf(node))
    return node;
  // The fields below may show that this one does not matter.
  Action packet = action_make(&diagrams->actions, stepper->packet.items, stepper->packet.count);
  fdd = fdd_restrict(diagrams, fdd, action_then(&diagrams->actions, packet, assigned));
  if (is_leaf(fdd_node(diagrams, fdd)))
    return fdd_node(diagrams, fdd);
  note_undecided(stepper, fdd);
  return NULL;
}

static Evaluator *evaluator_after(Stepper *stepper, Action assigned) {
  stepper->assigned = assigned;
  return &stepper->evaluator;
}

// Whether the evaluator has had all the fields that it needed.
static bool was_evaluated(Stepper *stepper) {
  Field lacking = stepper->evaluator.lacking;
  stepper->evaluator.lacking = NO_FIELD;
  if (lacking != NO_FIELD)
    note_undecided(stepper,
                   fdd_branch(stepper->compiler->diagrams, lacking, &(Branch){0, FDD_IDENTITY}, 1, FDD_DROP));
  return lacking == NO_FIELD;
}

static Fdd compile_settled(Stepper *stepper, const Part *part, Action assigned) {
  Compiler *compiler = stepper->compiler;
  FieldSet known = facts_of(compiler, part->program).reads;
  FOR_EACH_FIELD (field, compiler->fields, facts_of(compiler, part->program).reads)
    if (value_after(stepper, assigned, field) == UNKNOWN_VALUE)
      known = set_difference(compiler->fields, known, set_of(compiler->fields, field));
  return compile_part(compiler, settle(evaluator_after(stepper, assigned), part->program, known), part->live);
}

// The tests in front tell a loop inside which packets reach it.
static Fdd compile_for_packet(Stepper *stepper, const Part *part, Action assigned) {
  Compiler *compiler = stepper->compiler;
  ProgramFacts facts = facts_of(compiler, part->program);
  if (facts.has_expression)
    return compile_settled(stepper, part, assigned);
  Program program = part->program;
  Program tests = SKIP;
  FOR_EACH_FIELD (field, compiler->fields, facts.reads) {
    Value value = value_after(stepper, assigned, field);
    if (value != UNKNOWN_VALUE)
      program = specialise(&compiler->specialiser, program, field, value);
    if (value < UNKNOWN_VALUE && facts.has_loop)
      tests = program_then(compiler->programs, program_test(compiler->programs, field, value), tests);
  }
  return compile_part(compiler, tests == SKIP ? program : program_then(compiler->programs, tests, program),
                      part->live);
}

static void run_diagram(Stepper *stepper, Fdd fdd, FieldSet live, Outcome past) {
  Diagrams *diagrams = stepper->compiler->diagrams;
  const FddNode *leaf = leaf_after(stepper, past.action, fdd);
  for (size_t i = 0; leaf && i < leaf->count; i++)
    PUSH(stepper->outcomes,
         {action_then_keeping(&diagrams->actions, past.action, live, leaf_outcomes(leaf)[i].action),
          weight_multiply(diagrams->weights, past.weight, leaf_outcomes(leaf)[i].weight)});
}

static void run_part(Stepper *stepper, uint32_t number, Outcome past);

// Each statement takes the outcomes of those before it, with equal ones added up.
static void run_sequence(Stepper *stepper, Span inner, Outcome past) {
  Diagrams *diagrams = stepper->compiler->diagrams;
  size_t base = stepper->outcomes.count;
  PUSH(stepper->outcomes, past);
  for (size_t i = inner.from; i < inner.to && stepper->undecided == NO_FDD; i++) {
    size_t count = stepper->outcomes.count - base;
    Outcome lone = stepper->outcomes.items[base];
    const FddNode *merged =
        count > 1 ? fdd_node(diagrams, fdd_leaf(diagrams, stepper->outcomes.items + base, count)) : NULL;
    stepper->outcomes.count = base;
    for (size_t j = 0; j < (merged ? merged->count : 1); j++)
      run_part(stepper, stepper->inner_parts.items[i], merged ? leaf_outcomes(merged)[j] : lone);
  }
}

static void run_case(Stepper *stepper, const Part *part, Outcome past) {
  Value arm = 0;
  if (part->fdd == NO_FDD) {
    const ProgramNode *node = node_of(stepper->compiler, part->program);
    while (arm < arm_count(node) &&
           !predicate_holds(evaluator_after(stepper, past.action), arm_guard(node, arm)))
      arm++;
    if (!was_evaluated(stepper))
      return;
  } else {
    const FddNode *leaf = leaf_after(stepper, past.action, part->fdd);
    if (!leaf)
      return;
    arm = action_value(&stepper->compiler->diagrams->actions, leaf_outcomes(leaf)->action, CHOSEN_ARM_FIELD);
  }
  run_part(stepper, stepper->inner_parts.items[part->inner.from + arm], past);
}

static void run_pick(Stepper *stepper, const Part *part, Outcome past) {
  Weights *weights = stepper->compiler->diagrams->weights;
  const ProgramNode *node = node_of(stepper->compiler, part->program);
  Handles holding = {0};
  Rational total = RATIONAL_ZERO;
  for (uint32_t arm = 0; arm < arm_count(node); arm++)
    if (predicate_holds(evaluator_after(stepper, past.action), arm_guard(node, arm))) {
      PUSH(holding, arm);
      total = rational_add(weights->rationals, total, arm_weight(node, arm));
    }
  if (was_evaluated(stepper) && !holding.count)
    run_part(stepper, stepper->inner_parts.items[part->inner.to - 1], past);
  for (size_t i = 0; i < holding.count && stepper->undecided == NO_FDD; i++) {
    Weight share = weight_of_constant(
        weights, rational_divide(weights->rationals, arm_weight(node, holding.items[i]), total));
    run_part(stepper, stepper->inner_parts.items[part->inner.from + holding.items[i]],
             (Outcome){past.action, weight_multiply(weights, past.weight, share)});
  }
  RELEASE(holding);
}

// For a predicate or a computed assignment.
static void run_expression(Stepper *stepper, const Part *part, Outcome past) {
  Compiler *compiler = stepper->compiler;
  Actions *actions = &compiler->diagrams->actions;
  const ProgramNode *node = node_of(compiler, part->program);
  Evaluator *evaluator = evaluator_after(stepper, past.action);
  Action action = ACTION_IDENTITY;
  if (part->kind == PART_PREDICATE) {
    action = predicate_holds(evaluator, part->program) ? action : ACTION_DROP;
  } else {
    Value value = computed_value(evaluator, node);
    if (value == OTHER_VALUE || set_has(compiler->fields, part->live, node->field))
      action = value == OTHER_VALUE ? ACTION_DROP : action_of(actions, node->field, value);
  }
  if (was_evaluated(stepper))
    PUSH(stepper->outcomes, {action_then_keeping(actions, past.action, part->live, action), past.weight});
}

static void run_choice(Stepper *stepper, const Part *part, Outcome past) {
  Weights *weights = stepper->compiler->diagrams->weights;
  const ProgramNode *node = node_of(stepper->compiler, part->program);
  for (size_t arm = 0; arm < node->count; arm++) {
    if (choice_weights(node)[arm] == RATIONAL_ZERO)
      continue;
    Weight chance = weight_of_probability(weights, choice_weights(node)[arm]);
    run_part(stepper, stepper->inner_parts.items[part->inner.from + arm],
             (Outcome){past.action, weight_multiply(weights, past.weight, chance)});
  }
}

// Pushes the outcomes of the runs that have come this far.
static void run_part(Stepper *stepper, uint32_t number, Outcome past) {
  if (past.action == ACTION_DROP) {
    PUSH(stepper->outcomes, past);
    return;
  }
  Part part = stepper->parts.items[number];
  if (part.kind == PART_UNPLANNED) {
    part = planned(stepper, part);
    stepper->parts.items[number] = part;
  }
  if (stepper->compiler->failure.status)
    PUSH(stepper->outcomes, {ACTION_DROP, past.weight});
  else if (part.kind == PART_SEQUENCE)
    run_sequence(stepper, part.inner, past);
  else if (part.kind == PART_CASE)
    run_case(stepper, &part, past);
  else if (part.kind == PART_CHOICE)
    run_choice(stepper, &part, past);
  else if (part.kind == PART_PICK)
    run_pick(stepper, &part, past);
  else if (part.kind == PART_PREDICATE || part.kind == PART_COMPUTATION)
    run_expression(stepper, &part, past);
  else
    run_diagram(stepper,
                part.kind == PART_COMPILED ? part.fdd : compile_for_packet(stepper, &part, past.action),
                part.live, past);
}

Fdd step_packet(Stepper *stepper, Action packet) {
  Diagrams *diagrams = stepper->compiler->diagrams;
  stepper->packet = action_bindings(&diagrams->actions, packet);
  stepper->undecided = NO_FDD;
  stepper->outcomes.count = 0;
  run_part(stepper, 0, (Outcome){ACTION_IDENTITY, RATIONAL_ONE});
  return stepper->undecided != NO_FDD
             ? stepper->undecided
             : fdd_distribution(diagrams, stepper->outcomes.items, stepper->outcomes.count);
}
