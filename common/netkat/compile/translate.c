// The dispatch on the kind of program, and its memo.
#include "common/netkat/compile/translate.h"

#include "common/netkat/compile/blame.h"
#include "common/netkat/fdd/mapping.h"
#include "common/netkat/fdd/sequence.h"

static Fdd compile_choice(Compiler *compiler, const ProgramNode *choice, Rest rest) {
  size_t base = compiler->diagrams->term_stack.count;
  for (size_t i = 0; i < choice->count; i++)
    if (choice_weights(choice)[i] != RATIONAL_ZERO)
      PUSH(compiler->diagrams->term_stack,
           {ACTION_IDENTITY, weight_of_probability(compiler->diagrams->weights, choice_weights(choice)[i]),
            compile_before(compiler, choice->parts[i], rest).fdd});
  return fdd_mix(compiler->diagrams, base);
}

// A test or an assignment takes no `rest` but nothing_more().
static Fdd translate(Compiler *compiler, Program program, Rest rest) {
  const ProgramNode *node = node_of(compiler, program);
  if (facts_of(compiler, program).is_predicate)
    return compile_predicate(compiler, node);
  switch (node->kind) {
  case PROGRAM_ASSIGN:
    return rest.kept ? fdd_action(compiler->diagrams,
                                  action_of(&compiler->diagrams->actions, node->field, node->value))
                     : FDD_IDENTITY;
  case PROGRAM_NOT: // of a program that may drop, as paths.c makes: it passes where that one drops
    return fdd_negate(compiler->diagrams, compile(compiler, node->parts[0], NO_FIELDS));
  case PROGRAM_CASE: return compile_case(compiler, node, rest);
  case PROGRAM_CHOICE: return compile_choice(compiler, node, rest);
  default: return compile_sequence(compiler, program, rest);
  }
}

static Fdd recall(const Compiler *compiler, Program program, FieldSet live) {
  if (program >= compiler->first_compiled.count || compiler->first_compiled.items[program].fdd == NO_FDD)
    return NO_FDD;
  Compiled first = compiler->first_compiled.items[program];
  return first.live == live ? first.fdd
                            : memo_find(&compiler->also_compiled, (MemoKey){program, live, FDD_IDENTITY});
}

static Fdd remember(Compiler *compiler, Program program, FieldSet live, Fdd fdd) {
  while (compiler->first_compiled.count <= program)
    PUSH(compiler->first_compiled, {NO_FIELDS, NO_FDD});
  if (compiler->first_compiled.items[program].fdd != NO_FDD)
    return memo_store(&compiler->also_compiled, (MemoKey){program, live, FDD_IDENTITY}, fdd);
  compiler->first_compiled.items[program] = (Compiled){live, fdd};
  return fdd;
}

Fdd compile(Compiler *compiler, Program program, FieldSet live) {
  if (program == SKIP || program == DROP || compiler->failure.status)
    return program == SKIP ? FDD_IDENTITY : FDD_DROP;
  live = set_intersection(compiler->fields, live, facts_of(compiler, program).writes);
  if (live == NO_FIELDS && !facts_of(compiler, program).may_drop)
    return FDD_IDENTITY;
  Fdd known = recall(compiler, program, live);
  if (known != NO_FDD)
    return known;
  Blame blame;
  blame_begin(&blame, compiler->programs, program);
  Fdd fdd = translate(compiler, program, nothing_more(live));
  blame_end(&blame);
  return remember(compiler, program, live, fdd);
}

// Moves `rest` into the program's branches, so that the flags which it draws for `rest` are summed out one
// by one. Its arms are then no jobs, since `rest` does not travel.
static Fdd compile_around(Compiler *compiler, Program program, Rest rest) {
  MemoKey key = {program, rest.kept, rest.fdd};
  Fdd known = memo_find(&compiler->also_compiled, key);
  if (known != NO_FDD)
    return known;
  compiler->job_depth++;
  Fdd fdd = translate(compiler, program, rest);
  compiler->job_depth--;
  return memo_store(&compiler->also_compiled, key, fdd);
}

static bool is_better_around(Compiler *compiler, Program program, Rest rest) {
  const ProgramNode *node = node_of(compiler, program);
  return !compiler->options.is_baseline &&
         share_many_fields(compiler, facts_of(compiler, program).writes,
                           fdd_tested_fields(compiler->diagrams, rest.fdd)) &&
         (node->kind != PROGRAM_VAR ||
          !set_has(compiler->fields, fields_needed_by(compiler, rest), node->field));
}

Rest compile_before(Compiler *compiler, Program program, Rest rest) {
  ProgramFacts facts = facts_of(compiler, program);
  Diagrams *diagrams = compiler->diagrams;
  Rest whole = {.kept = set_difference(compiler->fields, rest.kept, facts.kills)};
  if (rest.fdd == FDD_IDENTITY)
    whole.fdd = compile(compiler, program, rest.kept);
  else if (is_better_around(compiler, program, rest))
    whole.fdd = compile_around(compiler, program, rest);
  else
    whole.fdd = fdd_sequence(diagrams, compile(compiler, program, fields_needed_by(compiler, rest)),
                             rest.kept, rest.fdd);
  return whole;
}

// In the baseline, a job reuses nothing that another has compiled.
Fdd compile_arm(Compiler *compiler, Job job) {
  const Handles *levels = &compiler->diagrams->levels;
  Compiler *own = compiler->options.is_baseline
                      ? context_new(compiler->programs, compiler->options, levels->items, levels->count)
                      : compiler;
  own->job_depth++;
  Fdd fdd = compile(own, job.program, job.live);
  own->job_depth--;
  if (own == compiler)
    return fdd;
  fdd = fdd_copy(compiler->diagrams, own->diagrams, fdd);
  report_failure(own, &compiler->failure);
  context_free(own);
  return fdd;
}
