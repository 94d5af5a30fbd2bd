#include "common/tune/exact_judge.h"

#include "common/base/powers.h"
#include "common/tune/stretch.h"

#include <math.h>

typedef struct {
  Judge judge; // first, so that this is one too
  const LoadQuestion *question;
  Variant variant;
  Stretch stretch;
  Rational given_lost;               // in the variant's table
  double *fullness, *tried_fullness; // by link of the cabling: at worst
  float *emphasis;                   // likewise
  double scale;
  unsigned squarings;
} ExactJudge;

// Returns whether the metrics are allowed.
static bool measure(ExactJudge *exact, double *fullness) {
  LoadQuestion changed =
      with_metrics(exact->question, exact->judge.settings, exact->judge.metrics, &exact->variant);
  LoadAnswer answer;
  answer_load(&changed, &IN_PROCESS, &answer, &(Error){0});
  for (const LinkLoad *link = answer.links; link < answer.links + answer.link_count; link++)
    fullness[link->link] = rounded_peak(&changed, &answer, link->worst);
  mpq_srcptr lost = rational_value(answer.rationals, answer.worst_lost);
  if (exact->given_lost == NO_RATIONAL)
    exact->given_lost = rational_intern(exact->variant.rationals, lost);
  bool is_allowed = mpq_cmp(lost, rational_value(exact->variant.rationals, exact->given_lost)) <= 0 &&
                    fits_stretch_exactly(&exact->stretch, &changed);
  exact->judge.steps += estimate_load_steps(&changed);
  load_answer_release(&answer);
  return is_allowed;
}

static MetricScore score_of(const ExactJudge *exact, const double *fullness) {
  MetricScore score = {0, 0};
  for (size_t link = 0; link < exact->variant.base->links.count; link++) {
    score.cost += squared(fullness[link] * exact->scale * exact->emphasis[link], exact->squarings);
    score.peak = fmax(score.peak, fullness[link]);
  }
  return score;
}

static double start(Judge *judge, const Metric *metrics, Emphases emphases, const Budget *budget) {
  (void)budget;
  ExactJudge *exact = (ExactJudge *)judge;
  for (size_t link = 0; link < exact->variant.base->links.count; link++)
    exact->emphasis[link] = 1;
  FOR_EACH (one, emphases)
    if (one->link < exact->variant.base->links.count)
      exact->emphasis[one->link] += (float)one->excess * EMPHASIS_UNIT;
  memmove(judge->metrics, metrics, judge->settings->count * sizeof *metrics);
  bool is_allowed = measure(exact, exact->fullness);
  judge->score = score_of(exact, exact->fullness);
  return is_allowed ? judge->score.peak : INFINITY;
}

static void rescale(Judge *judge, unsigned squarings) {
  ExactJudge *exact = (ExactJudge *)judge;
  exact->scale = judge->score.peak > 0 ? 1 / judge->score.peak : 0;
  exact->squarings = squarings;
  judge->score = score_of(exact, exact->fullness);
}

static bool try_move(Judge *judge, MetricMove move, MetricScore most) {
  ExactJudge *exact = (ExactJudge *)judge;
  exchange_metrics(judge, move);
  bool is_allowed = measure(exact, exact->tried_fullness);
  MetricScore score = score_of(exact, exact->tried_fullness);
  if (!is_allowed || score.cost > most.cost || score.peak > most.peak) {
    exchange_metrics(judge, move);
    return false;
  }
  judge->score = score;
  memcpy(exact->fullness, exact->tried_fullness, exact->variant.base->links.count * sizeof(double));
  return true;
}

static void emphasise(Judge *judge, double target) {
  ExactJudge *exact = (ExactJudge *)judge;
  for (size_t link = 0; link < exact->variant.base->links.count; link++)
    exact->emphasis[link] = next_emphasis(exact->emphasis[link], exact->fullness[link] > target);
  judge->score = score_of(exact, exact->fullness);
}

static void list_emphases(const Judge *judge, Emphases *emphases) {
  const ExactJudge *exact = (const ExactJudge *)judge;
  emphases->count = 0;
  for (uint32_t link = 0; link < exact->variant.base->links.count; link++)
    keep_emphasis(emphases, 0, link, exact->emphasis[link]);
}

static void free_judge(Judge *judge) {
  ExactJudge *exact = (ExactJudge *)judge;
  variant_release(&exact->variant);
  stretch_release(&exact->stretch);
  free(exact->emphasis);
  free(exact->fullness);
  free(exact->tried_fullness);
  free(judge->metrics);
  free(exact);
}

Judge *exact_judge_new(const TuneQuestion *question, const MetricSettings *settings) {
  static const JudgeKind KIND = {start, rescale, try_move, emphasise, list_emphases, free_judge};
  size_t link_count = cabling_of(question->load->topology)->links.count;
  ExactJudge *exact = allocate(1, sizeof *exact);
  *exact =
      (ExactJudge){{&KIND, settings, allocate_zeroed(settings->count, sizeof(Metric)), .sees_all = true,
                    .ceiling = question->max_metric, .steps_to_start = estimate_load_steps(question->load)},
                   question->load,
                   variant_of(question->load->topology),
                   stretch_of(question),
                   NO_RATIONAL,
                   .emphasis = allocate(link_count, sizeof(float)),
                   .fullness = allocate_zeroed(link_count, sizeof(double)),
                   .tried_fullness = allocate_zeroed(link_count, sizeof(double))};
  measure(exact, exact->fullness);
  return &exact->judge;
}
