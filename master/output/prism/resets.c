#include "master/output/prism/resets.h"

#include "common/base/memo.h"

enum { MOST_RESETS_ON_AN_EDGE = 4 };

typedef struct {
  Automaton *automaton;
  Memo steps;    // a target and the variables to reset, to the state that does it
  size_t budget; // of resets in such states
} Resetter;

static Jump with_resets(Automaton *automaton, Jump jump, FieldSet dying) {
  FOR_EACH_FIELD (variable, automaton->programs->fields, dying)
    jump.updates = add_update(automaton, variable, RESTING_VALUE, jump.updates);
  return jump;
}

// Where many variables die at once, as a switch's link flags do, all such edges share one more step.
static StateId resetting_step(Resetter *resetter, StateId target, FieldSet dying, size_t count) {
  Automaton *automaton = resetter->automaton;
  MemoKey key = {target, dying, 0};
  StateId known = memo_find(&resetter->steps, key);
  if (known != NO_HANDLE)
    return known;
  if (target < FIRST_INNER_STATE || count > resetter->budget)
    return target;
  resetter->budget -= count;
  FieldSet live = automaton->states.items[target].live;
  Jump step = add_step(automaton, with_resets(automaton, (Jump){NO_UPDATES, target}, dying), live);
  return memo_store(&resetter->steps, key, step.target);
}

static Jump reset_on_the_way(Resetter *resetter, StateId source, Jump jump) {
  Automaton *automaton = resetter->automaton;
  Fields *fields = automaton->programs->fields;
  const ControlState *states = automaton->states.items;
  FieldSet dying = set_difference(fields, states[source].live, states[jump.target].live);
  size_t count = set_size(fields, dying);
  if (count <= MOST_RESETS_ON_AN_EDGE)
    return with_resets(automaton, jump, dying);
  return (Jump){jump.updates, resetting_step(resetter, jump.target, dying, count)};
}

void reset_dead_variables(Automaton *automaton) {
  Resetter resetter = {.automaton = automaton, .budget = MOST_RESETS_ON_AN_EDGE * automaton->edges.count};
  size_t state_count = automaton->states.count;
  for (StateId state = FIRST_INNER_STATE; state < state_count; state++) {
    EdgeSpan span = state_edges(automaton, state);
    for (uint32_t i = span.first; i < span.end; i++) {
      Jump jump = reset_on_the_way(&resetter, state, automaton->edges.items[i].jump);
      automaton->edges.items[i].jump = jump;
    }
  }
  memo_release(&resetter.steps);
}
