#include "common/availability/scenarios/unsettled.h"

#include "common/availability/scenarios/searcher.h"
#include "common/base/memo.h"

#include <math.h>

// About a tenth of a second. A step is one destination's routes in one scenario.
enum { MOST_STEPS = 1 << 16 };

typedef struct {
  SearchRules rules;
  Budget budget;
  bool is_limited;
  RoutingGraph *graph;
  Rerouting *rerouting;
  VECTOR(Routes) doubtful; // one destination of each class that may not settle
  long double likeliest;
  Unsettled *result;
} UnsettledSearch;

static void note_scenario(UnsettledSearch *search, uint32_t target) {
  const LinkState *state = search->rerouting->state;
  long double likelihood = 1;
  for (size_t event = 0; event < event_count(state); event++)
    likelihood *= amount_value(&search->rules.arithmetic, search->rules.fails[failed_risk(state, event)]);
  if (likelihood <= search->likeliest)
    return;
  search->likeliest = likelihood;
  Unsettled *result = search->result;
  result->target = target;
  for (result->scenario.count = 0; result->scenario.count < event_count(state);)
    PUSH(result->scenario, failed_risk(state, result->scenario.count));
  sort_into_set(&result->scenario);
}

// One destination that does not settle decides the matter, so the others' risks are dropped.
static Amount find_restlessness(const ReroutedSearch *descent) {
  UnsettledSearch *search = descent->context;
  Rerouting *rerouting = search->rerouting;
  size_t first = 0, first_relevant = rerouting->relevant_risks.count;
  uint32_t restless = NO_PREFIX;
  rerouting->support.count = 0;
  for (size_t i = 0; !restless && i < search->doubtful.count && take_step(&search->rules, 0); i++) {
    first = rerouting->support.count;
    restless = do_settle(&search->doubtful.items[i], &rerouting->support) ? NO_PREFIX
                                                                          : search->doubtful.items[i].prefix;
  }
  first = restless ? first : 0;
  list_unknown_among(&search->rules,
                     (IndexList){rerouting->support.items + first, rerouting->support.count - first},
                     &rerouting->relevant_risks);
  forget_risks(&search->rules, &rerouting->relevant_risks, first_relevant);
  if (restless)
    note_scenario(search, restless);
  return restless ? AMOUNT_ONE : (Amount){0};
}

static StopReason poll_steps(void *context) {
  const UnsettledSearch *search = context;
  return search->is_limited && search->rules.steps > MOST_STEPS ? STOP_TOO_DEEP
                                                                : poll_budget(&search->budget);
}

static void deepen(UnsettledSearch *search) {
  const AvailabilityQuestion *question = search->rules.question;
  const Arithmetic *arithmetic = &search->rules.arithmetic;
  Interval *found = &search->result->probability;
  *found = interval_between(0, 1);
  ReroutedSearch descent = {.depth = first_depth(ROUTES_RECOMPUTED),
                            .share = {0, 1},
                            .find_loss = find_restlessness,
                            .context = search};
  for (; descent.depth <= GREATEST_DEPTH; search->is_limited = question->precision > 0) {
    long double likeliest_open = 0;
    LossRange range = rerouted_loss_range(search->rerouting, &descent, AMOUNT_ONE, &likeliest_open);
    if (search->rules.stop)
      return;
    *found = interval_of_range(arithmetic, range);
    if (amount_is_zero(range.open) ||
        (question->precision > 0 && interval_is_narrow(*found, question->precision)))
      return;
    descent.depth = next_rerouted_depth(likeliest_open);
  }
}

static void list_doubtful(UnsettledSearch *search, IndexList targets) {
  const Topology *topology = search->rules.topology;
  Memo classes = {0};
  FOR_EACH (target, targets) {
    if (!is_external_target(topology, *target) || !memo_mark(&classes, 0, class_of_target(topology, *target)))
      continue;
    if (!search->rerouting) {
      search->graph = routing_graph_new(topology);
      search->rerouting = rerouting_new(&search->rules, search->graph, (SwitchSet){0}, *target);
      search->rerouting->uses_series = false; // they are those of one class
    }
    Routes routes = routes_to_prefix(search->rerouting->state, search->rerouting->routes.protocol,
                                     (SwitchSet){0}, *target);
    if (surely_settle(&routes))
      routes_release(&routes);
    else
      PUSH(search->doubtful, routes);
  }
  memo_release(&classes);
}

Unsettled find_unsettled(const AvailabilityQuestion *question, IndexList targets, Budget budget) {
  AvailabilityQuestion plain = {question->topology, question->risks, question->scheme, .within = NO_RATIONAL,
                                .precision = question->precision};
  Unsettled result = {0};
  UnsettledSearch search = {.budget = budget, .result = &result};
  rules_init(&search.rules, &plain, question->is_exact, &(Error){0}); // only --within can be refused
  search.rules.budget = (Budget){budget.memory, INFINITY, poll_steps, &search};
  result.probability = interval_of_range(&search.rules.arithmetic, (LossRange){0});
  list_doubtful(&search, targets);
  if (search.doubtful.count)
    deepen(&search);
  FOR_EACH (routes, search.doubtful)
    routes_release(routes);
  RELEASE(search.doubtful);
  rerouting_free(search.rerouting);
  routing_graph_free(search.graph);
  result.rationals = search.rules.arithmetic.rationals;
  search.rules.arithmetic.rationals = NULL;
  rules_release(&search.rules);
  return result;
}

void unsettled_release(Unsettled *unsettled) {
  rationals_free(unsettled->rationals);
  RELEASE(unsettled->scenario);
}
