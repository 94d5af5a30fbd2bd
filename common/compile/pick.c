// The statements are taken apart into a draw, and a continuation for each of its arms. The draw's kernel
// says which arm runs, and tells it only the flags that it looks at. Switches with the same coins and
// tiers share one kernel, whatever their links lead to.
#include "common/compile/pick.h"

#include "common/compile/kernel.h"
#include "common/compile/statements.h"
#include "common/fdd/sequence.h"

typedef struct {
  size_t statement_count; // 0 if the pick is better compiled alone
  FieldSet writes, kills;
  Draw draw;
  Handles continuations; // by arm
} Plan;

struct Picks {
  Memo plan_numbers; // by the sequence that ends with the pick
  VECTOR(Plan) plans;
  Interner kernels; // a plan's number and the fields that each arm needs; the note is the kernel
  Handles keys;     // a stack of those
};

Picks *picks_new(void) { return allocate_zeroed(1, sizeof(Picks)); }

void picks_free(Picks *picks) {
  FOR_EACH (plan, picks->plans) {
    RELEASE(plan->draw.routes);
    RELEASE(plan->draw.steps);
    RELEASE(plan->draw.guards);
    RELEASE(plan->continuations);
  }
  RELEASE(picks->plans);
  RELEASE(picks->keys);
  memo_release(&picks->plan_numbers);
  interner_release(&picks->kernels);
  free(picks);
}

typedef struct {
  Compiler *compiler;
  Plan plan;
  Handles steps; // of the route so far
} Planner;

static bool can_be_opened(const ProgramNode *node) {
  return node->kind == PROGRAM_CASE || node->kind == PROGRAM_CHOICE || node->kind == PROGRAM_SEQUENCE;
}

static bool draws_many_flags(const Compiler *compiler, Program program, FieldSet flags) {
  return can_be_opened(node_of(compiler, program)) &&
         share_many_fields(compiler, facts_of(compiler, program).writes, flags);
}

static Program followed_by(const Planner *planner, Program first, Program second) {
  if (first == DROP || second == SKIP)
    return first;
  return first == SKIP ? second : program_then(planner->compiler->programs, first, second);
}

static void start_route(Planner *planner) {
  Draw *draw = &planner->plan.draw;
  Span steps = {draw->steps.count, draw->steps.count + planner->steps.count};
  PUSH(draw->routes, {steps, {draw->guards.count, draw->guards.count}});
  FOR_EACH (step, planner->steps)
    PUSH(draw->steps, *step);
}

static void add_arm(Planner *planner, Program guard, Program continuation) {
  PUSH(planner->plan.draw.guards, guard);
  PUSH(planner->plan.continuations, continuation);
  LAST(planner->plan.draw.routes).arms.to++;
}

static void plan_routes(Planner *planner, Program first, Program later);

static void plan_routes_given(Planner *planner, Program condition, Program first, Program later) {
  PUSH(planner->steps, condition);
  plan_routes(planner, first, later);
  planner->steps.count--;
}

static void plan_arms(Planner *planner, const ProgramNode *node, Program later) {
  if (node->kind == PROGRAM_PICK)
    start_route(planner);
  for (size_t arm = 0; arm < arm_count(node); arm++) {
    if (node->kind == PROGRAM_PICK)
      add_arm(planner, arm_guard(node, arm), followed_by(planner, arm_body(node, arm), later));
    else
      plan_routes_given(planner, arm_guard(node, arm), arm_body(node, arm), later);
    PUSH(planner->steps, program_not(planner->compiler->programs, arm_guard(node, arm)));
  }
  plan_routes(planner, otherwise_part(node), later);
}

static bool is_plain_step(const Compiler *compiler, Program program) {
  ProgramFacts facts = facts_of(compiler, program);
  return !facts.has_pick && !facts.has_loop && !draws_many_flags(compiler, program, ALL_FIELDS);
}

static void plan_sequence(Planner *planner, const ProgramNode *node, Program later) {
  size_t next = 0;
  for (; next + 1 < node->count && is_plain_step(planner->compiler, node->parts[next]); next++)
    PUSH(planner->steps, node->parts[next]);
  Program remainder =
      program_sequence(planner->compiler->programs, node->parts + next + 1, node->count - next - 1);
  plan_routes(planner, node->parts[next], followed_by(planner, remainder, later));
}

static void plan_routes(Planner *planner, Program first, Program later) {
  Compiler *compiler = planner->compiler;
  const ProgramNode *node = node_of(compiler, first);
  ProgramFacts facts = facts_of(compiler, first);
  size_t depth = planner->steps.count;
  bool opens = can_be_opened(node) || node->kind == PROGRAM_PICK;
  bool is_step = is_plain_step(compiler, first);
  if (first == DROP)
    return;
  if ((!facts.has_pick && !facts_of(compiler, later).has_pick) || (!is_step && !opens)) {
    start_route(planner);
    add_arm(planner, SKIP, followed_by(planner, first, later));
  } else if (is_step) {
    plan_routes_given(planner, first, later, SKIP);
  } else if (node->kind == PROGRAM_SEQUENCE) {
    plan_sequence(planner, node, later);
  } else if (node->kind == PROGRAM_CHOICE) {
    for (size_t i = 0; i < node->count; i++)
      plan_routes_given(planner, program_flip(compiler->programs, SKIP, choice_weights(node)[i], DROP),
                        node->parts[i], later);
  } else {
    plan_arms(planner, node, later);
  }
  planner->steps.count = depth;
}

// Where the statements that decide the last one's flags begin; at `span.to` if it is better left alone.
static size_t start_of_draw(const Compiler *compiler, Span span) {
  enum { LARGEST_STEP = 256 };
  Fields *fields = compiler->fields;
  Program last = statement_at(compiler, span.to - 1);
  FieldSet relevant = facts_of(compiler, last).reads;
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
  bool gains = can_be_opened(node) && share_many_fields(compiler, decided, facts_of(compiler, last).reads);
  return gains || node->kind == PROGRAM_PICK ? start : span.to;
}

static Plan make_plan(Compiler *compiler, Span span) {
  span.from = start_of_draw(compiler, span);
  Planner planner = {.compiler = compiler, .plan.statement_count = span.to - span.from};
  if (span.from < span.to) {
    Program whole = span_as_program(compiler, span);
    planner.plan.writes = facts_of(compiler, whole).writes;
    planner.plan.kills = facts_of(compiler, whole).kills;
    plan_routes(&planner, whole, SKIP);
  }
  RELEASE(planner.steps);
  return planner.plan;
}

static uint32_t plan_number(Compiler *compiler, Span span) {
  Picks *picks = compiler->picks;
  size_t start = span.to - 1;
  while (start > span.from && !facts_of(compiler, statement_at(compiler, start - 1)).has_pick)
    start--;
  MemoKey key = {span_as_program(compiler, (Span){start, span.to}), (uint32_t)(span.to - start), 0};
  uint32_t number = memo_find(&picks->plan_numbers, key);
  if (number != NO_HANDLE)
    return number;
  PUSH(picks->plans, make_plan(compiler, (Span){start, span.to}));
  return memo_store(&picks->plan_numbers, key, (uint32_t)picks->plans.count - 1);
}

// Pops the key.
static Fdd kernel_of(Compiler *compiler, const Draw *draw, size_t key) {
  Picks *picks = compiler->picks;
  uint32_t entry =
      intern(&picks->kernels, picks->keys.items + key, (picks->keys.count - key) * sizeof(uint32_t));
  picks->keys.count = key;
  Fdd *kernel = interned_note(&picks->kernels, entry);
  if (*kernel == NO_FDD)
    *kernel = draw_kernel(compiler, draw, (const FieldSet *)interned_bytes(&picks->kernels, entry) + 1);
  return *kernel;
}

bool take_pick(Compiler *compiler, Span *span, Rest *rest) {
  Picks *picks = compiler->picks;
  Diagrams *diagrams = compiler->diagrams;
  uint32_t number = plan_number(compiler, *span);
  Plan plan = picks->plans.items[number];
  if (!plan.statement_count)
    return false;
  size_t key = picks->keys.count;
  size_t base = diagrams->branch_stack.count;
  PUSH(picks->keys, number);
  for (size_t arm = 0; arm < plan.continuations.count; arm++) {
    Rest tail = compile_before(compiler, plan.continuations.items[arm], *rest);
    PUSH(picks->keys, set_intersection(compiler->fields, fields_needed_by(compiler, tail), plan.writes));
    PUSH(diagrams->branch_stack, {arm, tail.fdd});
  }
  diagrams->branch_stack.count = base;
  Fdd tails = fdd_branch(diagrams, CHOSEN_ARM_FIELD, diagrams->branch_stack.items + base,
                         plan.continuations.count, FDD_DROP);
  Fdd kernel = kernel_of(compiler, &plan.draw, key);
  *rest = (Rest){fdd_sequence(diagrams, kernel, rest->kept, tails),
                 set_difference(compiler->fields, rest->kept, plan.kills)};
  span->to -= plan.statement_count;
  return true;
}
