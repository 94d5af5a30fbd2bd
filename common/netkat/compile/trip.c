// The program is cut into blocks without loops, from its end to its start. A jump sets the fields that are
// dead at its target to one value, so that they do not multiply the states.
#include "common/netkat/compile/trip.h"

#include "common/netkat/compile/cost_counting.h"
#include "common/netkat/compile/fusion.h"
#include "common/netkat/compile/renaming.h"
#include "common/netkat/compile/shared_draws.h"

enum { END_OF_TRIP, FIRST_BLOCK };
enum { MOST_BLOCKS = 100000 };

// The rest of a round, from some point of the program.
typedef struct {
  Program program;
  FieldSet live;
  bool is_jump;
} Continuation;

typedef struct {
  Programs *programs;
  Field block_field;
  Handles blocks;  // by number
  FieldSet state;  // the fields that are live at the start of some block
  FieldSet resets; // those of them that the program writes; empty until they are known
} Layout;

static Program assignments_to(const Layout *layout, FieldSet dead, size_t block) {
  Programs *programs = layout->programs;
  Handles parts = {0};
  FOR_EACH_FIELD (field, programs->fields, dead)
    PUSH(parts, program_assign(programs, field, field_range(programs->fields, field).lowest));
  PUSH(parts, program_assign(programs, layout->block_field, block));
  Program assignments = program_sequence(programs, parts.items, parts.count);
  RELEASE(parts);
  return assignments;
}

// The caller fills it in.
static Continuation jump_to_new_block(Layout *layout, FieldSet live) {
  Fields *fields = layout->programs->fields;
  PUSH(layout->blocks, DROP);
  layout->state = set_union(fields, layout->state, live);
  return (Continuation){
      assignments_to(layout, set_difference(fields, layout->resets, live), layout->blocks.count - 1), live,
      true};
}

static Continuation cut(Layout *layout, Program program, Continuation rest);

static Continuation cut_loop(Layout *layout, Program loop, Continuation rest) {
  Programs *programs = layout->programs;
  const ProgramNode *node = program_node(programs, loop);
  size_t block = layout->blocks.count;
  Continuation head = jump_to_new_block(layout, live_before(programs, loop, rest.live));
  Program round;
  if (node->kind == PROGRAM_WHILE) {
    round = program_if(programs, node->parts[0], cut(layout, node->parts[1], head).program, rest.program);
  } else {
    FieldSet live = set_union(programs->fields, head.live, rest.live);
    Continuation test = {program_if(programs, node->parts[0], head.program, rest.program),
                         set_union(programs->fields, live, program_facts(programs, node->parts[0]).reads),
                         false};
    round = cut(layout, node->parts[1], test).program;
  }
  layout->blocks.items[block] = round;
  return head;
}

static Continuation cut_arms(Layout *layout, Program program, Continuation rest) {
  Programs *programs = layout->programs;
  const ProgramNode *node = program_node(programs, program);
  if (!rest.is_jump) {
    Program after = rest.program;
    rest = jump_to_new_block(layout, rest.live);
    LAST(layout->blocks) = after;
  }
  Program *parts = copy_array(node->parts, node->count, sizeof *parts);
  for (size_t i = 0; i < node->count; i++)
    if (node->kind == PROGRAM_CHOICE || i % 2 || i + 1 == node->count)
      parts[i] = cut(layout, parts[i], rest).program;
  Continuation arms = {program_rebuild(programs, node, parts), live_before(programs, program, rest.live),
                       false};
  free(parts);
  return arms;
}

static Continuation cut_sequence(Layout *layout, const ProgramNode *node, Continuation rest) {
  Programs *programs = layout->programs;
  for (size_t end = node->count, first; end; end = first) {
    first = end - 1;
    while (first && !program_facts(programs, node->parts[first]).has_loop &&
           !program_facts(programs, node->parts[first - 1]).has_loop)
      first--;
    rest = cut(layout, program_sequence(programs, node->parts + first, end - first), rest);
  }
  return rest;
}

static Continuation cut(Layout *layout, Program program, Continuation rest) {
  Programs *programs = layout->programs;
  if (layout->blocks.count > MOST_BLOCKS || program == SKIP)
    return rest;
  if (!program_facts(programs, program).has_loop)
    return (Continuation){program_then(programs, program, rest.program),
                          live_before(programs, program, rest.live), false};
  const ProgramNode *node = program_node(programs, program);
  if (node->kind == PROGRAM_SEQUENCE)
    return cut_sequence(layout, node, rest);
  return node->kind == PROGRAM_WHILE || node->kind == PROGRAM_DO_WHILE ? cut_loop(layout, program, rest)
                                                                       : cut_arms(layout, program, rest);
}

// Returns the fields that are live at the start.
static FieldSet cut_into_blocks(Layout *layout, Program program, FieldSet live) {
  layout->blocks.count = 0;
  PUSH(layout->blocks, DROP);
  PUSH(layout->blocks, DROP);
  Continuation first =
      cut(layout, program, (Continuation){assignments_to(layout, NO_FIELDS, END_OF_TRIP), live, true});
  layout->blocks.items[FIRST_BLOCK] = first.program;
  layout->state = set_union(layout->programs->fields, layout->state, first.live);
  return first.live;
}

static Program choice_of_block(const Layout *layout) {
  Handles parts = {0};
  for (size_t block = FIRST_BLOCK; block < layout->blocks.count; block++) {
    if (block + 1 < layout->blocks.count)
      PUSH(parts, program_test(layout->programs, layout->block_field, block));
    PUSH(parts, layout->blocks.items[block]);
  }
  Program choice = program_case(layout->programs, parts.items, parts.count);
  RELEASE(parts);
  return choice;
}

static bool join_blocks(Layout *layout, Program program, Trip *trip) {
  Programs *programs = layout->programs;
  Fields *fields = programs->fields;
  Program opening = has_costs(&trip->costs) ? program_assign(programs, trip->costs.field, 0) : SKIP;
  FieldSet cost = program_facts(programs, opening).writes;
  cut_into_blocks(layout, program, trip->live);
  layout->resets = set_difference(
      fields, set_intersection(fields, layout->state, program_facts(programs, program).writes), cost);
  FieldSet inputs = cut_into_blocks(layout, program, trip->live);
  trip->start = assignments_to(layout, set_difference(fields, layout->resets, inputs), FIRST_BLOCK);
  trip->loop =
      program_do_while(programs, program_then(programs, opening, choice_of_block(layout)),
                       program_not(programs, program_test(programs, layout->block_field, END_OF_TRIP)));
  trip->only_round =
      program_facts(programs, program).has_loop ? NO_PROGRAM : program_then(programs, opening, program);
  return layout->blocks.count <= MOST_BLOCKS;
}

bool lay_out_trip(Programs *programs, Program program, TripGoal goal, Trip *trip, Error *error) {
  Fields *fields = programs->fields;
  Program whole = program;
  ProgramFacts facts = program_facts(programs, program);
  *trip = (Trip){.live = set_intersection(fields, goal.live, facts.writes)};
  bool counts_costs = goal.counts_costs && facts.has_cost;
  program = without_vars(programs, rotate_all_loops(programs, program));
  Layout layout = {programs, .block_field = hidden_field(fields, "block")};
  trip->costs.field = counts_costs ? hidden_field(fields, "cost") : 0;
  if (program == NO_PROGRAM || layout.block_field == NO_FIELD || trip->costs.field == NO_FIELD)
    return bad_input(error, "with one for each `var`, the program has more fields than the limit of %d",
                     MOST_FIELDS - FIRST_USER_FIELD);
  program = set_wide_draws_apart(programs, program, trip->live);
  bool fits =
      join_blocks(&layout, counts_costs ? count_costs(programs, program, &trip->costs) : program, trip);
  RELEASE(layout.blocks);
  programs_share_place(programs, whole, trip->loop);
  return fits || bad_input(error, "with its names expanded, the program has more loops than the limit of %d",
                           MOST_BLOCKS);
}
