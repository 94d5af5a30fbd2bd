#include "common/availability/scenarios/looping_trips.h"

#include "common/markov/chain.h"

// It has no padding, so that it can be hashed.
typedef struct {
  Length remaining;
  uint64_t at, has_passed;
} TripPosition;

// A state of the chain, or one of its exits.
static uint32_t place_of(const Rerouting *rerouting, Interner *positions, TripPosition position) {
  SwitchIndex at = (SwitchIndex)position.at;
  position.has_passed |= rerouting->rules->is_via[at];
  if (has_links(next_hops(&rerouting->routes, at)))
    return intern(positions, &position, sizeof position);
  return position.has_passed && delivers_at(rerouting, at) ? LOSS_EXIT + 1 + at : LOSS_EXIT;
}

const SolvedExit *solve_looping_trip(Rerouting *rerouting, SwitchIndex source) {
  static const SolvedExit STOPPED = {.exit = NO_HANDLE};
  SearchRules *rules = rerouting->rules;
  Handles *shape = &rerouting->loops.shape;
  Interner positions = {0};
  place_of(rerouting, &positions, (TripPosition){rules->limit, source, false});
  shape->count = 0;
  for (uint32_t row = 0;
       row < interner_count(&positions) &&
       take_step(rules, loop_solver_bytes(&rerouting->loops) + shape->count / 2 * BYTES_PER_TRANSITION);
       row++) {
    TripPosition here;
    memcpy(&here, interned_bytes(&positions, row), sizeof here);
    LinkSet hops = next_hops(&rerouting->routes, (SwitchIndex)here.at);
    PUSH(*shape, link_count(hops));
    for (LinkIndex link; take_link(&hops, &link);) {
      TripPosition next = {here.remaining - rules->lengths[link], rules->topology->links.items[link].to,
                           here.has_passed};
      PUSH(*shape, rules->lengths[link] > here.remaining ? LOSS_EXIT : place_of(rerouting, &positions, next));
      PUSH(*shape, RATIONAL_ONE);
    }
  }
  interner_release(&positions);
  return rules->stop ? &STOPPED : find_absorption(&rerouting->loops, rules);
}
