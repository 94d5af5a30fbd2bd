#include "master/output/prism/model_text.h"

#include "common/base/memo.h"
#include "common/base/numeral.h"
#include "master/output/prism/expressions.h"
#include "master/output/prism/names.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
  const Automaton *automaton;
  Variables *variables;
  FILE *out;
  Notation notation;
  Handles order;      // the reachable states, by program counter
  uint32_t *counters; // by state
  const char *counter_name;
  Memo divisors; // divisor_key() of a pick, to the index of its formula's name
  VECTOR(const char *) formula_names;
} Writer;

static void reach(Writer *writer, StateId state) {
  if (writer->counters[state] != NO_HANDLE)
    return;
  writer->counters[state] = (uint32_t)writer->order.count;
  PUSH(writer->order, state);
}

static void number_states(Writer *writer) {
  const Automaton *automaton = writer->automaton;
  writer->counters = allocate(automaton->states.count, sizeof *writer->counters);
  memset(writer->counters, 0xff, automaton->states.count * sizeof *writer->counters);
  reach(writer, DROPPED);
  reach(writer, DELIVERED);
  reach(writer, automaton->start.target);
  for (size_t next = 0; next < writer->order.count; next++) {
    EdgeSpan span = state_edges(automaton, writer->order.items[next]);
    for (uint32_t i = span.first; i < span.end; i++)
      reach(writer, automaton->edges.items[i].jump.target);
  }
}

static bool check_probabilities(const Rationals *rationals, Error *error) {
  for (Rational number = 0; number < rationals_count(rationals); number++) {
    if (is_writable_fraction(rational_value(rationals, number)))
      continue;
    char *text = format_decimal(rational_value(rationals, number), 6);
    bad_input(error, "PRISM cannot hold the probability %s: as a fraction, it needs over %d digits", text,
              MOST_DIGITS);
    free(text);
    return false;
  }
  return true;
}

// Picks with no weights share a formula if they have the same guards.
static MemoKey divisor_key(const Automaton *automaton, const GuardedCommand *pick) {
  for (uint32_t i = 0; i < pick->edge_count; i++)
    if (automaton->edges.items[pick->first_edge + i].chance != RATIONAL_ONE)
      return (MemoKey){pick->guard, 1, pick->first_edge};
  return (MemoKey){pick->guard, 0, 0};
}

static void write_formula(Writer *writer, const GuardedCommand *pick) {
  MemoKey key = divisor_key(writer->automaton, pick);
  if (memo_find(&writer->divisors, key) != NO_HANDLE)
    return;
  memo_store(&writer->divisors, key, (uint32_t)writer->formula_names.count);
  PUSH(writer->formula_names, claim_name(&writer->variables->names, "choices"));
  fprintf(writer->out, "formula %s = max(1, ", LAST(writer->formula_names));
  write_total_weight(&writer->notation, writer->automaton->edges.items + pick->first_edge, pick->edge_count);
  fputs(");\n", writer->out);
}

static void write_formulas(Writer *writer) {
  const Automaton *automaton = writer->automaton;
  for (size_t i = FIRST_INNER_STATE; i < writer->order.count; i++) {
    const GuardedCommand *first = state_commands(automaton, writer->order.items[i]);
    if (first->is_pick)
      write_formula(writer, first);
  }
}

// Ends a declaration with what a reader needs to find the field and its values again.
static void write_remarks(const Writer *writer, Field variable) {
  const Fields *fields = writer->automaton->programs->fields;
  const Range *range = &writer->notation.ranges[variable];
  const char *origin = writer->variables->origins.items[variable];
  if (!set_has(fields, writer->variables->outputs, variable))
    fprintf(writer->out, " // var %s", origin);
  else if (strcmp(origin, field_name(fields, variable)) != 0)
    fprintf(writer->out, " // the field %s", origin);
  if (range->may_be_unset)
    fprintf(writer->out, " // %d: as it came in", UNSET_NUMBER);
  fputc('\n', writer->out);
  for (size_t i = 0; range->is_renumbered && i < range->values.count; i++)
    fprintf(writer->out, "  // %s=%zu stands for %" PRIu64 "\n", field_name(fields, variable), i,
            range->values.items[i]);
}

// PRISM has no range of one number.
static void write_constants(const Writer *writer) {
  const Fields *fields = writer->automaton->programs->fields;
  for (Field variable = FIRST_USER_FIELD; variable < fields_count(fields); variable++) {
    const Range *range = &writer->notation.ranges[variable];
    bool is_used = range->values.count || set_has(fields, writer->variables->outputs, variable);
    if (!is_constant(range) || !is_used)
      continue;
    fprintf(writer->out, "const int %s = %" PRId64 ";", field_name(fields, variable), range->lowest);
    write_remarks(writer, variable);
  }
}

static int64_t assigned_number(const Writer *writer, const Update *update) {
  int64_t number = 0;
  number_in_range(&writer->notation.ranges[update->variable], update->value, &number);
  return number;
}

static void write_variables(const Writer *writer) {
  const Automaton *automaton = writer->automaton;
  const Fields *fields = automaton->programs->fields;
  const Update **initial = allocate_zeroed(fields_count(fields), sizeof(Update *));
  for (const Update *update = first_update(automaton, automaton->start.updates); update;
       update = first_update(automaton, update->rest))
    initial[update->variable] = update;
  fprintf(writer->out, "  %s : [0..%zu] init %u;\n", writer->counter_name, writer->order.count - 1,
          writer->counters[automaton->start.target]);
  for (Field variable = FIRST_USER_FIELD; variable < fields_count(fields); variable++) {
    const Range *range = &writer->notation.ranges[variable];
    if (is_constant(range))
      continue;
    fprintf(writer->out, "  %s : [%" PRId64 "..%" PRId64 "] init %" PRId64 ";", field_name(fields, variable),
            range->lowest, range->highest,
            initial[variable] ? assigned_number(writer, initial[variable]) : range->lowest);
    write_remarks(writer, variable);
  }
  free(initial);
}

static void write_jump(const Writer *writer, Jump jump) {
  const Automaton *automaton = writer->automaton;
  fprintf(writer->out, "(%s'=%u)", writer->counter_name, writer->counters[jump.target]);
  for (const Update *update; (update = first_update(automaton, jump.updates)); jump.updates = update->rest)
    if (!is_constant(&writer->notation.ranges[update->variable]))
      fprintf(writer->out, "&(%s'=%" PRId64 ")", field_name(automaton->programs->fields, update->variable),
              assigned_number(writer, update));
}

static void write_chance(const Writer *writer, const GuardedCommand *command, const ControlEdge *edge) {
  if (command->is_pick) {
    uint32_t divisor = memo_find(&writer->divisors, divisor_key(writer->automaton, command));
    write_weight_of_arm(&writer->notation, edge);
    fprintf(writer->out, "/%s : ", writer->formula_names.items[divisor]);
  } else if (edge->chance != RATIONAL_ONE) {
    write_fraction(writer->out, rational_value(writer->automaton->programs->rationals, edge->chance));
    fputs(" : ", writer->out);
  }
}

static void write_command(const Writer *writer, size_t counter, const GuardedCommand *command) {
  fprintf(writer->out, "  [] %s=%zu", writer->counter_name, counter);
  if (command->guard != SKIP) {
    fputs(" & ", writer->out);
    write_guard(&writer->notation, command->guard);
  }
  const ControlEdge *edges = writer->automaton->edges.items + command->first_edge;
  for (size_t i = 0; i < command->edge_count; i++) {
    fputs(i == 0 ? " -> " : command->edge_count > 2 ? "\n      + " : " + ", writer->out);
    write_chance(writer, command, &edges[i]);
    write_jump(writer, edges[i].jump);
  }
  fputs(";\n", writer->out);
}

static void write_module(const Writer *writer) {
  const Automaton *automaton = writer->automaton;
  fprintf(writer->out, "\nmodule %s\n", claim_name(&writer->variables->names, "program"));
  write_variables(writer);
  fprintf(writer->out, "\n  [] %s<%d -> true;\n", writer->counter_name, FIRST_INNER_STATE);
  for (size_t counter = FIRST_INNER_STATE; counter < writer->order.count; counter++) {
    StateId state = writer->order.items[counter];
    for (size_t i = 0; i < automaton->states.items[state].command_count; i++)
      write_command(writer, counter, &state_commands(automaton, state)[i]);
  }
  fputs("endmodule\n\n", writer->out);
}

// Neither checker takes a structure with no line.
static void write_rewards(const Writer *writer) {
  const Automaton *automaton = writer->automaton;
  fputs("\n// The mean cost of the delivered packets is Storm's R=? [F \"delivered\" || F \"delivered\"]\n"
        "rewards \"cost\"\n  false : 0;\n",
        writer->out);
  for (size_t counter = FIRST_INNER_STATE; counter < writer->order.count; counter++) {
    Rational cost = automaton->states.items[writer->order.items[counter]].cost;
    if (cost == RATIONAL_ZERO)
      continue;
    fprintf(writer->out, "  %s=%zu : ", writer->counter_name, counter);
    write_fraction(writer->out, rational_value(automaton->programs->rationals, cost));
    fputs(";\n", writer->out);
  }
  fputs("endrewards\n", writer->out);
}

bool write_model_text(const Automaton *automaton, Variables *variables, FILE *out, Error *error) {
  if (!check_probabilities(automaton->programs->rationals, error))
    return false;
  Writer writer = {.automaton = automaton,
                   .variables = variables,
                   .out = out,
                   .counter_name = claim_name(&variables->names, "pc")};
  number_states(&writer);
  Range *ranges = find_ranges(automaton, &writer.order);
  writer.notation = (Notation){automaton->programs, ranges, out};
  fputs("// Written by pnk. The probability of delivery is P=? [F \"delivered\"]\ndtmc\n\n", out);
  write_constants(&writer);
  write_formulas(&writer);
  write_module(&writer);
  fprintf(out, "label \"delivered\" = %s=%d;\n", writer.counter_name, DELIVERED);
  fprintf(out, "label \"dropped\" = %s=%d;\n", writer.counter_name, DROPPED);
  if (program_facts(automaton->programs, variables->program).has_cost)
    write_rewards(&writer);
  ranges_free(ranges, automaton);
  RELEASE(writer.order);
  free(writer.counters);
  memo_release(&writer.divisors);
  RELEASE(writer.formula_names);
  return true;
}
