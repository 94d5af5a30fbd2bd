#include "master/commands/search_options.h"

#include "common/base/numeral.h"

#include <string.h>

#define MOST_EFFORT 1e6

bool read_rounded(Flag flag, const char *text, double *value, Error *error) {
  Rationals *table = rationals_new();
  Rational number = RATIONAL_ZERO;
  bool done =
      read_number(table, text, strlen(text), &number, error) || error_prefix(error, "%s: ", FLAGS[flag].name);
  *value = (double)fraction_to_float(rational_value(table, number));
  rationals_free(table);
  return done;
}

static bool read_positive(Session *session, Flag flag, double *value) {
  const char *text = flag_value(session, flag);
  return !text || (read_rounded(flag, text, value, &session->error) &&
                   (*value > 0 || bad_input(&session->error, "%s must be above 0", FLAGS[flag].name)));
}

bool read_search_limits(Session *session, SearchLimits *limits) {
  const char *seed = flag_or(session, FLAG_SEED, "0");
  *limits = (SearchLimits){.effort = 1, .time_limit = INFINITY};
  return read_positive(session, FLAG_EFFORT, &limits->effort) &&
         (limits->effort <= MOST_EFFORT || bad_input(&session->error, "--effort must be at most 1e6")) &&
         read_positive(session, FLAG_TIME_LIMIT, &limits->time_limit) &&
         (read_natural(seed, strlen(seed), &limits->seed, &session->error) ||
          error_prefix(&session->error, "--seed: "));
}

void note_early_stop(Session *session, StopReason stop) {
  if (is_called_off(stop))
    session_note(session, "stopped %s; the answer is the best so far",
                 stop == STOP_TIME_LIMIT ? "at the time limit" : "by Ctrl-C");
}
