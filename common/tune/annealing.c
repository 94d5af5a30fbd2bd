#include "common/tune/annealing.h"

#include "common/base/powers.h"
#include "common/tune/moves.h"

#include <math.h>
#include <sys/param.h>

// Nearly exponential, with a mean near 1. The C library's logarithm is avoided, since it differs between
// processors.
static double draw_exponential(Random *random) {
  uint64_t bits = random_bits(random);
  return M_LN2 * (__builtin_clzll(bits | 1) + (double)(bits & 0xFFFF) / 0x10000);
}

// The share by which a move may well raise the root of the cost. Near the bound, what is left to gain is
// finer.
static double temperature_at(const Leg *leg, double peak, double progress) {
  double heat = (leg->is_anchored ? HEAT_NEAR_GIVEN_METRICS : FIRST_HEAT) * (1 - progress) + LAST_HEAT;
  return heat * fmin(1, (1 - leg->good_enough / peak) / GAP_FOR_FULL_HEAT + 0.05);
}

// A low power is smooth, and a high one is nearer to the peak.
static unsigned squarings_for(const Leg *leg) {
  unsigned first = FIRST_SQUARINGS - leg->is_anchored;
  return first + (LAST_SQUARINGS + 1 - first) * leg->index / leg->count;
}

typedef struct {
  Judge *judge;
  const Leg *leg;
  MetricChain *chain;
  MoveDrawer drawer;
  uint32_t changed_count, best_count; // of cables, in the judge's metrics and in the chain's best
  double scaled_peak;                 // when the judge last rescaled
} Annealing;

static MoveDrawer drawer_for(const TuneQuestion *question, Judge *judge, const Leg *leg, size_t number) {
  bool is_fresh = !leg->is_anchored && may_start_afresh(question, judge->settings);
  Random random = {question->seed};
  random.state = random_bits(&random) ^ ((uint64_t)leg->round << 32 | number);
  return (MoveDrawer){question,
                      judge,
                      {random_bits(&random)},
                      is_fresh ? MIN(judge->ceiling, FRESH_CEILING) : judge->ceiling,
                      .is_anchored = leg->is_anchored};
}

static void rescale(Annealing *annealing) {
  annealing->scaled_peak = annealing->judge->score.peak;
  annealing->judge->kind->rescale(annealing->judge, squarings_for(annealing->leg));
}

static void keep_as_best(Annealing *annealing) {
  const Judge *judge = annealing->judge;
  annealing->chain->best_peak = judge->score.peak;
  annealing->best_count = annealing->changed_count;
  memcpy(annealing->chain->best, judge->metrics, judge->settings->count * sizeof(Metric));
}

// `progress` is that of the leg, from 0 to 1.
static void try_one_move(Annealing *annealing, double progress) {
  Judge *judge = annealing->judge;
  const Leg *leg = annealing->leg;
  uint32_t count = annealing->changed_count;
  MetricMove move = draw_move(&annealing->drawer, &count);
  double rise = temperature_at(leg, annealing->chain->best_peak, (leg->index + progress) / leg->count) *
                    draw_exponential(&annealing->drawer.random) -
                PRICE_OF_A_CHANGE * ((double)count - annealing->changed_count);
  if (!move.count ||
      !judge->kind->try_move(
          judge, move, (MetricScore){judge->score.cost * squared(1 + rise, squarings_for(leg)), INFINITY}))
    return;
  annealing->changed_count = count;
  if (is_better(judge->score.peak, count, annealing->chain->best_peak, annealing->best_count))
    keep_as_best(annealing);
  if (judge->score.peak < 0.8 * annealing->scaled_peak) // before the costs sink to their floor
    rescale(annealing);
}

static void run_leg(Annealing *annealing, const Budget *budget) {
  Judge *judge = annealing->judge;
  const Leg *leg = annealing->leg;
  uint64_t first_step = judge->steps, next_poll = first_step;
  for (uint64_t tried = 0; annealing->chain->best_peak > leg->good_enough; tried++) {
    double progress =
        fmax((double)tried / (double)leg->moves, (double)(judge->steps - first_step) / (double)leg->steps);
    bool is_polled = judge->steps >= next_poll;
    if (progress >= 1 || (is_polled && poll_budget(budget)))
      return;
    next_poll = is_polled ? judge->steps + STEPS_BETWEEN_POLLS : next_poll;
    if (tried % MOVES_BETWEEN_EMPHASES == 0)
      judge->kind->emphasise(judge,
                             fmax(annealing->chain->best_peak * EMPHASISED_SHARE_OF_PEAK, leg->good_enough));
    try_one_move(annealing, progress);
  }
}

void anneal(const TuneQuestion *question, Judge *judge, const Leg *leg, size_t number, const Budget *budget,
            MetricChain *chain) {
  bool is_allowed = isfinite(judge->kind->start(judge, chain->last, chain->emphases, budget));
  Annealing annealing = {judge, leg, chain, drawer_for(question, judge, leg, number),
                         .changed_count = count_changed_cables(judge->settings, judge->metrics)};
  keep_as_best(&annealing);
  if (!is_allowed) {
    chain->best_peak = INFINITY;
    return;
  }
  double first_peak = chain->best_peak;
  rescale(&annealing);
  run_leg(&annealing, budget);
  memcpy(chain->last, judge->metrics, judge->settings->count * sizeof(Metric));
  judge->kind->list_emphases(judge, &chain->emphases);
  if (!judge->sees_all && chain->best_peak != first_peak)
    chain->best_peak = judge->kind->start(judge, chain->best, (Emphases){0}, budget);
  RELEASE(annealing.drawer.changes);
}
