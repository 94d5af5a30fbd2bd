#include "common/netkat/compile/loop_body.h"

#include "common/netkat/compile/diagram_size.h"
#include "common/netkat/compile/statements.h"
#include "common/netkat/compile/translate.h"

static bool may_step(const Compiler *compiler) {
  return !compiler->options.is_baseline && !compiler->options.is_symbolic;
}

static FieldSet fields_of_every_seed(const Compiler *compiler, const Handles *seeds) {
  FieldSet fields = ALL_FIELDS;
  FOR_EACH (seed, *seeds)
    fields = set_intersection(compiler->fields, fields, action_fields(&compiler->diagrams->actions, *seed));
  return fields;
}

// A seed that lacks the field is split on the values that this diagram tests.
static Fdd test_values_of(Compiler *compiler, Program body, Field field) {
  Diagrams *diagrams = compiler->diagrams;
  if (field == NO_FIELD)
    return FDD_DROP;
  Values values = values_tested_on_arrival(compiler->programs, body, field);
  Branch *branches = allocate(values.count, sizeof *branches);
  for (size_t i = 0; i < values.count; i++)
    branches[i] = (Branch){values.items[i], FDD_IDENTITY};
  Fdd tests = fdd_branch(diagrams, field, branches, values.count, FDD_DROP);
  free(branches);
  RELEASE(values);
  return tests;
}

LoopBody compile_loop_body(Compiler *compiler, Program body, FieldSet live, const Handles *seeds) {
  if (compiler->options.is_symbolic || (may_step(compiler) && facts_of(compiler, body).has_expression &&
                                        multiplies_values(compiler, body, MOST_LEAVES_OF_A_BODY)))
    return (LoopBody){FDD_DROP, stepper_new(compiler, body, live), .needs_whole_seeds = true};
  body = tabulated(compiler, body);
  if (!may_step(compiler))
    return (LoopBody){.fdd = compile(compiler, body, live)};
  if (!seeds->count)
    return (LoopBody){.fdd = FDD_DROP};
  FieldSet lacking =
      set_difference(compiler->fields, facts_of(compiler, body).reads, fields_of_every_seed(compiler, seeds));
  if (set_size(compiler->fields, lacking) <= 1 && multiplies_values(compiler, body, MOST_LEAVES_OF_A_BODY))
    return (LoopBody){test_values_of(compiler, body, set_next(compiler->fields, lacking, 0)),
                      stepper_new(compiler, body, live), false};
  return (LoopBody){.fdd = compile_reached_arms(compiler, body, live, seeds)};
}

// Returns the first statement that is no test or assignment.
static size_t pass_opening(const Compiler *compiler, Span span, FieldSet *known) {
  for (; span.from < span.to; span.from++) {
    const ProgramNode *node = node_of(compiler, statement_at(compiler, span.from));
    if (node->kind == PROGRAM_TEST || node->kind == PROGRAM_ASSIGN)
      *known = set_union(compiler->fields, *known, set_of(compiler->fields, node->field));
    else if (!facts_of(compiler, statement_at(compiler, span.from)).is_predicate)
      break;
  }
  return span.from;
}

bool confine_to_known_packets(Compiler *compiler, Span *span) {
  FieldSet known = NO_FIELDS;
  size_t next = pass_opening(compiler, *span, &known);
  if (!may_step(compiler) || set_size(compiler->fields, known) < 2 ||
      set_difference(compiler->fields,
                     facts_of(compiler, span_as_program(compiler, (Span){next, span->to})).reads, known))
    return false;
  bool has_made_loop = false;
  while (next < span->to) {
    Span run = {next, next};
    while (run.to < span->to && !facts_of(compiler, statement_at(compiler, run.to)).has_loop)
      run.to++;
    Program program = span_as_program(compiler, run);
    if (multiplies_values(compiler, program, MOST_LEAVES_OF_A_BODY)) {
      replace_statements(compiler, span, run, program_do_while(compiler->programs, program, DROP));
      run.to = run.from + 1;
      has_made_loop = true;
    }
    next = run.to + 1;
  }
  return has_made_loop;
}
