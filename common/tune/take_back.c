#include "common/tune/take_back.h"

#include "common/tune/stretch.h"

#include <math.h>

typedef struct {
  const LoadQuestion *question;
  const MetricSettings *settings;
  const Runner *runner;
  Judge *judge; // has the metrics
  Stretch stretch;
  Variant *variant;
  LoadAnswer *answer; // of those metrics, unless it is stale
  bool is_stale;
  double peak; // by the judge, when the metrics were last known to be no worse
} TakingBack;

static bool answer_for(TakingBack *work, LoadAnswer *answer, bool *fits, Error *error) {
  LoadQuestion changed = with_metrics(work->question, work->settings, work->judge->metrics, work->variant);
  *fits = fits_stretch_exactly(&work->stretch, &changed);
  return answer_load(&changed, work->runner, answer, error);
}

static bool refresh_answer(TakingBack *work, Error *error) {
  if (!work->is_stale)
    return true;
  work->is_stale = false;
  load_answer_release(work->answer);
  return answer_for(work, work->answer, &(bool){0}, error);
}

// The judge has made the move, which now holds the way back. The exact engine decides whether it stays.
static bool confirm(TakingBack *work, MetricMove back, bool *is_kept, Error *error) {
  LoadAnswer tried = {0};
  exchange_metrics(work->judge, back);
  bool done = refresh_answer(work, error);
  exchange_metrics(work->judge, back);
  done = done && answer_for(work, &tried, is_kept, error);
  *is_kept = done && *is_kept && is_no_worse(work->question, &tried, work->answer);
  if (*is_kept) {
    LoadAnswer earlier = *work->answer;
    *work->answer = tried;
    tried = earlier;
    work->peak = work->judge->score.peak;
  } else {
    work->judge->kind->try_move(work->judge, back, (MetricScore){INFINITY, INFINITY});
  }
  load_answer_release(&tried);
  return done;
}

// The judge decides alone where its rounding leaves no doubt that the peak rises, or where it sees none.
static bool try_without(TakingBack *work, MetricMove move, bool *is_taken_back, Error *error) {
  Judge *judge = work->judge;
  *is_taken_back =
      judge->kind->try_move(judge, move, (MetricScore){INFINITY, work->peak + 2 * judge->rounding});
  if (!*is_taken_back)
    return true;
  if (!judge->sees_all || isinf(judge->rounding) ||
      judge->score.peak > work->peak * (1 + (judge->rounding ? PEAK_TIE / 10 : 0)))
    return confirm(work, move, is_taken_back, error);
  work->is_stale = true;
  return true;
}

// First both directions of a cable together, and then each alone.
static bool run_pass(TakingBack *work, bool *has_progress, Error *error) {
  const Metric *metrics = work->judge->metrics;
  work->judge->kind->start(work->judge, metrics, (Emphases){0}, &(Budget)UNLIMITED);
  work->peak = work->judge->score.peak;
  *has_progress = false;
  bool done = true;
  for (uint32_t setting = 0; done && setting < work->settings->count; setting++) {
    uint32_t opposite = work->settings->items[setting].opposite;
    bool has_both = opposite != NO_HANDLE && opposite > setting && metrics[opposite] != AS_GIVEN;
    for (size_t count = 1 + has_both; done && count && metrics[setting] != AS_GIVEN; count--) {
      MetricChange changes[] = {{setting, AS_GIVEN}, {opposite, AS_GIVEN}};
      bool is_taken_back;
      done = try_without(work, (MetricMove){changes, count}, &is_taken_back, error);
      *has_progress |= is_taken_back;
    }
  }
  return done;
}

bool take_back_changes(ChainJobs *jobs, const Runner *runner, Metric *metrics, Variant *variant,
                       LoadAnswer *answer, Error *error) {
  const MetricSettings *settings = &jobs->settings;
  TakingBack work = {jobs->question->load,       settings, runner, judge_of(jobs),
                     stretch_of(jobs->question), variant,  answer, .is_stale = true};
  memcpy(work.judge->metrics, metrics, settings->count * sizeof *metrics);
  bool done = true;
  for (bool has_progress = true; done && has_progress;)
    done = run_pass(&work, &has_progress, error);
  memcpy(metrics, work.judge->metrics, settings->count * sizeof *metrics);
  done = done && refresh_answer(&work, error);
  stretch_release(&work.stretch);
  return done;
}
