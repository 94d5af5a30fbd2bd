// Statements without loops are folded from the last to the first, so that a flag is summed out where it
// is drawn. Loops are taken from the first to the last, so that each knows which packets reach it.
#include "common/netkat/compile/translate.h"

#include "common/base/tuning.h"
#include "common/netkat/compile/blame.h"
#include "common/netkat/compile/fusion.h"
#include "common/netkat/compile/loop.h"
#include "common/netkat/compile/loop_body.h"
#include "common/netkat/compile/seeds.h"
#include "common/netkat/compile/simplification.h"
#include "common/netkat/compile/statements.h"
#include "common/netkat/fdd/sequence.h"

static ProgramKind kind_at(const Compiler *compiler, size_t index) {
  return node_of(compiler, statement_at(compiler, index))->kind;
}

// Keeps `assignments` in the order of the fields. A later assignment has the last word.
static void add_earlier_assignment(Compiler *compiler, Binding binding) {
  if (bound_value((Bindings){compiler->assignments.items, compiler->assignments.count}, binding.field) !=
      UNKNOWN_VALUE)
    return;
  PUSH(compiler->assignments, binding);
  Binding *sorted = compiler->assignments.items;
  for (size_t i = compiler->assignments.count - 1; i && sorted[i - 1].field > binding.field; i--) {
    sorted[i] = sorted[i - 1];
    sorted[i - 1] = binding;
  }
}

static Rest take_assignments(Compiler *compiler, Span *span, Rest rest) {
  Fields *fields = compiler->fields;
  Diagrams *diagrams = compiler->diagrams;
  FieldSet needed = fields_needed_by(compiler, rest);
  FieldSet still_kept = rest.kept;
  compiler->assignments.count = 0;
  for (; span->to > span->from && kind_at(compiler, span->to - 1) == PROGRAM_ASSIGN; span->to--) {
    const ProgramNode *node = node_of(compiler, statement_at(compiler, span->to - 1));
    if (set_has(fields, needed, node->field)) {
      add_earlier_assignment(compiler, (Binding){node->field, node->value});
      still_kept = set_difference(fields, still_kept, set_of(fields, node->field));
    }
  }
  Fdd assign = fdd_action(
      diagrams, action_make(&diagrams->actions, compiler->assignments.items, compiler->assignments.count));
  return (Rest){rest.fdd == FDD_IDENTITY ? assign : fdd_sequence(diagrams, assign, rest.kept, rest.fdd),
                still_kept};
}

static Rest take_predicates(Compiler *compiler, Span *span, Rest rest) {
  size_t end = span->to;
  while (span->to > span->from && facts_of(compiler, statement_at(compiler, span->to - 1)).is_predicate)
    span->to--;
  return compile_before(compiler, span_as_program(compiler, (Span){span->to, end}), rest);
}

// Folding touches the whole diagram at each statement, and halving only at each of log n levels. That is safe
// where no half can hand the next a large joint distribution: few fields are written, or none is read again.
static bool is_better_halved(Compiler *compiler, Span span, Rest rest) {
  if (span.to - span.from <= LONGEST_INDEPENDENT_FOLD)
    return false;
  Fields *fields = compiler->fields;
  FieldSet written = NO_FIELDS;
  bool are_independent = true;
  for (size_t i = span.from; i < span.to; i++) {
    ProgramFacts facts = facts_of(compiler, statement_at(compiler, i));
    are_independent = are_independent && !sets_meet(fields, written, facts.reads);
    written = set_union(fields, written, facts.writes);
  }
  if (are_independent && written &&
      !sets_meet(fields, written, fdd_tested_fields(compiler->diagrams, rest.fdd)))
    return true;
  return span.to - span.from > LONGEST_FOLD && set_size(fields, written) <= MOST_FIELDS_WHEN_HALVED;
}

static Rest fold_halves(Compiler *compiler, Span span, Rest rest) {
  size_t middle = (span.from + span.to) / 2;
  rest = compile_before(compiler, span_as_program(compiler, (Span){middle, span.to}), rest);
  return compile_before(compiler, span_as_program(compiler, (Span){span.from, middle}), rest);
}

static Rest fold(Compiler *compiler, Span span, Rest rest) {
  if (compiler->options.is_baseline)
    return compose_in_order(compiler, span, rest);
  if (is_better_halved(compiler, span, rest))
    return fold_halves(compiler, span, rest);
  while (span.to > span.from && !compiler->failure.status) {
    Program last = statement_at(compiler, span.to - 1);
    Blame blame;
    blame_begin(&blame, compiler->programs, last);
    if (node_of(compiler, last)->kind == PROGRAM_ASSIGN)
      rest = take_assignments(compiler, &span, rest);
    else if (facts_of(compiler, last).is_predicate)
      rest = take_predicates(compiler, &span, rest);
    else if (!take_pick(compiler, &span, &rest))
      rest = compile_before(compiler, statement_at(compiler, --span.to), rest);
    blame_end(&blame);
  }
  return rest;
}

// A loop inside a pick is compiled with the pick, for any packet.
static size_t next_loop(const Compiler *compiler, Span span) {
  while (span.from < span.to && (!facts_of(compiler, statement_at(compiler, span.from)).has_loop ||
                                 kind_at(compiler, span.from) == PROGRAM_PICK))
    span.from++;
  return span.from;
}

static Fdd compile_with_loops(Compiler *compiler, Span span, size_t loop, Rest rest) {
  for (size_t i = loop; i < span.to; i++)
    if (is_loop(node_of(compiler, statement_at(compiler, i)))) {
      Program fused = fuse_loop_body(compiler, statement_at(compiler, i));
      compiler->statements.items[i] = fused;
    }
  FieldSet *live = liveness_along(compiler, span, fields_needed_by(compiler, rest));
  Fdd so_far = fold(compiler, (Span){span.from, loop}, nothing_more(live[loop - span.from])).fdd;
  while (loop < span.to && !compiler->failure.status) {
    size_t next = next_loop(compiler, (Span){loop + 1, span.to});
    Rest after =
        fold(compiler, (Span){loop + 1, next}, next < span.to ? nothing_more(live[next - span.from]) : rest);
    Program statement = statement_at(compiler, loop);
    Blame blame;
    blame_begin(&blame, compiler->programs, statement);
    Rest solved = is_loop(node_of(compiler, statement))
                      ? solve_loop(compiler, so_far, statement, after)
                      : compile_before(compiler, with_known_inputs(compiler, so_far, statement), after);
    so_far = fdd_sequence(compiler->diagrams, so_far, solved.kept, solved.fdd);
    blame_end(&blame);
    loop = next;
  }
  free(live);
  return so_far;
}

Fdd compile_sequence(Compiler *compiler, Program program, Rest rest) {
  bool has_loop = facts_of(compiler, program).has_loop;
  Span span = push_statements(compiler, program, fields_needed_by(compiler, rest));
  if (!compiler->options.is_baseline)
    simplify_statements(compiler, &span);
  Program rotated = has_loop ? rotate_loop(compiler, span) : NO_PROGRAM;
  Fdd result;
  if (rotated != NO_PROGRAM) {
    result = compile_sequence(compiler, rotated, rest);
  } else {
    fuse_cases(compiler, &span);
    has_loop |= rest.fdd == FDD_IDENTITY && confine_to_known_packets(compiler, &span);
    size_t loop = has_loop ? next_loop(compiler, span) : span.to;
    result = loop < span.to ? compile_with_loops(compiler, span, loop, rest) : fold(compiler, span, rest).fdd;
  }
  compiler->statements.count = span.from;
  return result;
}
