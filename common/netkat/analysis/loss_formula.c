#include "common/netkat/analysis/loss_formula.h"

#include "common/base/clock.h"
#include "common/formula/chain_formula.h"
#include "common/netkat/model/network_chain.h"

static Function function_of_rational(FunctionTable *table, const Rationals *rationals, Rational number) {
  return number <= RATIONAL_ONE ? number : function_of_fraction(table, rational_value(rationals, number));
}

// The functions of the weights from FIRST_APPENDED_WEIGHT on.
static Handles run_calls(FunctionTable *table, const SwitchCompiler *compiler) {
  const ForwardingCompiler *forwardings = &compiler->forwardings;
  const Rationals *rationals = forwardings->hops.rationals;
  const Rational *probability = forwardings->calls.probabilities.items;
  Handles inputs = {0}, outputs = {0};
  RESERVE(outputs, forwardings->calls.calls.count);
  FOR_EACH (call, forwardings->calls.calls) {
    const Circuit *circuit = &forwardings->templates.templates.items[*call].circuit;
    for (inputs.count = 0; inputs.count < circuit->input_count; probability++) {
      Function down = *probability == compiler->parameters.fail
                          ? FUNCTION_P
                          : function_of_rational(table, rationals, *probability);
      PUSH(inputs, down);
      PUSH(inputs, function_difference(table, FUNCTION_ONE, down));
    }
    run_circuit_on_functions(table, circuit, rationals, inputs.items, &outputs);
  }
  RELEASE(inputs);
  return outputs;
}

static bool solve_network(FunctionTable *table, SwitchCompiler *compiler, const Runner *runner,
                          RationalFunction *loss, Error *error) {
  const Topology *topology = compiler->graph->topology;
  Rationals *rationals = compiler->forwardings.hops.rationals;
  Traffic traffic = compiler->parameters.traffic;
  uint64_t total = total_ingress_count(topology, traffic);
  Handles sources = {0};
  Transitions start = {0};
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    uint32_t count = ingress_count(topology, traffic, at);
    if (!count)
      continue;
    bool is_as_before = sources.count && count == ingress_count(topology, traffic, LAST(sources));
    PUSH(start, {0, is_as_before ? LAST(start).weight
                                 : function_of_rational(table, rationals,
                                                        rational_fraction(rationals, count, total))});
    PUSH(sources, at);
  }
  Chain chain = network_chain(compiler, sources.items, sources.count);
  for (size_t i = 0; i < start.count; i++)
    start.items[i].target = sources.items[i];
  Handles functions = run_calls(table, compiler);
  FOR_EACH (step, chain.rows.transitions)
    step->weight =
        step->weight == RATIONAL_ONE ? FUNCTION_ONE : functions.items[step->weight - FIRST_APPENDED_WEIGHT];
  bool done = find_loss_formula(table, &chain.rows, (Row){start.items, start.count}, runner, loss, error);
  rows_release(&chain.rows);
  RELEASE(functions);
  RELEASE(sources);
  RELEASE(start);
  return done;
}

bool find_network_formula(Engine *engine, const RoutingGraph *graph, const ModelParameters *parameters,
                          RationalFunction *loss, Error *error) {
  double start = clock_seconds();
  FunctionTable *table = function_table_new(error);
  SwitchJobs jobs = {.compiler = switch_compiler_new(graph, SYMBOLIC_WEIGHTS, false)};
  ask_switch_jobs(&jobs, parameters);
  bool done = table && compile_switches(jobs.compiler, jobs.switches.items, jobs.switches.count, error);
  double compiled = clock_seconds();
  done = done && solve_network(table, jobs.compiler, engine->runner, loss, error);
  switch_jobs_release(&jobs);
  function_table_free(table);
  engine->times.solve += clock_seconds() - compiled;
  engine->compiler_seconds += clock_seconds() - start;
  return done;
}

typedef struct {
  FunctionTable *table;
  const Expressions *expressions;
  Memo done;
} Translation;

static Function function_of_expression(Translation *translation, Expression expression) {
  FunctionTable *table = translation->table;
  const ExpressionNode *node = expression_node(translation->expressions, expression);
  MemoKey key = {expression, 0, 0};
  Function result = node->kind == EXPRESSION_SYMBOL ? FUNCTION_P : memo_find(&translation->done, key);
  if (result != NO_HANDLE)
    return result;
  if (node->kind == EXPRESSION_NUMBER) {
    __mpq_struct value = number_value(translation->expressions, expression);
    return memo_store(&translation->done, key, function_of_fraction(table, &value));
  }
  Function left = function_of_expression(translation, node->left);
  Function right = function_of_expression(translation, node->right);
  switch (node->kind) {
  case EXPRESSION_SUM: result = function_sum(table, left, right); break;
  case EXPRESSION_DIFFERENCE: result = function_difference(table, left, right); break;
  case EXPRESSION_PRODUCT: result = function_product(table, left, right); break;
  case EXPRESSION_RATIO: result = function_ratio(table, left, right); break;
  default:
    result =
        function_power(table, left, expression_node(translation->expressions, node->right)->enclosure.lowest);
  }
  return memo_store(&translation->done, key, result);
}

// Fills in the probabilities that the weights are made of, and the function that each stands for.
static void list_inputs(FunctionTable *table, const Programs *programs, const Weights *weights,
                        Handles *probabilities, Handles *functions) {
  Translation translation = {.table = table, .expressions = &programs->expressions};
  Memo meanings = {0};
  FOR_EACH (open, programs->formulas)
    memo_store(&meanings, (MemoKey){open->weight, 0, 0}, open->formula);
  FOR_EACH (formula, weights->formulas) {
    if (formula->b != FORMULA_PROBABILITY)
      continue;
    Expression meaning = memo_find(&meanings, (MemoKey){formula->a, 0, 0});
    PUSH(*probabilities, formula->a);
    PUSH(*functions, meaning == NO_EXPRESSION ? function_of_rational(table, programs->rationals, formula->a)
                                              : function_of_expression(&translation, meaning));
  }
  memo_release(&meanings);
  memo_release(&translation.done);
}

static void replace_weights_by_functions(FunctionTable *table, const Programs *programs, Weights *weights,
                                         Rows *rows) {
  Handles probabilities = {0}, inputs = {0}, distinct = {0}, functions = {0};
  Memo numbers = {0};
  list_inputs(table, programs, weights, &probabilities, &inputs);
  FOR_EACH (step, rows->transitions) {
    MemoKey key = {step->weight, 0, 0};
    if (memo_find(&numbers, key) == NO_HANDLE) {
      memo_store(&numbers, key, (uint32_t)distinct.count);
      PUSH(distinct, step->weight);
    }
    step->weight = memo_find(&numbers, key);
  }
  Circuit circuit = circuit_of(weights, &probabilities, &distinct);
  run_circuit_on_functions(table, &circuit, programs->rationals, inputs.items, &functions);
  FOR_EACH (step, rows->transitions)
    step->weight = functions.items[step->weight];
  circuit_release(&circuit);
  memo_release(&numbers);
  Handles *lists[] = {&probabilities, &inputs, &distinct, &functions};
  for (size_t i = 0; i < LENGTH(lists); i++)
    RELEASE(*lists[i]);
}

bool find_program_formula(Engine *engine, Programs *programs, Program program, Bindings packet,
                          RationalFunction *drop, Field *lacking, Error *error) {
  double start = clock_seconds();
  Trip trip = {0};
  Rows rows = {0};
  FunctionTable *table = function_table_new(error);
  bool done = table && lay_out_trip(programs, program, (TripGoal){NO_FIELDS, false}, &trip, error);
  Compiler *compiler =
      done ? compiler_new(programs, (CompilerOptions){.precision = EXACT, .is_symbolic = true}) : NULL;
  done = done && explore_trip(compiler, &trip, packet, &rows, lacking, error);
  if (done && *lacking == NO_FIELD)
    replace_weights_by_functions(table, programs, compiler_diagrams(compiler)->weights, &rows);
  compiler_free(compiler);
  double compiled = clock_seconds();
  if (done && *lacking == NO_FIELD)
    done = find_loss_formula(table, &rows, (Row){&(Transition){0, FUNCTION_ONE}, 1}, engine->runner, drop,
                             error);
  rows_release(&rows);
  trip_release(&trip);
  function_table_free(table);
  engine->times.solve += clock_seconds() - compiled;
  engine->compiler_seconds += clock_seconds() - start;
  return done;
}

Rational find_invalid_value(Programs *programs) {
  enum { PARTS = 20, FINE_PARTS = 1000000, MOST_TRIED_FORMULAS = 1000 };
  Expressions *table = &programs->expressions;
  for (uint64_t part = 0; part <= PARTS; part++) {
    Rational value = part % PARTS
                         ? rational_fraction(programs->rationals, part, PARTS)
                         : rational_fraction(programs->rationals, part ? FINE_PARTS - 1 : 1, FINE_PARTS);
    size_t stride = programs->formulas.count / MOST_TRIED_FORMULAS * 2 + 1;
    for (size_t i = 0; i < programs->formulas.count; i += stride) {
      Expression weight =
          expression_replace(table, programs->formulas.items[i].formula, expression_of_symbol(table),
                             expression_of_rational(table, value, false));
      if (weight == NO_EXPRESSION || expression_node(table, weight)->right ||
          !is_probability(programs->rationals, expression_node(table, weight)->left))
        return value;
    }
  }
  return NO_RATIONAL;
}
