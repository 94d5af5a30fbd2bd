#include "common/availability/scenarios/searcher.h"

#include <math.h>
#include <string.h>

// The first round takes in one failure at 1/1000.
uint32_t first_depth(RouteMode routes) { return routes == ROUTES_FIXED ? 1 : 11; }

// At small probabilities each round takes in one more failure, for some ten times the work. Deep searches are
// those of small networks or likely failures, where the work grows slowly, so they take longer strides.
static uint32_t next_fixed_depth(uint32_t depth) { return depth + 1 + depth / 8; }

uint32_t next_rerouted_depth(long double likeliest_open) {
  enum { STRIDE = 2 };
  long double bits = fminl(-log2l(likeliest_open), GREATEST_DEPTH);
  return (uint32_t)ceill(bits + bits / 32) + STRIDE;
}

static void drop_target(Searcher *searcher) {
  fixed_search_free(searcher->fixed);
  enclave_searches_free(searcher->enclaves);
  searcher->enclaves = NULL;
  rerouting_free(searcher->rerouting);
  searcher->fixed = NULL;
  searcher->rerouting = NULL;
  searcher->target.count = 0;
  searcher->prefix = NO_PREFIX;
}

static void start_afresh(Searcher *searcher) {
  drop_target(searcher);
  if (searcher->rules.question)
    rules_release(&searcher->rules);
}

static void aim_at(Searcher *searcher, SwitchSet target, uint32_t prefix) {
  Handles *own = &searcher->target;
  if (is_same_list(view_list(*own), target) && searcher->prefix == prefix)
    return;
  drop_target(searcher);
  APPEND(*own, target);
  searcher->prefix = prefix;
  if (!searcher->graph)
    searcher->graph = routing_graph_new(searcher->question->topology);
  SwitchSet kept = {own->items, own->count};
  if (searcher->question->routes == ROUTES_FIXED)
    searcher->fixed = fixed_search_new(&searcher->rules, searcher->graph, kept, prefix);
  else
    searcher->rerouting = rerouting_new(&searcher->rules, searcher->graph, kept, prefix);
}

static Amount part_of_mean(Searcher *searcher, Rational weight) {
  Arithmetic *arithmetic = &searcher->rules.arithmetic;
  return amount_divide(arithmetic, amount_of(arithmetic, weight),
                       amount_of(arithmetic, rational_intern(arithmetic->rationals, searcher->total_weight)));
}

static PairResult search_pair(Searcher *searcher, const ScenarioJob *job, size_t pair, Blame *blames) {
  SearchRules *rules = &searcher->rules;
  SwitchIndex source = job->sources[pair];
  uint32_t depth = job->depths[pair];
  Amount weight = blames ? part_of_mean(searcher, job->weights[pair]) : (Amount){0};
  uint64_t steps_before = rules->steps;
  PairResult result;
  if (searcher->fixed) {
    result.range = fixed_loss_range(searcher->fixed, source, depth);
    result.next_depth = next_fixed_depth(depth);
    if (blames)
      weigh_fixed_source(searcher->fixed, source, depth, weight);
  } else {
    long double likeliest_open = 0;
    ReroutedSearch search = {source, depth, job->share, .weight = weight};
    *(searcher->question->lists_exits ? &search.exit_shares : &search.blames) = blames;
    if (job->uses_enclaves && !searcher->enclaves)
      searcher->enclaves = enclave_searches_new(searcher->rerouting);
    result.range = job->uses_enclaves
                       ? loss_range_by_enclave(searcher->enclaves, &search, &likeliest_open)
                       : rerouted_loss_range(searcher->rerouting, &search, AMOUNT_ONE, &likeliest_open);
    result.next_depth = next_rerouted_depth(likeliest_open);
  }
  result.steps = rules->steps - steps_before;
  return result;
}

static bool is_blameless(const Blame *blame) {
  return amount_is_zero(blame->loss_if_down) && amount_is_zero(blame->loss_if_up) &&
         amount_is_zero(blame->open_if_down);
}

static void search_pairs(Searcher *searcher, const ScenarioJob *job, ScenarioResult *result) {
  SearchRules *rules = &searcher->rules;
  Blame *blames =
      searcher->total_weight ? allocate_zeroed(count_blames(rules->question), sizeof *blames) : NULL;
  for (size_t pair = 0; pair < job->pair_count && !rules->stop; pair++)
    PUSH(result->pairs, search_pair(searcher, job, pair, blames));
  if (blames && searcher->fixed)
    blame_fixed(searcher->fixed, blames);
  for (RiskIndex risk = 0; blames && risk < count_blames(rules->question); risk++)
    if (!is_blameless(&blames[risk]))
      PUSH(result->blames, {risk, blames[risk]});
  free(blames);
  result->stop = rules->stop;
  if (rules->stop)
    result->pairs.count = result->blames.count = 0;
}

bool run_scenario_job(Searcher *searcher, const ScenarioJob *job, Budget budget, ScenarioResult *result,
                      Error *error) {
  if (searcher->rules.stop)
    start_afresh(searcher);
  bool is_fresh = !searcher->rules.question;
  if (is_fresh && !rules_init(&searcher->rules, searcher->question, searcher->is_exact, error))
    return false;
  searcher->rules.budget = budget;
  aim_at(searcher, job->target, job->prefix);
  search_pairs(searcher, job, result);
  // What earlier jobs left behind must not decide whether this one fits.
  if (is_out_of_room(result->stop) && !is_fresh)
    return run_scenario_job(searcher, job, budget, result, error);
  return true;
}

void scenario_result_release(ScenarioResult *result) {
  RELEASE(result->pairs);
  RELEASE(result->blames);
}

void searcher_release(Searcher *searcher) {
  start_afresh(searcher);
  RELEASE(searcher->target);
  if (searcher->graph)
    routing_graph_free(searcher->graph);
  searcher->graph = NULL;
}
