// Tries sets of risks, likeliest first. A set that loses nothing grows by each risk that its trips depend on,
// since any cut that contains the set has one of those. Subsets come first, so a set that can lose a packet
// is a cut unless it contains an earlier one.
#include "common/availability/scenarios/cut_search.h"

#include "common/availability/scenarios/reach.h"
#include "common/availability/scenarios/rerouting.h"
#include "common/base/heap.h"

// A search that has no time left still gets this many steps, about 10 ms, for the cuts that matter most.
enum { STEPS_OF_GRACE = 10000 };

typedef struct {
  long double probability;
  uint32_t size, set;
} Candidate;

typedef struct {
  SearchRules rules;
  Budget budget;
  SwitchIndex source;
  Rerouting *rerouting; // NULL on fixed routes, which use the next two
  FixedRoutes routes;
  Reach reach;
  Interner sets; // each is a rising array of risks
  VECTOR(Candidate) heap;
  Handles relevant_risks, larger, ways_out;
} ScenarioCutSearch;

static bool likeliest_first(const void *first, const void *second, void *context) {
  (void)context;
  const Candidate *a = first, *b = second;
  if (a->probability != b->probability)
    return a->probability > b->probability;
  return a->size != b->size ? a->size < b->size : a->set < b->set;
}

// Both leave the risks that the trips depend on in `relevant_risks`.
static bool loses_on_fixed_routes(ScenarioCutSearch *search) {
  PacketState start = state_at_ingress(&search->routes, search->source);
  if (is_end(start))
    return start == PACKET_LOST;
  reach_from(&search->reach, &search->routes, start);
  if (reach_can_lose(&search->reach, &search->rules, &search->ways_out))
    return true;
  FOR_EACH (hop, search->ways_out)
    list_unknown_risks(&search->rules, search->reach.moves.items[*hop]->link, &search->relevant_risks);
  forget_risks(&search->rules, &search->relevant_risks, 0);
  return false;
}

static bool loses_on_recomputed_routes(ScenarioCutSearch *search, IndexList set) {
  Rerouting *rerouting = search->rerouting;
  FOR_EACH (risk, set)
    reroute_without(rerouting, *risk);
  Amount loss = rerouted_loss(rerouting, search->source);
  for (size_t i = 0; i < set.count; i++)
    link_state_restore(rerouting->state);
  while (rerouting->relevant_risks.count)
    PUSH(search->relevant_risks, POP(rerouting->relevant_risks));
  return !amount_is_zero(loss);
}

static bool contains_a_cut(const ScenarioCutSearch *search, const Availability *answer) {
  FOR_EACH (cut, answer->cuts) {
    size_t found = 0;
    while (found < cut->risks.count && search->rules.status[cut->risks.items[found]] == RISK_DOWN)
      found++;
    if (found == cut->risks.count)
      return true;
  }
  return false;
}

// The product is taken in one order, so that rounding cannot put a set before its subset.
static void offer(ScenarioCutSearch *search, const Handles *set) {
  uint32_t known = interner_count(&search->sets);
  if (intern(&search->sets, set->items, set->count * sizeof *set->items) < known)
    return;
  long double probability = 1;
  FOR_EACH (risk, *set)
    probability *= search->rules.fails[*risk].rounded;
  HEAP_PUSH(search->heap, likeliest_first, {probability, (uint32_t)set->count, known});
}

static void offer_larger_sets(ScenarioCutSearch *search, IndexList set) {
  Handles *larger = &search->larger;
  FOR_EACH (added, search->relevant_risks) {
    size_t next = 0;
    for (larger->count = 0; next < set.count && set.items[next] < *added; next++)
      PUSH(*larger, set.items[next]);
    PUSH(*larger, *added);
    for (; next < set.count; next++)
      PUSH(*larger, set.items[next]);
    offer(search, larger);
  }
}

static void try_set(ScenarioCutSearch *search, IndexList set, Availability *answer) {
  FOR_EACH (risk, set)
    search->rules.status[*risk] = RISK_DOWN;
  if (!contains_a_cut(search, answer)) {
    search->relevant_risks.count = 0;
    if (!(search->rerouting ? loses_on_recomputed_routes(search, set) : loses_on_fixed_routes(search)))
      offer_larger_sets(search, set);
    else if (!search->rules.stop)
      add_cut(search->rules.question, set, answer);
  }
  FOR_EACH (risk, set)
    search->rules.status[*risk] = RISK_UNKNOWN;
}

static StopReason poll_after_grace(void *context) {
  const ScenarioCutSearch *search = context;
  return search->rules.steps > STEPS_OF_GRACE ? poll_budget(&search->budget) : NOT_STOPPED;
}

static void try_sets(ScenarioCutSearch *search, Availability *answer) {
  RESERVE(search->larger, 1);
  offer(search, &search->larger);
  while (search->heap.count && answer->cuts.count < search->rules.question->cut_count) {
    // The sets, as much again for their table, and a heap that doubles.
    if (!take_step(&search->rules, 2 * (search->sets.arena.total + search->heap.count * sizeof(Candidate))))
      break;
    Candidate next = search->heap.items[0];
    HEAP_DROP_FIRST(search->heap, likeliest_first);
    try_set(search, (IndexList){interned_bytes(&search->sets, next.set), next.size}, answer);
  }
  answer->stop = answer->stop ? answer->stop : search->rules.stop;
}

bool search_cuts(const AvailabilityQuestion *question, Budget budget, Availability *answer, Error *error) {
  ScenarioCutSearch search = {.budget = budget, .source = answer->worst_source};
  if (!rules_init(&search.rules, question, false, error))
    return false;
  search.rules.budget = (Budget){budget.memory, INFINITY, poll_after_grace, &search};
  RoutingGraph *graph = routing_graph_new(question->topology);
  const Target *target = &question->targets.items[answer->worst_target];
  if (question->routes == ROUTES_FIXED)
    search.routes = fixed_routes_to(&search.rules, graph, view_list(target->switches), target->prefix);
  else
    search.rerouting = rerouting_new(&search.rules, graph, view_list(target->switches), target->prefix);
  try_sets(&search, answer);
  rank_cuts(question, answer);
  if (!search.rerouting)
    fixed_routes_release(&search.routes);
  rerouting_free(search.rerouting);
  reach_release(&search.reach);
  interner_release(&search.sets);
  RELEASE(search.heap);
  RELEASE(search.relevant_risks);
  RELEASE(search.larger);
  RELEASE(search.ways_out);
  routing_graph_free(graph);
  rules_release(&search.rules);
  return true;
}
