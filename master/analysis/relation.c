#include "master/analysis/relation.h"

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
static Action zeroes_for(Actions *actions, FieldSet fields) {
  VECTOR(Binding) bindings = {0};
  FOR_EACH_FIELD (field, actions->fields, fields)
    PUSH(bindings, {field, 0});
  Action zeroes = action_make(actions, bindings.items, bindings.count);
  RELEASE(bindings);
  return zeroes;
}

static Json *describe(const Comparer *comparer, Actions *actions, Witness witness, FieldSet read,
                      FieldSet observed) {
  const Programs *programs = comparer->programs;
  Action input = action_then(actions, zeroes_for(actions, read), witness.input);
  Action output = action_then_keeping(actions, input, observed, witness.output);
  Json *object = json_new_object();
  json_put(object, "input", json_from_packet(programs->fields, action_bindings(actions, input)));
  json_put(object, "output", json_from_packet(programs->fields, action_bindings(actions, output)));
  json_put(object, "left", json_from_number(programs->rationals, witness.left, comparer->shown));
  json_put(object, "right", json_from_number(programs->rationals, witness.right, comparer->shown));
  return object;
}

bool compare_programs(Comparer *comparer, Program left, Program right, FieldSet ignored, Relation *relation,
                      Json *result, Error *error) {
  static const char *const names[] = {"equal", "less", "greater", "incomparable"};
  Fields *fields = comparer->programs->fields;
  Compiler *compiler = compiler_for(comparer, left, right);
  Diagrams *diagrams = compiler_diagrams(compiler);
  FieldSet observed = set_difference(fields, ALL_FIELDS, ignored);
  Fdd first;
  Fdd second;
  if (!compile_program(compiler, left, observed, &first, error) ||
      !compile_program(compiler, right, observed, &second, error))
    return false;
  Comparison comparison = fdd_compare(diagrams, first, second, observed);
  *relation = comparison.relation;
  json_put(result, "relation", json_from_text(names[comparison.relation]));
  Json *witnesses = json_put(result, "witnesses", json_new_array());
  FieldSet read = set_union(fields, program_facts(comparer->programs, left).reads,
                            program_facts(comparer->programs, right).reads);
  if (comparison.less.found)
    json_append(witnesses, describe(comparer, &diagrams->actions, comparison.less, read, observed));
  if (comparison.greater.found)
    json_append(witnesses, describe(comparer, &diagrams->actions, comparison.greater, read, observed));
  return true;
}

void comparer_release(Comparer *comparer) {
  engine_finish(comparer->engine, comparer->compilers[APPROXIMATE]);
  engine_finish(comparer->engine, comparer->compilers[EXACT]);
}
