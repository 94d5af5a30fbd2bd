#include "common/availability/scenarios/branches.h"

static void add_branch(PacketBrancher *branching, ScenarioBranch branch) {
  if (!amount_is_zero(branch.probability))
    PUSH(branching->branches, branch);
}

// Adds a branch for each of the risks from `first` on being the first that is down. Returns the one in which
// none is, which still lacks its position.
static ScenarioBranch branch_on_risks(PacketBrancher *branching, PacketPosition position, size_t first,
                                      Amount probability) {
  SearchRules *rules = branching->routes.rules;
  forget_risks(rules, &branching->risks, first);
  ScenarioBranch all_up = {.probability = probability, .first_risk = (uint32_t)first};
  for (; first + all_up.up_count < branching->risks.count; all_up.up_count++) {
    RiskIndex risk = branching->risks.items[first + all_up.up_count];
    Amount down = amount_multiply(&rules->arithmetic, all_up.probability, rules->fails[risk]);
    add_branch(branching, (ScenarioBranch){position, down, all_up.first_risk, all_up.up_count, true});
    all_up.probability = amount_multiply(&rules->arithmetic, all_up.probability, rules->holds[risk]);
  }
  return all_up;
}

static void pick_a_link(PacketBrancher *branching, PacketPosition position) {
  SearchRules *rules = branching->routes.rules;
  Arithmetic *arithmetic = &rules->arithmetic;
  branching->live.count = 0;
  list_live_moves(&branching->routes, position.state, &branching->live);
  const FixedChoice *const *moves = branching->live.items;
  size_t count = branching->live.count;
  Amount total = {0};
  for (size_t i = 0; i < count; i++)
    total = amount_add(arithmetic, total, amount_of(arithmetic, moves[i]->weight));
  for (size_t i = 0; i < count; i++) {
    size_t first = branching->risks.count;
    list_unknown_risks(rules, moves[i]->link, &branching->risks);
    Amount share = amount_divide(arithmetic, amount_of(arithmetic, moves[i]->weight), total);
    ScenarioBranch taken = branch_on_risks(branching, position, first, share);
    PacketState next = state_after(&branching->routes, moves[i]);
    taken.next = advance(rules, position.remaining, moves[i]->link, next);
    add_branch(branching, taken);
  }
  if (!count)
    add_branch(branching, (ScenarioBranch){.next = {0, PACKET_LOST}, .probability = AMOUNT_ONE});
}

static void leave_the_loop(PacketBrancher *branching, PacketPosition position) {
  SearchRules *rules = branching->routes.rules;
  Reach *reach = &branching->reach;
  mark_ways_to(reach, 0);
  size_t first = branching->risks.count;
  for (size_t hop = 0; hop < reach->hops.count; hop++)
    if (reach->places.items[reach->hops.items[hop].from].is_marked)
      list_unknown_risks(rules, reach->moves.items[hop]->link, &branching->risks);
  ScenarioBranch all_up = branch_on_risks(branching, position, first, AMOUNT_ONE);
  find_loop_exits(&branching->loops, rules, reach, position.remaining);
  FOR_EACH (exit, branching->loops.exits) {
    ScenarioBranch leaving = all_up;
    leaving.next = exit->position;
    leaving.probability = amount_multiply(&rules->arithmetic, all_up.probability, exit->probability);
    add_branch(branching, leaving);
  }
}

bool branch_at(PacketBrancher *branching, PacketPosition position) {
  Reach *reach = &branching->reach;
  if (branching->routes.may_loop) {
    reach_from(reach, &branching->routes, position.state);
    if (reach->places.items[0].last_hop_in != NO_HANDLE) {
      leave_the_loop(branching, position);
      return true;
    }
  }
  pick_a_link(branching, position);
  return false;
}

void branching_release(PacketBrancher *branching) {
  fixed_routes_release(&branching->routes);
  RELEASE(branching->branches);
  RELEASE(branching->risks);
  RELEASE(branching->live);
  reach_release(&branching->reach);
  loop_solver_release(&branching->loops);
}
