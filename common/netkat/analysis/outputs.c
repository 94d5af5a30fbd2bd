#include "common/netkat/analysis/outputs.h"

#include "common/netkat/fdd/comparison.h"
#include "common/netkat/fdd/sequence.h"
#include "common/netkat/lang/evaluation.h"

Bindings keep_packet(Arena *arena, Bindings packet) {
  size_t size = packet.count * sizeof *packet.items;
  return (Bindings){arena_copy(arena, packet.items, size), packet.count};
}

// What is left of the diagram once the packet's fields are known, with those in `kept` in its actions.
static Fdd apply_to_packet(Diagrams *diagrams, Fdd fdd, Bindings packet, FieldSet kept) {
  Fdd set_fields = fdd_action(diagrams, action_make(&diagrams->actions, packet.items, packet.count));
  return fdd_sequence(diagrams, set_fields, kept, fdd);
}

// A test of a missing field does no harm if every branch means the same. NULL if they do not.
static const FddNode *only_leaf(Diagrams *diagrams, Fdd fdd) {
  Fdd any = fdd;
  for (const FddNode *node; !is_leaf(node = fdd_node(diagrams, any));)
    any = node_child(node, has_range(diagrams->fields, node->field)
                               ? field_range(diagrams->fields, node->field).lowest
                               : OTHER_VALUE);
  return fdd_compare(diagrams, fdd, any, ALL_FIELDS).relation == RELATION_EQUAL ? fdd_node(diagrams, any)
                                                                                : NULL;
}

static Value value_in(const void *packet, Field field) {
  return bound_value(*(const Bindings *)packet, field);
}

// The outcomes that count, but for drop, and the sum of their weights times their costs.
typedef struct {
  VECTOR(Outcome) outcomes;
  Rational weighted_cost;
  Field lacking;
} Selection;

static Selection select_outcomes(Programs *programs, Diagrams *diagrams, const FddNode *leaf,
                                 const CostTable *costs, const OutputQuestion *question) {
  Rationals *rationals = diagrams->rationals;
  FieldSet kept = question->kept;
  if (has_costs(costs))
    kept = set_difference(diagrams->fields, kept, set_of(diagrams->fields, costs->field));
  Selection selection = {0};
  RESERVE(selection.outcomes, leaf->count);
  Bindings packet;
  Evaluator evaluator = {programs, value_in, &packet, .lacking = NO_FIELD};
  RationalSum *sum = &diagrams->weights->sum;
  for (const Outcome *outcome = leaf_outcomes(leaf); outcome < leaf_outcomes(leaf) + leaf->count; outcome++) {
    packet = action_bindings(&diagrams->actions, outcome->action);
    if (outcome->action == ACTION_DROP ||
        (question->given != NO_PROGRAM && !predicate_holds(&evaluator, question->given)))
      continue;
    Value cost = has_costs(costs) ? bound_value(packet, costs->field) : UNKNOWN_VALUE;
    if (cost != UNKNOWN_VALUE)
      sum_add(sum, rational_value(rationals,
                                  rational_multiply(rationals, outcome->weight, costs->amounts.items[cost])));
    PUSH(selection.outcomes, {action_keeping(&diagrams->actions, outcome->action, kept), outcome->weight});
  }
  selection.weighted_cost = sum_finish(sum, rationals);
  selection.lacking = evaluator.lacking;
  evaluator_release(&evaluator);
  return selection;
}

static Number keep_rational(const Diagrams *diagrams, Rational number, Precision precision,
                            Distribution *distribution) {
  return keep_fraction(&distribution->arena, rational_value(diagrams->rationals, number), precision);
}

static void list_outputs(Diagrams *diagrams, Selection *selection, Precision precision,
                         Distribution *distribution) {
  Rationals *rationals = diagrams->rationals;
  Outcome *outcomes = selection->outcomes.items;
  size_t count = selection->outcomes.count;
  bool needs_total = count && (distribution->is_conditional || distribution->has_cost);
  Rational total =
      needs_total ? weight_sum(diagrams->weights, &outcomes->weight, count, sizeof *outcomes) : RATIONAL_ZERO;
  if (distribution->is_conditional)
    distribution->given = keep_rational(diagrams, total, precision, distribution);
  if (distribution->has_cost && count)
    distribution->cost = keep_rational(diagrams, rational_divide(rationals, selection->weighted_cost, total),
                                       precision, distribution);
  const FddNode *merged = count ? fdd_node(diagrams, fdd_leaf(diagrams, outcomes, count)) : NULL;
  for (size_t i = 0; merged && i < merged->count; i++) {
    Outcome outcome = leaf_outcomes(merged)[i];
    Rational probability =
        rational_divide(rationals, outcome.weight, distribution->is_conditional ? total : RATIONAL_ONE);
    PUSH(distribution->outputs,
         {keep_packet(&distribution->arena, action_bindings(&diagrams->actions, outcome.action)),
          keep_rational(diagrams, probability, precision, distribution)});
  }
}

// The diagram has been applied to the packet.
static void read_outputs(Programs *programs, Diagrams *diagrams, Fdd fdd, const CostTable *costs,
                         const OutputQuestion *question, Distribution *distribution) {
  const FddNode *leaf = only_leaf(diagrams, fdd);
  if (!leaf) {
    distribution->missing = fdd_tested_fields(diagrams, fdd);
    return;
  }
  Selection selection = select_outcomes(programs, diagrams, leaf, costs, question);
  distribution->has_cost = has_costs(costs);
  distribution->drop = keep_rational(diagrams, distribution->is_conditional ? RATIONAL_ZERO : leaf_loss(leaf),
                                     question->precision, distribution);
  if (selection.lacking == NO_FIELD)
    list_outputs(diagrams, &selection, question->precision, distribution);
  else
    distribution->missing = set_of(diagrams->fields, selection.lacking);
  RELEASE(selection.outcomes);
}

void run_diagram(Programs *programs, Diagrams *diagrams, Fdd fdd, const CostTable *costs,
                 OutputQuestion question, Distribution *distribution) {
  distribution->is_conditional = question.given != NO_PROGRAM;
  read_outputs(programs, diagrams, apply_to_packet(diagrams, fdd, question.packet, ALL_FIELDS), costs,
               &question, distribution);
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

// A program of the paper's language is compiled as it stands, and any other as a trip.
typedef struct {
  Program program; // NO_PROGRAM for a trip
  Trip trip;
} Layout;

// Returns whether that precision has settled the answer, or has failed.
static bool try_precision(Engine *engine, Programs *programs, Layout *layout, const OutputQuestion *question,
                          Precision tried, Distribution *distribution, Error *error) {
  Compiler *compiler = engine_start(engine, programs, tried);
  Diagrams *diagrams = compiler_diagrams(compiler);
  Fdd fdd;
  Field lacking = NO_FIELD;
  bool done = layout->program == NO_PROGRAM
                  ? follow_trip(compiler, &layout->trip, question->packet, &fdd, &lacking, error)
                  : compile_program(compiler, layout->program, question->kept, &fdd, error);
  fdd = done ? apply_to_packet(diagrams, fdd, question->packet, question->kept) : FDD_DROP;
  // Rounded weights cannot tell whether a missing field matters.
  bool is_decided = tried == EXACT || is_leaf(fdd_node(diagrams, fdd));
  if (lacking != NO_FIELD)
    distribution->missing = set_of(programs->fields, lacking);
  else if (done && is_decided)
    read_outputs(programs, diagrams, fdd, &layout->trip.costs, question, distribution);
  engine_finish(engine, compiler);
  return is_decided;
}

bool run_program(Engine *engine, Programs *programs, Program program, OutputQuestion question,
                 Distribution *distribution, Error *error) {
  distribution->is_conditional = question.given != NO_PROGRAM;
  if (distribution->is_conditional)
    program = program_then(programs, program, question.given);
  question.given = NO_PROGRAM;
  ProgramFacts facts = program_facts(programs, program);
  Layout layout = {.program = NO_PROGRAM};
  bool is_laid_out = true;
  if (facts.has_expression || facts.has_cost)
    is_laid_out = lay_out_trip(programs, program, (TripGoal){question.kept, true}, &layout.trip, error);
  else
    layout.program = only_for_packet(programs, program, question.packet);
  if (is_laid_out &&
      !try_precision(engine, programs, &layout, &question, question.precision, distribution, error))
    try_precision(engine, programs, &layout, &question, EXACT, distribution, error);
  trip_release(&layout.trip);
  return !error->status;
}

void distribution_release(Distribution *distribution) {
  RELEASE(distribution->outputs);
  arena_release(&distribution->arena);
}
