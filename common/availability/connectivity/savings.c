#include "common/availability/connectivity/savings.h"

#include "common/base/tuning.h"

// The first target of each group that shares its sources, and then the number of targets.
static Handles group_targets(const AvailabilityQuestion *question) {
  Handles firsts = {0};
  const Target *targets = question->targets.items;
  for (uint32_t i = 0; i < question->targets.count; i++)
    if (!i || targets[i].first_source != targets[i - 1].first_source ||
        targets[i].source_count != targets[i - 1].source_count)
      PUSH(firsts, i);
  PUSH(firsts, (uint32_t)question->targets.count);
  return firsts;
}

size_t saving_batch_count(const AvailabilityQuestion *question) {
  Handles firsts = group_targets(question);
  size_t count = (firsts.count - 1 + GROUPS_AT_ONCE - 1) / GROUPS_AT_ONCE;
  RELEASE(firsts);
  return count;
}

typedef struct {
  LaneArray tokens[MOST_TOKENS + 1]; // by their number. Only one token has several lanes
} TokenLayer;

typedef struct {
  SweepPasses *passes;
  // By vertex: the weight of its token if that is a pair's first, and if it is the second. A group has one
  // lane in which its targets come first, and one in which its sources do.
  LaneArray weights[MOST_TOKENS];
  VECTOR(TokenLayer) forward; // by level
} Gradient;

static void weigh_tokens(Gradient *gradient, const AvailabilityQuestion *question, size_t batch,
                         mpz_ptr scale) {
  const Rationals *rationals = question->topology->rationals;
  const RiskGraph *graph = gradient->passes->graph;
  if (gradient->passes->is_exact)
    FOR_EACH (source, question->sources)
      mpz_lcm(scale, scale, mpq_denref(rational_value(rationals, source->weight)));
  Handles firsts = group_targets(question);
  size_t first = batch * GROUPS_AT_ONCE, count = firsts.count - 1 - first;
  size_t lanes = 2 * (count < GROUPS_AT_ONCE ? count : GROUPS_AT_ONCE);
  for (size_t turn = 0; turn < MOST_TOKENS; turn++) {
    LaneArray weights = gradient->weights[turn] =
        lanes_new(gradient->passes->is_exact, graph->vertex_count, lanes);
    for (size_t lane = 0; lane < lanes; lane += 2) {
      const Target *target = &question->targets.items[firsts.items[first + lane / 2]];
      const PairSource *sources = question->sources.items + target->first_source;
      for (const PairSource *source = sources; source < sources + target->source_count; source++)
        lanes_set(weights, source->at * lanes + lane + !turn, rational_value(rationals, source->weight),
                  scale);
      for (; target < question->targets.items + firsts.items[first + lane / 2 + 1]; target++)
        lanes_set_one(weights, target_vertex(graph, target) * lanes + lane + turn);
    }
  }
  RELEASE(firsts);
}

static double memory_needed(const Gradient *gradient) {
  const Sweep *sweep = gradient->passes->sweep;
  size_t count = 0;
  FOR_EACH (level, sweep->levels)
    count += level->count + position_count(level, 1) * gradient->weights[0].lanes + position_count(level, 2);
  return sweep->size * sizeof(FrontierState) + (double)count * number_size(gradient->passes);
}

static TokenLayer empty_layer(const Gradient *gradient, const FrontierStates *level) {
  TokenLayer layer;
  for (int tokens = 0; tokens <= MOST_TOKENS; tokens++)
    layer.tokens[tokens] = lanes_new(gradient->passes->is_exact, position_count(level, tokens),
                                     tokens == 1 ? gradient->weights[0].lanes : 1);
  return layer;
}

static void layer_release(TokenLayer *layer) {
  for (int tokens = 0; tokens <= MOST_TOKENS; tokens++)
    lanes_release(&layer->tokens[tokens]);
}

static bool go_forward(Gradient *gradient, const Budget *budget) {
  SweepPasses *passes = gradient->passes;
  PUSH(gradient->forward, empty_layer(gradient, passes->sweep->levels.items));
  lanes_set_one(gradient->forward.items->tokens[0], 1);
  for (size_t level = 1; level < passes->sweep->levels.count; level++) {
    if (poll_budget(budget))
      return false;
    TokenLayer layer;
    for (int tokens = 0; tokens <= MOST_TOKENS; tokens++)
      layer.tokens[tokens] =
          pass_forward(transfer_of(passes, level - 1, tokens), LAST(gradient->forward).tokens[tokens]);
    // Second tokens go first, so that a vertex makes no pair with itself.
    uint32_t vertex = terminal_at(passes, level);
    for (int tokens = MOST_TOKENS - 1; vertex != NO_HANDLE && tokens >= 0; tokens--)
      add_products(at_to(layer.tokens[tokens + 1]), at_from(layer.tokens[tokens]),
                   at_first(lanes_row(gradient->weights[tokens], vertex)),
                   placements_of(passes, level, tokens));
    PUSH(gradient->forward, layer);
  }
  return true;
}

// Takes `layer` back over the step, and fills in the terms of its risk.
static void step_back(Gradient *gradient, size_t step, TokenLayer *layer, LaneArray terms) {
  SweepPasses *passes = gradient->passes;
  uint32_t risk = passes->sweep->steps.list.items[step].risk;
  LaneArray sums = lanes_new(passes->is_exact, 2, 1);
  for (int tokens = 0; tokens <= MOST_TOKENS; tokens++) {
    const Transfer *transfer = transfer_of(passes, step, tokens);
    for (size_t arc = IF_UP; risk != NO_HANDLE && arc <= IF_DOWN; arc++)
      add_products(at_first(lanes_row(sums, arc)), at_from(gradient->forward.items[step].tokens[tokens]),
                   at_to(layer->tokens[tokens]), &transfer->moves[arc]);
    LaneArray before = pass_backward(transfer, layer->tokens[tokens]);
    lanes_release(&layer->tokens[tokens]);
    layer->tokens[tokens] = before;
  }
  if (risk != NO_HANDLE) {
    RowMove move = {.to = risk};
    sums.count = 1;
    sums.lanes = 2;
    add_products(at_to(terms), at_first(sums), at_first(lanes_row(passes->transfer.chances, IF_DOWN)),
                 &(RowMoves){&move, 1, 1});
  }
  lanes_release(&sums);
}

static bool go_backward(Gradient *gradient, const Budget *budget, LaneArray terms) {
  SweepPasses *passes = gradient->passes;
  size_t level = passes->sweep->levels.count - 1;
  TokenLayer layer = empty_layer(gradient, &passes->sweep->levels.items[level]);
  lanes_release(&layer.tokens[MOST_TOKENS]);
  layer.tokens[MOST_TOKENS] = last_losses(passes);
  for (; level && !poll_budget(budget); level--) {
    uint32_t vertex = terminal_at(passes, level);
    for (int tokens = 0; vertex != NO_HANDLE && tokens < MOST_TOKENS; tokens++)
      add_products(at_from(layer.tokens[tokens]), at_to(layer.tokens[tokens + 1]),
                   at_first(lanes_row(gradient->weights[tokens], vertex)),
                   placements_of(passes, level, tokens));
    step_back(gradient, level - 1, &layer, terms);
  }
  layer_release(&layer);
  return !level;
}

StopReason saving_terms(SweepPasses *passes, const AvailabilityQuestion *question, size_t batch,
                        const Budget *budget, SavingTerms *terms) {
  Gradient gradient = {.passes = passes};
  terms->losses = lanes_new(passes->is_exact, passes->graph->chances.count, 2);
  mpz_init_set_ui(terms->denominator, 1);
  weigh_tokens(&gradient, question, batch, terms->denominator);
  mpz_mul(terms->denominator, terms->denominator, passes->denominator);
  StopReason stop = STOP_MEMORY;
  if (memory_needed(&gradient) <= (double)budget->memory)
    stop = go_forward(&gradient, budget) && go_backward(&gradient, budget, terms->losses) ? NOT_STOPPED
                                                                                          : STOP_CANCELLED;
  FOR_EACH (layer, gradient.forward)
    layer_release(layer);
  RELEASE(gradient.forward);
  lanes_release(&gradient.weights[0]);
  lanes_release(&gradient.weights[1]);
  return stop;
}

void saving_terms_release(SavingTerms *terms) {
  lanes_release(&terms->losses);
  mpz_clear(terms->denominator);
}
