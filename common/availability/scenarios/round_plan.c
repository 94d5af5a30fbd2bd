#include "common/availability/scenarios/round_plan.h"

#include "common/base/tuning.h"

static size_t pair_slots(const AvailabilityQuestion *question) {
  size_t count = 0;
  FOR_EACH (target, question->targets)
    count += target->source_count;
  return count;
}

size_t round_plan_bytes(const AvailabilityQuestion *question) {
  return pair_slots(question) * (sizeof(PairProgress) + sizeof(size_t) + 3 * sizeof(uint32_t));
}

RoundPlan round_plan_new(const AvailabilityQuestion *question) {
  RoundPlan plan = {.question = question, .first_pair = allocate(question->targets.count, sizeof(size_t))};
  size_t count = pair_slots(question);
  RESERVE(plan.pairs, count);
  // Jobs point into these, so they must not move.
  RESERVE(plan.sources, count);
  RESERVE(plan.weights, count);
  RESERVE(plan.depths, count);
  for (size_t target = 0; target < question->targets.count; target++) {
    plan.first_pair[target] = plan.pairs.count;
    for (uint32_t i = 0; i < question->targets.items[target].source_count; i++)
      PUSH(plan.pairs, {interval_between(0, 1), NO_DEPTH, first_depth(question->routes), 0});
  }
  return plan;
}

void round_plan_release(RoundPlan *plan) {
  free(plan->first_pair);
  RELEASE(plan->pairs);
  RELEASE(plan->planned);
  RELEASE(plan->sources);
  RELEASE(plan->weights);
  RELEASE(plan->depths);
}

// A pair goes deeper if its interval is wider, or reaches higher, than these.
typedef struct {
  long double width, upper;
  double precision; // each interval must be narrow by itself, unless this is 0
} Tolerance;

static Tolerance tolerance_for(const AvailabilityQuestion *question, const Availability *so_far) {
  long double precision = question->precision;
  Tolerance tolerance = {1, 1, question->lists_pairs ? question->precision : 0};
  if (!interval_is_narrow(so_far->mean, question->precision))
    tolerance.width = precision * so_far->mean.lower;
  if (!interval_is_narrow(so_far->max, question->precision))
    tolerance.upper = (1 + precision) * so_far->max.lower;
  if (judge_requirement(question, so_far) == REQUIREMENT_OPEN) {
    long double allowed =
        interval_exactly(question->topology->rationals, question->allowed).lower / (1 + INTERVAL_ROUNDING);
    tolerance.upper = allowed < tolerance.upper ? allowed : tolerance.upper;
  }
  return tolerance;
}

static bool goes_deeper(const PairProgress *pair, Tolerance tolerance) {
  Interval interval = pair->interval;
  return pair->next_depth != NO_DEPTH &&
         (pair->depth == NO_DEPTH || interval.upper > tolerance.upper ||
          interval.upper - interval.lower > tolerance.width ||
          (tolerance.precision > 0 && !interval_is_narrow(interval, tolerance.precision)));
}

static size_t count_deeper(const RoundPlan *plan, Tolerance tolerance) {
  const AvailabilityQuestion *question = plan->question;
  size_t count = 0;
  for (uint32_t target = 0; target < question->targets.count; target++)
    FOR_EACH_SOURCE (source, question, &question->targets.items[target])
      count += goes_deeper(progress_of(plan, target, source), tolerance);
  return count;
}

// A search of an enclave's gates costs as much as that of a few sources. It says nothing of paths.
static bool shares_enclaves(const AvailabilityQuestion *question, const Target *target) {
  const Igp *igp = question->topology->igp;
  return igp && target->switches.count && target->source_count > igp->area_count && !question->via.count &&
         question->within == NO_RATIONAL;
}

// Makes jobs of the pairs that have been planned from `first` on.
static void add_jobs(const RoundPlan *plan, const Target *target, size_t first, size_t most_shares,
                     ScenarioRound *round) {
  size_t count = plan->planned.count - first;
  uint64_t steps = count;
  for (size_t i = first; i < plan->planned.count; i++)
    steps += plan->pairs.items[plan->planned.items[i]].steps;
  uint64_t shares = count == 1 ? 1 + steps / STEPS_PER_SHARE : 1;
  shares = shares < most_shares ? shares : most_shares;
  for (uint32_t share = 0; count && share < shares; share++) {
    PUSH(round->jobs, {{target->switches.items, target->switches.count},
                       count,
                       plan->sources.items + first,
                       plan->weights.items + first,
                       plan->depths.items + first,
                       {share, (uint32_t)shares},
                       target->prefix,
                       shares_enclaves(plan->question, target)});
    PUSH(round->costs, (double)steps / (double)shares);
  }
}

bool plan_round(RoundPlan *plan, const Availability *so_far, ScenarioRound *round) {
  const AvailabilityQuestion *question = plan->question;
  Tolerance tolerance = tolerance_for(question, so_far);
  size_t count = question->precision > 0 ? count_deeper(plan, tolerance) : 0;
  if (!count && question->precision > 0) { // only the savings are too wide
    tolerance.width = (so_far->mean.upper - so_far->mean.lower) / 2;
    count = count_deeper(plan, tolerance);
  }
  if (!count) {
    tolerance = (Tolerance){-1, -1, 0};
    count = count_deeper(plan, tolerance);
  }
  if (!count)
    return false;
  bool wants_blames = round->searcher.total_weight, is_fixed = question->routes == ROUTES_FIXED;
  size_t job_size = 1 + count / (round->round_count ? SCENARIO_JOBS_WANTED : FIRST_JOBS_WANTED),
         most_shares = is_fixed ? 1 : 1 + SCENARIO_JOBS_WANTED / count;
  if (wants_blames && is_fixed && job_size < LEAST_PAIRS_FOR_SAVINGS)
    job_size = LEAST_PAIRS_FOR_SAVINGS;
  plan->planned.count = plan->sources.count = plan->weights.count = plan->depths.count = 0;
  round->jobs.count = round->costs.count = 0;
  for (uint32_t index = 0; index < question->targets.count; index++) {
    const Target *target = &question->targets.items[index];
    size_t first = plan->planned.count, deeper = 0;
    FOR_EACH_SOURCE (source, question, target) {
      PairProgress *pair = progress_of(plan, index, source);
      bool deepens = goes_deeper(pair, tolerance);
      if (!deepens && !wants_blames)
        continue;
      PUSH(plan->planned, (size_t)(pair - plan->pairs.items));
      PUSH(plan->sources, source->at);
      PUSH(plan->weights, source->weight);
      PUSH(plan->depths, deepens ? pair->next_depth : pair->depth);
      if (deepens && ++deeper % job_size == 0) {
        add_jobs(plan, target, first, most_shares, round);
        first = plan->planned.count;
      }
    }
    add_jobs(plan, target, first, 1, round);
  }
  return true;
}
