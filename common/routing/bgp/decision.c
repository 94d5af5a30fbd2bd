#include "common/routing/bgp/decision.h"

static const BestRoute NO_ROUTE = {NO_HANDLE, NO_SPEAKER, 0, false};

Decision decision_new(Interior *interior, uint32_t class) {
  Decision decision = {interior, .speakers = speakers_of(interior, class)};
  size_t count = decision.speakers.all.count;
  decision.set_size = 1 + decision.speakers.reflector_count / LIMB_BITS;
  decision.best = allocate(2 * count, sizeof(BestRoute));
  decision.earlier_best = decision.best + count;
  decision.sets = allocate((2 * count + 1) * decision.set_size, sizeof(Limb));
  decision.earlier_sets = decision.sets + count * decision.set_size;
  decision.next_set = decision.earlier_sets + count * decision.set_size;
  return decision;
}

void decision_release(Decision *decision) {
  speakers_release(&decision->speakers);
  free(decision->best);
  free(decision->sets);
  RELEASE(decision->restless);
  RELEASE(decision->neighbours);
  RELEASE(decision->offers);
}

static const ExitRoute *route_of(const Decision *decision, BestRoute best) {
  return &decision->speakers.routes.items[best.route];
}

static bool has_passed(const Decision *decision, SpeakerIndex sender, uint32_t reflector) {
  return reflector != NO_HANDLE &&
         decision->sets[sender * decision->set_size + reflector / LIMB_BITS] >> reflector % LIMB_BITS & 1;
}

// By RFC 4456. `reflector` is the listener's number among those, or NO_HANDLE.
static bool announces(const Decision *decision, Neighbour from, SwitchIndex to, uint32_t reflector) {
  BestRoute best = decision->best[from.speaker];
  if (best.route == NO_HANDLE || best.sender == NO_SPEAKER)
    return best.route != NO_HANDLE;
  return (best.is_from_client || from.relation == IS_REFLECTOR) && route_of(decision, best)->at != to &&
         !has_passed(decision, from.speaker, reflector);
}

// Keeps only the offers of the best rank.
static void add_offer(Decision *decision, Offer offer, uint32_t *best_rank) {
  uint32_t rank = route_of(decision, offer.route)->rank;
  decision->offers.count = rank < *best_rank ? 0 : decision->offers.count;
  *best_rank = rank;
  PUSH(decision->offers, offer);
}

// Where routes are mutual, a sender and a listener that both reach the exit have their session.
static bool has_session(const Decision *decision, SwitchIndex at, BestRoute route) {
  return decision->interior->is_mutual || route.sender == NO_SPEAKER ||
         reach_each_other(decision->interior, at, decision->speakers.all.items[route.sender].at);
}

static void gather_offers(Decision *decision, SwitchIndex at, bool trusts_sessions) {
  const Speakers *speakers = &decision->speakers;
  Interior *interior = decision->interior;
  SpeakerIndex own = speakers->of_switch[at];
  uint32_t best_rank = UINT32_MAX;
  decision->offers.count = 0;
  FOR_EACH (route, own == NO_SPEAKER ? (IndexList){0} : index_list(&speakers->own_routes, own))
    if (speakers->routes.items[*route].rank <= best_rank &&
        !is_member_down(interior->forest.state, speakers->links.items[*route]))
      add_offer(decision, (Offer){.route = {*route, NO_SPEAKER, 0, false}}, &best_rank);
  if (!best_rank && !speakers->has_meds) // nothing that it hears could win
    return;
  uint32_t reflector = own == NO_SPEAKER ? NO_HANDLE : speakers->all.items[own].reflector;
  list_neighbours(speakers, interior, at, &decision->neighbours);
  FOR_EACH (from, decision->neighbours) {
    BestRoute theirs = decision->best[from->speaker];
    if (!announces(decision, *from, at, reflector) || route_of(decision, theirs)->rank > best_rank)
      continue;
    Limb cost = interior_cost(interior, at, route_of(decision, theirs)->at);
    BestRoute heard = {theirs.route, from->speaker, theirs.passed + (theirs.sender != NO_SPEAKER),
                       from->relation == IS_CLIENT};
    if (cost != UNREACHED && (trusts_sessions || has_session(decision, at, heard)))
      add_offer(decision, (Offer){heard, cost, false}, &best_rank);
  }
}

// By the steps that follow the MED.
static bool is_better(const Decision *decision, SwitchIndex at, const Offer *a, const Offer *b) {
  bool is_own = a->route.sender == NO_SPEAKER;
  int order = ORDER(b->route.sender == NO_SPEAKER, is_own);
  order = order ? order : ORDER(a->cost, b->cost);
  if (!order && !is_own)
    order = order_lower_limbs(decision->interior, at, route_of(decision, a->route)->at,
                              route_of(decision, b->route)->at);
  const SpeakerIndex *owners = decision->speakers.owners.items;
  order = order ? order : ORDER(owners[a->route.route], owners[b->route.route]);
  order = order ? order : ORDER(a->route.passed, b->route.passed);
  order = order ? order : ORDER(a->route.sender, b->route.sender);
  return order ? order < 0 : a->route.route < b->route.route;
}

// An offer from the same neighbouring AS with a lower MED, or NULL.
static const Offer *find_lower_med(const Decision *decision, const Offer *offer) {
  const ExitRoute *route = route_of(decision, offer->route);
  for (size_t i = 0; route->med_group != NO_HANDLE && i < decision->offers.count; i++) {
    const ExitRoute *other = route_of(decision, decision->offers.items[i].route);
    if (other->med_group == route->med_group && other->med < route->med)
      return &decision->offers.items[i];
  }
  return NULL;
}

static void pin_offer(Decision *decision, SwitchIndex at, const Offer *offer) {
  Interior *interior = decision->interior;
  pin_exit(interior, decision->speakers.links.items[offer->route.route]);
  if (offer->route.sender == NO_SPEAKER)
    return;
  pin_way(interior, at, route_of(decision, offer->route)->at, PIN_COST);
  if (interior->is_mutual)
    return;
  SwitchIndex sender = decision->speakers.all.items[offer->route.sender].at;
  pin_way(interior, at, sender, PIN_COST);
  pin_way(interior, sender, at, PIN_COST);
}

static const Offer *find_best_offer(Decision *decision, SwitchIndex at, bool trusts_sessions) {
  gather_offers(decision, at, trusts_sessions);
  const Offer *best = NULL;
  FOR_EACH (offer, decision->offers) {
    offer->is_out = decision->speakers.has_meds && find_lower_med(decision, offer);
    best = !offer->is_out && (!best || is_better(decision, at, offer, best)) ? offer : best;
  }
  return best;
}

// Without MEDs, the sessions of the routes that lose make no difference, so they are not looked at.
static BestRoute choose(Decision *decision, SwitchIndex at, bool is_pinned) {
  const Offer *best = find_best_offer(decision, at, !decision->speakers.has_meds);
  if (best && !has_session(decision, at, best->route))
    best = find_best_offer(decision, at, false);
  if (!best)
    return NO_ROUTE;
  if (!is_pinned || !decision->interior->support)
    return best->route;
  pin_offer(decision, at, best);
  FOR_EACH (offer, decision->offers)
    if (offer->is_out && is_better(decision, at, offer, best))
      pin_offer(decision, at, find_lower_med(decision, offer));
  return best->route;
}

// Returns whether its choice has changed.
static bool take_turn(Decision *decision, SpeakerIndex index) {
  const Speakers *speakers = &decision->speakers;
  BestRoute best = choose(decision, speakers->all.items[index].at, !speakers->is_simple);
  size_t size = decision->set_size;
  Limb *next = decision->next_set, *own = decision->sets + index * size;
  limbs_clear(next, size);
  if (best.passed) {
    uint32_t reflector = speakers->all.items[best.sender].reflector;
    limbs_copy(next, decision->sets + best.sender * size, size);
    next[reflector / LIMB_BITS] |= (Limb)1 << reflector % LIMB_BITS;
  }
  bool is_same = best.route == decision->best[index].route && best.sender == decision->best[index].sender &&
                 limbs_equal(next, own, size);
  decision->best[index] = best;
  limbs_copy(own, next, size);
  return !is_same;
}

// Returns whether some choice has changed. `changed` may be NULL.
static bool run_round(Decision *decision, Handles *changed) {
  bool has_changed = false;
  for (SpeakerIndex index = 0; index < decision->speakers.all.count; index++)
    if (take_turn(decision, index)) {
      has_changed = true;
      if (changed)
        PUSH(*changed, decision->speakers.all.items[index].at);
    }
  return has_changed;
}

static void remember_state(Decision *decision) {
  size_t count = decision->speakers.all.count;
  memcpy(decision->earlier_best, decision->best, count * sizeof(BestRoute));
  limbs_copy(decision->earlier_sets, decision->sets, count * decision->set_size);
}

static bool is_state_remembered(const Decision *decision) {
  size_t count = decision->speakers.all.count;
  return memcmp(decision->earlier_best, decision->best, count * sizeof(BestRoute)) == 0 &&
         limbs_equal(decision->earlier_sets, decision->sets, count * decision->set_size);
}

// Brent's search for a cycle of states.
bool settle_speakers(Decision *decision) {
  size_t count = decision->speakers.all.count;
  for (SpeakerIndex index = 0; index < count; index++)
    decision->best[index] = NO_ROUTE;
  limbs_clear(decision->sets, count * decision->set_size);
  decision->restless.count = 0;
  for (uint64_t round = 1; run_round(decision, NULL); round++) {
    if (round > 1 && is_state_remembered(decision)) {
      do
        run_round(decision, &decision->restless);
      while (!is_state_remembered(decision));
      sort_into_set(&decision->restless);
      return false;
    }
    if (!(round & (round - 1)))
      remember_state(decision);
  }
  if (decision->speakers.is_simple && decision->interior->support)
    FOR_EACH (speaker, decision->speakers.all)
      if (speaker->reflector != NO_HANDLE)
        choose(decision, speaker->at, true);
  return true;
}

BestRoute best_route_at(Decision *decision, SwitchIndex at) {
  FOR_EACH (restless, decision->restless)
    if (reach_each_other(decision->interior, at, *restless)) {
      pin_way(decision->interior, at, *restless, PIN_COST);
      pin_way(decision->interior, *restless, at, PIN_COST);
      return NO_ROUTE;
    }
  return choose(decision, at, true);
}
