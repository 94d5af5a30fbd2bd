#include "common/netkat/compile/timeline.h"

#include "common/netkat/compile/reordering.h"

typedef struct {
  size_t after;    // the number of steps that must come first
  size_t position; // in the path, guards last
  Event event;
} Placement;

static int compare_placements(const void *a, const void *b) {
  const Placement *left = a;
  const Placement *right = b;
  return left->after == right->after ? ORDER(left->position, right->position)
                                     : ORDER(left->after, right->after);
}

// `programs` holds the path's steps, and then its guards.
static void order_events(Compiler *compiler, Handles programs, Path path, Timeline *timeline) {
  size_t step_count = path.steps.to - path.steps.from;
  size_t count = programs.count;
  size_t *last_written = allocate_zeroed(fields_count(compiler->fields), sizeof *last_written);
  Placement *placements = allocate_zeroed(count, sizeof *placements);
  for (size_t i = 0; i < count; i++) {
    uint32_t arm = i < step_count ? NO_ARM : (uint32_t)(path.arms.from + i - step_count);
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
    PUSH(timeline->events, placements[i].event);
  free(placements);
  free(last_written);
}

static uint32_t number_carried_set(Timeline *timeline, FieldSet set) {
  uint32_t number = 0;
  while (number < timeline->carried_sets.count && timeline->carried_sets.items[number] != set)
    number++;
  if (number == timeline->carried_sets.count)
    PUSH(timeline->carried_sets, set);
  return number;
}

static void find_what_matters(Compiler *compiler, Timeline *timeline, const FieldSet *needed) {
  Fields *fields = compiler->fields;
  FieldSet written_later = NO_FIELDS;
  FieldSet unchosen = NO_FIELDS;
  FieldSet chosen = NO_FIELDS;
  for (size_t i = timeline->events.count; i--;) {
    Event *event = &timeline->events.items[i];
    event->kept_unchosen = unchosen;
    event->kept_chosen = chosen;
    if (event->arm != NO_ARM) {
      event->settled = set_difference(fields, needed[event->arm], written_later);
      event->carried =
          number_carried_set(timeline, set_intersection(fields, needed[event->arm], written_later));
      unchosen = set_union(fields, set_union(fields, unchosen, chosen), needed[event->arm]);
    }
    unchosen = live_before(compiler->programs, event->program, unchosen);
    chosen = live_before(compiler->programs, event->program, chosen);
    written_later = set_union(fields, written_later, facts_of(compiler, event->program).writes);
  }
}

static Timeline arrange(Compiler *compiler, Handles programs, Path path, const FieldSet *needed) {
  Timeline timeline = {.arm_count = (uint32_t)(path.arms.to - path.arms.from)};
  order_events(compiler, programs, path, &timeline);
  find_what_matters(compiler, &timeline, needed);
  return timeline;
}

// The most fields that hold a random value and still matter. The passes are exponential in it.
static uint32_t width_of(Compiler *compiler, const Timeline *timeline) {
  Fields *fields = compiler->fields;
  FieldSet drawn = NO_FIELDS;
  uint32_t width = 0;
  FOR_EACH (event, timeline->events) {
    ProgramFacts facts = facts_of(compiler, event->program);
    if (facts.is_random || sets_meet(fields, facts.reads, drawn))
      drawn = set_union(fields, drawn, facts.writes);
    drawn = set_intersection(fields, drawn, event->kept_unchosen);
    uint32_t size = set_size(fields, drawn);
    width = size > width ? size : width;
  }
  return width;
}

static Timeline narrowest_arrangement(Compiler *compiler, const Draw *draw, Path path,
                                      const FieldSet *needed) {
  enum { LONGEST_REORDERED = 4096 };
  Handles programs = {0};
  for (size_t step = path.steps.from; step < path.steps.to; step++)
    PUSH(programs, draw->steps.items[step]);
  for (size_t arm = path.arms.from; arm < path.arms.to; arm++)
    PUSH(programs, draw->guards.items[arm]);
  Timeline best = arrange(compiler, programs, path, needed);
  uint32_t width = width_of(compiler, &best);
  if (width >= MANY_FIELDS && programs.count <= LONGEST_REORDERED) {
    delay_steps(compiler, programs.items, path.steps.to - path.steps.from, programs.count);
    Timeline delayed = arrange(compiler, programs, path, needed);
    bool is_narrower = width_of(compiler, &delayed) < width;
    timeline_release(is_narrower ? &best : &delayed);
    best = is_narrower ? delayed : best;
  }
  RELEASE(programs);
  return best;
}

Timeline timeline_of(Compiler *compiler, const Draw *draw, Path path, const FieldSet *needed) {
  Timeline timeline = narrowest_arrangement(compiler, draw, path, needed);
  FOR_EACH (event, timeline.events) {
    event->share = event->arm == NO_ARM ? RATIONAL_ONE : draw->shares.items[event->arm];
    timeline.has_shares |= event->share != RATIONAL_ONE;
  }
  return timeline;
}
