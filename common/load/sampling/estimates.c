// Each figure is what the listed sets add to it, and the samples' figure times the probability of the rest.
#include "common/load/sampling/estimates.h"

#include "common/load/sampling/confidence.h"
#include "common/load/sampling/histogram.h"
#include "common/load/sampling/sample_jobs.h"

#include <inttypes.h>
#include <math.h>

// Six digits are within half of this, relatively.
#define DIGITS_ROUNDING 1e-5L

typedef struct {
  const LoadQuestion *question;
  SampleObserver observer;
  double risk; // of each end of an interval

  SampleOutcome *listed_outcomes;
  Histogram listed; // of fullness, by probability
  long double listed_lost;
  long double rest; // the probability of what is sampled

  uint64_t count, overloaded_count;
  Histogram fullness, lost;
  // By link of the cabling: in samples that are not overloaded, and in those that are.
  uint64_t (*times_fullest)[2];
} SampleTally;

bool check_sampling(const LoadQuestion *question, const LoadSampling *sampling, Error *error) {
  enum { MOST_LISTED_SETS = 1000000000 };
  Scenarios listed = scenarios_new(question->risks.count, question->max_failures);
  VolumeShares shares = shares_of(question);
  bool fits =
      check_range_of_samples(&shares, error) &&
      (!sampling->has_listed_sets || listed.count <= MOST_LISTED_SETS ||
       bad_input(error, "--max-failures lists %" PRIu64 " scenarios, and with --samples the limit is %d",
                 listed.count, MOST_LISTED_SETS));
  shares_release(&shares);
  scenarios_release(&listed);
  return fits;
}

static void take_listed(void *context, uint64_t first, const SampleOutcome *outcomes, size_t count) {
  memcpy(((SampleTally *)context)->listed_outcomes + first, outcomes, count * sizeof *outcomes);
}

static void take_samples(void *context, uint64_t first, const SampleOutcome *outcomes, size_t count) {
  (void)first;
  SampleTally *tally = context;
  for (const SampleOutcome *outcome = outcomes; outcome < outcomes + count; outcome++) {
    histogram_add(&tally->fullness, outcome->fullness, 1);
    if (outcome->lost)
      histogram_add(&tally->lost, outcome->lost, 1);
    if (outcome->fullness)
      tally->times_fullest[outcome->link][outcome->is_overloaded]++;
    tally->overloaded_count += outcome->is_overloaded;
  }
  tally->count += count;
  if (tally->observer.on_progress)
    tally->observer.on_progress(tally->observer.context, tally->count);
}

static void weigh_listed_sets(SampleTally *tally, const SampleJobs *jobs) {
  const Risks *risks = &tally->question->risks;
  Real *odds = allocate(risks->count, sizeof *odds);
  for (size_t i = 0; i < risks->count; i++) {
    mpq_srcptr probability =
        rational_value(tally->question->topology->rationals, risks->items[i].probability);
    Real fail = real_from_fraction(probability);
    odds[i] = real_divide(fail, real_complement(probability, fail));
  }
  Scenario scenario = {0};
  for (uint64_t number = 0; number < jobs->listed.count; number++) {
    if (number)
      advance_scenario(&jobs->listed, &scenario);
    Real chance = chance_of_no_failure(&jobs->draws);
    for (uint32_t i = 0; i < scenario.count; i++)
      chance = real_multiply(chance, odds[scenario.risks[i]]);
    long double probability = real_at_scale(chance, 0);
    histogram_add(&tally->listed, tally->listed_outcomes[number].fullness, probability);
    tally->listed_lost += probability * lengthen_double(tally->listed_outcomes[number].lost);
  }
  free(odds);
}

static bool route_listed_sets(SampleTally *tally, SampleJobs *jobs, const Runner *runner, Error *error) {
  tally->listed_outcomes = allocate(jobs->listed.count, sizeof(SampleOutcome));
  jobs->take = take_listed;
  bool done = route_scenarios(jobs, true, jobs->listed.count, runner, error);
  if (done)
    weigh_listed_sets(tally, jobs);
  free(tally->listed_outcomes);
  return done;
}

static long double to_six_digits(long double number) {
  char text[32];
  snprintf(text, sizeof text, "%.5Le", number);
  return strtold(text, NULL);
}

// `rounding` is the relative error that the three may have.
static Estimate rounded(Estimate raw, long double rounding, long double most) {
  long double slack = rounding + DIGITS_ROUNDING;
  return (Estimate){fminl(to_six_digits(raw.estimate), most), to_six_digits(raw.lower * (1 - slack)),
                    fminl(to_six_digits(raw.upper * (1 + slack)), most)};
}

static Estimate with_listed(const SampleTally *tally, long double listed, Estimate sampled) {
  return (Estimate){listed + tally->rest * sampled.estimate, listed + tally->rest * sampled.lower,
                    listed + tally->rest * sampled.upper};
}

static Estimate estimate_probability(const SampleTally *tally, long double listed, uint64_t hit_count) {
  double hits = (double)hit_count, trials = (double)tally->count;
  Estimate sampled = {hit_count ? hits / trials : 0, lower_probability(hits, trials, tally->risk),
                      upper_probability(hits, trials, tally->risk)};
  return rounded(with_listed(tally, listed, sampled), 0, 1);
}

// A share lies between 0 and 1, so what it leaves is never negative either.
static Estimate estimate_lost(const SampleTally *tally, long double total) {
  long double count = fmaxl((long double)tally->count, 1), mean = 0;
  FOR_EACH (bar, tally->lost.bars)
    mean += bar->weight * fmin(lengthen_double(bar->value), 1) / count;
  long double variance = (count - weight_above(&tally->lost, 0)) * mean * mean / count;
  FOR_EACH (bar, tally->lost.bars) {
    long double deviation = fmin(lengthen_double(bar->value), 1) - mean;
    variance += bar->weight * deviation * deviation / count;
  }
  Estimate share = with_listed(
      tally, tally->listed_lost,
      (Estimate){mean, mean - margin_below_mean(mean, variance, (double)tally->count, tally->risk),
                 mean + margin_below_mean(1 - mean, variance, (double)tally->count, tally->risk)});
  return rounded((Estimate){total * share.estimate, total * share.lower, total * share.upper},
                 SAMPLE_ROUNDING, INFINITY);
}

typedef enum { PERHAPS, LIKELY, SURELY } Certainty;

// Whether the probability of a fullness above this one is within `tail`.
static bool is_tail_within(const SampleTally *tally, ShortDouble fullness, long double tail,
                           Certainty certainty) {
  // Where the two are equal but for rounding, the interval takes in both answers.
  long double left =
      tail * (certainty == SURELY ? 1 - 1e-12L : 1 + 1e-12L) - weight_above(&tally->listed, fullness);
  if (left < 0 || left >= tally->rest)
    return left >= 0;
  double allowed = (double)(left / tally->rest), trials = (double)tally->count;
  double hits = (double)weight_above(&tally->fullness, fullness);
  if (certainty == LIKELY)
    return hits <= allowed * trials;
  return certainty == SURELY ? are_too_few(hits, trials, allowed, tally->risk)
                             : !are_too_few(trials - hits, trials, 1.0L - allowed, tally->risk);
}

static long double least_fullness(const SampleTally *tally, long double tail, Certainty certainty) {
  size_t fullness = 0;
  BISECT(fullness, shorten_double(INFINITY), !is_tail_within(tally, (ShortDouble)probe, tail, certainty));
  return lengthen_double((ShortDouble)fullness);
}

static Estimate estimate_percentile(const SampleTally *tally, double percent) {
  long double tail = (100 - (long double)percent) / 100;
  return rounded((Estimate){least_fullness(tally, tail, LIKELY), least_fullness(tally, tail, PERHAPS),
                            least_fullness(tally, tail, SURELY)},
                 SAMPLE_ROUNDING, INFINITY);
}

static void find_busiest_link(const SampleTally *tally, SampledLoad *result) {
  bool is_overloaded = result->harmed_counts[HARM_OVERLOAD];
  for (LinkIndex link = 0; link < cabling_of(tally->question->topology)->links.count; link++)
    if (tally->times_fullest[link][is_overloaded] > result->busiest_count) {
      result->busiest = link;
      result->busiest_count = tally->times_fullest[link][is_overloaded];
    }
}

static void fill_in_estimates(SampleTally *tally, const LoadSampling *sampling, const LoadAnswer *listed,
                              SampledLoad *result) {
  histogram_sort(&tally->listed);
  histogram_sort(&tally->fullness);
  histogram_sort(&tally->lost);
  result->count = tally->count;
  result->harmed_counts[HARM_OVERLOAD] = tally->overloaded_count;
  result->harmed_counts[HARM_LOSS] = (uint64_t)weight_above(&tally->lost, 0);
  for (Harm harm = 0; harm < HARM_COUNT; harm++) {
    long double exact = sampling->has_listed_sets
                            ? fraction_to_float(rational_value(listed->rationals, listed->harms[harm].lower))
                            : 0;
    result->harms[harm] = estimate_probability(tally, exact, result->harmed_counts[harm]);
  }
  VolumeShares shares = shares_of(tally->question);
  result->lost = estimate_lost(tally, shares.total);
  shares_release(&shares);
  FOR_EACH (percent, sampling->percents)
    PUSH(result->percentiles, estimate_percentile(tally, *percent));
  find_busiest_link(tally, result);
}

bool sample_load(const LoadQuestion *question, const LoadSampling *sampling, const LoadAnswer *listed,
                 const Runner *runner, SampleObserver observer, SampledLoad *result, Error *error) {
  SampleJobs jobs = sample_jobs_new(question, sampling->seed, sampling->has_listed_sets);
  SampleTally tally = {question, observer, (1 - sampling->confidence) / 2,
                       .rest = real_at_scale(chance_of_draws(&jobs.draws), 0),
                       .times_fullest = allocate_zeroed(cabling_of(question->topology)->links.count,
                                                        sizeof *tally.times_fullest)};
  uint64_t count = real_is_zero(chance_of_draws(&jobs.draws)) ? 0 : sampling->count;
  jobs.context = &tally;
  bool done = !sampling->has_listed_sets || route_listed_sets(&tally, &jobs, runner, error);
  jobs.take = take_samples;
  done = done && route_scenarios(&jobs, false, count, runner, error);
  if (done) {
    result->stop = tally.count < count ? poll_budget(&runner->budget) : NOT_STOPPED;
    fill_in_estimates(&tally, sampling, listed, result);
  }
  histogram_release(&tally.listed);
  histogram_release(&tally.fullness);
  histogram_release(&tally.lost);
  free(tally.times_fullest);
  sample_jobs_release(&jobs);
  return done;
}
