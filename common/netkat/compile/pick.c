// A draw's kernel says which arm runs, and tells its continuation only the flags that it looks at. Switches
// with the same coins and tiers share one kernel, whatever their links lead to.
#include "common/netkat/compile/draw_shapes.h"
#include "common/netkat/compile/kernel.h"
#include "common/netkat/compile/paths.h"
#include "common/netkat/compile/statements.h"
#include "common/netkat/compile/timeline.h"
#include "common/netkat/compile/translate.h"
#include "common/netkat/fdd/sequence.h"

#include <assert.h>

// Where the statements that decide the last one's flags begin; at `span.to` if it is better left alone.
static size_t start_of_draw(const Compiler *compiler, Span span, FieldSet tested_later) {
  enum { LARGEST_STEP = 256, WIDEST_OPENED_CASE = 16 };
  Fields *fields = compiler->fields;
  Program last = statement_at(compiler, span.to - 1);
  FieldSet flags = facts_of(compiler, last).reads;
  if (facts_of(compiler, last).widest_case <= WIDEST_OPENED_CASE)
    flags = set_union(fields, flags, tested_later);
  FieldSet relevant = flags;
  FieldSet decided = NO_FIELDS;
  size_t start = span.to - 1;
  for (size_t i = start; i-- > span.from;) {
    ProgramFacts facts = facts_of(compiler, statement_at(compiler, i));
    bool is_table = facts.size > LARGEST_STEP && (facts.is_predicate || set_size(fields, facts.reads) > 1);
    if (is_table && !draws_many_flags(compiler, statement_at(compiler, i), relevant))
      break;
    FieldSet touched = facts.is_predicate ? facts.reads : facts.writes;
    start = sets_meet(fields, touched, relevant) ? i : start;
    decided = set_union(fields, decided, touched);
    relevant = set_union(fields, relevant, facts.reads);
  }
  const ProgramNode *node = node_of(compiler, last);
  bool gains = can_be_opened(node) && share_many_fields(compiler, decided, flags);
  return gains || node->kind == PROGRAM_PICK ? start : span.to;
}

static Plan make_plan(Compiler *compiler, Span span, FieldSet tested_later) {
  span.from = start_of_draw(compiler, span, tested_later);
  if (span.from == span.to)
    return (Plan){0};
  Program whole = span_as_program(compiler, span);
  FieldSet flags = facts_of(compiler, span_as_program(compiler, (Span){span.from, span.to - 1})).writes;
  ProgramFacts facts = facts_of(compiler, whole);
  if (!facts.has_pick && !share_many_fields(compiler, flags, ALL_FIELDS))
    return (Plan){0};
  return (Plan){span.to - span.from, facts.writes, facts.kills, draw_of(compiler, whole, flags)};
}

static uint32_t plan_number(Compiler *compiler, Span span, FieldSet tested_later) {
  Picks *picks = &compiler->picks;
  size_t start = span.to - 1;
  while (start > span.from && !facts_of(compiler, statement_at(compiler, start - 1)).has_pick)
    start--;
  MemoKey key = {span_as_program(compiler, (Span){start, span.to}), (uint32_t)(span.to - start),
                 tested_later};
  uint32_t number = memo_find(&picks->plan_numbers, key);
  if (number != NO_HANDLE)
    return number;
  PUSH(picks->plans, make_plan(compiler, (Span){start, span.to}, tested_later));
  return memo_store(&picks->plan_numbers, key, (uint32_t)picks->plans.count - 1);
}

static bool any_needs_many_fields(const Compiler *compiler, const FieldSet *needed, size_t count) {
  for (size_t arm = 0; arm < count; arm++)
    if (share_many_fields(compiler, needed[arm], ALL_FIELDS))
      return true;
  return false;
}

// Leaves out the steps that turn out to do nothing that matters.
static void compile_events(Compiler *compiler, Timeline *timeline) {
  Fields *fields = compiler->fields;
  FieldSet carried = NO_FIELDS;
  size_t kept = 0;
  compiler->job_depth++;
  FOR_EACH (event, timeline->events) {
    FieldSet live = set_union(fields, set_union(fields, event->kept_unchosen, event->kept_chosen), carried);
    event->fdd = compile(compiler, event->program, live);
    if (event->arm != NO_ARM) {
      assert(event->carried < timeline->carried_sets.count && timeline->carried_sets.items);
      carried = set_union(fields, carried, timeline->carried_sets.items[event->carried]);
    }
    if (event->arm != NO_ARM || event->fdd != FDD_IDENTITY)
      timeline->events.items[kept++] = *event;
  }
  compiler->job_depth--;
  timeline->events.count = kept;
}

static Fdd compile_draw(Compiler *compiler, const Draw *draw, const FieldSet *needed) {
  size_t count = draw->paths.count;
  Timeline *timelines = allocate(count, sizeof *timelines);
  for (size_t i = 0; i < count; i++) {
    timelines[i] = timeline_of(compiler, draw, draw->paths.items[i], needed);
    compile_events(compiler, &timelines[i]);
  }
  Fdd kernel = compiler->failure.status ? FDD_DROP
                                        : draw_kernel(compiler->passes, compiler->diagrams, timelines, count);
  for (size_t i = 0; i < count; i++)
    timeline_release(&timelines[i]);
  free(timelines);
  return kernel;
}

// Pops the key. NO_FDD if the plan is optional, and would build the joint distribution of many fields.
static Fdd kernel_of(Compiler *compiler, const Draw *draw, size_t key, bool is_optional) {
  Picks *picks = &compiler->picks;
  uint32_t entry =
      intern(&picks->kernels, picks->keys.items + key, (picks->keys.count - key) * sizeof(uint32_t));
  picks->keys.count = key;
  Fdd *kernel = interned_note(&picks->kernels, entry);
  const FieldSet *needed = (const FieldSet *)interned_bytes(&picks->kernels, entry) + 1;
  if (*kernel == NO_FDD && !(is_optional && any_needs_many_fields(compiler, needed, draw->guards.count)))
    *kernel = kernel_by_shape(compiler, draw, needed, compile_draw);
  return *kernel;
}

static bool take_draw(Compiler *compiler, Span *span, Rest *rest, FieldSet tested_later) {
  Picks *picks = &compiler->picks;
  Diagrams *diagrams = compiler->diagrams;
  uint32_t number = plan_number(compiler, *span, tested_later);
  Plan plan = picks->plans.items[number];
  if (!plan.statement_count)
    return false;
  Handles continuations = plan.draw.continuations;
  size_t key = picks->keys.count;
  size_t base = diagrams->branch_stack.count;
  PUSH(picks->keys, number);
  for (size_t arm = 0; arm < continuations.count; arm++) {
    Rest tail = compile_before(compiler, continuations.items[arm], *rest);
    PUSH(picks->keys, set_intersection(compiler->fields, fields_needed_by(compiler, tail), plan.writes));
    PUSH(diagrams->branch_stack, {arm, tail.fdd});
  }
  diagrams->branch_stack.count = base;
  Fdd tails = fdd_branch(diagrams, CHOSEN_ARM_FIELD, diagrams->branch_stack.items + base, continuations.count,
                         FDD_DROP);
  Fdd kernel = kernel_of(compiler, &plan.draw, key, tested_later != NO_FIELDS);
  if (kernel == NO_FDD)
    return false;
  *rest = (Rest){fdd_sequence(diagrams, kernel, rest->kept, tails),
                 set_difference(compiler->fields, rest->kept, plan.kills)};
  span->to -= plan.statement_count;
  return true;
}

// The first try also draws the flags that only `rest` tests, such as those of the wiring.
bool take_pick(Compiler *compiler, Span *span, Rest *rest) {
  Program last = statement_at(compiler, span->to - 1);
  FieldSet tested_later = fdd_tested_fields(compiler->diagrams, rest->fdd);
  bool has_pick = facts_of(compiler, last).has_pick;
  if (share_many_fields(compiler, tested_later, ALL_FIELDS) &&
      (has_pick || (chooses_widely(compiler, last) && !draws_many_flags(compiler, last, tested_later))) &&
      take_draw(compiler, span, rest, tested_later))
    return true;
  return has_pick && take_draw(compiler, span, rest, NO_FIELDS);
}
