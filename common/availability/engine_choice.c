#include "common/availability/engine_choice.h"

#include "common/availability/connectivity/connectivity.h"
#include "common/availability/pair_classes.h"
#include "common/availability/parts.h"
#include "common/availability/scenarios/scenario_search.h"

static bool walks_to_any_switch(const AvailabilityQuestion *question) {
  if (!question->scheme->tries_every_link || question->topology->igp || question->topology->drained.count)
    return false;
  LinkIndex *reverse = topology_reverse_links(question->topology);
  size_t two_way = 0;
  while (two_way < question->topology->links.count && reverse[two_way] != NO_LINK)
    two_way++;
  free(reverse);
  return two_way == question->topology->links.count;
}

static bool run_engine(const AvailabilityQuestion *question, const Runner *runner, Observer observer,
                       Availability *answer, Error *error) {
  AvailabilityQuestion same = *question;
  if (!question->via.count && question->within == NO_RATIONAL && walks_to_any_switch(question)) {
    same.routes = ROUTES_RECOMPUTED;
    same.scheme = scheme_named(DEFAULT_SCHEME);
  }
  return connectivity_accepts(&same) ? answer_connectivity(&same, runner, observer, answer, error)
                                     : search_scenarios(&same, runner, observer, answer, error);
}

static bool break_tie(const AvailabilityQuestion *question, const Runner *runner, Availability *answer,
                      Error *error) {
  AvailabilityQuestion exactly = for_exact_summary(question);
  Availability fractions = {0};
  bool is_worth_trying = !question->is_exact && !is_called_off(answer->stop);
  bool done = !is_worth_trying || run_engine(&exactly, runner, (Observer){0}, &fractions, error);
  answer->has_verdict = true;
  answer->verdict = REQUIREMENT_OPEN;
  if (done && is_worth_trying && fractions.max.exact != NO_RATIONAL)
    answer->verdict = judge_requirement(question, &fractions);
  else if (answer->stop == NOT_STOPPED)
    answer->stop = fractions.stop;
  availability_release(&fractions);
  return done;
}

bool answer_question(const AvailabilityQuestion *question, const Runner *runner, Observer observer,
                     Availability *answer, Error *error) {
  if (has_unlike_pairs(question))
    return answer_by_class(question, runner, observer, answer, error);
  if (has_too_many_pairs(question))
    return answer_in_parts(question, runner, answer, error);
  return run_engine(question, runner, observer, answer, error) &&
         (judge_requirement(question, answer) != REQUIREMENT_TIED ||
          break_tie(question, runner, answer, error));
}
