#include "master/commands/sample_options.h"

#include "master/commands/search_options.h"

#include <string.h>

#define MOST_SAMPLES 1e12

static bool read_percents(const char *list, LoadSampling *sampling, Error *error) {
  Texts items = split_list(list);
  bool done = true;
  FOR_EACH (item, items) {
    double percent = 0;
    char *sign = strchr(*item, '%');
    if (sign && !sign[1])
      *sign = '\0';
    done = done && read_rounded(FLAG_PERCENTILES, *item, &percent, error) &&
           ((percent > 0 && percent < 100) ||
            bad_input(error, "--percentiles: '%s' is not above 0 and below 100", *item));
    PUSH(sampling->percents, percent);
  }
  texts_release(&items);
  return done;
}

bool read_sampling(Session *session, LoadSampling *sampling, double *time_limit) {
  Error *error = &session->error;
  const char *samples = flag_value(session, FLAG_SAMPLES),
             *confidence = flag_or(session, FLAG_CONFIDENCE, "0.99");
  *time_limit = INFINITY;
  if (!samples)
    return refuse_flags(&session->arguments,
                        FLAGS_FROM_TO(FLAG_SEED, FLAG_PERCENTILES) | FLAG_BIT(FLAG_TIME_LIMIT),
                        "needs --samples N", error);
  double count;
  SearchLimits limits;
  if (!read_rounded(FLAG_SAMPLES, samples, &count, error) ||
      !read_rounded(FLAG_CONFIDENCE, confidence, &sampling->confidence, error) ||
      !read_search_limits(session, &limits))
    return false;
  if (count < 1 || count > MOST_SAMPLES || count != floor(count))
    return bad_input(error, "--samples: '%s' is not a whole number from 1 to 1e12", samples);
  if (sampling->confidence <= 0 || sampling->confidence >= 1)
    return bad_input(error, "--confidence: '%s' is not above 0 and below 1; write 0.99 or 99%%", confidence);
  sampling->count = (uint64_t)count;
  sampling->seed = limits.seed;
  sampling->has_listed_sets = flag_value(session, FLAG_MAX_FAILURES);
  *time_limit = limits.time_limit;
  return read_percents(flag_or(session, FLAG_PERCENTILES, "50,99,99.9"), sampling, error);
}
