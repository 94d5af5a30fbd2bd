#include "common/netkat/compile/exploration.h"

#include <sys/param.h>

static StateContent content_of(const Exploration *exploration, State state) {
  return *(const StateContent *)interned_bytes(&exploration->states, state);
}

// Where each state has a leaf of its own, as with a counter, the leaves' handles run on from the first one.
static State number_state(Exploration *exploration, StateContent content) {
  Interner *states = &exploration->states;
  Fdd first = interner_count(states) ? content_of(exploration, 0).leaf : content.leaf;
  State state =
      intern_anchored(states, MAX(first, content.leaf) - MIN(first, content.leaf), &content, sizeof content);
  if (state == exploration->lacking.count)
    PUSH(exploration->lacking, NO_FIELD);
  return state;
}

static uint32_t exit_of(Exploration *exploration, Action action) {
  MemoKey key = {action, 0, 0};
  uint32_t number = memo_find(&exploration->exit_numbers, key);
  if (number == NO_HANDLE) {
    number = memo_store(&exploration->exit_numbers, key, (uint32_t)exploration->exits.count);
    PUSH(exploration->exits, action);
  }
  return EXIT + number;
}

State state_of(Exploration *exploration, Action packet, bool skips_guard, Field *lacking) {
  Diagrams *diagrams = exploration->diagrams;
  if (packet == ACTION_DROP)
    return number_state(exploration, (StateContent){FDD_DROP, ACTION_IDENTITY, false});
  Bindings bindings = action_bindings(&diagrams->actions, packet);
  Fdd reached = skips_guard ? FDD_IDENTITY : fdd_follow_bindings(diagrams, exploration->guard, bindings);
  bool has_left = reached == FDD_DROP;
  if (reached == FDD_IDENTITY && exploration->stepper)
    reached = step_packet(exploration->stepper, packet);
  else if (has_left || reached == FDD_IDENTITY)
    reached = fdd_follow_bindings(diagrams, has_left ? exploration->after : exploration->body, bindings);
  *lacking = fdd_node(diagrams, reached)->field;
  if (*lacking != NO_FIELD)
    return NO_STATE;
  if (has_left)
    packet = action_from_packet(&diagrams->actions,
                                action_keeping(&diagrams->actions, packet, exploration->recorded));
  FieldSet surviving = set_difference(diagrams->fields, action_fields(&diagrams->actions, packet),
                                      leaf_overwritten_fields(diagrams, reached));
  return number_state(
      exploration, (StateContent){reached, action_keeping(&diagrams->actions, packet, surviving), has_left});
}

// Stepping is dear, and many transitions bring the same packet. All explorations share the marks, so each is
// checked against the list of arrivals.
static State state_on_arrival(Exploration *exploration, Action packet, Field *lacking) {
  if (!exploration->stepper)
    return state_of(exploration, packet, false, lacking);
  Handles *marks = &exploration->diagrams->actions.marks;
  while (marks->count <= packet)
    PUSH(*marks, NO_HANDLE);
  uint32_t place = marks->items[packet];
  if (place < exploration->arrivals.count && exploration->arrivals.items[place].packet == packet)
    return exploration->arrivals.items[place].state;
  State state = state_of(exploration, packet, false, lacking);
  if (state != NO_STATE) {
    marks->items[packet] = (uint32_t)exploration->arrivals.count;
    PUSH(exploration->arrivals, {packet, state});
  }
  return state;
}

// Notes the cost of the next transition, and returns the rest of its action.
static Action take_cost(Exploration *exploration, Action action) {
  Actions *actions = &exploration->diagrams->actions;
  Field field = exploration->costs->field;
  Value index = action_value(actions, action, field);
  PUSH(exploration->transition_costs,
       index == UNKNOWN_VALUE ? RATIONAL_ZERO : exploration->costs->amounts.items[index]);
  return action_keeping(
      actions, action,
      set_difference(actions->fields, action_fields(actions, action), set_of(actions->fields, field)));
}

static void add_row(Exploration *exploration, State state) {
  Rows *rows = &exploration->chain.rows;
  StateContent content = content_of(exploration, state);
  const FddNode *leaf = fdd_node(exploration->diagrams, content.leaf);
  for (const Outcome *outcome = leaf_outcomes(leaf); outcome < leaf_outcomes(leaf) + leaf->count; outcome++) {
    Action action = exploration->costs ? take_cost(exploration, outcome->action) : outcome->action;
    Action packet = action_then(&exploration->diagrams->actions, content.packet, action);
    Field lacking = NO_FIELD;
    uint32_t target = LOSS_EXIT;
    if (packet != ACTION_DROP)
      target =
          content.has_left ? exit_of(exploration, packet) : state_on_arrival(exploration, packet, &lacking);
    if (lacking != NO_FIELD) {
      exploration->lacking.items[state] = lacking;
      exploration->lacks_any = true;
      target = LOSS_EXIT;
    }
    PUSH(rows->transitions, {target, outcome->weight});
  }
  PUSH(rows->ends, rows->transitions.count);
}

// Whatever can reach a state that lacks a field lacks it too, since no run forgets a field that it knew.
static void spread_lack_backwards(Exploration *exploration) {
  typedef struct {
    State source;
    size_t previous; // the next arrival at the same state, counted from 1; 0 ends the list
  } Arrival;
  const Rows *rows = &exploration->chain.rows;
  Field *lacking = exploration->lacking.items;
  size_t *last_arrival = allocate_zeroed(rows->ends.count, sizeof *last_arrival);
  Arrival *arrivals = allocate(rows->transitions.count, sizeof *arrivals);
  Handles pending = {0};
  for (State state = 0; state < rows->ends.count; state++) {
    if (lacking[state] != NO_FIELD)
      PUSH(pending, state);
    for (size_t i = row_start(rows, state); i < rows->ends.items[state]; i++) {
      uint32_t target = rows->transitions.items[i].target;
      if (target < EXIT) {
        arrivals[i] = (Arrival){state, last_arrival[target]};
        last_arrival[target] = i + 1;
      }
    }
  }
  while (pending.count) {
    State state = POP(pending);
    for (size_t i = last_arrival[state]; i; i = arrivals[i - 1].previous)
      if (lacking[arrivals[i - 1].source] == NO_FIELD) {
        lacking[arrivals[i - 1].source] = lacking[state];
        PUSH(pending, arrivals[i - 1].source);
      }
  }
  RELEASE(pending);
  free(arrivals);
  free(last_arrival);
}

void explore(Exploration *exploration) {
  exit_of(exploration, ACTION_DROP);
  while (exploration->chain.rows.ends.count < interner_count(&exploration->states))
    add_row(exploration, (State)exploration->chain.rows.ends.count);
  if (exploration->lacks_any)
    spread_lack_backwards(exploration);
}

void exploration_release(Exploration *exploration) {
  rows_release(&exploration->chain.rows);
  RELEASE(exploration->transition_costs);
  interner_release(&exploration->states);
  RELEASE(exploration->arrivals);
  RELEASE(exploration->exits);
  RELEASE(exploration->lacking);
  memo_release(&exploration->exit_numbers);
}
