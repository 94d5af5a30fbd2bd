#include "common/tune/tune.h"

#include "common/tune/stretch.h"
#include "common/tune/take_back.h"

// A multiple of all metrics routes as they do. This takes the one that leaves most cables as they were given.
static void match_scale(const ChainJobs *jobs, Metric ceiling, Metric *metrics) {
  const MetricSettings *settings = &jobs->settings;
  Metric highest = 1, best_factor = 1;
  uint32_t most_matches = 0;
  for (size_t i = 0; i < settings->count; i++) {
    if (metrics[i] == AS_GIVEN && settings->items[i].given == AS_GIVEN)
      return;
    Metric metric = present_metric(&settings->items[i], metrics[i]);
    highest = metric > highest ? metric : highest;
    most_matches += metrics[i] == AS_GIVEN;
  }
  for (size_t i = 0; i < settings->count; i++) {
    Metric factor = settings->items[i].given / present_metric(&settings->items[i], metrics[i]);
    uint32_t matches = 0;
    for (size_t j = 0; factor && factor <= ceiling / highest && j < settings->count; j++)
      matches += factor * present_metric(&settings->items[j], metrics[j]) == settings->items[j].given;
    if (matches > most_matches)
      most_matches = matches, best_factor = factor;
  }
  for (size_t i = 0; i < settings->count; i++)
    metrics[i] =
        stored_metric(&settings->items[i], best_factor * present_metric(&settings->items[i], metrics[i]));
}

// The search rounds, so what it has found may be no gain after all.
static bool is_gain(const TuneQuestion *question, const LoadQuestion *changed, const LoadAnswer *answer,
                    const LoadAnswer *given) {
  Stretch stretch = stretch_of(question);
  bool fits = fits_stretch_exactly(&stretch, changed);
  stretch_release(&stretch);
  return fits && is_no_worse(changed, answer, given) &&
         !mpq_equal(peak_of(changed, answer), peak_of(changed, given));
}

bool tune_metrics(const TuneQuestion *question, const LoadAnswer *given, SearchGoal goal,
                  const Runner *runner, Tuning *tuning, Error *error) {
  ChainJobs jobs = chain_jobs_new(question);
  const MetricSettings *settings = &jobs.settings;
  Metric *metrics = allocate_zeroed(settings->count, sizeof *metrics);
  *tuning = (Tuning){.variant = variant_of(question->load->topology)};
  bool done = search_metrics(&jobs, (double)fraction_to_float(peak_of(question->load, given)), goal, runner,
                             metrics, error);
  bool has_gain = false;
  if (done && count_changed_cables(settings, metrics)) {
    if (may_change_all(question, settings))
      match_scale(&jobs, judge_of(&jobs)->ceiling, metrics);
    done = take_back_changes(&jobs, runner, metrics, &tuning->variant, &tuning->answer, error);
    LoadQuestion changed = with_metrics(question->load, settings, metrics, &tuning->variant);
    has_gain = done && is_gain(question, &changed, &tuning->answer, given);
  }
  tuning->stop = poll_budget(&runner->budget);
  if (done && !has_gain) {
    memset(metrics, 0, settings->count * sizeof *metrics);
    LoadQuestion unchanged = with_metrics(question->load, settings, metrics, &tuning->variant);
    load_answer_release(&tuning->answer);
    done = answer_load(&unchanged, runner, &tuning->answer, error);
  }
  free(metrics);
  chain_jobs_release(&jobs);
  return done;
}

void tuning_release(Tuning *tuning) {
  load_answer_release(&tuning->answer);
  variant_release(&tuning->variant);
}
