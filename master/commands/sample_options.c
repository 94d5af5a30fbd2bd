#include "master/commands/sample_options.h"

#include "common/base/numeral.h"

#include <string.h>

#define MOST_SAMPLES 1e12

static bool read_value(Rationals *table, Flag flag, const char *text, double *value, Error *error) {
  Rational number = RATIONAL_ZERO;
  bool done =
      read_number(table, text, strlen(text), &number, error) || error_prefix(error, "%s: ", FLAGS[flag].name);
  *value = (double)fraction_to_float(rational_value(table, number));
  return done;
}

static bool read_percents(Rationals *table, const char *list, LoadSampling *sampling, Error *error) {
  Texts items = split_list(list);
  bool done = true;
  FOR_EACH (item, items) {
    double percent = 0;
    char *sign = strchr(*item, '%');
    if (sign && !sign[1])
      *sign = '\0';
    done = done && read_value(table, FLAG_PERCENTILES, *item, &percent, error) &&
           ((percent > 0 && percent < 100) ||
            bad_input(error, "--percentiles: '%s' is not above 0 and below 100", *item));
    PUSH(sampling->percents, percent);
  }
  texts_release(&items);
  return done;
}

static bool read_flags(Session *session, Rationals *table, LoadSampling *sampling, double *time_limit) {
  Error *error = &session->error;
  const char *samples = flag_value(session, FLAG_SAMPLES), *seed = flag_or(session, FLAG_SEED, "0");
  const char *confidence = flag_or(session, FLAG_CONFIDENCE, "0.99"),
             *seconds = flag_value(session, FLAG_TIME_LIMIT);
  double count;
  if (!read_value(table, FLAG_SAMPLES, samples, &count, error) ||
      !read_value(table, FLAG_CONFIDENCE, confidence, &sampling->confidence, error) ||
      (seconds && !read_value(table, FLAG_TIME_LIMIT, seconds, time_limit, error)))
    return false;
  if (count < 1 || count > MOST_SAMPLES || count != floor(count))
    return bad_input(error, "--samples: '%s' is not a whole number from 1 to 1e12", samples);
  if (sampling->confidence <= 0 || sampling->confidence >= 1)
    return bad_input(error, "--confidence: '%s' is not above 0 and below 1; write 0.99 or 99%%", confidence);
  if (*time_limit == 0)
    return bad_input(error, "--time-limit must be above 0");
  sampling->count = (uint64_t)count;
  sampling->has_listed_sets = flag_value(session, FLAG_MAX_FAILURES);
  return (read_natural(seed, strlen(seed), &sampling->seed, error) || error_prefix(error, "--seed: ")) &&
         read_percents(table, flag_or(session, FLAG_PERCENTILES, "50,99,99.9"), sampling, error);
}

// Its numbers stay out of the network's table, which is part of each job's key in the cache.
bool read_sampling(Session *session, LoadSampling *sampling, double *time_limit) {
  *time_limit = INFINITY;
  if (!flag_value(session, FLAG_SAMPLES))
    return refuse_flags(&session->arguments,
                        FLAGS_FROM_TO(FLAG_SEED, FLAG_PERCENTILES) | FLAG_BIT(FLAG_TIME_LIMIT),
                        "needs --samples N", &session->error);
  Rationals *table = rationals_new();
  bool done = read_flags(session, table, sampling, time_limit);
  rationals_free(table);
  return done;
}
