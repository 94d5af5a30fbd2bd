#include "common/netkat/analysis/relation.h"

#include "common/netkat/analysis/factor_comparison.h"
#include "common/netkat/analysis/outputs.h"

// A program without randomness gives only 0 and 1, and approximate results compare exactly with those.
static Compiler *compiler_for(Comparer *comparer, Program left, Program right) {
  bool both_are_random =
      program_facts(comparer->programs, left).is_random && program_facts(comparer->programs, right).is_random;
  Precision precision = both_are_random ? EXACT : comparer->shown;
  if (!comparer->compilers[precision])
    comparer->compilers[precision] = engine_start(comparer->engine, comparer->programs, precision);
  return comparer->compilers[precision];
}

// Gives the other fields that the programs read a value too, so that `run` accepts the packet.
static Action lowest_values_of(Actions *actions, FieldSet fields) {
  VECTOR(Binding) bindings = {0};
  FOR_EACH_FIELD (field, actions->fields, fields)
    PUSH(bindings, {field, field_range(actions->fields, field).lowest});
  Action lowest = action_make(actions, bindings.items, bindings.count);
  RELEASE(bindings);
  return lowest;
}

static Difference describe(const Comparer *comparer, Actions *actions, Witness witness, FieldSet read,
                           FieldSet observed, Arena *arena) {
  const Programs *programs = comparer->programs;
  Action input = action_then(actions, lowest_values_of(actions, read), witness.input);
  Action output = action_then_keeping(actions, input, observed, witness.output);
  return (Difference){
      keep_packet(arena, action_bindings(actions, input)),
      keep_packet(arena, action_bindings(actions, output)),
      keep_fraction(arena, rational_value(programs->rationals, witness.left), comparer->shown),
      keep_fraction(arena, rational_value(programs->rationals, witness.right), comparer->shown)};
}

bool compare_programs(Comparer *comparer, Program left, Program right, FieldSet ignored, Verdict *verdict,
                      Arena *arena, Error *error) {
  *verdict = (Verdict){.relation = RELATION_EQUAL};
  // A program equals itself, but is compiled all the same, since people time it and fill the cache that way.
  // The exception is one whose whole diagram may be quadratic.
  if (left == right && program_facts(comparer->programs, left).mixes_keys)
    return true;
  Fields *fields = comparer->programs->fields;
  Compiler *compiler = compiler_for(comparer, left, right);
  Diagrams *diagrams = compiler_diagrams(compiler);
  FieldSet observed = set_difference(fields, ALL_FIELDS, ignored);
  Comparison comparison;
  if (!compare_by_factors(compiler, comparer->programs, (Factor){left, right}, observed, &comparison, error))
    return false;
  verdict->relation = comparison.relation;
  FieldSet read = set_union(fields, program_facts(comparer->programs, left).reads,
                            program_facts(comparer->programs, right).reads);
  if (comparison.less.found)
    verdict->witnesses[verdict->witness_count++] =
        describe(comparer, &diagrams->actions, comparison.less, read, observed, arena);
  if (comparison.greater.found)
    verdict->witnesses[verdict->witness_count++] =
        describe(comparer, &diagrams->actions, comparison.greater, read, observed, arena);
  return true;
}

void comparer_release(Comparer *comparer) {
  engine_finish(comparer->engine, comparer->compilers[APPROXIMATE]);
  engine_finish(comparer->engine, comparer->compilers[EXACT]);
}
