#include "common/availability/scenarios/branches.h"

static void add_branch(PacketBrancher *branching, ScenarioBranch branch) {
  if (!amount_is_zero(branch.probability))
    PUSH(branching->branches, branch);
}

// Adds a branch for each of the risks from `first` on being the first that is down. Returns the one in which
// none is, which still lacks its position. The first `up_count` of them are already taken to be up.
static ScenarioBranch branch_on_risks(PacketBrancher *branching, PacketPosition position, size_t first,
                                      uint32_t up_count, Amount probability) {
  SearchRules *rules = branching->routes.rules;
  forget_risks(rules, &branching->risks, first);
  ScenarioBranch all_up = {.probability = probability, .first_risk = (uint32_t)first, .up_count = up_count};
  for (; first + all_up.up_count < branching->risks.count; all_up.up_count++) {
    RiskIndex risk = branching->risks.items[first + all_up.up_count];
    Amount down = amount_multiply(&rules->arithmetic, all_up.probability, rules->fails[risk]);
    add_branch(branching, (ScenarioBranch){position, down, all_up.first_risk, all_up.up_count, true});
    all_up.probability = amount_multiply(&rules->arithmetic, all_up.probability, rules->holds[risk]);
  }
  return all_up;
}

// A packet that picks a link which turns out to be down picks again, among the others. That is fair only if
// the link is then out of the draw. A bundle may survive a risk, so its risks are settled before the pick.
static ScenarioBranch settle_bundles(PacketBrancher *branching, PacketPosition position) {
  SearchRules *rules = branching->routes.rules;
  size_t first = branching->risks.count;
  FOR_EACH (move, branching->live)
    if (is_bundle(rules->topology, (*move)->link))
      list_unknown_risks(rules, (*move)->link, &branching->risks);
  return branch_on_risks(branching, position, first, 0, AMOUNT_ONE);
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
  ScenarioBranch settled =
      rules->topology->cabling ? settle_bundles(branching, position) : (ScenarioBranch){0};
  for (size_t i = 0; i < count; i++) {
    size_t first = branching->risks.count;
    for (size_t up = 0; up < settled.up_count; up++) {
      PUSH(branching->risks, branching->risks.items[settled.first_risk + up]);
      rules->status[LAST(branching->risks)] = RISK_UP;
    }
    list_unknown_risks(rules, moves[i]->link, &branching->risks);
    Amount share = amount_divide(arithmetic, amount_of(arithmetic, moves[i]->weight), total);
    share = settled.up_count ? amount_multiply(arithmetic, share, settled.probability) : share;
    ScenarioBranch taken = branch_on_risks(branching, position, first, settled.up_count, share);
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
  ScenarioBranch all_up = branch_on_risks(branching, position, first, 0, AMOUNT_ONE);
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
