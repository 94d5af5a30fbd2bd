// The paper's way with a sequence, for --baseline: each statement becomes a diagram, and they are composed
// from the first to the last. The coins of d links thus become one leaf of 2^d outcomes before any routing
// sees them.
#include "common/netkat/compile/blame.h"
#include "common/netkat/compile/statements.h"
#include "common/netkat/compile/translate.h"
#include "common/netkat/fdd/branching.h"
#include "common/netkat/fdd/sequence.h"

typedef struct {
  Diagrams *diagrams;
  const ProgramNode *pick;
  Fdd *parts; // the diagrams of the pick's
  Handles holding;
} Enumeration;

static Fdd mix_holding_arms(const Enumeration *work) {
  Diagrams *diagrams = work->diagrams;
  if (!work->holding.count)
    return work->parts[work->pick->count - 1];
  Rational total = RATIONAL_ZERO;
  FOR_EACH (arm, work->holding)
    total = rational_add(diagrams->rationals, total, arm_weight(work->pick, *arm));
  size_t base = diagrams->term_stack.count;
  FOR_EACH (arm, work->holding)
    PUSH(diagrams->term_stack,
         {ACTION_IDENTITY, rational_divide(diagrams->rationals, arm_weight(work->pick, *arm), total),
          work->parts[2 * (size_t)*arm + 1]});
  return fdd_mix(diagrams, base);
}

// Goes through every set of the guards from `arm` on that can hold.
static Fdd enumerate_guards(Enumeration *work, uint32_t arm) {
  if (arm == arm_count(work->pick))
    return mix_holding_arms(work);
  Fdd guard = work->parts[2 * (size_t)arm];
  Fdd without = guard == FDD_IDENTITY ? FDD_DROP : enumerate_guards(work, arm + 1);
  PUSH(work->holding, arm);
  Fdd with = guard == FDD_DROP ? FDD_DROP : enumerate_guards(work, arm + 1);
  work->holding.count--;
  return fdd_if(work->diagrams, guard, with, without);
}

static Fdd compile_pick(Compiler *compiler, const ProgramNode *pick, FieldSet live) {
  Enumeration work = {compiler->diagrams, pick, .parts = allocate(pick->count, sizeof(Fdd))};
  for (size_t i = 0; i < pick->count; i++)
    work.parts[i] = compile(compiler, pick->parts[i], live);
  Fdd fdd = enumerate_guards(&work, 0);
  free(work.parts);
  RELEASE(work.holding);
  return fdd;
}

Rest compose_in_order(Compiler *compiler, Span span, Rest rest) {
  FieldSet *live = liveness_along(compiler, span, fields_needed_by(compiler, rest));
  Fdd so_far = FDD_IDENTITY;
  FieldSet kept = rest.kept;
  for (size_t i = span.from; i < span.to && !compiler->failure.status; i++) {
    Program statement = statement_at(compiler, i);
    const ProgramNode *node = node_of(compiler, statement);
    FieldSet after = live[i + 1 - span.from];
    Blame blame;
    blame_begin(&blame, compiler->programs, statement);
    Fdd next = node->kind == PROGRAM_PICK ? compile_pick(compiler, node, after)
                                          : compile(compiler, statement, after);
    so_far = fdd_sequence(compiler->diagrams, so_far, after, next);
    blame_end(&blame);
    kept = set_difference(compiler->fields, kept, facts_of(compiler, statement).kills);
  }
  free(live);
  return (Rest){fdd_sequence(compiler->diagrams, so_far, rest.kept, rest.fdd), kept};
}
