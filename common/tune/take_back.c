#include "common/tune/take_back.h"

#include "common/tune/stretch.h"

#include <math.h>

typedef struct {
  const LoadQuestion *question;
  const MetricSettings *settings;
  const Runner *runner;
  Judge *judge; // has the metrics at hand
  Stretch stretch;
  Variant *variant;
  Metric *sure;       // the last metrics that were known to be no worse
  LoadAnswer *answer; // of those, unless it is stale
  bool is_stale;
  double peak;        // of those, by the judge
  uint64_t last_step; // of the judge, once the runner has stopped
} TakingBack;

static size_t size_of_metrics(const TakingBack *work) { return work->settings->count * sizeof(Metric); }

static bool answer_for(TakingBack *work, const Metric *metrics, LoadAnswer *answer, bool *fits,
                       Error *error) {
  LoadQuestion changed = with_metrics(work->question, work->settings, metrics, work->variant);
  *fits = fits_stretch_exactly(&work->stretch, &changed);
  work->judge->steps += estimate_load_steps(&changed);
  return answer_load(&changed, work->runner, answer, error);
}

static bool refresh_answer(TakingBack *work, Error *error) {
  if (!work->is_stale)
    return true;
  work->is_stale = false;
  load_answer_release(work->answer);
  return answer_for(work, work->sure, work->answer, &(bool){0}, error);
}

// The judge's word is enough if it sees all, and sees the peak no higher. Else the exact engine decides.
static bool is_still_as_good(TakingBack *work, bool *is_good, Error *error) {
  const Judge *judge = work->judge;
  *is_good = judge->sees_all && isfinite(judge->rounding) &&
             judge->score.peak <= work->peak * (1 + (judge->rounding ? PEAK_TIE / 10 : 0));
  work->is_stale |= *is_good;
  if (*is_good)
    return true;
  LoadAnswer tried = {0};
  bool done = refresh_answer(work, error) && answer_for(work, judge->metrics, &tried, is_good, error);
  *is_good = done && *is_good && is_no_worse(work->question, &tried, work->answer);
  load_answer_release(*is_good ? work->answer : &tried);
  if (*is_good) {
    *work->answer = tried;
    work->peak = judge->score.peak;
  }
  return done;
}

static void return_to_sure(TakingBack *work) {
  VECTOR(MetricChange) changes = {0};
  for (uint32_t setting = 0; setting < work->settings->count; setting++)
    if (work->judge->metrics[setting] != work->sure[setting])
      PUSH(changes, {setting, work->sure[setting]});
  work->judge->kind->try_move(work->judge, (MetricMove){changes.items, changes.count},
                              (MetricScore){INFINITY, INFINITY});
  RELEASE(changes);
}

// Each setting has two turns: with the other direction of its cable, and alone. Returns whether the judge has
// taken the change back, which it does unless the peak rises by more than its rounding.
static bool take_turn(TakingBack *work, size_t turn) {
  Judge *judge = work->judge;
  uint32_t setting = (uint32_t)(turn / 2), opposite = work->settings->items[setting].opposite;
  bool is_alone = turn % 2,
       has_both = opposite != NO_HANDLE && opposite > setting && judge->metrics[opposite] != AS_GIVEN;
  MetricChange changes[] = {{setting, AS_GIVEN}, {opposite, AS_GIVEN}};
  return judge->metrics[setting] != AS_GIVEN && (is_alone || has_both) &&
         judge->kind->try_move(judge, (MetricMove){changes, is_alone ? 1 : 2},
                               (MetricScore){INFINITY, work->peak + 2 * judge->rounding});
}

static bool is_out_of_time(TakingBack *work) {
  if (work->last_step == UINT64_MAX && poll_budget(&work->runner->budget))
    work->last_step = work->judge->steps + (uint64_t)STEPS_AFTER_A_STOP;
  return work->judge->steps > work->last_step;
}

// The exact engine is slow, so it confirms several changes at once: more after each success, and fewer after
// a failure.
static bool run_pass(TakingBack *work, bool *has_progress, Error *error) {
  Judge *judge = work->judge;
  judge->kind->start(judge, work->sure, (Emphases){0}, &(Budget)UNLIMITED);
  work->peak = judge->score.peak;
  *has_progress = false;
  bool done = true;
  for (size_t first = 0, batch = 1, end = 2 * work->settings->count;
       done && first < end && !is_out_of_time(work);) {
    size_t next = first, count = 0;
    for (; next < end && count < batch && !is_out_of_time(work); next++)
      count += take_turn(work, next);
    bool is_good = false;
    done = !count || is_still_as_good(work, &is_good, error);
    if (is_good)
      memcpy(work->sure, judge->metrics, size_of_metrics(work));
    else if (count)
      return_to_sure(work);
    *has_progress |= is_good;
    first = is_good || count <= 1 ? next : first;
    batch = is_good ? 2 * count : (count + 3) / 4 + !count;
  }
  return done;
}

bool take_back_changes(ChainJobs *jobs, const Runner *runner, Metric *metrics, Variant *variant,
                       LoadAnswer *answer, Error *error) {
  TakingBack work = {jobs->question->load,       &jobs->settings, runner,           judge_of(jobs),
                     stretch_of(jobs->question), variant,         .answer = answer, .is_stale = true,
                     .last_step = UINT64_MAX};
  work.sure = metrics;
  bool done = true;
  for (bool has_progress = true; done && has_progress && !is_out_of_time(&work);)
    done = run_pass(&work, &has_progress, error);
  done = done && refresh_answer(&work, error);
  stretch_release(&work.stretch);
  return done;
}
