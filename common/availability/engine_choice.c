#include "common/availability/engine_choice.h"

#include "common/availability/connectivity/connectivity.h"
#include "common/availability/scenarios/scenario_search.h"

static bool walks_to_any_switch(const AvailabilityQuestion *question) {
  if (!question->scheme->tries_every_link)
    return false;
  LinkIndex *reverse = topology_reverse_links(question->topology);
  size_t two_way = 0;
  while (two_way < question->topology->links.count && reverse[two_way] != NO_LINK)
    two_way++;
  free(reverse);
  return two_way == question->topology->links.count;
}

bool answer_question(const AvailabilityQuestion *question, const Runner *runner, Observer observer,
                     Availability *answer, Error *error) {
  AvailabilityQuestion same = *question;
  if (!question->via.count && question->within == NO_RATIONAL && walks_to_any_switch(question)) {
    same.routes = ROUTES_RECOMPUTED;
    same.scheme = scheme_named(DEFAULT_SCHEME);
  }
  return connectivity_accepts(&same) ? answer_connectivity(&same, runner, observer, answer, error)
                                     : search_scenarios(&same, runner, observer, answer, error);
}
