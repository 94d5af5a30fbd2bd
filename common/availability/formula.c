#include "common/availability/formula.h"

#include "common/availability/engine_choice.h"
#include "common/availability/question_jobs.h"
#include "common/formula/interpolation.h"

#include <sys/param.h>

// Each question of a round travels with its own copy of the network.
enum { POINTS_IN_A_ROUND = 384 };

typedef struct {
  const AvailabilityQuestion *question;
  Rational open;
  Rationals *rationals;
  const Runner *runner;
  size_t parts;      // the points are 1 / parts, 2 / parts, ...
  Polynomial values; // so far
} Sampling;

// It borrows all but the items.
static Risks risks_at(const Sampling *sampling, size_t point) {
  Risks risks = *sampling->question->risks;
  Rational probability = rational_fraction(sampling->rationals, point + 1, sampling->parts);
  risks.items = copy_array(risks.items, risks.count, sizeof *risks.items);
  FOR_EACH (risk, risks)
    risk->probability = risk->probability == sampling->open ? probability : risk->probability;
  return risks;
}

static bool take_value(Sampling *sampling, const Availability *answer, Error *error) {
  if (is_answered(answer) && answer->mean.exact != NO_RATIONAL) {
    mpq_set(add_coefficient(&sampling->values), rational_value(answer->rationals, answer->mean.exact));
    return true;
  }
  if (is_called_off(answer->stop))
    return run_failed(error, "stopped before there was a formula, with %zu of its %zu exact answers",
                      sampling->values.count, sampling->parts - 1);
  return bad_input(
      error,
      "the formula is too large: it needs %zu exact answers, and this network is too wide for "
      "one within the memory, which --max-memory sets; a list for --fail gives intervals instead",
      sampling->parts - 1);
}

// The first point has the whole cluster, and shows early whether the network is too wide.
static bool sample(Sampling *sampling, size_t count, Error *error) {
  size_t first = sampling->values.count;
  Risks *risks = allocate(count, sizeof *risks);
  AvailabilityQuestion *questions = allocate(count, sizeof *questions);
  Availability *answers = allocate_zeroed(count, sizeof *answers);
  for (size_t i = 0; i < count; i++) {
    risks[i] = risks_at(sampling, first + i);
    questions[i] = *sampling->question;
    questions[i].risks = &risks[i];
  }
  bool done =
      first ? answer_questions((QuestionList){questions, count, false}, sampling->runner, answers, error)
            : answer_question(questions, sampling->runner, (Observer){0}, answers, error);
  for (size_t i = 0; i < count; i++) {
    done = done && take_value(sampling, &answers[i], error);
    availability_release(&answers[i]);
    free(risks[i].items);
  }
  free(risks);
  free(questions);
  free(answers);
  return done;
}

bool find_unavailability_formula(const AvailabilityQuestion *question, Rational open, Rationals *rationals,
                                 const Runner *runner, RationalFunction *unavailability, Error *error) {
  size_t degree = 0;
  FOR_EACH (risk, *question->risks)
    degree += risk->probability == open;
  if (degree > MOST_OPEN_RISKS)
    return bad_input(
        error, "the formula is too large: its degree may reach %zu, one for each cable, and the limit is %d",
        degree, MOST_OPEN_RISKS);
  AvailabilityQuestion exactly = for_exact_summary(question);
  exactly.allowed = NO_RATIONAL;
  size_t count = degree + 1;
  Sampling sampling = {&exactly, open, rationals, runner, .parts = count + 1};
  bool done = sample(&sampling, 1, error);
  while (done && sampling.values.count < count)
    done = sample(&sampling, MIN(count - sampling.values.count, POINTS_IN_A_ROUND), error);
  mpq_srcptr *values = allocate(count, sizeof(mpq_srcptr));
  for (size_t i = 0; done && i < count; i++)
    values[i] = &sampling.values.items[i];
  done = done && interpolate(values, count, sampling.parts, unavailability, error);
  free(values);
  polynomial_release(&sampling.values);
  return done;
}
