#include "common/availability/scenarios/scenario_search.h"

#include "common/availability/scenarios/cut_search.h"
#include "common/availability/scenarios/round_plan.h"
#include "common/availability/scenarios/savings.h"
#include "common/availability/summary.h"

#include <string.h>

typedef struct {
  const AvailabilityQuestion *question;
  RoundPlan plan;
  ScenarioRound round;
  Arithmetic arithmetic; // in the answer's table
  Interval *savings;     // by risk; NULL if none are wanted
  bool is_too_deep;      // some pair has scenarios open that no depth reaches

  uint64_t steps; // of all rounds

  // Of the round that is running.
  Blame *blames;
  long double open;  // of the mean
  StopReason stop;   // of any job; a want of room outranks the others
  PairResult shares; // the sum of those of one pair
  uint32_t share_count;
} ScenarioSearch;

static void record_pair(ScenarioSearch *search, size_t entry, const PairResult *result) {
  const Arithmetic *arithmetic = &search->arithmetic;
  PairProgress *pair = &search->plan.pairs.items[search->plan.planned.items[entry]];
  long double open = amount_value(arithmetic, result->range.open);
  bool is_complete = amount_is_zero(result->range.open);
  pair->interval = interval_of_range(arithmetic, result->range);
  pair->depth = search->plan.depths.items[entry];
  bool can_deepen = !is_complete && result->next_depth > pair->depth && result->next_depth <= GREATEST_DEPTH;
  pair->next_depth = can_deepen ? result->next_depth : NO_DEPTH;
  search->is_too_deep |= !is_complete && !can_deepen;
  search->steps += pair->steps = result->steps;
  if (search->round.searcher.total_weight && !is_complete) {
    Interval weight = interval_exactly(arithmetic->rationals, search->plan.weights.items[entry]);
    search->open += open * weight.lower;
  }
}

static void add_share(ScenarioSearch *search, size_t entry, Share share, const PairResult *result) {
  PairResult *sum = &search->shares;
  if (share.index == 0 || search->share_count == 0) {
    *sum = (PairResult){.next_depth = NO_DEPTH};
    search->share_count = 0;
  }
  loss_range_add(&search->arithmetic, &sum->range, AMOUNT_ONE, result->range);
  sum->next_depth = result->next_depth < sum->next_depth ? result->next_depth : sum->next_depth;
  sum->steps += result->steps;
  if (++search->share_count == share.count)
    record_pair(search, entry, sum);
}

static void take_result(void *context, size_t index, const ScenarioResult *result) {
  ScenarioSearch *search = context;
  Arithmetic *arithmetic = &search->arithmetic;
  const ScenarioJob *job = &search->round.jobs.items[index];
  if (result->stop != NOT_STOPPED) {
    search->stop = is_out_of_room(search->stop) ? search->stop : result->stop;
    search->share_count = 0;
  }
  size_t entry = (size_t)(job->sources - search->plan.sources.items);
  FOR_EACH (pair, result->pairs)
    if (job->share.count == 1)
      record_pair(search, entry++, pair);
    else
      add_share(search, entry, job->share, pair);
  FOR_EACH (item, result->blames) {
    Blame *sum = &search->blames[item->risk];
    sum->loss_if_down = amount_add(arithmetic, sum->loss_if_down, item->blame.loss_if_down);
    sum->loss_if_up = amount_add(arithmetic, sum->loss_if_up, item->blame.loss_if_up);
    sum->open_if_down = amount_add(arithmetic, sum->open_if_down, item->blame.open_if_down);
  }
}

static void update_savings(ScenarioSearch *search) {
  const Risks *risks = search->question->risks;
  long double total = fraction_to_float(search->round.searcher.total_weight);
  for (RiskIndex risk = 0; risk < risks->count; risk++)
    if (risks->items[risk].probability != RATIONAL_ONE)
      search->savings[risk] = saving_of(&search->arithmetic, &search->blames[risk],
                                        risks->items[risk].probability, search->open / total);
}

// What is open may leave by any exit.
static void update_exit_shares(const ScenarioSearch *search, Availability *answer) {
  long double open = search->open / fraction_to_float(search->round.searcher.total_weight);
  for (ExitIndex exit = 0; exit < answer->by_exit.count; exit++) {
    Amount share = search->blames[exit].loss_if_down;
    Interval found = interval_of_range(&search->arithmetic, (LossRange){.loss = share});
    answer->by_exit.items[exit] =
        open == 0 ? found : interval_between(found.lower, fminl(found.upper + open, 1));
  }
}

static Interval interval_of_pair(void *plan, uint32_t target, const PairSource *source) {
  return progress_of(plan, target, source)->interval;
}

static bool run_next_round(ScenarioSearch *search, const Runner *runner, Availability *answer, Error *error) {
  const AvailabilityQuestion *question = search->question;
  memset(search->blames, 0, count_blames(question) * sizeof *search->blames);
  search->open = 0;
  if (!run_scenario_round(runner, &search->round, error))
    return false;
  summarise_pairs(question, interval_of_pair, &search->plan, answer);
  if (question->lists_exits && search->stop == NOT_STOPPED)
    update_exit_shares(search, answer);
  if (search->savings && search->stop == NOT_STOPPED) {
    update_savings(search);
    rank_savings(question, search->savings, question->risks->count, answer);
  }
  return true;
}

// Savings can be far below the mean, and to be ranked they must also be narrow beside the largest of them.
// A tenth of the precision is enough for that, and spares a round. Until one is proved, each is measured
// against the most that it could be, which is its risk's probability.
static bool can_rank_savings(const ScenarioSearch *search, const Availability *answer) {
  const AvailabilityQuestion *question = search->question;
  if (!answer->savings.count)
    return true;
  long double largest = answer->savings.items->saving.lower;
  if (largest > 0) {
    long double doubt = doubt_of_savings(question, answer);
    return doubt <= 10 * question->precision * largest ||
           interval_is_narrow(interval_between(0, doubt), question->precision);
  }
  for (RiskIndex risk = 0; risk < question->risks->count; risk++) {
    Interval fail = interval_exactly(question->topology->rationals, question->risks->items[risk].probability);
    if (search->savings[risk].upper > question->precision * fail.lower)
      return false;
  }
  return true;
}

static bool is_done(const ScenarioSearch *search, const Availability *answer) {
  enum { MOST_STEPS_FOR_NEGLIGIBLE_SAVINGS = 1 << 21 };
  if (search->steps > MOST_STEPS_FOR_NEGLIGIBLE_SAVINGS && search->stop == NOT_STOPPED &&
      is_all_but_settled(search->question, answer))
    return true;
  // A width that is lost in rounding still keeps a fraction from being known.
  return is_settled(search->question, answer) && can_rank_savings(search, answer) &&
         (!search->arithmetic.is_exact || answer->mean.exact != NO_RATIONAL) && search->stop == NOT_STOPPED;
}

static bool run_rounds(ScenarioSearch *search, const Runner *runner, Observer observer, Availability *answer,
                       Error *error) {
  while (plan_round(&search->plan, answer, &search->round)) {
    if (!run_next_round(search, runner, answer, error))
      return false;
    if (is_done(search, answer))
      return true;
    report_progress(observer, answer, false);
    answer->stop = is_out_of_room(search->stop) ? search->stop : poll_budget(&runner->budget);
    if (answer->stop != NOT_STOPPED)
      return true;
  }
  answer->stop = search->is_too_deep ? STOP_TOO_DEEP : NOT_STOPPED;
  return true;
}

// All but the cuts, and the savings of risks that are certain. `savings` is by risk, or NULL.
static bool search_pairs(const AvailabilityQuestion *question, const Runner *runner, Observer observer,
                         Interval *savings, Availability *answer, Error *error) {
  answer->rationals = rationals_extend(question->topology->rationals);
  summarise_ignorance(question, true, answer);
  for (size_t risk = 0; savings && risk < question->risks->count; risk++)
    savings[risk] = interval_between(0, 0);
  while (question->lists_exits && answer->by_exit.count < count_exits(question->topology))
    PUSH(answer->by_exit, interval_between(0, 1));
  if (question->only_cuts)
    return true;
  if (round_plan_bytes(question) > budget_for(question, runner->budget).memory) {
    answer->stop = STOP_MEMORY;
    return true;
  }
  // A saving is a difference, so for its ends to meet it takes fractions.
  bool is_exact = question->is_exact || (savings && question->precision == 0);
  ScenarioSearch search = {.question = question,
                           .plan = round_plan_new(question),
                           .arithmetic = {is_exact, answer->rationals},
                           .savings = savings,
                           .blames = allocate(count_blames(question), sizeof(Blame))};
  search.round = (ScenarioRound){
      .searcher = {.question = question,
                   .is_exact = is_exact,
                   .total_weight =
                       savings || question->lists_exits
                           ? rational_value(answer->rationals, total_weight(question, answer->rationals))
                           : NULL},
      .arithmetic = &search.arithmetic,
      .take = take_result,
      .context = &search};
  bool done = run_rounds(&search, runner, observer, answer, error);
  scenario_round_release(&search.round);
  round_plan_release(&search.plan);
  free(search.blames);
  return done;
}

// No search ever finds such a risk up. A saving is proportional to its risk's probability, so this one is
// twice what it would be at 1/2.
static bool find_certain_saving(const AvailabilityQuestion *question, RiskIndex certain, const Runner *runner,
                                Interval *saving, Availability *whole, Error *error) {
  Rationals *rationals = rationals_extend(question->topology->rationals);
  Topology topology = *question->topology;
  topology.rationals = rationals;
  Risks risks = *question->risks;
  risks.items = copy_array(risks.items, risks.count, sizeof *risks.items);
  risks.items[certain].probability = rational_fraction(rationals, 1, 2);
  AvailabilityQuestion halved = *question;
  halved.topology = &topology;
  halved.risks = &risks;
  halved.allowed = NO_RATIONAL;
  halved.precision /= 2;
  halved.saving_count = (uint32_t)risks.count; // so that this one is narrowed, whatever its rank
  Interval *savings = allocate(risks.count, sizeof *savings);
  Availability answer = {0};
  bool done = search_pairs(&halved, runner, (Observer){0}, savings, &answer, error);
  Interval half = savings[certain];
  *saving = interval_between(2 * half.lower, 2 * half.upper);
  if (half.exact != NO_RATIONAL) {
    Rational twice = rational_add(answer.rationals, half.exact, half.exact);
    *saving = interval_exactly(whole->rationals,
                               rational_intern(whole->rationals, rational_value(answer.rationals, twice)));
  }
  whole->stop = answer.stop;
  availability_release(&answer);
  free(savings);
  free(risks.items);
  rationals_free(rationals);
  return done;
}

bool search_scenarios(const AvailabilityQuestion *question, const Runner *runner, Observer observer,
                      Availability *answer, Error *error) {
  const Risks *risks = question->risks;
  Interval *savings = question->saving_count ? allocate(risks->count, sizeof *savings) : NULL;
  bool done = search_pairs(question, runner, observer, savings, answer, error);
  for (RiskIndex risk = 0; savings && done && answer->stop == NOT_STOPPED && risk < risks->count; risk++)
    if (risks->items[risk].probability == RATIONAL_ONE)
      done = find_certain_saving(question, risk, runner, &savings[risk], answer, error);
  if (savings)
    rank_savings(question, savings, risks->count, answer);
  drop_unproved_savings(answer);
  free(savings);
  if (done && question->cut_count)
    report_progress(observer, answer, true);
  return done &&
         (!question->cut_count || search_cuts(question, budget_for(question, runner->budget), answer, error));
}
