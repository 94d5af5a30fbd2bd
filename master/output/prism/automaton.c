// Thompson's construction, from the end of the program to its start. Going backwards, it is known which
// variables are live, so a dead assignment is left out, and a live one joins the edge that follows it.
#include "master/output/prism/automaton.h"

#include "master/output/prism/disjoint.h"

// A longer block gets a state of its own before several edges lead into it, to keep the size linear.
enum { LONGEST_COPIED_BLOCK = 4 };

// The rest of a run, from some point of the program.
typedef struct {
  Jump jump;
  FieldSet live;
  bool is_own_choice; // the jump goes straight to a choice that was made for this point alone
} Rest;

static uint32_t block_length(const Automaton *automaton, Updates updates) {
  return updates == NO_UPDATES ? 0 : *interned_note(&automaton->updates, updates);
}

Updates add_update(Automaton *automaton, Field variable, Value value, Updates rest) {
  Updates updates = intern(&automaton->updates, &(Update){value, variable, rest}, sizeof(Update));
  *interned_note(&automaton->updates, updates) = block_length(automaton, rest) + 1;
  return updates;
}

static Rest add_state(Automaton *automaton, FieldSet live) {
  PUSH(automaton->states, (ControlState){.live = live});
  return (Rest){.jump = {NO_UPDATES, (StateId)automaton->states.count - 1}, .live = live};
}

// A state's commands are added one after another, each followed by its edges.
static void add_command(Automaton *automaton, Rest from, Program guard, bool is_pick) {
  ControlState *state = &automaton->states.items[from.jump.target];
  if (state->command_count++ == 0)
    state->first_command = (uint32_t)automaton->commands.count;
  PUSH(automaton->commands, (GuardedCommand){guard, (uint32_t)automaton->edges.count, 0, is_pick});
}

static void add_edge(Automaton *automaton, ControlEdge edge) {
  PUSH(automaton->edges, edge);
  LAST(automaton->commands).edge_count++;
}

EdgeSpan state_edges(const Automaton *automaton, StateId state) {
  uint32_t count = automaton->states.items[state].command_count;
  if (count == 0)
    return (EdgeSpan){0, 0};
  const GuardedCommand *commands = state_commands(automaton, state);
  return (EdgeSpan){commands[0].first_edge, commands[count - 1].first_edge + commands[count - 1].edge_count};
}

// A choice right after a guard is drawn in the same step.
static void add_branch(Automaton *automaton, Rest from, Program guard, Rest to) {
  add_command(automaton, from, guard, false);
  if (!to.is_own_choice) {
    add_edge(automaton, (ControlEdge){RATIONAL_ONE, to.jump, SKIP});
    return;
  }
  EdgeSpan span = state_edges(automaton, to.jump.target);
  for (uint32_t i = span.first; i < span.end; i++)
    add_edge(automaton, automaton->edges.items[i]);
}

Jump add_step(Automaton *automaton, Jump jump, FieldSet live) {
  Rest step = add_state(automaton, live);
  add_branch(automaton, step, SKIP, (Rest){.jump = jump});
  return step.jump;
}

static Rest shareable(Automaton *automaton, Rest rest) {
  if (block_length(automaton, rest.jump.updates) > LONGEST_COPIED_BLOCK)
    rest.jump = add_step(automaton, rest.jump, rest.live);
  rest.is_own_choice = false;
  return rest;
}

static bool all_alike(const Rest *arms, size_t count) {
  for (size_t i = 1; i < count; i++)
    if (arms[i].jump.updates != arms[0].jump.updates || arms[i].jump.target != arms[0].jump.target)
      return false;
  return true;
}

static Rest add_fork(Automaton *automaton, Program guard, const Rest *arms, size_t count) {
  FieldSet live = program_facts(automaton->programs, guard).reads;
  for (size_t i = 0; i < count; i++)
    live = set_union(automaton->programs->fields, live, arms[i].live);
  return add_state(automaton, live);
}

static Program negation(Programs *programs, Program guard) {
  const ProgramNode *node = program_node(programs, guard);
  return node->kind == PROGRAM_NOT ? node->parts[0] : program_not(programs, guard);
}

static Rational least_weight(const Rationals *rationals, const ProgramNode *pick) {
  Rational least = arm_weight(pick, 0);
  for (size_t arm = 1; arm < arm_count(pick); arm++)
    least = rational_compare(rationals, arm_weight(pick, arm), least) < 0 ? arm_weight(pick, arm) : least;
  return least;
}

static Rational total_weight(Rationals *rationals, const ProgramNode *pick) {
  Rational total = RATIONAL_ZERO;
  for (size_t arm = 0; arm < arm_count(pick); arm++)
    total = rational_add(rationals, total, arm_weight(pick, arm));
  return total;
}

// `arms` has one more entry than `guards`, for when none holds. Unless they are those of a `pick`, which is
// else NULL, no two guards hold at once.
static Rest add_guarded(Automaton *automaton, const Program *guards, const Rest *arms, size_t count,
                        const ProgramNode *pick) {
  Rationals *rationals = automaton->programs->rationals;
  if (all_alike(arms, count + 1))
    return arms[0];
  Program any = program_or(automaton->programs, guards, count);
  Rest fork = add_fork(automaton, any, arms, count + 1);
  if (pick)
    add_command(automaton, fork, any, true);
  Rational least = pick ? least_weight(rationals, pick) : RATIONAL_ONE;
  for (size_t i = 0; i < count; i++) {
    if (pick)
      add_edge(automaton, (ControlEdge){rational_divide(rationals, arm_weight(pick, i), least), arms[i].jump,
                                        guards[i]});
    else
      add_branch(automaton, fork, guards[i], arms[i]);
  }
  add_branch(automaton, fork, negation(automaton->programs, any), arms[count]);
  return fork;
}

static Rest translate(Automaton *automaton, Program program, Rest rest);

static Rest translate_arms(Automaton *automaton, const ProgramNode *node, size_t first, size_t end, Rest rest,
                           Rest otherwise) {
  size_t count = end - first;
  Program *guards = allocate(count, sizeof *guards);
  Rest *arms = allocate(count + 1, sizeof *arms);
  for (size_t i = 0; i < count; i++) {
    guards[i] = arm_guard(node, first + i);
    arms[i] = translate(automaton, arm_body(node, first + i), rest);
  }
  arms[count] = otherwise;
  Rest fork =
      add_guarded(automaton, guards, arms, count, node->kind == PROGRAM_PICK && count > 1 ? node : NULL);
  free(guards);
  free(arms);
  return fork;
}

// Each run of disjoint arms is a state, which falls through to the next run.
static Rest translate_case(Automaton *automaton, const ProgramNode *node, Rest rest) {
  Handles starts = {0};
  for (size_t arm = 0; arm < arm_count(node); arm = end_of_disjoint_arms(automaton->programs, node, arm))
    PUSH(starts, (uint32_t)arm);
  Rest later = translate(automaton, otherwise_part(node), rest);
  for (size_t end = arm_count(node); starts.count; end = POP(starts))
    later = translate_arms(automaton, node, LAST(starts), end, rest, later);
  RELEASE(starts);
  return later;
}

// `node` is a choice, or a pick whose guards always hold.
static Rest translate_choice(Automaton *automaton, const ProgramNode *node, Rest rest) {
  bool is_pick = node->kind == PROGRAM_PICK;
  Rationals *rationals = automaton->programs->rationals;
  Rational total = is_pick ? total_weight(rationals, node) : RATIONAL_ONE;
  size_t width = is_pick ? arm_count(node) : node->count;
  Rest *arms = allocate(width, sizeof *arms);
  Rational *weights = allocate(width, sizeof *weights);
  size_t count = 0;
  for (size_t i = 0; i < width; i++) {
    weights[count] =
        is_pick ? rational_divide(rationals, arm_weight(node, i), total) : choice_weights(node)[i];
    if (weights[count] != RATIONAL_ZERO)
      arms[count++] = translate(automaton, is_pick ? arm_body(node, i) : node->parts[i], rest);
  }
  Rest fork = arms[0];
  if (!all_alike(arms, count)) {
    fork = add_fork(automaton, SKIP, arms, count);
    fork.is_own_choice = true;
    add_command(automaton, fork, SKIP, false);
    for (size_t i = 0; i < count; i++)
      add_edge(automaton, (ControlEdge){weights[i], arms[i].jump, SKIP});
  }
  free(arms);
  free(weights);
  return fork;
}

static Rest translate_pick(Automaton *automaton, const ProgramNode *node, Rest rest) {
  for (size_t arm = 0; arm < arm_count(node); arm++)
    if (arm_guard(node, arm) != SKIP)
      return translate_arms(automaton, node, 0, arm_count(node), rest,
                            translate(automaton, otherwise_part(node), rest));
  return translate_choice(automaton, node, rest);
}

static Rest translate_loop(Automaton *automaton, const ProgramNode *node, Rest rest) {
  Programs *programs = automaton->programs;
  Program guard = node->parts[0];
  FieldSet reads = set_union(programs->fields, program_facts(programs, guard).reads,
                             program_facts(programs, node->parts[1]).reads);
  Rest head = add_state(automaton, set_union(programs->fields, reads, rest.live));
  Rest body = translate(automaton, node->parts[1], head);
  if (node->kind == PROGRAM_DO_WHILE)
    body = shareable(automaton, body);
  add_branch(automaton, head, guard, body);
  add_branch(automaton, head, negation(programs, guard), rest);
  return node->kind == PROGRAM_DO_WHILE ? body : head;
}

static Rest translate_assignment(Automaton *automaton, const ProgramNode *node, Rest rest) {
  Fields *fields = automaton->programs->fields;
  if (!set_has(fields, rest.live, node->field))
    return rest;
  return (Rest){
      .jump = {add_update(automaton, node->field, node->value, rest.jump.updates), rest.jump.target},
      .live = set_difference(fields, rest.live, set_of(fields, node->field))};
}

static Rest translate_cost(Automaton *automaton, const ProgramNode *node, Rest rest) {
  Rest charged = add_state(automaton, rest.live);
  LAST(automaton->states).cost = (Rational)node->value;
  add_branch(automaton, charged, SKIP, rest);
  return charged;
}

// Predicates that stand side by side make one guard.
static Rest translate_sequence(Automaton *automaton, const ProgramNode *node, Rest rest) {
  Programs *programs = automaton->programs;
  for (size_t end = node->count, first; end > 0; end = first) {
    first = end - 1;
    while (first > 0 && program_facts(programs, node->parts[first]).is_predicate &&
           program_facts(programs, node->parts[first - 1]).is_predicate)
      first--;
    rest = translate(automaton, program_sequence(programs, node->parts + first, end - first), rest);
  }
  return rest;
}

static Rest translate(Automaton *automaton, Program program, Rest rest) {
  const ProgramNode *node = program_node(automaton->programs, program);
  Rest dropped = {.jump = {NO_UPDATES, DROPPED}};
  if (program == DROP || program == SKIP)
    return program == DROP ? dropped : rest;
  if (program_facts(automaton->programs, program).is_predicate)
    return add_guarded(automaton, &program, (Rest[]){rest, dropped}, 1, NULL);
  switch (node->kind) {
  case PROGRAM_ASSIGN: return translate_assignment(automaton, node, rest);
  case PROGRAM_COST: return translate_cost(automaton, node, rest);
  case PROGRAM_SEQUENCE: return translate_sequence(automaton, node, rest);
  case PROGRAM_CASE: return translate_case(automaton, node, shareable(automaton, rest));
  case PROGRAM_CHOICE: return translate_choice(automaton, node, shareable(automaton, rest));
  case PROGRAM_PICK: return translate_pick(automaton, node, shareable(automaton, rest));
  default: return translate_loop(automaton, node, rest);
  }
}

void build_automaton(Automaton *automaton, Programs *programs, Program program, FieldSet outputs) {
  automaton->programs = programs;
  add_state(automaton, NO_FIELDS);
  Rest delivered = add_state(automaton, outputs);
  automaton->start = translate(automaton, program, delivered).jump;
}

void automaton_release(Automaton *automaton) {
  RELEASE(automaton->states);
  RELEASE(automaton->commands);
  RELEASE(automaton->edges);
  interner_release(&automaton->updates);
}
