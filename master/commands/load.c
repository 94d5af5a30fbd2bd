// `load`: has the ranks try the scenarios, and reports.
#include "master/commands/commands.h"
#include "master/commands/exit_answers.h"
#include "master/commands/load_options.h"
#include "master/commands/network_options.h"
#include "master/commands/sample_options.h"
#include "master/output/drawing/drawing.h"

#include <inttypes.h>

static bool read_all(Session *session, LoadResult *result, double *time_limit) {
  if (!read_sampling(session, &result->sampling, time_limit) || !read_load_question(session, result) ||
      !finish_input(session))
    return false;
  if (flag_value(session, FLAG_CHECK) && !result->question.capacities.count)
    session_warn(session,
                 "no link has a capacity, so --check looks only for lost traffic; --capacity gives one");
  return session_is_unwarned(session) &&
         (!result->sampling.count || check_sampling(&result->question, &result->sampling, &session->error));
}

static void show_samples(void *cluster, uint64_t count) {
  char text[32];
  snprintf(text, sizeof text, "%" PRIu64 " samples", count);
  cluster_show_status(cluster, text);
}

static bool draw_samples(Session *session, LoadResult *result, double time_limit) {
  cluster_allow_stop(session->cluster, time_limit);
  cluster_set_phase(session->cluster, "sampling");
  bool done =
      sample_load(&result->question, &result->sampling, &result->answer, cluster_runner(session->cluster),
                  (SampleObserver){show_samples, session->cluster}, &result->sampled, &session->error);
  cluster_show_status(session->cluster, NULL);
  if (done && result->sampled.stop)
    session_note(session,
                 "stopped %s, after %" PRIu64 " of %" PRIu64 " samples; the intervals are those of so many",
                 result->sampled.stop == STOP_TIME_LIMIT ? "at the time limit" : "by Ctrl-C",
                 result->sampled.count, result->sampling.count);
  return done;
}

static bool has_harm(const LoadResult *result) {
  return result->answer.overloaded_count || result->answer.losing_count ||
         result->sampled.harmed_counts[HARM_OVERLOAD] || result->sampled.harmed_counts[HARM_LOSS];
}

bool load_command(Session *session) {
  const char *picture = flag_value(session, FLAG_DRAW);
  LoadResult result = {0};
  double time_limit = INFINITY;
  bool done =
      (!picture || drawing_is_possible(picture, &session->error)) && read_all(session, &result, &time_limit);
  cluster_set_phase(session->cluster, "routing");
  done = done &&
         answer_load(&result.question, cluster_runner(session->cluster), &result.answer, &session->error) &&
         (!result.sampling.count || draw_samples(session, &result, time_limit));
  if (done)
    check_settling_for_load(session, &result);
  if (done && picture && !cluster_was_terminated(session->cluster)) {
    cluster_set_phase(session->cluster, "drawing");
    done = draw_load(&result, picture, &session->error);
  }
  if (done) {
    session->is_refuted = flag_value(session, FLAG_CHECK) && has_harm(&result);
    session_report(session, &LOAD_VIEWS, &result);
  }
  load_result_release(&result);
  return done;
}
