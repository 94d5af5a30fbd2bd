// A statement is opened, into one path for each way through it, where it would otherwise need the joint
// distribution of many flags: because it holds a pick, tests them all, or chooses a port blindly.
#include "common/netkat/compile/paths.h"

// Paths multiply, so beyond this many steps the remainder is compiled in the ordinary way.
enum { MOST_STEPS = 1 << 18 };

typedef struct {
  Compiler *compiler;
  Programs *programs;
  FieldSet flags;
  bool has_many_flags;
  Draw draw;
  Handles steps; // of the path so far
} Planner;

bool draws_many_flags(const Compiler *compiler, Program program, FieldSet flags) {
  return can_be_opened(node_of(compiler, program)) &&
         share_many_fields(compiler, facts_of(compiler, program).writes, flags);
}

static size_t random_ways(const Compiler *compiler, Program program) {
  enum { LARGEST_SEARCHED = 4096 };
  const ProgramNode *node = node_of(compiler, program);
  ProgramFacts facts = facts_of(compiler, program);
  if (facts.is_predicate || facts.size > LARGEST_SEARCHED || !can_be_opened(node))
    return 1;
  size_t ways = 0;
  for (size_t i = 0; i < node->count; i++) {
    size_t inner = random_ways(compiler, node->parts[i]);
    ways = node->kind == PROGRAM_CHOICE ? ways + inner : inner > ways ? inner : ways;
  }
  return ways;
}

bool chooses_widely(const Compiler *compiler, Program program) {
  const ProgramNode *node = node_of(compiler, program);
  if (node->kind != PROGRAM_SEQUENCE)
    return random_ways(compiler, program) >= MANY_FIELDS;
  return random_ways(compiler, node->parts[node->count - 2]) >= MANY_FIELDS ||
         chooses_widely(compiler, node->parts[node->count - 1]);
}

static bool tests_many_flags(const Planner *planner, Program program) {
  return share_many_fields(planner->compiler, facts_of(planner->compiler, program).reads, planner->flags);
}

static Program followed_by(const Planner *planner, Program first, Program second) {
  if (first == DROP || second == SKIP)
    return first;
  return first == SKIP ? second : program_then(planner->programs, first, second);
}

// The assignments whose values still stand at the end of the path so far.
static Handles standing_assignments(const Planner *planner) {
  Compiler *compiler = planner->compiler;
  Handles standing = {0};
  FieldSet overwritten = NO_FIELDS;
  for (size_t i = planner->steps.count; i--;) {
    const ProgramNode *step = node_of(compiler, planner->steps.items[i]);
    if (step->kind == PROGRAM_ASSIGN && !set_has(compiler->fields, overwritten, step->field))
      PUSH(standing, planner->steps.items[i]);
    overwritten =
        set_union(compiler->fields, overwritten, facts_of(compiler, planner->steps.items[i]).writes);
  }
  return standing;
}

static Program with_standing_values(const Planner *planner, Program predicate) {
  Handles standing = standing_assignments(planner);
  FOR_EACH (assignment, standing) {
    const ProgramNode *node = node_of(planner->compiler, *assignment);
    predicate = specialise(&planner->compiler->specialiser, predicate, node->field, node->value);
  }
  RELEASE(standing);
  return predicate;
}

static void start_path(Planner *planner) {
  Draw *draw = &planner->draw;
  Span steps = {draw->steps.count, draw->steps.count + planner->steps.count};
  PUSH(draw->paths, {steps, {draw->guards.count, draw->guards.count}});
  APPEND(draw->steps, planner->steps);
}

static void add_arm(Planner *planner, Program guard, Rational share, Program continuation) {
  PUSH(planner->draw.shares, share);
  PUSH(planner->draw.guards, guard);
  PUSH(planner->draw.continuations, continuation);
  LAST(planner->draw.paths).arms.to++;
}

// The continuation repeats what the path has assigned: knowing the port, it needs only that port's flag.
static void end_path(Planner *planner, Program continuation) {
  Handles standing = standing_assignments(planner);
  Program known = program_sequence(planner->programs, standing.items, standing.count);
  RELEASE(standing);
  start_path(planner);
  add_arm(planner, SKIP, RATIONAL_ONE, followed_by(planner, known, continuation));
}

// Loss has paths of its own, since taking it as what the others leave of 1 would round a small one away.
static void end_path_in_loss(Planner *planner) {
  start_path(planner);
  add_arm(planner, SKIP, RATIONAL_ONE, DROP);
}

// For a statement of the program, as opposed to a test that tells paths apart.
static void plan_loss_at(Planner *planner, Program step) {
  if (!facts_of(planner->compiler, step).may_drop)
    return;
  PUSH(planner->steps, program_not(planner->programs, step));
  end_path_in_loss(planner);
  planner->steps.count--;
}

static bool has_room(const Planner *planner) { return planner->draw.steps.count <= MOST_STEPS; }

static void plan_paths(Planner *planner, Program first, Program later);

static void plan_paths_given(Planner *planner, Program step, Program first, Program later) {
  PUSH(planner->steps, step);
  plan_paths(planner, first, later);
  planner->steps.count--;
}

// Moves a negation inside a predicate that tests many flags, so that it can be opened.
static Program spelt_out(const Planner *planner, Program predicate, bool is_negated) {
  const ProgramNode *node = node_of(planner->compiler, predicate);
  if (!tests_many_flags(planner, predicate))
    return is_negated ? program_not(planner->programs, predicate) : predicate;
  if (node->kind == PROGRAM_NOT)
    return spelt_out(planner, node->parts[0], !is_negated);
  if (!is_negated)
    return predicate;
  Handles parts = {0};
  for (size_t i = 0; i < node->count; i++)
    PUSH(parts, program_not(planner->programs, node->parts[i]));
  Program dual =
      (node->kind == PROGRAM_OR ? program_sequence : program_or)(planner->programs, parts.items, parts.count);
  RELEASE(parts);
  return dual;
}

// The whole guard becomes steps, since the paths must exclude each other before their continuations.
static void plan_wide_guard(Planner *planner, Program guard, Program later) {
  guard = spelt_out(planner, with_standing_values(planner, guard), false);
  const ProgramNode *node = node_of(planner->compiler, guard);
  size_t depth = planner->steps.count;
  if (!tests_many_flags(planner, guard) || !has_room(planner)) {
    plan_paths_given(planner, guard, later, SKIP);
    return;
  }
  bool is_or = node->kind == PROGRAM_OR;
  for (const Program *part = node->parts; part < node->parts + node->count - 1; part++) {
    if (is_or)
      plan_paths_given(planner, *part, later, SKIP);
    PUSH(planner->steps, is_or ? program_not(planner->programs, *part) : *part);
  }
  plan_wide_guard(planner, node->parts[node->count - 1], later);
  planner->steps.count = depth;
}

static void plan_pick(Planner *planner, const ProgramNode *node, Program later) {
  start_path(planner);
  for (size_t arm = 0; arm < arm_count(node); arm++) {
    add_arm(planner, arm_guard(node, arm), arm_weight(node, arm),
            followed_by(planner, arm_body(node, arm), later));
    PUSH(planner->steps, program_not(planner->programs, arm_guard(node, arm)));
  }
  Program otherwise = otherwise_part(node);
  if (otherwise == DROP || planner->has_many_flags ||
      sets_meet(planner->compiler->fields, facts_of(planner->compiler, otherwise).reads, planner->flags))
    plan_paths(planner, otherwise, later);
  else
    end_path(planner, followed_by(planner, otherwise, later));
}

static void plan_case(Planner *planner, const ProgramNode *node, Program later) {
  size_t arm = 0;
  for (; arm < arm_count(node) && !tests_many_flags(planner, arm_guard(node, arm)); arm++) {
    plan_paths_given(planner, arm_guard(node, arm), arm_body(node, arm), later);
    PUSH(planner->steps, program_not(planner->programs, arm_guard(node, arm)));
  }
  if (arm == arm_count(node)) {
    plan_paths(planner, otherwise_part(node), later);
    return;
  }
  Program guard = arm_guard(node, arm);
  Program others = program_case(planner->programs, node->parts + 2 * arm + 2, node->count - 2 * arm - 2);
  plan_wide_guard(planner, guard, followed_by(planner, arm_body(node, arm), later));
  plan_wide_guard(planner, program_not(planner->programs, guard), followed_by(planner, others, later));
}

static bool is_plain_step(const Compiler *compiler, Program program) {
  ProgramFacts facts = facts_of(compiler, program);
  return !facts.has_pick && !facts.has_loop && !draws_many_flags(compiler, program, ALL_FIELDS);
}

static void plan_sequence(Planner *planner, const ProgramNode *node, Program later) {
  size_t next = 0;
  for (; next + 2 < node->count && is_plain_step(planner->compiler, node->parts[next]) && has_room(planner);
       next++) {
    plan_loss_at(planner, node->parts[next]);
    PUSH(planner->steps, node->parts[next]);
  }
  Program remainder = program_sequence(planner->programs, node->parts + next + 1, node->count - next - 1);
  plan_paths(planner, node->parts[next], followed_by(planner, remainder, later));
}

static void plan_parts(Planner *planner, Program first, Program later) {
  const ProgramNode *node = node_of(planner->compiler, first);
  size_t depth = planner->steps.count;
  if (node->kind == PROGRAM_SEQUENCE)
    plan_sequence(planner, node, later);
  else if (node->kind == PROGRAM_PICK)
    plan_pick(planner, node, later);
  else if (node->kind == PROGRAM_CASE)
    plan_case(planner, node, later);
  else
    for (size_t i = 0; i < node->count; i++)
      plan_paths_given(planner, program_flip(planner->programs, SKIP, choice_weights(node)[i], DROP),
                       node->parts[i], later);
  planner->steps.count = depth;
}

static bool needs_many_flags(const Planner *planner, Program program) {
  return planner->has_many_flags &&
         (tests_many_flags(planner, program) || chooses_widely(planner->compiler, program));
}

static bool gains_by_paths(const Planner *planner, Program program) {
  return facts_of(planner->compiler, program).has_pick || needs_many_flags(planner, program);
}

static void plan_paths(Planner *planner, Program first, Program later) {
  Compiler *compiler = planner->compiler;
  const ProgramNode *node = node_of(compiler, first);
  // Only near the end, or a run of such statements would multiply the paths.
  bool is_wide = node_of(compiler, later)->kind != PROGRAM_SEQUENCE && needs_many_flags(planner, first);
  bool goes_on = has_room(planner) && (gains_by_paths(planner, first) || gains_by_paths(planner, later));
  bool is_step = is_plain_step(compiler, first);
  if (first == DROP) {
    end_path_in_loss(planner);
  } else if (goes_on && is_wide && facts_of(compiler, first).is_predicate) {
    plan_wide_guard(planner, first, later);
    plan_wide_guard(planner, program_not(planner->programs, first), DROP);
  } else if (goes_on && (is_wide || !is_step) && (can_be_opened(node) || node->kind == PROGRAM_PICK)) {
    plan_parts(planner, first, later);
  } else if (goes_on && is_step) {
    plan_loss_at(planner, first);
    plan_paths_given(planner, first, later, SKIP);
  } else {
    end_path(planner, followed_by(planner, first, later));
  }
}

Draw draw_of(Compiler *compiler, Program program, FieldSet flags) {
  Planner planner = {.compiler = compiler,
                     .programs = compiler->programs,
                     .flags = flags,
                     .has_many_flags = share_many_fields(compiler, flags, ALL_FIELDS)};
  plan_parts(&planner, program, SKIP);
  RELEASE(planner.steps);
  return planner.draw;
}
