#include "common/compile/schedule.h"

#include "common/compile/reordering.h"

#include <assert.h>

typedef struct {
  size_t after;    // the number of steps that must come first
  size_t position; // in the route, guards last
  Event event;
} Placement;

static int compare_placements(const void *a, const void *b) {
  const Placement *left = a;
  const Placement *right = b;
  return left->after == right->after ? ORDER(left->position, right->position)
                                     : ORDER(left->after, right->after);
}

// `programs` holds the route's steps, and then its guards.
static void order_events(Compiler *compiler, Handles programs, Route route, Schedule *schedule) {
  size_t step_count = route.steps.to - route.steps.from;
  size_t count = programs.count;
  size_t *last_written = allocate_zeroed(fields_count(compiler->fields), sizeof *last_written);
  Placement *placements = allocate_zeroed(count, sizeof *placements);
  for (size_t i = 0; i < count; i++) {
    uint32_t arm = i < step_count ? NO_ARM : (uint32_t)(route.arms.from + i - step_count);
    Program program = programs.items[i];
    ProgramFacts facts = facts_of(compiler, program);
    size_t after = facts.is_predicate ? 0 : i + 1;
    FOR_EACH_FIELD (field, compiler->fields, facts.reads)
      after = last_written[field] > after ? last_written[field] : after;
    FOR_EACH_FIELD (field, compiler->fields, facts.writes)
      last_written[field] = after;
    placements[i] = (Placement){after, i, {.program = program, .arm = arm}};
  }
  qsort(placements, count, sizeof *placements, compare_placements);
  for (size_t i = 0; i < count; i++)
    PUSH(schedule->events, placements[i].event);
  free(placements);
  free(last_written);
}

static uint32_t number_carried_set(Schedule *schedule, FieldSet set) {
  uint32_t number = 0;
  while (number < schedule->carried_sets.count && schedule->carried_sets.items[number] != set)
    number++;
  if (number == schedule->carried_sets.count)
    PUSH(schedule->carried_sets, set);
  return number;
}

static void find_what_matters(Compiler *compiler, Schedule *schedule, const FieldSet *needed) {
  Fields *fields = compiler->fields;
  FieldSet written_later = NO_FIELDS;
  FieldSet unchosen = NO_FIELDS;
  FieldSet chosen = NO_FIELDS;
  for (size_t i = schedule->events.count; i--;) {
    Event *event = &schedule->events.items[i];
    event->kept_unchosen = unchosen;
    event->kept_chosen = chosen;
    if (event->arm != NO_ARM) {
      event->settled = set_difference(fields, needed[event->arm], written_later);
      event->carried =
          number_carried_set(schedule, set_intersection(fields, needed[event->arm], written_later));
      unchosen = set_union(fields, set_union(fields, unchosen, chosen), needed[event->arm]);
    }
    unchosen = live_before(compiler->programs, event->program, unchosen);
    chosen = live_before(compiler->programs, event->program, chosen);
    written_later = set_union(fields, written_later, facts_of(compiler, event->program).writes);
  }
}

// Leaves out the steps that turn out to do nothing that matters.
static void compile_events(Compiler *compiler, Schedule *schedule) {
  Fields *fields = compiler->fields;
  FieldSet carried = NO_FIELDS;
  size_t kept = 0;
  compiler->job_depth++;
  FOR_EACH (event, schedule->events) {
    FieldSet live = set_union(fields, set_union(fields, event->kept_unchosen, event->kept_chosen), carried);
    event->fdd = compile(compiler, event->program, live);
    if (event->arm != NO_ARM) {
      assert(event->carried < schedule->carried_sets.count && schedule->carried_sets.items);
      carried = set_union(fields, carried, schedule->carried_sets.items[event->carried]);
    }
    if (event->arm != NO_ARM || event->fdd != FDD_IDENTITY)
      schedule->events.items[kept++] = *event;
  }
  compiler->job_depth--;
  schedule->events.count = kept;
}

// Of the denominators of all weights, as a whole number.
static Rational common_multiple(Compiler *compiler, Fdd fdd, mpq_ptr scratch) {
  Rationals *rationals = compiler->programs->rationals;
  MemoKey key = {fdd, 0, 0};
  Rational known = memo_find(&compiler->denominators, key);
  if (known != NO_RATIONAL)
    return known;
  const FddNode *node = fdd_node(compiler->diagrams, fdd);
  Rational multiple = is_leaf(node) ? RATIONAL_ONE : common_multiple(compiler, node->otherwise, scratch);
  for (size_t i = 0; i < node->count; i++) {
    mpz_srcptr factor =
        is_leaf(node) ? mpq_denref(rational_value(rationals, leaf_outcomes(node)[i].weight))
                      : mpq_numref(rational_value(
                            rationals, common_multiple(compiler, node_branches(node)[i].child, scratch)));
    if (!mpz_divisible_p(mpq_numref(rational_value(rationals, multiple)), factor)) {
      mpz_lcm(mpq_numref(scratch), mpq_numref(rational_value(rationals, multiple)), factor);
      multiple = rational_intern(rationals, scratch);
    }
  }
  return memo_store(&compiler->denominators, key, multiple);
}

static void find_denominators(Compiler *compiler, Schedule *schedule) {
  mpz_init_set_ui(schedule->count_multiple, 1);
  for (uint32_t count = 2; count <= schedule->arm_count; count++)
    mpz_lcm_ui(schedule->count_multiple, schedule->count_multiple, count);
  mpz_init_set(schedule->denominator, schedule->count_multiple);
  mpz_init_set(schedule->primes, schedule->count_multiple);
  mpq_t scratch;
  mpq_init(scratch);
  FOR_EACH (event, schedule->events)
    if (event->arm == NO_ARM) {
      event->denominator = common_multiple(compiler, event->fdd, scratch);
      mpz_srcptr factor = mpq_numref(rational_value(compiler->programs->rationals, event->denominator));
      mpz_mul(schedule->denominator, schedule->denominator, factor);
      mpz_lcm(schedule->primes, schedule->primes, factor);
    }
  mpq_clear(scratch);
}

static Schedule arrange(Compiler *compiler, Handles programs, Route route, const FieldSet *needed) {
  Schedule schedule = {.arm_count = (uint32_t)(route.arms.to - route.arms.from)};
  order_events(compiler, programs, route, &schedule);
  find_what_matters(compiler, &schedule, needed);
  return schedule;
}

static void release_arrangement(Schedule *schedule) {
  RELEASE(schedule->events);
  RELEASE(schedule->carried_sets);
}

// The most fields that hold a random value and still matter. The passes are exponential in it.
static uint32_t width_of(Compiler *compiler, const Schedule *schedule) {
  Fields *fields = compiler->fields;
  FieldSet drawn = NO_FIELDS;
  uint32_t width = 0;
  FOR_EACH (event, schedule->events) {
    ProgramFacts facts = facts_of(compiler, event->program);
    if (facts.is_random || sets_meet(fields, facts.reads, drawn))
      drawn = set_union(fields, drawn, facts.writes);
    drawn = set_intersection(fields, drawn, event->kept_unchosen);
    uint32_t size = set_size(fields, drawn);
    width = size > width ? size : width;
  }
  return width;
}

static Schedule narrowest_arrangement(Compiler *compiler, const Draw *draw, Route route,
                                      const FieldSet *needed) {
  enum { LONGEST_REORDERED = 4096 };
  Handles programs = {0};
  for (size_t step = route.steps.from; step < route.steps.to; step++)
    PUSH(programs, draw->steps.items[step]);
  for (size_t arm = route.arms.from; arm < route.arms.to; arm++)
    PUSH(programs, draw->guards.items[arm]);
  Schedule best = arrange(compiler, programs, route, needed);
  uint32_t width = width_of(compiler, &best);
  if (width >= MANY_FIELDS && programs.count <= LONGEST_REORDERED) {
    delay_steps(compiler, programs.items, route.steps.to - route.steps.from, programs.count);
    Schedule delayed = arrange(compiler, programs, route, needed);
    bool is_narrower = width_of(compiler, &delayed) < width;
    release_arrangement(is_narrower ? &best : &delayed);
    best = is_narrower ? delayed : best;
  }
  RELEASE(programs);
  return best;
}

Schedule schedule_route(Compiler *compiler, const Draw *draw, Route route, const FieldSet *needed) {
  Schedule schedule = narrowest_arrangement(compiler, draw, route, needed);
  compile_events(compiler, &schedule);
  find_denominators(compiler, &schedule);
  return schedule;
}

void schedule_release(Schedule *schedule) {
  release_arrangement(schedule);
  mpz_clears(schedule->count_multiple, schedule->denominator, schedule->primes, NULL);
}
